#pragma once

#include <vector>

#include "checks/assessment.h"
#include "checks/site.h"

namespace roadlint::core {

/// A recovered road with its radii, clothoid parameters and lengths at ends of their intervals. It
/// has the same elements; whatever lies along the road has moved with them.
struct Variant {
  Road road;
  Settings settings;
};

/// Every combination of low and high radii, parameters and lengths; and the same with low and high
/// alternating along the road, for the rules that compare neighbours. `road` must have a Fit.
std::vector<Variant> variants_of(const Road& road, const Settings& settings);

/// Turns each verdict that does not hold in every variant into advice marked uncertain, and adds
/// such advice where a variant fails a rule that the road itself gave no cause to apply.
void mark_uncertain(const Site& site, const std::vector<RoadAssessment>& variants,
                    RoadAssessment& road);

}  // namespace roadlint::core
