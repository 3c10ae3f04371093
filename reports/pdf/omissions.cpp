// What the audit report waives, and what it did not check.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "checks/waivers.h"
#include "reports/finding_text.h"
#include "reports/pdf/cells.h"
#include "reports/pdf/chapters.h"
#include "reports/road_text.h"

namespace roadlint::core::pdf {
namespace {

std::string where_text(const RoadAssessment& road, const Finding& finding) {
  return is_of_whole_road(*road.road, finding)
             ? tr("the whole road")
             : span_text(*road.road, finding.span, station_decimals(road));
}

/// "2, 4–7, 9", counting from 1.
std::string number_ranges(const std::set<std::size_t>& indices) {
  std::vector<std::string> ranges;
  for (const std::size_t first : indices) {
    if (first == 0 || !indices.contains(first - 1)) {
      std::size_t last = first;
      while (indices.contains(last + 1)) {
        ++last;
      }
      ranges.push_back(last == first ? std::to_string(first + 1)
                                     : fmt::format("{}–{}", first + 1, last + 1));
    }
  }
  return fmt::format("{}", fmt::join(ranges, ", "));
}

/// Every place of these cases, on a line for each alignment.
std::string places_text(const std::vector<Skips::Case>& cases, bool with_names) {
  std::vector<std::string> lines;
  for (auto first = cases.begin(); first != cases.end();) {
    const RoadAssessment& road = *first->road;
    std::set<std::size_t> elements;
    std::vector<std::string> parts;
    for (; first != cases.end() && first->road == &road; ++first) {
      if (const std::optional<std::size_t> element = first->finding->element) {
        elements.insert(*element);
      } else if (std::string text = where_text(road, *first->finding);
                 parts.empty() || parts.back() != text) {
        parts.push_back(std::move(text));
      }
    }
    if (!elements.empty()) {
      parts.push_back(elements.size() == 1 ? tr("element {}", number_ranges(elements))
                                           : tr("elements {}", number_ranges(elements)));
    }
    lines.push_back(
        fmt::format("{}{}", with_names ? road_name(road) + ": " : "", fmt::join(parts, "; ")));
  }
  return fmt::format("{}", fmt::join(lines, with_names ? "  ·  " : ""));
}

Prose reason_prose(const Audit& audit, const std::vector<Skips::Case>& cases) {
  constexpr std::size_t most_variants = 3;
  const bool with_names = audit.assessment.roads.size() > 1;
  std::vector<std::vector<Skips::Case>> variants;
  for (auto each = cases.begin(); each != cases.end() && variants.size() <= most_variants; ++each) {
    const auto same = std::ranges::find(variants, each->message,
                                        [](const auto& variant) { return variant[0].message; });
    (same == variants.end() ? variants.emplace_back() : *same).push_back(*each);
  }
  const auto reason = [&](const Skips::Case& each) {
    return without_folders(each.message, audit.dossier);
  };
  if (variants.size() > most_variants) {
    return {{reason(cases[0]) + "\n", cell_type},
            {tr("These figures are those of the first of: {}", places_text(cases, with_names)),
             note_type}};
  }
  Prose prose;
  for (const std::vector<Skips::Case>& variant : variants) {
    prose.push_back({reason(variant[0]) + "\n", cell_type});
    prose.push_back({tr("Where: {}", places_text(variant, with_names)) + "\n", note_type});
  }
  return prose;
}

Prose rule_prose(const Finding& finding) {
  return {{rule_title(finding) + "\n", cell_type}, {finding.rule->id, note_type}};
}

Prose rules_prose(const std::vector<Skips::Case>& cases) {
  Prose prose;
  std::set<std::string_view> seen;
  for (const Skips::Case& each : cases) {
    if (seen.insert(each.finding->rule->id).second) {
      std::ranges::move(rule_prose(*each.finding), std::back_inserter(prose));
      prose.back().text += '\n';
    }
  }
  return prose;
}

}  // namespace

void add_waivers(Flow& flow, const Audit& audit) {
  Table table{{{tr("Rule"), Align::left, 1.1},
               {tr("Clause"), Align::left, 0.45},
               {tr("Stations"), Align::left, 0.9},
               {tr("Finding"), Align::left, 1.1},
               {tr("Reason"), Align::left, 1.5}}};
  bool unverified = false;
  for (const RoadAssessment& road : audit.assessment.roads) {
    for (const Finding& finding : road.findings) {
      if (finding.waiver.empty()) {
        continue;
      }
      std::string detail = audit.assessment.roads.size() > 1 ? "\n" + road_name(road) : "";
      if (finding.element) {
        detail +=
            "\n" + tr("Element {}: {}", *finding.element + 1, element_text(road, *finding.element));
      }
      if (finding.direction != Direction::both) {
        detail += "\n" + tr("Direction: {}", tr(name_of(finding.direction)));
      }
      Finding bare = finding;
      bare.waiver.clear();
      unverified = unverified || !finding.verified();
      table.rows.push_back({{rule_prose(finding), Prose{{cited_clause(*finding.rule), note_type}},
                             Prose{{where_text(road, finding), cell_type}, {detail, note_type}},
                             message_of(bare, road.units), finding.waiver}});
    }
  }
  flow.heading(0, tr("Waivers"));
  if (table.rows.empty()) {
    flow.paragraph({{tr("No finding is waived."), body_type}});
    return;
  }
  flow.lead({{tr("These findings fail their rules. The project file accepts them, for the reasons "
                 "given."),
              body_type}});
  flow.table(table);
  if (unverified) {
    flow.footnote(dagger_note());
  }
}

void add_not_checked(Flow& flow, const Audit& audit, const Skips& skips) {
  flow.heading(0, tr("What was not checked"));
  Table table{{{tr("No."), Align::right},
               {tr("Rule"), Align::left, 1},
               {tr("Reason"), Align::left, 1.8},
               {tr_as("count", "Checks"), Align::right}}};
  table.rows.reserve(skips.reasons().size());
  for (const std::vector<Skips::Case>& cases : skips.reasons()) {
    table.rows.push_back({{fmt::format("[{}]", table.rows.size() + 1), rules_prose(cases),
                           reason_prose(audit, cases), std::to_string(cases.size())}});
  }
  if (table.rows.empty()) {
    flow.paragraph({{tr("No check was skipped."), body_type}});
  } else {
    flow.caption(tr("Checks that could not be made"));
    flow.table(table);
  }
  std::vector<std::string> subjects;
  for (const RoadAssessment& road : audit.assessment.roads) {
    for (const std::string& subject : road.not_covered) {
      if (std::string text = capitalised(tr(subject));
          std::ranges::find(subjects, text) == subjects.end()) {
        subjects.push_back(std::move(text));
      }
    }
  }
  if (!subjects.empty()) {
    flow.caption(tr("Parts of the standard that no rule examines"));
    flow.bullets(subjects, {8.3});
  }
}

}  // namespace roadlint::core::pdf
