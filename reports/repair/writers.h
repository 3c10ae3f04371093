#pragma once

#include <string>

#include "checks/repair/repair.h"
#include "reports/terminal/page.h"

namespace roadlint::core {

std::string write_repair_text(const Repair& repair, TerminalStyle style);
/// The road document of the redesign, with the account of each alignment under "fix".
std::string write_repair_json(const Repair& repair);

/// How many findings of one rule there were and are.
struct RuleCount {
  const RuleInfo* rule = nullptr;
  std::size_t before = 0;
  std::size_t after = 0;
};

/// The failures of rules that are not about the plan.
std::vector<RuleCount> other_failures(const RoadRepair& road);
/// The findings of plan rules that neither pass nor fail, by verdict_key(); and with a target for
/// Lamm's criteria, those that could not be graded.
std::vector<RuleCount> unsettled(const RoadRepair& road, LammTarget lamm, std::string_view verdict);

}  // namespace roadlint::core
