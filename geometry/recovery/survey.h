#pragma once

#include <vector>

#include "geometry/recovery/diagram.h"

namespace roadlint::core::recovery {

/// Input points made ready for fitting.
struct Survey {
  std::vector<Mark> marks;  ///< developed, and relative to `origin`
  Point origin;
  double noise_m = 0;
  /// By input point: about where it lies among the marks, and whether it was left out as
  /// an outlier.
  std::vector<double> distances_m;
  std::vector<bool> outliers;
};

/// Averages points that are too close to give a heading, leaves out outliers and the points that a
/// program has put along straight chords, and estimates the noise. An outlier must also stand
/// out from `assumed_noise_m`. The noise is never taken as over `most_noise_m`. Throws InputError.
Survey prepare(const std::vector<Point>& points, double assumed_noise_m = 0,
               double most_noise_m = INFINITY);

}  // namespace roadlint::core::recovery
