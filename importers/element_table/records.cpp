#include "importers/element_table/records.h"

#include <fmt/core.h>

#include <algorithm>

namespace roadlint::core::element_table {
const Field* Record::column(std::string_view name) const {
  const auto found =
      std::ranges::find(fields, name, [](const Field& field) { return field.heading.label->name; });
  return found == fields.end() ? nullptr : &*found;
}

const Field* Record::find(std::string_view name) const {
  const Field* field = column(name);
  return field == nullptr || is_blank(field->cell.text) ? nullptr : field;
}

std::string text_of(const Sheet& sheet, const Cell& cell) {
  const bool guarded = sheet.delimiter() && cell.text.starts_with('\'') &&
                       cell.text.find_first_of("=+-@' \t\r\n", 1) == 1;
  return std::string(cell.text.substr(guarded ? 1 : 0));
}

InputError error_at(const Sheet& sheet, std::size_t row, std::string_view cause) {
  return InputError(fmt::format("{}: {}", sheet.place(row), cause));
}

InputError error_at(const Sheet& sheet, const Field& field, std::string_view cause) {
  return InputError(fmt::format("{}: {}", sheet.place(field.row, field.column), cause));
}

}  // namespace roadlint::core::element_table
