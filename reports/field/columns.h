#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "checks/driving/indicators.h"
#include "checks/text.h"
#include "reports/table/text_table.h"

// The indicators of a pass, ideal or measured, as columns of tables.
namespace roadlint::core::field {

struct Column {
  std::string_view key;
  const char* header;
  int decimals = 2;
  Measure measure = Measure::ratio;
};

std::span<const Column> steering_columns();
std::span<const Column> pace_columns();
std::span<const Column> path_columns();
/// The figure in this column, or a dash.
std::string cell_of(const std::vector<Indicator>& figures, const Column& column, UnitSystem units);
/// In the report's unit, and never "-0".
std::string figure_text(double value, int decimals, Measure measure, UnitSystem units);
/// The English heading of an indicator that is named away from its table.
std::string_view header_of(std::string_view key);
/// What the headings stand for.
TextTable key_table();

}  // namespace roadlint::core::field
