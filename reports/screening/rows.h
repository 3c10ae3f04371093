#pragma once

#include <string>
#include <vector>

#include "checks/screening/screening.h"
#include "reports/table/data_table.h"

// The ranking as a table, a row at a time: the same in the GeoPackage, the CSV and the JSON.
namespace roadlint::core {

/// Blank if it is absent or not finite.
PlainValue row_number(std::optional<double> value, int decimals);
/// Blank if it is empty.
PlainValue row_text(std::string_view text);

const std::vector<DataColumn>& ranking_columns();
/// `place` counts from 0.
std::vector<PlainValue> ranking_row(const Screening& screening, std::size_t place,
                                    UnitSystem units);

}  // namespace roadlint::core
