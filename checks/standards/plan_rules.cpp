#include "checks/standards/plan_rules.h"

#include <algorithm>

#include "checks/pack.h"

namespace roadlint::core {

void add_margins(const Finding& finding, std::vector<Margin>& margins, bool advisory) {
  if (!finding.value || !finding.element) {
    return;
  }
  const auto add = [&](int side, double limit) {
    // A limit of speed or friction may be near zero, so these are scaled by a usual value.
    const double scale =
        finding.measure == Measure::speed
            ? 40
            : std::max(std::abs(limit), finding.measure == Measure::ratio ? 0.2 : 1);
    margins.push_back({.rule = finding.rule->id,
                       .element = *finding.element,
                       .span = finding.span,
                       .aspect = 2 * static_cast<int>(finding.direction) + (side > 0 ? 0 : 1),
                       .value = side * (*finding.value - limit) / scale,
                       .advisory = advisory});
  };
  if (finding.min) {
    add(1, *finding.min);
  }
  if (finding.max) {
    add(-1, *finding.max);
  }
}

const PlanRules& plan_rules_of(const Pack& pack) {
  return dynamic_cast<const PlanRules&>(*pack.standard);
}

}  // namespace roadlint::core
