#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

#include "checks/waivers.h"
#include "reports/crash_table.h"
#include "reports/terminal/terminal.h"
#include "reports/wording.h"

namespace roadlint::core {
namespace {

Tint tint_of(const Finding& finding) {
  switch (finding.verdict) {
    case Verdict::fail:
      return Tint::red;
    case Verdict::advice:
      return finding.deviation ? Tint::magenta : Tint::yellow;
    case Verdict::pass:
      return Tint::green;
    default:
      return Tint::dim;
  }
}

Phrase headline_cell(const Tally& tally) {
  const Tint unfailed = tally.deviation + tally.waived > 0 ? Tint::magenta : Tint::bold;
  return {fmt::format("{}:", headline(tally)), tally.fail > 0 ? Tint::red : unfailed};
}

Line finding_row(const RoadAssessment& road, const Finding& finding) {
  const Span span = finding.span;
  const Direction direction = finding.direction;
  return {station_text(*road.road, span.start_m),
          span.length() > 0 ? end_station_text(*road.road, span.end_m) : "",
          finding.element ? std::to_string(*finding.element + 1) : "",
          direction == Direction::both ? "" : (direction == Direction::forward ? "→" : "←"),
          {verdict_label(finding), tint_of(finding)},
          finding.rule->id + (finding.verified() ? "" : "*"),
          {clause_text(*finding.rule), Tint::dim},
          message_of(finding, road.units)};
}

void put_crashes(const RoadAssessment& road, bool every_site, Page& page) {
  constexpr std::size_t most_sites = 15;
  const CrashTableText text = crash_table_text(road, every_site ? SIZE_MAX : most_sites);
  std::vector<Line> rows{{}};
  for (const std::string& header : text.header) {
    rows[0].emplace_back(header, Tint::bold);
  }
  for (const std::vector<std::string>& row : text.rows) {
    rows.emplace_back(row.begin(), row.end());
  }
  page.line();
  page.line({{text.title, Tint::bold}});
  page.paragraph(text.summary);
  page.table(rows, "ll" + std::string(text.header.size() - 2, 'r'));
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
        .second.push_back(finding->rule->id + (finding->verified() ? "" : "*"));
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
  page.line({{road.road->name, Tint::bold},
             tr("({}, {}, {}) under {}{}", format(metres(road.road->plan.length()), road.units),
                counted(road.road->plan.elements().size(), "element"),
                counted(road.curves.size(), "curve"), standard_text(road.standard_title),
                road.road_class ? tr(", class {}", *road.road_class) : "")});
  page.line({headline_cell(tally), counts_text(tally)});
  std::vector<std::string> assumed;
  for (const Assumption& assumption : road.assumptions) {
    const std::string text =
        fmt::format("{}: {}", tr(assumption.subject), assumption.value.render(road.units));
    if (assumption.prominent) {
      page.paragraph({fmt::format("{} ({})", text, tr(name_of(assumption.origin))), Tint::yellow});
    } else if (!assumption.ideal_only) {
      assumed.push_back(text);
    }
  }
  std::vector<Line> rows{{}};
  for (const std::string& header : {tr("From"), tr("To"), tr("El."), std::string(), tr("Verdict"),
                                    tr("Rule"), tr("Clause"), tr("Finding")}) {
    rows[0].emplace_back(header, Tint::bold);
  }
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
