#include "checks/field/nearest_road.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace roadlint::core::field {
namespace {

/// More than a lane, so that the line of a kerb takes no drive from the axis beside it.
constexpr double clearly_nearer_m = 5;
/// Another road that is nearer for less than this only crosses.
constexpr double shortest_stretch_m = 50;

/// The alignment whose lane is nearest to one sample.
struct NearestLane {
  const RoadLegs* road = nullptr;
  double away_m = HUGE_VAL;
};

double away_from_lane(const RoadLegs& on, const Leg& leg, const Foot& foot) {
  return std::abs(foot.offset_m - on.lanes.offset_at(leg.sense() * foot.along_m));
}

std::span<const Foot> feet_on_road(const RoadLegs& on, const Leg& leg) {
  return leg.within(leg.along({0, on.road.road->plan.length()}));
}

/// Adds the parts of a leg that no other alignment takes.
void add_parts_kept(const RoadLegs& on, const Leg& leg, const std::vector<NearestLane>& nearest,
                    std::vector<Leg>& parts) {
  const auto taken = [&](const Foot& foot) {
    const NearestLane& best = nearest[foot.sample];
    return best.road != &on && away_from_lane(on, leg, foot) > best.away_m + clearly_nearer_m;
  };
  const auto end = leg.feet.end();
  auto kept = leg.feet.begin();
  const auto keep_until = [&](auto until) {
    if (until - kept >= 2) {
      parts.push_back({leg.direction, {kept, until}});
    }
  };
  for (auto from = std::find_if(kept, end, taken); from != end;) {
    const auto to = std::find_if_not(from, end, taken);
    if (from == leg.feet.begin() || to == end ||
        (to - 1)->along_m - from->along_m >= shortest_stretch_m) {
      keep_until(from);
      kept = to;
    }
    from = std::find_if(to, end, taken);
  }
  keep_until(end);
}

void warn_if_shared(const RoadLegs& on, const std::vector<NearestLane>& nearest,
                    DriveRecord& record) {
  const RoadLegs* rival = nullptr;
  double longest_m = 2 * shortest_stretch_m;
  for (const Leg& leg : on.legs) {
    const Foot* first = nullptr;
    for (const Foot& foot : feet_on_road(on, leg)) {
      const RoadLegs* best = nearest[foot.sample].road;
      first = best == &on ? nullptr : (first == nullptr ? &foot : first);
      if (first != nullptr && foot.along_m - first->along_m > longest_m) {
        longest_m = foot.along_m - first->along_m;
        rival = best;
      }
    }
  }
  if (rival != nullptr) {
    record.warnings.push_back(
        fmt::format("it runs along both '{}' and '{}', and counts on each; --alignment picks one",
                    rival->road.road->name, on.road.road->name));
  }
}

}  // namespace

void keep_to_nearest_road(std::vector<RoadLegs>& roads, std::size_t samples, DriveRecord& record) {
  if (std::ranges::count_if(roads, [](const RoadLegs& on) { return !on.legs.empty(); }) < 2) {
    return;
  }
  std::vector<NearestLane> nearest(samples);
  for (const RoadLegs& on : roads) {
    for (const Leg& leg : on.legs) {
      for (const Foot& foot : feet_on_road(on, leg)) {
        if (const double away_m = away_from_lane(on, leg, foot);
            away_m < nearest[foot.sample].away_m) {
          nearest[foot.sample] = {&on, away_m};
        }
      }
    }
  }
  for (RoadLegs& on : roads) {
    std::vector<Leg> parts;
    for (const Leg& leg : on.legs) {
      add_parts_kept(on, leg, nearest, parts);
    }
    const bool matched = !on.legs.empty();
    std::erase_if(parts, [&](const Leg& part) { return feet_on_road(on, part).empty(); });
    on.legs = std::move(parts);
    if (matched && on.legs.empty()) {
      record.notes.push_back(fmt::format(
          "it does not count on '{}', as another alignment is nearer", on.road.road->name));
    }
    warn_if_shared(on, nearest, record);
  }
}

}  // namespace roadlint::core::field
