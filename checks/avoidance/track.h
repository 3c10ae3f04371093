#pragma once

#include <vector>

#include "checks/avoidance/grip.h"
#include "geometry/point.h"

namespace roadlint::core::avoidance {

class Surface;

/// The edges of the pavement, from the centre of the driver's lane, positive to the left.
struct Edges {
  double left_m = 0;
  double right_m = 0;
};

/// The centre of the driver's lane, from the start of a run on. Places on it are `ahead_m` along
/// it and `lateral_m` to its left. Beyond its ends it goes straight on.
class Track {
 public:
  struct Straight {
    double lane_width_m = 0;
    double shoulder_m = 0;
    double grade = 0;
    double bank = 0;
    double off_side = 1;
  };

  /// Its near edge lies on the x axis, as in the paper.
  Track(const Straight& road, int lanes);
  /// `sense` is 1 forward and -1 in reverse. Throws InputError if a radius cannot hold the road.
  Track(const Surface& surface, double start_m, double sense, int lanes, double length_m);

  Patch patch(double ahead_m) const;
  Edges edges(double ahead_m) const;
  /// On the map, heading along the road.
  Pose pose(double ahead_m, double lateral_m) const;
  /// Along the alignment, from its start; on a straight, from the start of the run.
  double distance_m(double ahead_m) const;

  const std::vector<Patch>& patches() const { return patches_; }
  /// +1 if the other lanes are on the left, else -1.
  double off_side() const { return off_side_; }
  double lane_width_m() const { return lane_width_m_; }
  int lanes() const { return lanes_; }

 private:
  struct Knot {
    Pose pose;
    Edges edges;
    double distance_m = 0;
  };

  Edges edges_of(double lane_width_m, double shoulder_m) const;
  /// The knot at or before a place, and the share of the way to the next.
  std::pair<std::size_t, double> locate(double ahead_m) const;

  double off_side_;
  double lane_width_m_;
  int lanes_;
  double sense_ = 1;
  std::vector<Patch> patches_;  ///< one a metre
  std::vector<Knot> knots_;
};

}  // namespace roadlint::core::avoidance
