#include "importers/element_table/header.h"

#include <fmt/core.h>

#include <algorithm>

#include "importers/text/words.h"

namespace roadlint::core::element_table {
namespace {

std::vector<Field> headings_of(Section section, const Row& row) {
  std::vector<Field> found;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    if (row.cells[i].text.empty()) {
      continue;
    }
    const std::optional<Heading> heading = heading_in(section, row.cells[i].text);
    // In Italian, "da" and "a" head the stations from and to.
    if (heading && !(heading->label->name == "a" && heading->weak && i > 0 &&
                     is_one_of(words_of(row.cells[i - 1].text), "da|da m|da km"))) {
      found.push_back({*heading, row.cells[i], row.number, i});
    }
  }
  return found;
}

}  // namespace

bool is_element_header(const Row& row) {
  const Record found{row.number, headings_of(Section::elements, row)};
  return found.column("type") != nullptr && found.column("length") != nullptr;
}

Header::Header(const Sheet& sheet, Section section, const Row& row)
    : columns_{row.number}, width_(row.cells.size()) {
  std::vector<Field> found = headings_of(section, row);
  std::ranges::stable_sort(found, {}, [](const Field& field) { return field.heading.weak; });
  for (const Field& field : found) {
    const Field* rival = columns_.column(field.heading.label->name);
    if (rival == nullptr) {
      columns_.fields.push_back(field);
    } else if (rival->heading.weak == field.heading.weak) {
      throw error_at(sheet, field,
                     fmt::format("{} and {} mean the same; rename the one that is not to be read",
                                 in_quotes(rival->cell.text), in_quotes(field.cell.text)));
    }
  }
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    if (std::ranges::count(columns_.fields, i, &Field::column) == 0 &&
        !is_incidental_column(row.cells[i].text)) {
      unread_.push_back(i);
    }
  }
}

Record Header::record_of(const Row& row) const {
  Record record{row.number, columns_.fields};
  for (Field& field : record.fields) {
    field.cell = row.at(field.column);
    field.row = row.number;
  }
  return record;
}

bool Header::take_units(const Sheet& sheet, const Row& row) {
  std::vector<Field> columns = columns_.fields;
  bool any = false;
  for (Field& column : columns) {
    const std::string_view text = without_padding(row.at(column.column).text);
    const Dimension dimension = column.heading.label->dimension;
    if (is_blank(text) || words_of(text).empty() ||
        (dimension == Dimension::text && !type_named(text))) {
      continue;
    }
    const Unit* unit = unit_named(text);
    if (unit == nullptr || unit->dimension != dimension) {
      return false;
    }
    if (column.heading.unit != nullptr && column.heading.unit != unit) {
      throw error_at(sheet, Field{.row = row.number, .column = column.column},
                     "this unit is not the one in the header");
    }
    column.heading.unit = unit;
    any = true;
  }
  columns_.fields = columns;
  return any;
}

}  // namespace roadlint::core::element_table
