#pragma once

#include <string_view>
#include <vector>

#include "checks/avoidance/study.h"

namespace roadlint::core::avoidance {

/// One column of a history in JSON and CSV. Where it does not apply it is NaN.
struct Column {
  std::string name;
  std::vector<double> values;
};

/// Those that a drive log has too bear its names, so that the CSV of a run is a log.
std::vector<Column> columns_of(const Case& each, std::size_t obstacles);

}  // namespace roadlint::core::avoidance
