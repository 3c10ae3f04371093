#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "checks/finding.h"

namespace roadlint::core {

/// What ends a view. From `profile` on something blocks it; before, nothing more is known.
enum class SightLimit : std::uint8_t {
  reach,  ///< it was followed no farther
  road_end,
  no_profile,
  no_roadside,
  terrain_edge,
  profile,
  clearance,
  obstacle,
  terrain,
};

std::string_view name_of(SightLimit limit);

enum class Sufficiency { enough, too_short, unknown, past_road_end };

/// The view ahead from one station. Distances run along the driver's lane.
struct View {
  double required_m = 0;   ///< NaN where the standard gives none
  double available_m = 0;  ///< as far as nothing that is known blocks it
  double proven_m = 0;     ///< as far as it is known to be free: at most `available_m`
  SightLimit limit = SightLimit::reach;  ///< of `available_m`
  SightLimit gap = SightLimit::reach;    ///< of `proven_m`
  /// Of what blocks it: the nearest station, the offset (left positive), and for an obstacle or a
  /// terrain the index of its name.
  std::uint32_t block_station = 0;
  float block_offset_m = 0;
  std::uint32_t block_name = 0;
  float grade = 0;  ///< that a stopping distance is for, positive uphill

  bool blocked() const { return limit >= SightLimit::profile; }
  Sufficiency sufficiency() const;
};

/// A stretch of road that drops out of sight and comes back too soon.
struct HiddenDip {
  std::size_t eye = 0;  ///< a station
  Span hidden;
  double reappears_m = 0;  ///< this far ahead
  double required_m = 0;
};

/// One direction of travel. Each list of views is by station, or empty if it does not apply.
struct SightPass {
  Direction direction = Direction::forward;
  std::vector<View> stopping;
  std::vector<View> passing;
  std::vector<View> lane_change;
  std::vector<HiddenDip> dips;  ///< by station
};

/// The share of a road that has enough sight: what is proven, and what is not ruled out.
struct SightShare {
  double least = 0;
  double most = 0;
};

struct SightTable {
  /// Every 5 m, and where the profile breaks or a clearance changes.
  std::vector<double> stations_m;
  std::vector<SightPass> passes;  ///< forward, then reverse unless the road is one way
  /// Left, then right: how far from the alignment the stopping sight lines reach at each station.
  std::array<std::vector<double>, 2> envelope_m;
  std::vector<std::string> names;
  bool has_profile = false;
  bool has_roadside = false;

  /// The stopping view from the station nearest to this distance. Nothing if the road is not
  /// travelled that way.
  std::optional<View> stopping_at(double distance_m, Direction direction) const;
  SightShare share_of(const std::vector<View>& views) const;
};

}  // namespace roadlint::core
