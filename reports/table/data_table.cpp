#include "reports/table/data_table.h"

#include <cmath>

#include "reports/table/csv.h"

namespace roadlint::core {

std::variant<std::monostate, double, std::string, bool> plain_value(const DataCell& cell) {
  if (const auto* number = std::get_if<DataNumber>(&cell); number && std::isfinite(number->value)) {
    return std::abs(number->value) < 1e9 ? std::round(number->value * 1e6) / 1e6 + 0.0
                                         : number->value;
  }
  if (const auto* station = std::get_if<DataStation>(&cell)) {
    return format_station(station->station_m, station->unit);
  }
  if (const auto* text = std::get_if<std::string>(&cell); text && !text->empty()) {
    return *text;
  }
  if (const auto* flag = std::get_if<bool>(&cell)) {
    return *flag;
  }
  return {};
}

std::string write_csv(const DataTable& table) {
  CsvWriter csv;
  for (const DataColumn& column : table.columns) {
    csv.text(column.key);
  }
  csv.end_row();
  for (const DataRow& row : table.rows) {
    for (const DataCell& cell : row.cells) {
      const auto value = plain_value(cell);
      if (const auto* number = std::get_if<double>(&value)) {
        csv.number(*number);
      } else if (const auto* text = std::get_if<std::string>(&value)) {
        csv.text(*text);
      } else if (const auto* flag = std::get_if<bool>(&value)) {
        csv.text(*flag ? "TRUE" : "FALSE");
      } else {
        csv.blank();
      }
    }
    csv.end_row();
  }
  return marked_for_excel(csv.take());
}

}  // namespace roadlint::core
