#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "checks/site.h"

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

/// A turning of the pavement: into or out of a curve, or between two of its arcs.
struct Runoff {
  std::size_t arc = 0;    ///< segment indices: the arc whose superelevation is reached,
  std::size_t outer = 0;  ///< and the outermost segment of the curve on that side
  int side = 0;           ///< -1 before the arc, +1 after it
  bool between_arcs = false;
  double rate = 0;  ///< as given, or else as required
  double from = 0;  ///< of the outer lane at the other end
  bool has_runout = false;
  /// Where the file has the full rate, `from`, and the normal crown.
  std::optional<double> full_m;
  std::optional<double> level_m;
  std::optional<double> crown_m;
  /// Over those stations, or without them over the spirals; always within the road.
  Span span;

  double turned() const { return std::abs(rate - from); }
  bool given() const { return full_m && (level_m || crown_m); }
  /// From one station on to another that should lie further from the arc.
  double outwards(double inner_m, double outer_m) const { return side * (outer_m - inner_m); }
  Text where() const;
  Place place(const Site& site) const { return {site.segments()[arc].element, span}; }
};

/// In order along the road.
std::vector<Runoff> runoffs_of(const Site& site, double crown, const RequiredBank& required);

/// How fast a standard lets the pavement turn at one place.
struct TurningLimit {
  double metres_per_slope = 0;
  double edge_offset_m = 0;  ///< from the axis of rotation
  double rounding_m = 0;     ///< the step of the printed tables, whose lengths pass too
  Speed speed;
  /// The formula that comes to `length_m` for a change of cross slope, without its left side.
  std::function<Text(double turned, double length_m)> formula;
  UnitSystem units = UnitSystem::metric;  ///< of that formula
};

/// Judges the lengths that the file gives, and skips the others with the length they need.
void judge_runoffs(const Site& site, const std::vector<Runoff>& runoffs, double crown,
                   const std::function<TurningLimit(const Runoff&)>& limit_of, Recorder& out);

/// The least and greatest size of the grade on as much of a stretch as the profile covers.
struct GradeRange {
  double flattest = 0;
  double steepest = 0;
  bool whole = false;
};

std::optional<GradeRange> grades_on(const Profile& profile, Span span);

/// Judges sqrt(i² + q²) on each curve, and reports the tangents that fail. A superelevation that is
/// not given lies between the required one and `most_bank`.
struct ResultantLimit {
  double slope = 0;
  double most_bank = 0;
};

void judge_resultant(const Site& site, double crown, const RequiredBank& required,
                     const std::function<ResultantLimit(Span)>& limit_on, Recorder& out);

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
