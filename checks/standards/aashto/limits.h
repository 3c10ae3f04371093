#pragma once

#include <vector>

#include "checks/lookup_table.h"
#include "checks/sight/required.h"
#include "checks/standards/aashto/cross_limits.h"
#include "checks/text.h"

namespace roadlint::core::aashto {

/// The Green Book's values in one system of units. The two systems are separate sets, not
/// conversions of each other, so each formula runs in its own units and returns SI.
class ValueSet {
 public:
  ValueSet(const DataNode& pack, UnitSystem units);

  /// Whether the tables have a row for this speed and maximum superelevation.
  bool covers(Speed speed, double emax) const;
  Speed lowest_speed() const { return from_native(side_friction_.first_argument()); }
  Speed highest_speed(double emax) const;

  /// Rounded as the tables print it.
  double min_radius_m(Speed speed, double emax) const;
  /// By Method 5, unrounded; emax below the minimum radius.
  double superelevation(double radius_m, Speed speed, double emax) const;
  /// With one lane rotated.
  double runoff_m(double superelevation, Speed speed, double lane_width_m) const;

  double spiral_min_length_m(double radius_m, Speed speed) const;
  double spiral_max_length_m(double radius_m) const;
  double spiral_useful_below_m(Speed speed) const {
    return metres_ * spiral_max_radius_.at(native(speed));
  }

  double curve_min_length_m(Speed speed) const {
    return metres_ * curve_length_per_speed_ * native(speed);
  }
  double small_deflection_min_length_m(double degrees_short) const {
    return metres_ * (small_deflection_length_ + small_deflection_per_degree_ * degrees_short);
  }
  double broken_back_tangent_m(Speed speed) const {
    return metres_ * broken_back_per_speed_ * native(speed);
  }
  /// The same limits, with their numbers.
  Text min_radius_formula(Speed speed, double emax) const;
  Text superelevation_formula(double radius_m, Speed speed, double emax) const;
  /// Without its left side. `factor` is n1 bw.
  Text runoff_formula(double superelevation, Speed speed, double lane_width_m, double factor) const;
  Text spiral_min_formula(double radius_m, Speed speed) const;
  Text spiral_max_formula(double radius_m) const;
  Text spiral_useful_formula(Speed speed) const;
  Text curve_min_formula(Speed speed) const;
  Text small_deflection_formula(double deflection_deg, double slight_deg) const;
  Text broken_back_formula(Speed speed) const;

  double lane_width_m() const { return metres_ * lane_width_; }
  const std::shared_ptr<const SightRequirements>& sight() const { return sight_; }

  CrossLimits cross;

 private:
  double native(Speed speed) const { return shown_value(speed.kmh(), Measure::speed, units_); }
  Speed from_native(double speed) const;

  UnitSystem units_;
  double metres_;  ///< per unit of length
  std::shared_ptr<const SightRequirements> sight_;
  double constant_;
  LookupTable side_friction_;
  LookupTable running_speed_;
  LookupTable relative_gradient_percent_;
  LookupTable spiral_max_radius_;
  double low_emax_;
  double low_emax_top_speed_;
  double lane_width_;
  double min_shift_;
  double max_shift_;
  double comfort_factor_;
  double comfort_jerk_;
  double curve_length_per_speed_;
  double small_deflection_length_;
  double small_deflection_per_degree_;
  double broken_back_per_speed_;
};

struct Limits {
  explicit Limits(const DataNode& pack);

  ValueSet metric;
  ValueSet us;
  double default_emax;
  double lowest_emax;
  double highest_emax;
  double crown;
  double normal_crown_below;
  double table_tolerance;
  double compound_ratio;
  double small_deflection_deg;
  double runoff_on_tangent;
};

}  // namespace roadlint::core::aashto
