#include <algorithm>

#include "reports/repair/writers.h"
#include "reports/wording.h"

namespace roadlint::core {
namespace {

std::vector<RuleCount> counts_by_rule(const RoadRepair& road,
                                      const std::function<bool(const Finding&)>& counts) {
  std::vector<RuleCount> all;
  for (const RoadAssessment* side : {&road.before, &road.after}) {
    for (const Finding& finding : side->findings) {
      if (counts(finding)) {
        const auto known = std::ranges::find(all, finding.rule, &RuleCount::rule);
        RuleCount& count = known != all.end() ? *known : all.emplace_back(RuleCount{finding.rule});
        ++(side == &road.before ? count.before : count.after);
      }
    }
  }
  std::ranges::sort(all, {}, [](const RuleCount& each) { return std::string_view(each.rule->id); });
  return all;
}

}  // namespace

std::vector<RuleCount> other_failures(const RoadRepair& road) {
  return counts_by_rule(road, [&](const Finding& finding) {
    return is_failure(finding) && !is_plan_rule(*finding.rule, *road.after.pack);
  });
}

std::vector<RuleCount> unsettled(const RoadRepair& road, LammTarget lamm,
                                 std::string_view verdict) {
  std::vector<RuleCount> all = counts_by_rule(road, [&](const Finding& finding) {
    return verdict_key(finding) == verdict &&
           (is_plan_rule(*finding.rule, *road.after.pack) ||
            (lamm != LammTarget::none && finding.rating.empty() &&
             finding.rule->id.starts_with("lamm/")));
  });
  std::erase_if(all, [](const RuleCount& each) { return each.after == 0; });
  return all;
}

}  // namespace roadlint::core
