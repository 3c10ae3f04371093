#pragma once

#include <functional>
#include <memory>

#include "checks/assessment.h"
#include "checks/settings.h"

namespace roadlint::core {

/// Runs every rule on one road. Throws InputError for settings that the standard cannot use.
RoadAssessment assess_road(std::shared_ptr<const Road> road, const Settings& settings);

/// The rules but for those of sight and avoidance, with the waivers. The plan is taken as exact,
/// and a failure stays one on an existing road. The sections must be placed on the road.
RoadAssessment assess_without_sight(std::shared_ptr<const Road> road, const Settings& settings);

struct Site;
struct SpeedPrediction;
using SpeedAdjustment = std::function<void(const Site&, SpeedPrediction&)>;

/// assess_road() without sight, avoidance, crashes or the ideal driver. `adjust` may change V85
/// before the consistency rules see it, on the road and on each variant of a recovered one.
RoadAssessment assess_plan(std::shared_ptr<const Road> road, const Settings& settings,
                           const SpeedAdjustment& adjust = {});

/// Only the gaps, kinks and contradictions, by the built-in tolerances.
std::vector<Finding> integrity_findings(const Road& road);

/// Runs every rule on every road of a file.
Assessment assess(const std::shared_ptr<const RoadFile>& file, const Settings& settings);

}  // namespace roadlint::core
