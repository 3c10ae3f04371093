#include <algorithm>
#include <utility>

#include "checks/field/matching.h"

namespace roadlint::core::field {
namespace {

/// Going back by more than this is a turn; less is jitter.
constexpr double turn_m = 10;
constexpr double fastest_ms = 120;

/// Distances along the alignment for a path length that is counted in the lane.
std::vector<double> along_road(const Alignment& plan, const std::vector<double>& path_m,
                               const Departure& departure) {
  const double sense = departure.direction == Direction::reverse ? -1 : 1;
  std::vector<double> distances(path_m.size(), std::nan(""));
  double at = departure.distance_m;
  double before = std::nan("");
  for (std::size_t i = 0; i < path_m.size(); ++i) {
    if (std::isnan(path_m[i])) {
      continue;
    }
    const double step = std::isnan(before) ? 0 : path_m[i] - before;
    const double curvature = sense * plan.curvature_at(at + sense * step / 2);
    at += sense * step / std::max(0.2, 1 - curvature * departure.lane_offset_m);
    distances[i] = at;
    before = path_m[i];
  }
  return distances;
}

/// Takes feet that hold plain distances. A stretch that is too short or off the road is no leg.
void add_leg(std::vector<Foot> feet, double road_length, std::vector<Leg>& legs) {
  if (feet.size() < 2) {
    return;
  }
  const auto [low, high] = std::minmax(feet.front().along_m, feet.back().along_m);
  if (std::min(high, road_length) - std::max(low, 0.0) <= turn_m) {
    return;
  }
  Leg leg{feet.back().along_m > feet.front().along_m ? Direction::forward : Direction::reverse};
  double furthest = leg.sense() * feet.front().along_m;
  for (Foot& foot : feet) {
    foot.along_m = furthest = std::max(furthest, leg.sense() * foot.along_m);
  }
  leg.feet = std::move(feet);
  legs.push_back(std::move(leg));
}

}  // namespace

std::vector<Leg> match_by_distance(const Alignment& plan, const Drive& drive,
                                   const std::optional<Departure>& departure) {
  const std::vector<double> distances =
      departure ? along_road(plan, drive.distance_m.values, *departure) : drive.distance_m.values;
  std::vector<Leg> legs;
  std::vector<Foot> feet;
  std::size_t furthest = 0;  // of the feet, in the direction of travel
  auto next_run = drive.runs.begin();
  bool gap = false;
  for (std::size_t i = 0; i < distances.size(); ++i) {
    const double at = distances[i];
    if (next_run != drive.runs.end() && *next_run == i) {
      gap = true;
      ++next_run;
    }
    if (std::isnan(at)) {
      gap = true;
      continue;
    }
    if (!feet.empty()) {
      const double elapsed_s = drive.time_s[i] - drive.time_s[feet.back().sample];
      const double gone = feet[furthest].along_m - feet.front().along_m;
      const bool goes_back =
          std::abs(gone) > turn_m && (at - feet[furthest].along_m) * (gone > 0 ? 1 : -1) < -turn_m;
      // After a pause, a distance that starts again is not a drive back.
      if (std::abs(at - feet.back().along_m) > turn_m + fastest_ms * elapsed_s ||
          (gap && goes_back)) {
        add_leg(std::exchange(feet, {}), plan.length(), legs);
        furthest = 0;
      } else if (goes_back) {
        std::vector<Foot> back(feet.begin() + static_cast<std::ptrdiff_t>(furthest), feet.end());
        feet.resize(furthest + 1);
        add_leg(std::exchange(feet, std::move(back)), plan.length(), legs);
        furthest = 0;
      }
    }
    feet.push_back({i, at, std::nan(""), std::exchange(gap, false)});
    const double gone = feet[furthest].along_m - feet.front().along_m;
    if (std::abs(gone) <= turn_m || (at - feet[furthest].along_m) * gone >= 0) {
      furthest = feet.size() - 1;
    }
  }
  add_leg(std::move(feet), plan.length(), legs);
  return legs;
}

}  // namespace roadlint::core::field
