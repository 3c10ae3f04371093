#pragma once

#include <string>

#include "checks/assessment.h"
#include "reports/dossier.h"

namespace roadlint::core {

/// The findings as a DXF to lay over the drawing that the roads came from, in its coordinates and
/// unit. `source_wkt` is as for cad::SourceMap. See docs/other-cad.md.
std::string write_overlay(const Assessment& assessment, const std::string& source_wkt,
                          const Dossier& dossier);

}  // namespace roadlint::core
