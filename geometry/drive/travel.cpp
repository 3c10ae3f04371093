#include "geometry/drive/travel.h"

#include <fmt/core.h>

#include <optional>

#include "geometry/drive/fixes.h"
#include "geometry/drive/path.h"

namespace roadlint::core::logs {

Values travelled(const Clock& clock, const Values& distance) {
  Values sums(distance.size(), missing);
  for_each_stretch(clock, distance, [&](std::size_t begin, std::size_t end) {
    sums[begin] = 0;
    double speed = 0;
    for (std::size_t i = begin + 1; i < end; ++i) {
      const double step_s = clock.time_s[i] - clock.time_s[i - 1];
      const double step_m = distance[i] - distance[i - 1];
      speed = std::abs(step_m) < 5 + top_speed_ms * step_s ? step_m / step_s : speed;
      sums[i] = sums[i - 1] + speed * step_s;
    }
  });
  return sums;
}

Values distance_by_speed(const Clock& clock, const Values& speed,
                         const std::vector<Point>& positions, Recording& log) {
  const Values& time = clock.time_s;
  Values distance = integral_of(clock, speed);
  // The vehicle went on where the log has no speed.
  double unseen_m = 0;
  std::size_t next = 0;
  std::optional<std::size_t> last;
  const auto add_until = [&](std::size_t end) {
    for (; next < end; ++next) {
      distance[next] += unseen_m;
    }
  };
  for_each_stretch(clock, speed, [&](std::size_t begin, std::size_t end) {
    add_until(begin);
    if (last) {
      const double chord_m =
          positions.empty() ? missing : norm(positions[begin] - positions[*last]);
      const double by_speed_m =
          std::abs(speed[begin] + speed[*last]) / 2 * (time[begin] - time[*last]);
      unseen_m += std::fmin(chord_m, by_speed_m);
    }
    last = end - 1;
  });
  add_until(time.size());
  if (positions.empty() && log.purpose == Purpose::journey) {
    log.warnings.push_back(fmt::format(
        "the log has no positions or distance, so distance is the speed integrated from its "
        "first sample{}",
        unseen_m > 0 ? fmt::format(", with {:.0f} m estimated across gaps", unseen_m) : ""));
  }
  return distance;
}

void note_stops(const Clock& clock, const Values& speed, Recording& log) {
  const Values& time = clock.time_s;
  std::size_t stops = 0;
  double total_s = 0;
  for_each_stretch(clock, speed, [&](std::size_t begin, std::size_t end) {
    for (std::size_t first = begin, i = begin; first < end; first = ++i) {
      while (i < end && std::abs(speed[i]) < at_rest_ms / 2) {
        ++i;
      }
      if (i > first && time[i - 1] - time[first] >= 1) {
        ++stops;
        total_s += time[i - 1] - time[first];
      }
    }
  });
  if (stops > 0) {
    log.notes.push_back(fmt::format("stops: {}, {:.0f} s in all", stops, total_s));
  }
}

}  // namespace roadlint::core::logs
