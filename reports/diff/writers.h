#pragma once

#include <string>

#include "checks/diff/diff.h"
#include "reports/dossier.h"
#include "reports/terminal/page.h"

// `all` is as for detail_parts(). See docs/diff.md.
namespace roadlint::core::diff {

std::string write_text(const Diff& diff, bool all, TerminalStyle style);
std::string write_json(const Diff& diff);
std::string write_html(const Diff& diff, bool all, const Dossier& dossier);
std::string write_pdf(const Diff& diff, bool all, const Dossier& dossier);

}  // namespace roadlint::core::diff
