#include "reports/table/data_table.h"

#include <algorithm>
#include <cmath>

#include "reports/table/csv.h"
#include "reports/utf8.h"

namespace roadlint::core {

PlainValue plain_value(const DataCell& cell) {
  if (const auto* number = std::get_if<DataNumber>(&cell); number && std::isfinite(number->value)) {
    return std::abs(number->value) < 1e9 ? std::round(number->value * 1e6) / 1e6 + 0.0
                                         : number->value;
  }
  if (const auto* station = std::get_if<DataStation>(&cell)) {
    return format_station(station->station_m, station->unit);
  }
  if (const auto* text = std::get_if<std::string>(&cell); text && !text->empty()) {
    return valid_utf8(*text);
  }
  if (const auto* flag = std::get_if<bool>(&cell)) {
    return *flag;
  }
  return {};
}

std::string csv_row(const std::vector<PlainValue>& values) {
  CsvWriter csv;
  for (const PlainValue& value : values) {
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
  return csv.end_row().take();
}

std::string csv_header(const std::vector<DataColumn>& columns) {
  CsvWriter csv;
  for (const DataColumn& column : columns) {
    csv.text(column.key);
  }
  return csv.end_row().take();
}

std::string write_csv(const DataTable& table) {
  std::string text = csv_header(table.columns);
  std::vector<PlainValue> values;
  for (const DataRow& row : table.rows) {
    values.resize(row.cells.size());
    std::ranges::transform(row.cells, values.begin(), plain_value);
    text += csv_row(values);
  }
  return marked_for_excel(std::move(text));
}

}  // namespace roadlint::core
