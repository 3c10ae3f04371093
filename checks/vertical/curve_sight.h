#pragma once

#include <optional>

#include "checks/finding.h"
#include "checks/vertical/shape.h"

namespace roadlint::core {

/// A distance to be seen over a crest, or to be lit by headlights in a sag.
struct SightLine {
  double distance_m = 0;
  double from_height_m = 0;  ///< of the eye or the headlights
  double to_height_m = 0;    ///< of the object beyond a crest
  double beam = 0;           ///< in a sag: the slope of the beam above the car's axis
};

/// The H of the standards' formulas.
double height_term(const SightLine& line, bool crest);
/// The radius that gives the distance on a curve that is at least as long.
double radius_within_curve(const SightLine& line, bool crest);
/// The radius that gives the distance on one parabola between long grades; zero if any does.
double radius_for_sight(const SightLine& line, bool crest, double change);

/// Whether a radius reaches a limit. Rounded heights move a radius by up to 0.1%.
inline bool reaches(double radius_m, double limit_m) {
  return radius_m >= 0.999 * limit_m;
}

struct CurveSight {
  enum class Outcome {
    enough,
    enough_as_measured,  ///< although its smallest radius is below `radius_m`
    too_sharp,
    neighbour_too_sharp,
  };

  Outcome outcome = Outcome::enough;
  /// A radius that gives the distance, if the curves of the same sense within it have it too.
  double radius_m = 0;
  bool with_neighbours = false;
  /// The shortest distance over the profile, if it had to be measured and falls short.
  std::optional<double> measured_m;
  /// The change of grade that `radius_m` is for: the curve's, and that of those neighbours.
  double change = 0;
};

/// The closed forms hold for one radius between grades as long as the sight line. Any other curve
/// that they cannot settle is measured on the profile. `travel` is forward or reverse.
CurveSight sight_on(const Profile& profile, const ProfileShape& shape, const VerticalCurve& curve,
                    const SightLine& line, Direction travel);

}  // namespace roadlint::core
