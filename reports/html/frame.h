#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "geometry/road.h"
#include "reports/table/text_table.h"

// What every HTML report is built from.
namespace roadlint::core {

std::string list_html(const std::vector<std::string>& items);
/// A box with a title and a list, of which a long one is folded; nothing for an empty list.
std::string notice_html(std::string_view title, const std::vector<std::string>& items);
/// Given its row, its column and its escaped text, the markup of a cell.
using CellMarkup = std::function<std::string(std::size_t, std::size_t, std::string)>;
/// `style` is its class.
std::string table_html(const TextTable& table, std::string_view style = {},
                       const CellMarkup& markup_of = {});
/// The same in a box that scrolls sideways; nothing if it has no rows.
std::string wide_table_html(const TextTable& table, std::string_view style = {},
                            const CellMarkup& markup_of = {});

/// The whole document about a file, in the current language. The last four texts are markup, and
/// `head` ends the head. The browser is told to fetch nothing, and to run only these scripts.
std::string page_html(const RoadFile& file, std::string_view program_version,
                      std::string_view subject, std::string_view heading, std::string_view body,
                      std::string_view head = {});

}  // namespace roadlint::core
