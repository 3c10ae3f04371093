#include <algorithm>

#include "reports/avoidance/summary.h"
#include "reports/avoidance/writers.h"
#include "reports/terminal/lines.h"

namespace roadlint::core::avoidance {
namespace {

Tint tint_of(Outcome outcome) {
  if (outcome <= Outcome::stopped) {
    return Tint::green;
  }
  return outcome >= Outcome::left_road ? Tint::red : Tint::yellow;
}

/// The setting of the first run, and the coefficients of any.
std::vector<Cells> basis_rows(const Study& study) {
  std::vector<Cells> rows = setting_of(study.cases.front(), study.units);
  for (const Case& each : study.cases) {
    for (Cells& row : sources_of(each)) {
      if (std::ranges::count(rows, row) == 0) {
        rows.push_back(std::move(row));
      }
    }
  }
  return rows;
}

}  // namespace

std::string write_text(const Study& study, TerminalStyle style) {
  Page page(style);
  page.paragraph({title_of(study), Tint::bold});
  if (study.identification) {
    page.paragraph(tr("Coefficients identified from {}", study.log));
    page.line();
    const TextTable estimates = estimates_table(*study.identification);
    page.table(lines_of(estimates, Tint::dim), estimates.alignment);
    page.line();
    for (const std::string& note : fit_notes(study)) {
      page.paragraph(note);
    }
  }
  page.line();
  const TextTable runs = runs_table(study);
  std::vector<Line> lines = lines_of(runs, Tint::dim);
  for (std::size_t i = 0; i < study.cases.size(); ++i) {
    lines[i + 1].back().tint = tint_of(study.cases[i].run.outcome);
  }
  page.table(lines, runs.alignment);
  page.line();
  if (study.cases.size() == 1) {
    page.paragraph(outcome_sentence(study.cases.front(), study.units));
    page.line();
  } else {
    page.paragraph({tr("The setting of run 1, and the coefficients of all runs:"), Tint::dim});
  }
  page.table(lines_of({.rows = basis_rows(study)}), "ll");
  page.line();
  page.paragraph({caveat(), Tint::yellow});
  return page.take();
}

}  // namespace roadlint::core::avoidance
