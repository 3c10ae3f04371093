#pragma once

#include <span>
#include <vector>

#include "geometry/point.h"

namespace roadlint::core::recovery {

/// One point as the fit uses it.
///
/// `area` is the area under the heading diagram up to here. Against `distance_m` it is a straight
/// line on a tangent, a parabola on an arc and a cubic on a clothoid, and a point that is off the
/// road by some amount is off in `area` by the same amount. So the road can be studied as a
/// function of one variable, with independent errors, whichever way it loops.
struct Mark {
  Point point;
  double count = 1;    ///< of the input points averaged into it; 0 for the middle of a long chord
  double slack_m = 0;  ///< error that is not noise: of the chords, which cut the curves
  double distance_m = 0;
  double area = 0;
  double weight = 0;  ///< 1 / standard deviation
};

/// The change of heading at each mark; zero at the two ends.
std::vector<double> turns_of(const std::vector<Mark>& marks);

/// Sets distance_m, area and slack_m. Successive points must differ.
void develop(std::vector<Mark>& marks);

/// The standard deviation of one input point, from the median roughness.
double estimate_noise(const std::vector<Mark>& marks);

/// A long chord says that the road is straight along it. This adds a mark at the middle of each,
/// as loose as the turning at its ends requires.
void add_chord_marks(std::vector<Mark>& marks);
void weigh(std::vector<Mark>& marks, double noise_m);

std::span<const Mark> marks_within(const std::vector<Mark>& marks, Span span);

/// Points are never taken as better than this: the diagram itself is no more exact.
inline constexpr double least_noise_m = 2e-4;

}  // namespace roadlint::core::recovery
