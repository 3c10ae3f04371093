#include "importers/drive/layout.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "geometry/error.h"
#include "importers/drive/cells.h"
#include "importers/selection.h"
#include "importers/text/decimal.h"
#include "importers/text/delimited.h"
#include "importers/text/words.h"

namespace roadlint::core::logs {
namespace {

constexpr std::size_t longest_preamble = 200;
constexpr std::size_t rows_to_sample = 500;

Headings headings_of(const Row& row) {
  Headings headings;
  for (const Cell& cell : row.cells) {
    std::string_view text = without_padding(cell.text);
    if (headings.empty() && (text.starts_with('#') || text.starts_with('%'))) {
      text = without_padding(text.substr(1));  // as NumPy writes a header
    }
    headings.emplace_back(text);
  }
  return headings;
}

bool is_value(const Cell& cell) {
  const std::string_view text = without_padding(cell.text);
  return !text.empty() &&
         (parse_decimal(text, '.') || parse_decimal(text, ',') || parse_time(text));
}

/// A row of names, not a line of a preamble such as "Time, 10:31, Speed, 50".
bool is_header(const Row& row, const ColumnMap& map) {
  return 3 * std::ranges::count_if(row.cells, is_value) < std::ssize(row.cells) &&
         count_recognised(headings_of(row), map) >= 2;
}

/// Columns that are mapped by number need no header.
bool is_first_of_data(const Row& row, const ColumnMap& map) {
  const auto numbered = [](const Mapping& entry) { return entry.index.has_value(); };
  return std::ranges::count_if(map, numbered) >= 2 &&
         std::ranges::all_of(map, [&](const Mapping& entry) {
           return !entry.index || is_value(row.at(*entry.index));
         });
}

/// Adds the units of a row such as "s, m, m, km/h" to the headings, if it is one.
bool take_units(const Row& row, Headings& headings) {
  if (std::ranges::any_of(row.cells, is_value) ||
      std::ranges::all_of(row.cells, [](const Cell& cell) { return is_null(cell.text); })) {
    return false;
  }
  for (std::size_t i = 0; i < std::min(headings.size(), row.cells.size()); ++i) {
    const std::string_view text = without_padding(row.cells[i].text);
    for (std::size_t index = 0; index < mappable_count && !text.empty(); ++index) {
      if (unit_spelled(static_cast<Quantity>(index), text) != nullptr) {
        const bool bare = !text.starts_with('[') && !text.starts_with('(');
        headings[i] += fmt::format(" {}{}{}", bare ? "[" : "", text, bare ? "]" : "");
        break;
      }
    }
  }
  return true;
}

}  // namespace

std::optional<Layout> find_layout(Sheet& sheet, const ColumnMap& map) {
  Row row;
  Layout layout;
  for (std::size_t count = 0; layout.headings.empty(); ++count) {
    if (count == longest_preamble || !sheet.next(row)) {
      return std::nullopt;
    }
    if (is_header(row, map)) {
      layout.headings = headings_of(row);
    } else if (is_first_of_data(row, map)) {
      layout = {Headings(row.cells.size()), {row}};
    }
  }
  try {
    while (layout.sample.size() < rows_to_sample && sheet.next(row)) {
      if (!layout.sample.empty() ||
          (!take_units(row, layout.headings) && std::ranges::any_of(row.cells, is_value))) {
        layout.sample.push_back(row);
      }
    }
  } catch (const InputError&) {
    if (layout.sample.empty()) {
      throw;  // else the head may just end inside quotes, and a real fault is found later
    }
  }
  return layout;
}

void fail_for_header(Sheet& sheet, const ColumnMap& map) {
  Row widest;
  Row row;
  for (std::size_t count = 0; count < longest_preamble && sheet.next(row); ++count) {
    widest = row.cells.size() > widest.cells.size() ? row : widest;
  }
  if (widest.cells.empty() && sheet.delimiter()) {
    throw InputError("has no line of text within its first 256 KiB, so it is no drive log");
  }
  Recording unused;
  choose_columns(headings_of(widest), map, unused);  // names a wrong entry of the map
  throw InputError(fmt::format(
      "no header of a drive log was found: {} has {}. Say which column is which, as in --columns "
      "\"time=NAME[s],x=NAME[m],y=NAME[m],speed=#4[km/h]\"",
      sheet.place(widest.number), listed(headings_of(widest))));
}

std::unique_ptr<Sheet> sheet_of(std::string_view head, const ColumnMap& map) {
  return read_delimited(std::string(head), [&](const Row& row) {
    return is_header(row, map) || is_first_of_data(row, map);
  });
}

std::optional<char> decimal_mark_of(const Sheet& sheet, const Layout& layout,
                                    const std::vector<Column>& columns, std::optional<char> given) {
  DecimalReader decimals(given);
  // The place and text of the first number with a comma, and of the first with a point that
  // follows whole numbers, as "1.000" follows "999".
  std::optional<std::pair<std::string, std::string_view>> with_comma;
  std::optional<std::pair<std::string, std::string_view>> after_whole;
  bool with_point = false;
  std::vector<bool> had_whole(layout.headings.size());
  for (const Row& row : layout.sample) {
    for (const Column& column : columns) {
      const Cell cell{without_padding(row.at(column.index).text), row.at(column.index).kind};
      if (cell.kind != CellKind::text || parse_time(cell.text) || !is_value(cell)) {
        continue;
      }
      decimals.observe(cell.text);
      const bool point = cell.text.find('.') != std::string_view::npos;
      const bool comma = cell.text.find(',') != std::string_view::npos;
      if (comma && !with_comma) {
        with_comma = {sheet.place(row.number, column.index), cell.text};
      }
      if (point && !after_whole && had_whole[column.index] && sheet.delimiter() != ',') {
        after_whole = {sheet.place(row.number, column.index), cell.text};
      }
      with_point = with_point || point;
      had_whole[column.index] = had_whole[column.index] || (!point && !comma);
    }
  }
  if (const auto& witness = with_comma ? with_comma : after_whole) {
    try {
      return decimals.mark_of(witness->second);
    } catch (const InputError& cause) {
      throw InputError(fmt::format("{}: {}", witness->first, cause.what()));
    }
  }
  return with_point ? given.value_or('.') : given;
}

}  // namespace roadlint::core::logs
