#include "output/audit.h"

#include <utility>

#include "host.h"
#include "output/dossier.h"

namespace roadlint {

namespace {

thread_local std::vector<std::string> font_warnings;

}  // namespace

std::vector<std::string> take_output_warnings() {
  return std::exchange(font_warnings, {});
}

std::string audit_pdf(const Assessed& done, const core::field::Comparison* drives,
                      const core::Ledger& more) {
  font_warnings.clear();
  return core::write_pdf(
      {done.assessment, dossier_of(done, more), done.request.with_passes, drives}, font_warnings);
}

}  // namespace roadlint
