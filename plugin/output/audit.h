#pragma once

#include "commands/assessed.h"
#include "reports/pdf/audit.h"

namespace roadlint {

/// The audit report. `more` is as for dossier_of().
std::string audit_pdf(const Assessed& done, const core::field::Comparison* drives = nullptr,
                      const core::Ledger& more = {});

}  // namespace roadlint
