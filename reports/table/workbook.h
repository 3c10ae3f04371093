#pragma once

#include "checks/assessment.h"
#include "reports/dossier.h"
#include "reports/table/data_table.h"
#include "reports/table/xlsx.h"

namespace roadlint::core {

/// A table as a sheet for people: headings, number formats, a filter and columns that fit.
TableSheet sheet_of(const DataTable& table);
/// A sheet of warnings, which are given in English.
TableSheet warnings_sheet(const std::vector<std::string>& warnings, const Dossier& dossier = {});

/// The bytes of the workbook of a check, in the report's language and units.
std::string write_check_xlsx(const Assessment& assessment, const Dossier& dossier);

}  // namespace roadlint::core
