// The summary of the audit report: one page, with the worst places first.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <span>
#include <tuple>

#include "checks/waivers.h"
#include "reports/chart/plan.h"
#include "reports/chart/verdicts.h"
#include "reports/finding_text.h"
#include "reports/pdf/cells.h"
#include "reports/pdf/chapters.h"
#include "reports/road_text.h"
#include "reports/utf8.h"
#include "reports/wording.h"

namespace roadlint::core::pdf {
namespace {

constexpr std::size_t most_places = 8;

/// An element, or a whole road, with its failures and advice, the worst first.
struct Trouble {
  const RoadAssessment* road = nullptr;
  std::optional<std::size_t> element;
  std::vector<const Finding*> findings;

  /// How many fail or deviate, how many are waived, by what share the worst kind miss their limits,
  /// and how many there are.
  std::tuple<int, int, double, std::size_t> weight() const {
    std::array<int, 2> counts{};
    double miss = 0;
    for (const Finding* finding : findings) {
      counts[finding->waiver.empty() ? 0 : 1] += ink_of(*finding) > Ink::advice ? 1 : 0;
      if (finding->value && ink_of(*finding) == ink_of(*findings[0])) {
        const double value = *finding->value;
        const double beyond =
            std::max(finding->min.value_or(value) - value, value - finding->max.value_or(value));
        miss = std::max(miss, beyond / (std::abs(value) + std::abs(beyond) + 1e-9));
      }
    }
    return {counts[0], counts[1], miss, findings.size()};
  }
};

std::vector<Trouble> troubles_of(std::span<const RoadAssessment> roads) {
  std::vector<Trouble> all;
  for (const RoadAssessment& road : roads) {
    const Alignment& plan = road.road->plan;
    std::vector<Trouble> places(plan.elements().size() + 1, {&road});
    for (const Finding& finding : road.findings) {
      if (finding.verdict < Verdict::advice) {
        continue;
      }
      const bool whole = is_of_whole_road(*road.road, finding);
      const std::size_t element = finding.element.value_or(plan.index_at(finding.span.middle()));
      Trouble& place = places.at(whole ? 0 : element + 1);
      place.element = whole ? std::nullopt : std::optional(element);
      place.findings.push_back(&finding);
    }
    std::ranges::copy_if(places, std::back_inserter(all),
                         [](const Trouble& place) { return !place.findings.empty(); });
  }
  for (Trouble& place : all) {
    std::ranges::stable_sort(place.findings, std::greater(), [](const Finding* finding) {
      return std::pair(ink_of(*finding), finding->waiver.empty());
    });
  }
  std::ranges::stable_sort(all, std::greater(), &Trouble::weight);
  return all;
}

/// A name that leaves room for the stations under it.
std::string brief_name(const RoadAssessment& road) {
  constexpr std::size_t most_bytes = 100;
  const std::string name = road_name(road);
  return name.size() > most_bytes ? std::string(utf8_prefix(name, most_bytes)) + "…" : name;
}

Row trouble_row(const Trouble& place, bool with_name) {
  constexpr std::size_t most_rules = 3;
  const RoadAssessment& road = *place.road;
  Prose where;
  if (with_name) {
    where.push_back({brief_name(road) + "\n", strong_type});
  }
  if (place.element) {
    where.push_back(
        {span_text(*road.road, road.road->plan.span_of(*place.element), station_decimals(road)) +
             "\n",
         cell_type});
    where.push_back(
        {tr("Element {}: {}", *place.element + 1, element_text(road, *place.element)), note_type});
  } else {
    where.push_back({tr("The whole road"), cell_type});
  }
  Prose what;
  std::set<const RuleInfo*> rules;
  for (const Finding* finding : place.findings) {
    // One badge stands for the row, so only findings of its verdict are quoted.
    if (rules.size() < most_rules && verdict_key(*finding) == verdict_key(*place.findings[0]) &&
        rules.insert(finding->rule).second) {
      const std::string reading = reading_text(*finding, road.units);
      what.push_back({(what.empty() ? "" : "\n") + tr(finding->rule->title) + ": ", strong_type});
      what.push_back({reading.empty() ? message_of(*finding, road.units) : reading, cell_type});
    }
  }
  if (const std::size_t more = place.findings.size() - rules.size(); more > 0) {
    what.push_back({"\n" + tr("Further findings here: {}", more), note_type});
  }
  Row row{{verdict_cell(*place.findings[0]), where, what}};
  row.cells[2].most_lines = 7;
  return row;
}

void add_troubles(Flow& flow, const std::vector<Trouble>& troubles, std::size_t count,
                  bool with_names) {
  if (troubles.empty()) {
    return;
  }
  count = std::min(count, troubles.size());
  flow.caption(tr("Worst places"),
               count < troubles.size() ? tr("the first {} of {}", count, troubles.size()) : "");
  Table table{{{}, {.share = 1}, {.share = 2.6}}};
  table.rows.reserve(count);
  for (std::size_t i = 0; i < count; ++i) {
    table.rows.push_back(trouble_row(troubles[i], with_names));
  }
  flow.table(table);
}

void add_facts(Flow& flow, const RoadAssessment& road) {
  const Road& geometry = *road.road;
  const auto fact = [](const std::string& label, const std::string& value) {
    Cell cell({{label + "\n", note_type}, {value.empty() ? "–" : value, {8.5}}});
    cell.most_lines = 3;
    return cell;
  };
  const std::string stations = stations_heading(road);
  Table table{{{.share = 1.2}, {.share = 0.8}, {.share = 1.2}, {.share = 1.2}}};
  table.rows = {
      {{fact(tr("Standard"), standard_text(road.standard_title)),
        fact(tr("Class"), road.road_class.value_or("")),
        fact(tr("Road"), road.existing ? tr("existing road") : tr("new design")),
        fact(tr("Traffic"), road.one_way ? tr("one-way") : tr("two-way"))}},
      {{fact(stations, span_text(geometry, {0, geometry.plan.length()}, station_decimals(road))),
        fact(tr("Length"), length_along_text(road, geometry.plan.length())),
        fact(geometry.fit ? tr("Plan, recovered from points") : tr("Plan"),
             counted(geometry.plan.elements().size(), "element") + ", " +
                 counted(road.curves.size(), "curve")),
        fact(tr("Coordinates"), crs_label(geometry.crs))}}};
  flow.table(table);
}

/// The assumptions that decide many verdicts, and whether there are warnings.
void add_reservations(Flow& flow, const Audit& audit, std::span<const RoadAssessment> roads) {
  constexpr std::size_t most = 6;
  std::vector<std::string> items;
  for (const RoadAssessment& road : roads) {
    for (const Assumption& each : road.assumptions) {
      const std::string item = without_folders(assumption_item(each, road.units), audit.dossier);
      if (each.prominent && std::ranges::find(items, item) == items.end()) {
        items.push_back(item);
      }
    }
  }
  if (items.size() > most) {
    items.resize(most - 1);
    items.push_back(tr("More are listed under “Assumptions”."));
  }
  if (const std::size_t count = audit.assessment.warnings.size(); count > 0) {
    items.push_back(tr("Warnings about the inputs: {}. They are listed under “Warnings”.", count));
  }
  if (!items.empty()) {
    flow.caption(tr("These verdicts rest on"));
    flow.bullets(items, {8.3}, 3);
  }
}

Table alignment_table(std::span<const RoadAssessment> roads, std::size_t count) {
  std::vector<std::pair<Tally, const RoadAssessment*>> ranked;
  ranked.reserve(roads.size());
  for (const RoadAssessment& road : roads) {
    ranked.emplace_back(tally_of(road), &road);
  }
  std::ranges::stable_sort(ranked, std::greater(), [](const auto& each) {
    const Tally& tally = each.first;
    return std::tuple(tally.fail, tally.deviation, tally.waived, tally.uncertain + tally.advice);
  });
  ranked.resize(std::min(count, ranked.size()));
  Table table{{{tr("Outcome")},
               {tr("Alignment"), Align::left, 1},
               {tr("Class")},
               {tr("Length"), Align::right},
               {tr("Findings"), Align::left, 1.5}}};
  table.rows.reserve(ranked.size());
  for (const auto& [tally, road] : ranked) {
    table.rows.push_back(
        {{headline_cell(tally), road_name(*road), road->road_class.value_or("–"),
          length_along_text(*road, road->road->plan.length()), counts_text(tally)}});
    table.rows.back().cells[1].most_lines = 2;
  }
  return table;
}

/// Calls `add` with fewer and fewer places, until the page holds them.
template <class Add>
void fill_page(Flow& flow, const Add& add) {
  const std::size_t start = flow.mark();
  for (std::size_t count = most_places; count > 0; --count) {
    flow.rewind(start);
    add(count);
    if (flow.room() >= 0) {
      return;
    }
  }
}

}  // namespace

void add_outcome(Flow& flow, const Tally& tally) {
  Prose words{{counts_text(tally), {9.5, Face::bold}}};
  const auto say = [&](const std::string& sentence, Face face) {
    words.push_back({"\n" + sentence, {8.3, face}});
  };
  if (tally.skipped > 0) {
    say(tr("Not every check could be made. One that was skipped has not passed."), Face::bold);
  }
  if (tally.uncertain > 0) {
    say(tr("The geometry is not known well enough to settle the uncertain findings."),
        Face::regular);
  }
  if (tally.deviation > 0) {
    say(tr("A deviation is a failure on a road that already exists."), Face::regular);
  }
  say(tr("No report covers a whole standard: see “What was not checked”."), Face::regular);
  Cell badge = headline_cell(tally, 11);
  badge.prose[0].text = "  " + badge.prose[0].text + "\u00a0\u00a0";
  flow.table({{{}, {.share = 1}}, {{{badge, words}}}});
}

void add_road_summary(Flow& flow, const Audit& audit, const RoadAssessment& road) {
  constexpr double scale = 0.58;
  add_outcome(flow, tally_of(road));
  if (!road.road->description.empty()) {
    flow.paragraph({{road.road->description, {8.3}}}, 3);
  }
  add_facts(flow, road);
  const std::vector<Trouble> troubles = troubles_of({&road, 1});
  const Drawing plan = draw_plan(road, {0, road.road->plan.length()}, flow.width() / scale,
                                 troubles.size() < 3 ? 520 : 320);
  fill_page(flow, [&](std::size_t count) {
    add_reservations(flow, audit, {&road, 1});
    add_troubles(flow, troubles, count, false);
    flow.caption(tr("Overview"));
    flow.drawing(plan, scale);
  });
}

void add_file_summary(Flow& flow, const Audit& audit) {
  const std::vector<RoadAssessment>& roads = audit.assessment.roads;
  add_outcome(flow, tally_of(audit.assessment));
  const std::vector<Trouble> troubles = troubles_of(roads);
  fill_page(flow, [&](std::size_t count) {
    const std::size_t listed = 3 * count;
    add_reservations(flow, audit, roads);
    add_troubles(flow, troubles, count, true);
    flow.caption(tr("Alignments, the worst first"),
                 listed < roads.size() ? tr("the first {} of {}", listed, roads.size()) : "");
    flow.table(alignment_table(roads, listed));
  });
}

}  // namespace roadlint::core::pdf
