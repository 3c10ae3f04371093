#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

#include "checks/waivers.h"
#include "reports/crash_table.h"
#include "reports/finding_text.h"
#include "reports/road_text.h"
#include "reports/terminal/lines.h"
#include "reports/terminal/terminal.h"
#include "reports/wording.h"

namespace roadlint::core {
namespace {

Phrase headline_cell(const Tally& tally) {
  const std::string_view key = headline_verdict(tally);
  return {headline(tally) + ":",
          key == "fail" || key == "deviation" ? tint_of_verdict(key) : Tint::bold};
}

Line finding_row(const RoadAssessment& road, const Finding& finding) {
  const Span span = finding.span;

  return {station_text(*road.road, span.start_m),
          span.length() > 0 ? end_station_text(*road.road, span.end_m) : "",
          finding.element ? std::to_string(*finding.element + 1) : "",
          arrow_of(finding.direction),
          {verdict_label(finding), tint_of_verdict(verdict_key(finding))},
          starred_id(finding),
          {clause_text(*finding.rule), Tint::dim},
          message_of(finding, road.units)};
}

void put_crashes(const RoadAssessment& road, bool every_site, Page& page) {
  constexpr std::size_t most_sites = 15;
  const CrashTableText text = crash_table_text(road, every_site ? SIZE_MAX : most_sites);

  page.line();
  page.line({{text.title, Tint::bold}});
  page.paragraph(text.summary);
  page.table(lines_of(text.table), text.table.alignment);
  page.paragraph({text.notes, Tint::dim});
}

/// One missing input skips many rules, so each reason is given once.
void put_unchecked(const std::vector<const Finding*>& findings, UnitSystem units, Page& page) {
  std::vector<std::pair<std::string, std::vector<std::string>>> reasons;
  for (const Finding* finding : findings) {
    const std::string reason = message_of(*finding, units);
    const auto same =
        std::ranges::find_if(reasons, [&](const auto& each) { return each.first == reason; });
    (same == reasons.end() ? reasons.emplace_back(reason, std::vector<std::string>()) : *same)
        .second.push_back(starred_id(*finding));
  }
  if (!reasons.empty()) {
    page.line();
    page.line({{tr("For the whole road, skipped:"), Tint::bold}});
  }
  for (const auto& [reason, rules] : reasons) {
    page.paragraph(fmt::format("{}: {}", fmt::join(rules, ", "), reason), 2);
  }
}

void put_road(const RoadAssessment& road, bool with_passes, Page& page) {
  const Tally tally = tally_of(road);
  page.line({{road_name(road), Tint::bold},
             tr("({}, {}, {}) under {}{}", format(metres(road.road->plan.length()), road.units),
                counted(road.road->plan.elements().size(), "element"),
                counted(road.curves.size(), "curve"), standard_text(road.standard_title),
                road.road_class ? tr(", class {}", *road.road_class) : "")});
  page.line({headline_cell(tally), counts_text(tally)});
  std::vector<std::string> assumed;
  for (const Assumption& assumption : road.assumptions) {
    if (assumption.prominent) {
      page.paragraph({assumption_line(assumption, road.units), Tint::yellow});
    } else if (!assumption.ideal_only) {
      assumed.push_back(tr(assumption.subject) + ": " + assumption.value.render(road.units));
    }
  }
  std::vector<Line> rows{header_line({tr("From"), tr("To"), tr("El."), "", tr("Verdict"),
                                      tr("Rule"), tr("Clause"), tr("Finding")})};
  // Coarse points leave most verdicts open, and a wall of those would bury the failures.
  constexpr std::size_t most_uncertain = 25;
  const bool with_uncertain = with_passes || tally.uncertain <= most_uncertain;
  if (!with_uncertain) {
    page.paragraph(
        {tr("The uncertain findings are not listed here: --all lists them."), Tint::yellow});
  }
  std::vector<const Finding*> unchecked;
  for (const Finding& finding : road.findings) {
    if (finding.verdict == Verdict::skipped && finding.direction == Direction::both &&
        is_of_whole_road(*road.road, finding)) {
      unchecked.push_back(&finding);
    } else if (finding.uncertain ? with_uncertain
                                 : with_passes || finding.verdict != Verdict::pass) {
      rows.push_back(finding_row(road, finding));
    }
  }
  if (rows.size() > 1) {
    page.line();
    page.table(rows, "rrrlllll");
  }
  put_unchecked(unchecked, road.units, page);
  if (road.crashes) {
    put_crashes(road, with_passes, page);
  }
  page.line();
  page.paragraph({tr("Basis. {}.", fmt::to_string(fmt::join(assumed, ". "))), Tint::dim});
}

}  // namespace

std::string write_check_text(const Assessment& assessment, bool with_passes, TerminalStyle style) {
  Page page(style);
  if (assessment.roads.size() > 1) {
    const Tally total = tally_of(assessment);
    page.line({headline_cell(total),
               tr("{} in {}", counts_text(total), counted(assessment.roads.size(), "alignment"))});
    page.line();
  }
  for (const RoadAssessment& road : assessment.roads) {
    put_road(road, with_passes, page);
    if (&road != &assessment.roads.back()) {
      page.line();
    }
  }
  page.paragraph({not_checked_text(assessment.roads.front()), Tint::dim});
  page.paragraph({tr("→ ← direction of travel. * rests on a value not verified at its source: see "
                     "`roadlint rules ID`.{}",
                     with_passes ? "" : tr(" --all lists the passes.")),
                  Tint::dim});
  return page.take();
}

}  // namespace roadlint::core
