// What the verdicts of the audit report rest on: inputs, assumptions and rules.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "checks/pack.h"
#include "geometry/diagnostics.h"
#include "reports/finding_text.h"
#include "reports/pdf/cells.h"
#include "reports/pdf/chapters.h"
#include "reports/road_text.h"
#include "reports/wording.h"

namespace roadlint::core::pdf {
namespace {

using Strings = std::vector<std::string>;

void add_inputs(Flow& flow, const Audit& audit) {
  const RoadFile& file = *audit.assessment.file;
  flow.heading(1, tr("Inputs"));
  std::string about = tr("Checked with roadlint {}. The road was read as {}.",
                         audit.assessment.program_version, tr_message(file.format));
  if (!file.application.empty()) {
    about += " " + tr("Its file was written by {}.", file.application);
  }
  flow.lead({{about, body_type}});
  Table table{{{tr("File"), Align::left, 1}, {tr("Bytes"), Align::right}, {"SHA-256"}}};
  table.rows.reserve(audit.dossier.inputs.size());
  for (const InputRecord& input : audit.dossier.inputs) {
    table.rows.push_back(
        {{input.path, std::to_string(input.bytes), {input.sha256, {7.3, Face::mono}}}});
  }
  flow.table(table);
}

std::vector<Strings> assumption_rows(const Audit& audit, const RoadAssessment& road) {
  std::vector<Strings> rows;
  rows.reserve(road.assumptions.size());
  for (const Assumption& each : road.assumptions) {
    rows.push_back({tr(each.subject), without_folders(each.value.render(road.units), audit.dossier),
                    tr(name_of(each.origin))});
  }
  return rows;
}

/// Those that hold for every alignment stand once.
void add_assumptions(Flow& flow, const Audit& audit) {
  const std::vector<RoadAssessment>& roads = audit.assessment.roads;
  std::vector<std::vector<Strings>> rows;
  rows.reserve(roads.size());
  for (const RoadAssessment& road : roads) {
    rows.push_back(assumption_rows(audit, road));
  }
  std::vector<Strings> shared = rows[0];
  for (const std::vector<Strings>& own : rows) {
    std::erase_if(shared,
                  [&](const Strings& row) { return std::ranges::find(own, row) == own.end(); });
  }
  Table table{{{tr("Subject"), Align::left, 1}, {tr("Value"), Align::left, 2.8}, {tr("Origin")}}};
  const auto add = [&](const std::string& title, const std::vector<Strings>& some) {
    if (roads.size() > 1 && !some.empty()) {
      table.rows.push_back({.cells = {{{{title, strong_type}}, 3}}, .band = true});
    }
    for (const Strings& row : some) {
      table.rows.push_back({{row.begin(), row.end()}});
    }
  };
  add(tr("All alignments"), shared);
  for (std::size_t i = 0; i < roads.size(); ++i) {
    std::erase_if(rows[i], [&](const Strings& row) {
      return std::ranges::find(shared, row) != shared.end();
    });
    add(road_name(roads[i]), rows[i]);
  }
  flow.heading(1, tr("Assumptions"));
  flow.table(table);
}

}  // namespace

void add_inputs_and_assumptions(Flow& flow, const Audit& audit) {
  flow.heading(0, tr("Inputs and assumptions"));
  add_inputs(flow, audit);
  if (!audit.assessment.warnings.empty()) {
    flow.heading(1, tr("Warnings"));
    flow.bullets(shown_messages(audit.assessment.warnings, audit.dossier), {8.3});
  }
  add_assumptions(flow, audit);
}

void add_rules(Flow& flow, const Audit& audit) {
  std::map<std::string_view, std::vector<Finding>> by_rule;
  for (const RoadAssessment& road : audit.assessment.roads) {
    for (const Finding& finding : road.findings) {
      by_rule[finding.rule->id].push_back(finding);
    }
  }
  Table table{{{tr("Rule"), Align::left, 1.2},
               {tr("Clause and source"), Align::left, 2.6},
               {tr("Findings"), Align::left, 0.75}}};
  Strings idle;
  bool any_unverified = false;
  for (const RuleInfo& rule : audit.assessment.roads[0].pack->rules) {
    const auto found = by_rule.find(rule.id);
    if (found == by_rule.end()) {
      idle.push_back(rule.id);
      continue;
    }
    Tally tally;
    tally.add(found->second);
    any_unverified = any_unverified || !rule.verified;
    table.rows.push_back(
        {{Prose{{rule_title({.rule = &rule}) + "\n", cell_type}, {rule.id, note_type}},
          Prose{{rule.clause.empty() ? "" : cited_clause(rule) + "\n", cell_type},
                {source_text(rule), note_type}},
          counts_text(tally)}});
  }
  flow.heading(0, tr("Rules applied"));
  flow.table(table);
  flow.footnote(any_unverified ? dagger_note() : "");
  flow.footnote(idle.empty() ? ""
                             : tr("These rules gave no finding: {}.",
                                  fmt::format("{}", fmt::join(idle, ", "))));
}

}  // namespace roadlint::core::pdf
