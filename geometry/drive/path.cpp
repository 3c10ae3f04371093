#include "geometry/drive/path.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "geometry/drive/fixes.h"

namespace roadlint::core::logs {

Path follow_path(Clock& clock, Recording& log, std::optional<double> cutoff_hz) {
  Path path;
  Values& x = log[Quantity::x].values;
  Values& y = log[Quantity::y].values;
  const double noise_m = std::max(noise_of(clock, x), noise_of(clock, y));
  blank_jumps(clock, log, noise_m);
  const double spacing_s = spacing_of(clock, x);
  path.filter = filter_for(noise_m, spacing_s, path_goal, cutoff_hz);
  bridge_holes(clock, x, Bridge::cubic);
  bridge_holes(clock, y, Bridge::cubic);
  if (log.grade == PositionGrade::none) {
    constexpr double precise_noise_m = 0.1;
    const bool precise = noise_m <= precise_noise_m && spacing_s < 0.6;
    log.grade = precise ? PositionGrade::precise : PositionGrade::coarse;
    log.position_source += fmt::format("; taken as {}, with {:.3f} m of noise at {:.3g} Hz",
                                       precise ? "precise" : "coarse", noise_m, 1 / spacing_s);
  }
  make_room(path.positions, x.size());
  for (std::size_t i = 0; i < x.size(); ++i) {
    path.positions.push_back({x[i], y[i]});
  }
  // Each vector gives its memory to the next: position, velocity, then speed and heading.
  x = window_rate(clock, x, path.filter);
  y = window_rate(clock, y, path.filter);
  Point before;
  double heading = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    const Point velocity{x[i], y[i]};
    x[i] = norm(velocity);
    y[i] = missing;
    if (x[i] > at_rest_ms / 2) {
      const double across = cross(before, velocity);
      const double along = dot(before, velocity);
      const double slope = across / along;
      heading += std::abs(across) < 0.02 * along ? slope * (1 - slope * slope / 3)
                                                 : std::atan2(across, along);
      y[i] = heading;
      before = velocity;
    }
  }
  path.speed = std::exchange(x, {});
  path.curvature = window_rate(clock, std::exchange(y, {}), path.filter);
  smooth(clock, path.curvature, path.filter, 1);
  // At a crawl, the drift of a receiver turns the path more than the driver does.
  const double least_ms = log.grade == PositionGrade::coarse ? rolling_ms : 0;
  constexpr double tightest_per_m = 0.4;
  const double chord_s = std::max(path.filter.width_s, path.filter.least_width_s);
  for (std::size_t i = 0; i < path.speed.size(); ++i) {
    // The arc is longer than the chord that the speed was measured on.
    const double turn = path.curvature[i] * chord_s;
    path.speed[i] *= std::abs(turn) < 1.5 ? 1 + turn * turn / 24 : 1;
    const double curvature = path.curvature[i] / path.speed[i];
    path.curvature[i] =
        path.speed[i] >= least_ms && std::abs(curvature) < tightest_per_m ? curvature : missing;
  }
  return path;
}

}  // namespace roadlint::core::logs
