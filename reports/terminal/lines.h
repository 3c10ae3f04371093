#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "reports/table/text_table.h"
#include "reports/terminal/page.h"

// The rows of tables for a Page.
namespace roadlint::core {

Line header_line(const std::vector<std::string>& headings, Tint tint = Tint::bold);
/// The header, if there is one, and then the rows.
std::vector<Line> lines_of(const TextTable& table, Tint of_header = Tint::bold);
/// `key` is as verdict_key().
Tint tint_of_verdict(std::string_view key);

}  // namespace roadlint::core
