#pragma once

#include "checks/field/run.h"

namespace roadlint::core::field {

/// What was matched of one drive on one alignment.
struct RoadLegs {
  const RoadAssessment& road;
  const Lanes& lanes;
  std::vector<Leg> legs;
};

/// Takes from each alignment the stretches on which the drive is clearly on another, such as the
/// other carriageway. It warns where that is not clear, and the drive stays on both.
void keep_to_nearest_road(std::vector<RoadLegs>& roads, std::size_t samples, DriveRecord& record);

}  // namespace roadlint::core::field
