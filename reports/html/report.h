#pragma once

#include <string>

#include "checks/assessment.h"
#include "reports/dossier.h"

namespace roadlint::core {

/// The report as one HTML file that needs no network. A script makes its plan, diagrams and
/// findings interactive; without one they are plain figures and tables. The same input gives the
/// same bytes.
std::string write_html(const Assessment& assessment, const Dossier& dossier = {});

}  // namespace roadlint::core
