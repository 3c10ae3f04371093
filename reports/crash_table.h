#pragma once

#include <string>

#include "checks/assessment.h"
#include "reports/table/text_table.h"

namespace roadlint::core {

/// The predicted crashes in words and figures, the same in every report.
struct CrashTableText {
  std::string title;
  std::string summary;
  TextTable table;
  std::string notes;
};

/// The road must have a prediction. Of more than `most_rows` sites, those with the most crashes
/// for their length are kept, in station order.
CrashTableText crash_table_text(const RoadAssessment& road, std::size_t most_rows);

/// The kilometre or the mile that crash rates are shown by.
LengthUnit crash_rate_unit(UnitSystem system);

}  // namespace roadlint::core
