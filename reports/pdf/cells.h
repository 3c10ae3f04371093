#pragma once

#include "checks/assessment.h"
#include "reports/pdf/flow.h"
#include "reports/table/text_table.h"

// What several parts of the audit report word the same way.
namespace roadlint::core::pdf {

/// `key` is as verdict_key(). In grey, the worse a verdict the darker its badge.
Cell badge_cell(std::string_view key, std::string text, double size = 7.3);
Cell verdict_cell(const Finding& finding);
Cell headline_cell(const Tally& tally, double size = 7.3);

/// With a dagger if the finding rests on a value that was not verified.
std::string rule_title(const Finding& finding);

std::string dagger_note();
/// The text with its first letter in upper case, if that is an ASCII one.
std::string capitalised(std::string text);

/// The column `wide`, if any, takes the spare width.
Table plain_table(const TextTable& text, std::optional<std::size_t> wide = std::nullopt);

}  // namespace roadlint::core::pdf
