#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "checks/finding.h"
#include "checks/origin.h"
#include "checks/sight/table.h"

namespace roadlint::core {

/// What the user chose for the sweep. A member that is not given() takes its default.
struct AvoidanceSetup {
  Chosen<double> friction;
  Chosen<double> reaction_s;
  Chosen<double> obstacle_width_m;
};

/// What gets a driver at V85 past, or to a stop before, an obstacle at the limit of sight.
enum class Escape : std::uint8_t {
  braking,
  swerving,
  not_braking,  ///< whether swerving would do is not known
  neither,
  unknown,
  road_end,
};

/// How the sight that a station's speeds rest on compares with the true one.
enum class SightBound : std::uint8_t { exact, at_least, at_most };

std::string_view name_of(Escape escape);
std::string_view name_of(SightBound bound);

inline bool braking_falls_short(Escape escape) {
  return escape >= Escape::swerving && escape <= Escape::neither;
}

struct SweptStation {
  Escape escape = Escape::unknown;
  SightBound bound = SightBound::exact;
  SightLimit limit = SightLimit::reach;  ///< what ends the view, or for `unknown` the knowledge
  bool slides = false;                   ///< at V85 the bend alone takes more than the friction
  double sight_m = 0;
  Speed v85;
  std::optional<Speed> braking;   ///< the highest safe speed
  std::optional<Speed> swerving;  ///< only where braking falls short, and there is a lane to take
};

struct SweepPass {
  Direction direction = Direction::forward;
  std::vector<SweptStation> stations;
};

struct AvoidanceSweep {
  AvoidanceSetup setup;  ///< as used
  bool opposing_lane = false;
  std::vector<double> stations_m;
  std::vector<SweepPass> passes;
};

}  // namespace roadlint::core
