#pragma once

#include <vector>

#include "checks/avoidance/grip.h"
#include "checks/site.h"

namespace roadlint::core::avoidance {

/// The pavement of an assessed road, by distance along its alignment. It refers to its arguments.
class Surface {
 public:
  Surface(const Site& site, const RoadAssessment& road);

  /// Of the alignment itself, going forward. Beyond its ends the road is straight.
  Patch at(double distance_m) const;
  /// The angle that the alignment has turned since its start, without its kinks.
  double turned(double distance_m) const;
  bool has_grade(double distance_m) const;
  /// With any widening.
  double lane_width_m(double distance_m) const;
  double shoulder_m(double distance_m) const;
  /// Of the lane's centre from the alignment, positive to the driver's left.
  double lane_offset_m(double distance_m) const;
  /// +1 if the other lanes are on the driver's left, else -1.
  double off_side() const { return site_.settings.left_hand_traffic.value ? -1 : 1; }
  const Road& road() const { return site_.road; }

 private:
  double bank_of(double distance_m, double curvature) const;

  const Site& site_;
  const RoadAssessment& assessed_;
  std::vector<Stretch> lanes_;
  std::vector<Stretch> widenings_;
  std::vector<Stretch> shoulders_;
  std::vector<Stretch> banks_;
  std::vector<double> turned_;  ///< at the start of each element
};

/// The same place on a lane `offset_m` to the left of a driver who goes forward (`sense` 1) or in
/// reverse (-1).
Patch on_lane(const Patch& axis, double sense, double offset_m, double along_m);

}  // namespace roadlint::core::avoidance
