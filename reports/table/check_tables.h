#pragma once

#include "checks/assessment.h"
#include "reports/table/data_table.h"

// An assessment as tables, in the current language. See docs/formats/exports.md.
namespace roadlint::core {

/// Keys that end in a unit, such as start_m, hold only when `units` is metric.
using CheckTable = DataTable (*)(const Assessment& assessment, UnitSystem units);

DataTable findings_data(const Assessment& assessment, UnitSystem units);
DataTable elements_data(const Assessment& assessment, UnitSystem units);
DataTable curves_data(const Assessment& assessment, UnitSystem units);
DataTable crashes_data(const Assessment& assessment, UnitSystem units);
DataTable alignments_data(const Assessment& assessment, UnitSystem units);
DataTable assumptions_data(const Assessment& assessment, UnitSystem units);
/// Each skipped rule once for each reason, then the parts of the standard that no rule examines.
DataTable unchecked_data(const Assessment& assessment, UnitSystem units);

/// In English and SI, whatever the report's language and units.
DataTable for_programs(CheckTable table, const Assessment& assessment);

}  // namespace roadlint::core
