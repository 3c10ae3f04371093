#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "geometry/road.h"
#include "reports/chart/ink.h"

// A table with typed columns, from which workbooks, CSV and map layers are all written.
namespace roadlint::core {

/// Kept in full; `decimals` is how many a workbook shows. One that is not finite is left blank.
struct DataNumber {
  double value = 0;
  int decimals = 0;
};

/// A station as drawn: a number in a workbook, and text such as "1+234.57" for programs.
struct DataStation {
  double station_m = 0;
  LengthUnit unit = units::metre;
};

using DataCell = std::variant<std::monostate, DataNumber, DataStation, std::string, bool>;

enum class DataType { text, whole, number, flag };

struct DataColumn {
  std::string key;      ///< for programs: English, and never changed
  std::string heading;  ///< for people, with the unit; empty leaves the column out of workbooks
  DataType type = DataType::text;
};

struct DataRow {
  std::vector<DataCell> cells;  ///< one for each column
  const Road* road = nullptr;   ///< with `span`, where it lies; a map layer needs both
  Span span = {};
  std::optional<Ink> ink = {};  ///< colours the column "status" in a workbook
};

struct DataTable {
  std::string key;    ///< names a map layer
  std::string title;  ///< names a sheet
  std::vector<DataColumn> columns;
  std::vector<DataRow> rows = {};
};

inline DataCell number_cell(std::optional<double> value, int decimals) {
  return value ? DataCell(DataNumber{*value, decimals}) : DataCell();
}
inline DataCell count_cell(std::size_t count) {
  return DataNumber{static_cast<double>(count), 0};
}

using PlainValue = std::variant<std::monostate, double, std::string, bool>;

/// The cell as programs get it: a station is text, a number is rounded to a millionth, and empty
/// text and a number that is not finite are blank.
PlainValue plain_value(const DataCell& cell);

/// A line of CSV. Flags are TRUE and FALSE.
std::string csv_row(const std::vector<PlainValue>& values);
/// The line of their keys.
std::string csv_header(const std::vector<DataColumn>& columns);
/// UTF-8 with the keys as its header.
std::string write_csv(const DataTable& table);

}  // namespace roadlint::core
