#pragma once

#include "checks/site.h"

namespace roadlint::core {

std::vector<RuleWords> avoidance_rules();

/// Needs `road.sight`.
AvoidanceSweep sweep_road(const Site& site, const RoadAssessment& road, bool opposing_lane);

/// Fills `result.avoidance`, and judges it. Runs after check_sight().
void check_avoidance(const Site& site, const DesignBasis& design, RoadAssessment& result);

}  // namespace roadlint::core
