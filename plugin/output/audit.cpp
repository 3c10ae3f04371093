#include "output/audit.h"

#include <utility>

#include "output/dossier.h"
#include "output/warnings.h"

namespace roadlint {

std::string audit_pdf(const Assessed& done, const core::field::Comparison* drives,
                      const core::Ledger& more) {
  std::vector<std::string> font_warnings;
  std::string pdf = core::write_pdf(
      {done.assessment, dossier_of(done, more), done.request.with_passes, drives}, font_warnings);
  for (std::string& warning : font_warnings) {
    warn_of_output(std::move(warning));
  }
  return pdf;
}

}  // namespace roadlint
