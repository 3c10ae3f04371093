#pragma once

#include <string>

#include "checks/field/calibration.h"
#include "reports/dossier.h"
#include "reports/terminal/page.h"

namespace roadlint::core::field {

/// Those of the road, then those of each log under its name.
std::vector<std::string> warnings_of(const Comparison& comparison);

/// The rows of single passes are left out of a long report, unless `with_passes`.
std::string write_text(const Comparison& comparison, bool with_passes, TerminalStyle style);
std::string write_json(const Comparison& comparison);
/// One row for each pass through a curve.
std::string write_csv(const Comparison& comparison);
/// The same rows as a workbook, with the warnings.
std::string write_xlsx(const Comparison& comparison);
/// The ranked curves, once for each direction, over their alignments.
std::string write_geopackage(const Comparison& comparison);
/// The curves alone.
std::string write_geojson(const Comparison& comparison);
std::string write_html(const Comparison& comparison, const Dossier& dossier = {});
/// The view of a check, with the drives of one direction on its diagrams: `direction`, unless
/// nothing was driven that way.
std::string write_view(const Comparison& comparison, Direction direction);

std::string write_text(const Calibration& calibration, TerminalStyle style);
/// The model file that --speed-model reads.
std::string write_json(const Calibration& calibration);

}  // namespace roadlint::core::field
