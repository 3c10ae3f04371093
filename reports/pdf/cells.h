#pragma once

#include "checks/assessment.h"
#include "reports/pdf/flow.h"

// What several parts of the audit report word the same way.
namespace roadlint::core::pdf {

/// `key` is as verdict_key(). In grey, the worse a verdict the darker its badge.
Cell badge_cell(std::string_view key, std::string text, double size = 7.3);
Cell verdict_cell(const Finding& finding);
Cell headline_cell(const Tally& tally, double size = 7.3);

std::string road_name(const RoadAssessment& road);
/// In the unit of the report.
std::string length_text(const RoadAssessment& road, double length_m);
/// With a dagger if the finding rests on a value that was not verified.
std::string rule_title(const Finding& finding);
/// "§ 5.2.2", or the clause as it is if that is no number.
std::string clause_label(const RuleInfo& rule);
std::string dagger_note();
/// The text with its first letter in upper case, if that is an ASCII one.
std::string capitalised(std::string text);

/// `alignment` has 'l' or 'r' for each column. The column `wide`, if any, takes the spare width.
Table plain_table(const std::vector<std::string>& header,
                  const std::vector<std::vector<std::string>>& rows, std::string_view alignment,
                  std::optional<std::size_t> wide = std::nullopt);

}  // namespace roadlint::core::pdf
