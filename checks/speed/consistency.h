#pragma once

#include <vector>

#include "checks/site.h"
#include "checks/speed/prediction.h"

namespace roadlint::core {

/// What the consistency rules look at.
struct Operation {
  const Site& site;
  const SpeedModel& model;
  const DesignBasis& design;
  const SpeedChoices& choices;
  const SpeedPrediction& speeds;
  const std::vector<CurveFigures>& curves;
};

std::vector<RuleWords> consistency_rules();

/// Fills in V85 and the figures of each curve, and adds the findings of the consistency rules.
void check_consistency(const Site& site, const DesignBasis& design, const SpeedPrediction& speeds,
                       RoadAssessment& result);

/// Records one skip and returns true if the V85 model is not made for this kind of road.
bool skipped_for_road_type(const Operation& road, Recorder& out);
/// Those travelled if the speed model tells them apart, else `both` alone.
std::vector<Direction> distinct_directions(const Operation& road);
/// Records a pass if `good` is within its limits, else advice, with the rating good, fair or poor.
Finding& grade(Recorder& out, const Place& place, const Reading& good, const Reading& fair,
               Text context);
/// Adds the reason to a finding, and makes it a skip if it was a pass.
void withhold(Finding& finding, Text reason);
/// A pass cannot rest on a speed from outside the model's range: this makes it a skip.
void withhold_outside_model(const CurveFigures& curve, Finding& finding);
/// The ssc of the least stable arc of a curve, with its numbers.
Text stability_formula(const Operation& road, std::size_t curve, const Finding& finding);
/// "e = 7% (assumed)".
Text superelevation_text(const CurveFigures& curve);

namespace lamm {
extern const Rule<Operation> design_speed, speed_change, side_friction;
}
namespace garcia {
extern const Rule<Operation> inertial_consistency;
}
namespace polus {
extern const Rule<Operation> consistency;
}
namespace bordin {
extern const Rule<Operation> stability, model_range, transition, small_radius, long_tangent,
    uniform_carriageway;
}

}  // namespace roadlint::core
