#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <vector>

#include "checks/site.h"
#include "geometry/roadside.h"

namespace roadlint::core::sight {

inline constexpr double no_number = std::numeric_limits<double>::quiet_NaN();

/// Offsets are from the alignment, outwards.
struct Verge {
  double roadway_m = 0;            ///< lanes and shoulder
  double clearance_m = no_number;  ///< to what blocks the view, if the user gave it
  bool known = false;              ///< something tells what lies beyond the roadway

  /// Within this the design has replaced the terrain.
  double cleared_m() const { return std::isnan(clearance_m) ? roadway_m : clearance_m; }
};

struct CrossSection {
  double distance_m = 0;
  Point point;
  Point ahead;
  double turned = 0;    ///< since the start, positive to the left
  double height_m = 0;  ///< beyond the profile, that of its nearer end
  bool has_height = false;
  double bank = 0;  ///< positive when the road falls to the left
  double lane_width_m = 0;
  std::array<double, 2> lane_m{};  ///< the driver's offset forward and in reverse, left positive
  std::array<Verge, 2> verges;     ///< left, then right

  Point at(double offset_m) const { return point + offset_m * left_of(ahead); }
  /// How far towards one side the drivers come; negative if they keep to the other.
  double outermost_lane_m(std::size_t side, bool two_way) const {
    const double sign = side == 0 ? 1 : -1;
    return std::max(sign * lane_m[0], sign * lane_m[two_way ? 1 : 0]);
  }
};

/// The road and its surroundings, ready for sight lines.
struct Corridor {
  std::vector<CrossSection> sections;
  const Roadside* roadside = nullptr;  ///< never null
  TriangleTree walls;                  ///< the obstacle lines, stood up
  TriangleTree cut_faces;              ///< where the terrain meets what the design clears
  bool has_profile = false;
  bool has_roadside = false;

  /// The section nearest to a point, among those around `guess`.
  std::size_t section_near(Point point, std::size_t guess) const;
  /// How far the terrain stands above the profile on the alignment; NaN if either is unknown.
  double ground_above(std::size_t section) const;
};

/// Also states its assumptions and warnings. Throws InputError for a clearance within a lane.
Corridor corridor_of(const Site& site, const DesignBasis& design, RoadAssessment& result);

}  // namespace roadlint::core::sight
