#pragma once

#include <optional>
#include <vector>

#include "geometry/drive/filter.h"
#include "geometry/drive/recording.h"

namespace roadlint::core::logs {

inline constexpr double at_rest_ms = 1;
/// Below this, manoeuvres and the noise of the path would drown the test of a sign.
inline constexpr double rolling_ms = 3;
inline constexpr NoiseGoal path_goal{2, 0.005, 0.05, 0.22};  // m/s2, from positions

/// What the positions of a log give at each of its times.
struct Path {
  std::vector<Point> positions;
  Values speed;  ///< through the first of the filter's three averages
  Values curvature;
  Filter filter;
};

/// Takes x and y out of the log, and grades them if its reader has not. A jump starts a new run.
Path follow_path(Clock& clock, Recording& log, std::optional<double> cutoff_hz);

}  // namespace roadlint::core::logs
