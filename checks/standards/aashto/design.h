#pragma once

#include <optional>

#include "checks/site.h"
#include "checks/standards/aashto/limits.h"

namespace roadlint::core::aashto {

/// One road under the Green Book.
struct Design {
  const Site& site;
  const Limits& limits;
  const ValueSet& values;
  double emax = 0;
  double lane_width_m = 0;
  std::optional<SpeedProfile> speed;
  Text no_speed;  ///< why there is none

  /// Records one skip and returns true if the rule has no design speed to work with.
  bool skipped(Recorder& out) const {
    if (!speed) {
      out.skip(site.whole_road(), no_speed);
    }
    return !speed;
  }
  double native_length(double length_m) const {
    return shown_value(length_m, Measure::length, site.units);
  }
  Speed speed_on(Span span) const { return speed->highest(span); }
  /// What an arc needs by Method 5; nothing where the normal crown may stay.
  std::optional<double> required_superelevation(const Segment& arc) const {
    const double rate = values.superelevation(arc.radius(), speed_on(arc.span), emax);
    return rate < limits.normal_crown_below ? std::nullopt
                                            : std::optional(std::max(rate, limits.crown));
  }
};

extern const Rule<Design> radius_min, superelevation, spiral_min_length, spiral_max_length,
    spiral_missing;
extern const Rule<Design> runoff, runoff_position, drainage, resultant_slope, widening, lane_width,
    shoulder_width;
extern const Rule<Design> compound_ratio, curve_length, small_deflection, broken_back,
    reverse_curve;

}  // namespace roadlint::core::aashto
