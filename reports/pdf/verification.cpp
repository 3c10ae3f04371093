// The verification tables of the audit report, element by element.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "checks/phrases.h"
#include "checks/waivers.h"
#include "reports/chart/verdicts.h"
#include "reports/finding_text.h"
#include "reports/pdf/cells.h"
#include "reports/pdf/chapters.h"
#include "reports/road_text.h"
#include "reports/wording.h"

namespace roadlint::core::pdf {
namespace {

using Findings = std::vector<const Finding*>;

constexpr Style small_type{7.3};
/// Beyond this many, rows of uncertain findings would bury the failures.
constexpr std::ptrdiff_t most_uncertain_rows = 100;

/// How far a value lies within its limits, as a share of the nearer one.
double margin_of(const Finding* finding) {
  double margin = std::numeric_limits<double>::infinity();
  for (const std::optional<double>& limit : {finding->min, finding->max}) {
    if (finding->value && limit && *limit != 0) {
      margin = std::min(margin, std::abs(*finding->value / *limit - 1));
    }
  }
  return margin;
}

/// "R = 118 m (≥ 278 m)" must not read like the passes below it.
bool is_beyond_on_best_fit(const Finding& finding) {
  return finding.uncertain && finding.value &&
         ((finding.min && *finding.value < *finding.min) ||
          (finding.max && *finding.value > *finding.max));
}

Findings with_verdict(const Findings& findings, Verdict verdict) {
  Findings some;
  std::ranges::copy_if(findings, std::back_inserter(some),
                       [&](const Finding* finding) { return finding->verdict == verdict; });
  return some;
}

class Tabulation {
 public:
  Tabulation(const Audit& audit, const RoadAssessment& road, const Skips& skips)
      : audit_(audit),
        road_(road),
        skips_(skips),
        condenses_uncertain_(!audit.with_passes &&
                             std::ranges::count_if(road.findings, &Finding::uncertain) >
                                 most_uncertain_rows) {}

  bool condenses_uncertain() const { return condenses_uncertain_; }

  Table of_elements() const {
    std::vector<Findings> findings(road_.road->plan.elements().size());
    for (const Finding& finding : road_.findings) {
      if (finding.element) {
        findings.at(*finding.element).push_back(&finding);
      }
    }
    Table table = empty_table();
    for (std::size_t i = 0; i < findings.size(); ++i) {
      table.rows.push_back(element_band(i));
      Findings settled;
      Findings uncertain;
      for (const Finding* finding : findings[i]) {
        (condenses_uncertain_ && finding->uncertain ? uncertain : settled).push_back(finding);
      }
      add_full_rows(settled, table);
      add_row_of_readings(uncertain, table);
      add_skipped_row(settled, table);
      add_row_of_readings(condensed(settled, Verdict::pass), table);
      if (findings[i].empty()) {
        table.rows.push_back({{{{{why_no_findings(i), note_type}}, 6}}});
      }
    }
    return table;
  }

  /// The findings that name no element.
  Table of_the_rest() const {
    Findings findings;
    for (const Finding& finding : road_.findings) {
      if (!finding.element) {
        findings.push_back(&finding);
      }
    }
    Table table = empty_table();
    add_full_rows(findings, table);
    add_skipped_row(findings, table);
    for (Findings passes = condensed(findings, Verdict::pass); !passes.empty();) {
      const RuleInfo* rule = passes[0]->rule;
      const auto others = std::ranges::stable_partition(
          passes, [&](const Finding* finding) { return finding->rule == rule; });
      Row row = full_row(**std::ranges::min_element(passes.begin(), others.begin(), {}, margin_of));
      if (const auto count = others.begin() - passes.begin(); count > 1) {
        row.cells[0].prose.push_back({"\n" + tr("The tightest of {} that pass", count), note_type});
        row.cells.back() = count_cell(*passes[0], count);
      }
      table.rows.push_back(std::move(row));
      passes.erase(passes.begin(), others.begin());
    }
    return table;
  }

 private:
  static Table empty_table() {
    return {{{tr("Rule"), Align::left, 2},
             {tr("Clause"), Align::left, 0.8},
             {tr("Formula and remarks"), Align::left, 3.5},
             {tr("Value"), Align::right, 1.05},
             {tr("Limit"), Align::right, 0.92},
             {tr("Verdict"), Align::centre, 1.15}}};
  }

  static Cell count_cell(const Finding& like, std::size_t count) {
    Tally tally;
    (like.uncertain ? tally.uncertain
                    : (like.verdict == Verdict::pass ? tally.pass : tally.skipped)) = count;
    return badge_cell(verdict_key(like), counts_text(tally));
  }

  Findings condensed(const Findings& findings, Verdict verdict) const {
    return audit_.with_passes ? Findings{} : with_verdict(findings, verdict);
  }

  std::string stations(Span span) const {
    return span_text(*road_.road, span, station_decimals(road_));
  }

  std::string why_no_findings(std::size_t element) const {
    const double middle = road_.road->plan.span_of(element).middle();
    const auto segment = std::ranges::partition_point(
        road_.layout.segments, [&](const Segment& each) { return each.span.end_m < middle; });
    return segment != road_.layout.segments.end() && segment->element != element
               ? tr("Checked as one with element {}.", segment->element + 1)
               : tr("No rule applies to this element alone.");
  }

  Row element_band(std::size_t index) const {
    const Element& element = road_.road->plan.elements()[index];
    const Span span = road_.road->plan.span_of(index);
    std::vector<std::string> facts{stations(span),
                                   "L = " + length_along_text(road_, span.length())};
    if (element.start_curvature() * element.end_curvature() >= 0 && element.deflection() != 0) {
      facts.push_back(element.deflection() > 0 ? tr_as("turn", "to the left")
                                               : tr_as("turn", "to the right"));
    }
    if (const auto& fit = road_.road->fit; fit && element.kind() == ElementKind::arc &&
                                           fit->bounds[index] && fit->bounds[index]->radius_m) {
      facts.push_back(
          tr("R at 95%: {}", interval_text(*fit->bounds[index]->radius_m,
                                           1 / shown_value(1, Measure::length, road_.units))));
    }
    if (road_.design_speed) {
      const std::string highest = format(speed(road_.design_speed->highest(span)), road_.units);
      facts.push_back(tr("design speed up to {}", highest));
    }
    return {.cells = {{{{fmt::format("{}   {}     ", index + 1,
                                     capitalised(element_text(road_, index))),
                         {8.3, Face::bold}},
                        {fmt::format("{}", fmt::join(facts, "  ·  ")), cell_type}},
                       6}},
            .band = true};
  }

  std::string value_text(const Finding& finding) const {
    return finding.value ? fmt::format("{} = {}", tr(finding.symbol),
                                       format(telling_value(finding, road_.units), road_.units))
                         : "";
  }

  std::string limit_text(const Finding& finding, std::string_view between) const {
    const auto bound = [&](const char* sign, Rounding side) {
      return sign + format(telling_limit(finding, side, road_.units), road_.units);
    };
    if (allows_one_value(finding)) {
      return "= " + format({*finding.min, finding.measure}, road_.units);
    }
    return fmt::format("{}{}{}", finding.min ? bound("≥ ", Rounding::up) : "",
                       finding.min && finding.max ? between : "",
                       finding.max ? bound("≤ ", Rounding::down) : "");
  }

  Prose remarks(const Finding& finding) const {
    std::string note = finding.note.render(road_.units);
    // Such a note names the limit, and needs it before it.
    if (note.starts_with('(')) {
      note = limit_text(finding, ", ") + " " + note;
    }
    note.erase(0, note.find_first_not_of(";:,. "));
    Prose prose;
    const auto add = [&](const std::string& text, Style style) {
      if (!text.empty()) {
        prose.push_back({text + "\n", style});
      }
    };
    add(finding.formula.render(road_.units), small_type);
    add(without_folders(note, audit_.dossier), finding.formula.empty() ? small_type : note_type);
    add(finding.waiver.empty() ? "" : tr("Waived: {}", finding.waiver), {7.3, Face::bold});
    return prose;
  }

  Row full_row(const Finding& finding) const {
    std::string detail = finding.rule->id;
    const Span own = finding.element ? road_.road->plan.span_of(*finding.element) : Span{};
    if (is_of_whole_road(*road_.road, finding)) {
      detail += "\n" + tr("The whole road");
    } else if (!finding.element || stations(own) != stations(finding.span)) {
      detail += "\n" + stations(finding.span);
    }
    if (finding.direction != Direction::both) {
      detail += "\n" + tr("Direction: {}", tr(name_of(finding.direction)));
    }
    const std::string value = value_text(finding);
    const std::string limit = limit_text(finding, "\n");
    return {{Prose{{rule_title(finding) + "\n", cell_type}, {detail, note_type}},
             {cited_clause(*finding.rule), note_type},
             remarks(finding),
             {value.empty() ? "–" : value,
              finding.verdict >= Verdict::advice ? strong_type : cell_type},
             limit.empty() ? "–" : limit,
             verdict_cell(finding)}};
  }

  /// The worst first.
  void add_full_rows(Findings findings, Table& table) const {
    std::ranges::stable_sort(findings, std::greater(),
                             [](const Finding* finding) { return ink_of(*finding); });
    for (const Finding* finding : findings) {
      if (audit_.with_passes || finding->verdict >= Verdict::advice) {
        table.rows.push_back(full_row(*finding));
      }
    }
  }

  /// One row for all of one verdict: each title once, with what `detail_of` says of its findings.
  template <class Detail>
  void add_condensed_row(const Findings& findings, Table& table, const Detail& detail_of) const {
    using Reading = std::pair<std::string, Face>;
    std::vector<std::pair<std::string, std::vector<Reading>>> rules;
    for (const Finding* finding : findings) {
      const std::string title = rule_title(*finding);
      auto rule = std::ranges::find(rules, title, [](const auto& each) { return each.first; });
      std::vector<Reading>& details =
          (rule == rules.end() ? rules.emplace_back(title, 0) : *rule).second;
      if (Reading detail{detail_of(*finding),
                         is_beyond_on_best_fit(*finding) ? Face::bold : Face::regular};
          !detail.first.empty() && std::ranges::find(details, detail) == details.end()) {
        details.push_back(std::move(detail));
      }
    }
    Prose prose;
    for (const auto& [title, details] : rules) {
      prose.push_back({(prose.empty() ? "" : "  ·  ") + title + " ", note_type});
      for (const Reading& detail : details) {
        prose.push_back(
            {detail.first + (&detail == &details.back() ? "" : "; "), {7, detail.second}});
      }
    }
    if (!findings.empty()) {
      table.rows.push_back({{{prose, 5}, count_cell(*findings[0], findings.size())}});
    }
  }

  void add_skipped_row(const Findings& findings, Table& table) const {
    add_condensed_row(condensed(findings, Verdict::skipped), table, [&](const Finding& finding) {
      return fmt::format("[{}]", skips_.number_of(finding));
    });
  }

  void add_row_of_readings(const Findings& findings, Table& table) const {
    add_condensed_row(findings, table, [&](const Finding& finding) {
      const std::string limit = limit_text(finding, ", ");
      return value_text(finding) + (limit.empty() ? "" : " (" + limit + ")");
    });
  }

  const Audit& audit_;
  const RoadAssessment& road_;
  const Skips& skips_;
  bool condenses_uncertain_;
};

}  // namespace

void add_verification(Flow& flow, const Audit& audit, const RoadAssessment& road,
                      const Skips& skips, std::size_t level) {
  const Tabulation tabulation(audit, road, skips);
  std::string key = tr("Forward is the direction in which the alignment was drawn.");
  if (!audit.with_passes) {
    key += " " + tr("The checks that pass on an element share one row. So do those that were "
                    "skipped, with the numbers of their reasons under “What was not checked”.");
  }
  if (tabulation.condenses_uncertain()) {
    key += " " + tr("The uncertain findings of an element share one row too, as the points allow "
                    "either verdict. Their values are those of the best fit, in bold where they "
                    "miss their limit; --all gives each its row, with its formula.");
  }
  if (!std::ranges::all_of(road.findings, &Finding::verified)) {
    key += " " + dagger_note();
  }
  flow.heading(level, tr("Verification, element by element"));
  flow.lead({{key, {7.5, Face::regular, grey}}});
  flow.table(tabulation.of_elements());
  if (const Table rest = tabulation.of_the_rest(); !rest.rows.empty()) {
    flow.heading(level, tr("Verification of the profile, sight and the whole road"));
    flow.table(rest);
  }
}

}  // namespace roadlint::core::pdf
