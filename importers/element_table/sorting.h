#pragma once

#include <string>
#include <vector>

#include "importers/element_table/records.h"

namespace roadlint::core::element_table {

/// Empty if the sheet has no header of elements. Throws InputError for a row that is not
/// understood. `unended` says that the last line of a text file has no line end.
std::vector<RoadRecords> sort_rows(Sheet& sheet, bool unended, std::vector<std::string>& warnings);

}  // namespace roadlint::core::element_table
