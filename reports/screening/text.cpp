#include <fmt/core.h>

#include <algorithm>

#include "reports/screening/words.h"
#include "reports/screening/writers.h"
#include "reports/terminal/lines.h"

namespace roadlint::core {

std::string write_screening_text(const Screening& screening, std::size_t top, TerminalStyle style) {
  const ScreeningBasis& basis = screening.basis;
  const ScreeningTotals totals = totals_of(screening);
  Page page(style);
  page.line({{basis.source.path, Tint::bold}, {"(" + tr(basis.source.format) + ")", Tint::dim}});
  for (const std::string& sentence : summary_of(screening, totals)) {
    page.paragraph(sentence);
  }
  std::vector<Line> rows{header_line(
      {tr("Rank"), tr("Score"), tr("Road"), tr_as("screen", "At"), "R", tr("Geometry"), tr("Why")},
      Tint::dim)};
  for (std::size_t i = 0; i < std::min(top, screening.ranking.size()); ++i) {
    const ScreenedCurve& curve = *screening.ranking[i].curve;
    constexpr std::array tints{Tint::none, Tint::none, Tint::yellow, Tint::red};
    const std::string reasons = joined_reasons(curve, basis.units);
    rows.push_back({std::to_string(i + 1),
                    {fmt::format("{:.1f}", curve.score),
                     tints.at(static_cast<std::size_t>(basis.score.priority(curve.score)))},
                    screening.ranking[i].route->name,
                    long_length_text(curve.span.start_m, basis.units),
                    rounded_text(std::abs(curve.radius_m), Measure::length, basis.units),
                    label_of(curve.sureness),
                    reasons.empty() ? reasons : heading_text(curve) + ": " + reasons});
  }
  if (rows.size() > 1) {
    page.line();
    page.table(rows, "rrlrrll");
  }
  if (!totals.failures.empty()) {
    page.line();
    page.line({{tr("Not screened: {}", totals.failures.size()), Tint::magenta}});
    constexpr std::size_t most_failures = 20;
    for (const std::string& line : failure_lines(totals, most_failures)) {
      page.paragraph(line, 2);
    }
  }
  page.line();
  page.paragraph({score_explanation(), Tint::dim});
  return page.take();
}

}  // namespace roadlint::core
