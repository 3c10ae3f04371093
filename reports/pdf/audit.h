#pragma once

#include <string>
#include <vector>

#include "checks/assessment.h"
#include "reports/dossier.h"

namespace roadlint::core {

namespace field {
struct Comparison;
}

/// What an audit report is made from.
struct Audit {
  const Assessment& assessment;
  Dossier dossier;
  bool with_passes = false;                   ///< every finding has a row of its own
  const field::Comparison* drives = nullptr;  ///< on the same roads
};

/// Adds to `warnings` what the installed fonts cannot show.
std::string write_pdf(const Audit& audit, std::vector<std::string>& warnings);

}  // namespace roadlint::core
