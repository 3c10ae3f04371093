#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "checks/site.h"
#include "checks/tolerance.h"

// What the standards share about the cross-section. Slopes are fractions, towards the inside of
// the curve.
namespace roadlint::core {

/// Stations are often typed to the metre, so this much at the end of an arc is not held against it.
constexpr double station_slack_m = 1;

/// The superelevation that a standard asks of an arc; nothing where the normal crown may stay.
using RequiredBank = std::function<std::optional<double>(const Segment& arc)>;

/// The superelevation given along an arc.
struct ArcBank {
  double least = 0;
  double most = 0;
  bool whole = false;  ///< none of the stretch looked at is unknown
};

/// Looks at all but `margin_m` at each end. Nothing if none is given there.
std::optional<ArcBank> bank_along(const Site& site, const Segment& arc, double margin_m);

/// Takes back a pass that the rest of the arc does not bear out.
void allow_for_rest_of_arc(const ArcBank& bank, Finding& finding);

/// Nothing where no stretch tells. Where two meet, the lesser.
std::optional<double> value_at(const std::vector<Stretch>& stretches, double distance_m);
/// The least value on a stretch; nothing unless all of it is known.
std::optional<double> least_on(const std::vector<Stretch>& stretches, Span span);

struct WidthLimit {
  double width_m = 0;
  Text context;  ///< such as "in class C1"
  bool unverified = false;
};

/// One finding for each run of `road` with the same limit and outcome. `option` is what to give.
void judge_widths(const Site& site, Span road, const std::vector<Stretch>& widths,
                  const char* option, const std::function<WidthLimit(double distance_m)>& limit_at,
                  Recorder& out);

/// Lanes between the axis of rotation and the outer edge.
inline double lanes_rotated(const Settings& settings) {
  return settings.lanes_rotated.given() ? settings.lanes_rotated.value : 1;
}

/// The widest lane given on a stretch, or `otherwise_m`.
double widest_lane(const std::vector<Stretch>& lanes, Span span, double otherwise_m);

void state_lanes_rotated(const Site& site, RoadAssessment& result);

}  // namespace roadlint::core
