#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "importers/text/sheet.h"

namespace roadlint::core {

/// The visible worksheets of an Office Open XML workbook (ECMA-376), with a warning for each hidden
/// one and for hidden rows. A formula gives the value saved with it. Throws InputError, without the
/// path, also if there is no such sheet.
///
/// GDAL's driver is not used: it gives each column one type, and does not tell a formula that was
/// never calculated from an empty cell.
Sheets read_xlsx(std::string_view bytes, std::vector<std::string>& warnings);

}  // namespace roadlint::core
