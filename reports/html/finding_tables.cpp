#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <span>
#include <tuple>
#include <vector>

#include "reports/chart/verdicts.h"
#include "reports/finding_text.h"
#include "reports/html/tables.h"
#include "reports/road_text.h"
#include "reports/svg/markup.h"
#include "reports/wording.h"

namespace roadlint::core {
namespace {

/// Beyond these the plain tables would outweigh the script's list, which holds everything.
constexpr std::size_t most_plain_passes = 300;
constexpr std::size_t most_full_rows = 1500;

std::string verdict_badge(const Finding& finding) {
  return badge_html(verdict_key(finding), verdict_label(finding));
}

std::string element_html(const RoadAssessment& road, const Finding& finding) {
  if (!finding.element) {
    return "–";
  }
  return fmt::format("<b>{}</b> {}", *finding.element + 1, element_text(road, *finding.element));
}

std::string rule_html(const Finding& finding) {
  return fmt::format("<code>{}</code>{}<small>{}</small>", escaped(finding.rule->id),
                     finding.verified() ? "" : "&nbsp;†", escaped(cited_clause(*finding.rule)));
}

std::string message_html(const RoadAssessment& road, const Finding& finding) {
  return fmt::format("<b>{}</b><br>{}", escaped(tr(finding.rule->title)),
                     escaped(message_of(finding, road.units)));
}

std::string place_html(const RoadAssessment& road, const Finding& finding) {
  const std::string stations = span_text(*road.road, finding.span);
  return (finding.element ? tr("element <b>{}</b>, {}", *finding.element + 1, stations)
                          : stations) +
         (finding.direction == Direction::both ? "" : " " + tr(name_of(finding.direction)));
}

/// The findings whose verdict lies in a range, in station order. A `brief` table leaves the
/// formulas to the script, and the clauses to the table of rules.
std::string findings_table(const RoadAssessment& road, std::string_view prefix, Verdict least,
                           Verdict most, bool brief = false) {
  std::string html = fmt::format(
      "<table class=\"findings\"><thead><tr><th>{}<th>{}<th>{}<th>{}<th>{}<th>{}<tbody>\n",
      tr("Verdict"), tr("Stations"), tr("Element"), tr("Direction"), tr("Finding"),
      brief ? "" : tr("Rule and clause"));
  for (std::size_t i = 0; i < road.findings.size(); ++i) {
    const Finding& finding = road.findings[i];
    if (finding.verdict < least || finding.verdict > most) {
      continue;
    }
    const std::string formula = brief ? "" : finding.formula.render(road.units);
    html +=
        fmt::format("<tr id=\"{}{}\"><td>{}<td>{}<td>{}<td>{}<td>{}{}<td>{}\n", prefix, i,
                    verdict_badge(finding), span_text(*road.road, finding.span),
                    brief && finding.element ? std::to_string(*finding.element + 1)
                                             : element_html(road, finding),
                    tr(name_of(finding.direction)), message_html(road, finding),
                    formula.empty() ? "" : "<span class=formula>" + escaped(formula) + "</span>",
                    brief ? (finding.verified() ? "" : "†") : rule_html(finding));
  }
  return html + "</table>\n";
}

/// The indices of findings, gathered by a key in the order of its first appearance. Those with an
/// empty key are left out.
template <class KeyOf>
std::vector<std::vector<std::size_t>> findings_by(const RoadAssessment& road, const KeyOf& key_of) {
  std::vector<std::vector<std::size_t>> groups;
  std::map<std::string, std::size_t> group_of;
  for (std::size_t i = 0; i < road.findings.size(); ++i) {
    if (const std::string key = key_of(road.findings[i]); !key.empty()) {
      const auto [entry, fresh] = group_of.try_emplace(key, groups.size());
      if (fresh) {
        groups.emplace_back();
      }
      groups[entry->second].push_back(i);
    }
  }
  return groups;
}

std::string folded(const std::string& summary, const std::string& body) {
  return fmt::format("<details class=\"more\"><summary>{}</summary>{}</details>", summary, body);
}

/// The reason that these skipped findings share, and their places.
std::string reason_html(const RoadAssessment& road, std::string_view prefix,
                        const std::vector<std::size_t>& group) {
  constexpr std::size_t most_unfolded = 6;
  std::string places = "<small>";
  for (const std::size_t i : group) {
    places +=
        fmt::format("<span id=\"{}{}\">{}</span> ", prefix, i, place_html(road, road.findings[i]));
  }
  places += "</small>";
  return fmt::format(
      "<div>{} {}</div>", escaped(message_of(road.findings[group.front()], road.units)),
      group.size() > most_unfolded ? folded(tr("at {} places", group.size()), places) : places);
}

/// One row for each rule, and each reason once: one missing input skips a rule on every curve.
std::string skipped_table(const RoadAssessment& road, std::string_view prefix) {
  constexpr std::size_t most_unfolded = 3;
  struct Row {
    const Finding* sample = nullptr;  ///< an unverified one, if there is one
    std::vector<std::string> reasons;
  };
  const auto reason_of = [&](const Finding& finding) {
    return finding.verdict == Verdict::skipped
               ? finding.rule->id + " " + message_of(finding, road.units)
               : "";
  };
  std::map<std::string_view, Row> rows;
  for (const std::vector<std::size_t>& group : findings_by(road, reason_of)) {
    const Finding& first = road.findings[group.front()];
    Row& row = rows[first.rule->id];
    row.sample = row.sample == nullptr || !first.verified() ? &first : row.sample;
    row.reasons.push_back(reason_html(road, prefix, group));
  }
  std::string html = fmt::format("<table class=\"skips\"><thead><tr><th>{}<th>{}<th>{}<tbody>\n",
                                 tr("Rule"), tr("Reason, elements and stations"), tr("Clause"));
  for (const auto& [id, row] : rows) {
    const std::string rest = fmt::format("{}", fmt::join(std::span(row.reasons).subspan(1), ""));
    html += fmt::format(
        "<tr><td><b>{}</b><td>{}{}<td>{}\n", escaped(tr(row.sample->rule->title)), row.reasons[0],
        row.reasons.size() > most_unfolded ? folded(tr("{} more", row.reasons.size() - 1), rest)
                                           : rest,
        rule_html(*row.sample));
  }
  return html + "</table>\n";
}

}  // namespace

std::string badge_html(std::string_view style, std::string_view words) {
  return fmt::format("<mark class={}>{}</mark>", style, words);
}

std::string worst_places_html(const RoadAssessment& road, std::string_view prefix) {
  std::string rows;
  for (ElementVerdict& place : worst_places(road, 5)) {
    const auto ink = [&](std::size_t index) { return ink_of(road.findings[index]); };
    std::ranges::stable_sort(place.findings, std::greater(), ink);
    const std::size_t first = place.findings.front();
    std::vector<const RuleInfo*> rules;
    std::string titles;
    for (const std::size_t index : place.findings) {
      const RuleInfo* rule = road.findings[index].rule;
      if (ink(index) == ink(first) && std::ranges::find(rules, rule) == rules.end()) {
        titles += fmt::format("{}<a href=\"#{}{}\">{}</a>", rules.empty() ? "" : " · ", prefix,
                              index, escaped(tr(rule->title)));
        rules.push_back(rule);
      }
    }
    rows += fmt::format("<tr><td>{}<td>{}<td>{}<td>{}<small>{}</small>\n",
                        verdict_badge(road.findings[first]),
                        span_text(*road.road, road.road->plan.span_of(place.element)),
                        element_html(road, road.findings[first]), titles,
                        escaped(message_of(road.findings[first], road.units)));
  }
  return rows.empty() ? rows
                      : fmt::format("<h3>{}</h3>\n<table class=\"worst\">\n{}</table>\n",
                                    tr("Worst places"), rows);
}

std::string findings_html(const RoadAssessment& road, std::string_view prefix) {
  const Tally tally = tally_of(road);
  const std::size_t raised = road.findings.size() - tally.skipped - tally.pass;
  std::string html = "<div class=\"plain\">";
  html += raised == 0 ? "<p>" + tr("The rules that ran raise no failure and no advice.") + "</p>\n"
                      : findings_table(road, prefix, Verdict::advice, Verdict::fail,
                                       raised > most_full_rows);
  if (tally.pass > most_plain_passes) {
    html += fmt::format("<h4>{}</h4>\n<p>{}</p>\n", tr("Passed ({})", tally.pass),
                        tr("The interactive list, the JSON and the workbook hold each of them."));
  } else if (tally.pass > 0) {
    html += fmt::format("<details class=\"passes\"><summary>{}</summary>\n{}</details>\n",
                        tr("Passed ({})", tally.pass),
                        findings_table(road, prefix, Verdict::pass, Verdict::pass));
  }
  html += "</div>\n";
  if (tally.skipped > 0) {
    html += fmt::format("<h3>{}</h3>\n{}", tr("Could not be checked ({})", tally.skipped),
                        skipped_table(road, prefix));
  }
  html += "<p class=\"note\">" + tr("Forward is the direction in which the alignment was drawn.");
  if (std::ranges::any_of(road.findings, [](const Finding& f) { return !f.verified(); })) {
    html += "<br>† " + tr("Rests on a value that has not been verified against its source.");
  }
  return html + "</p>\n";
}

std::string rules_html(const RoadAssessment& road, std::string_view id) {
  struct Row {
    std::array<std::size_t, verdict_styles.size()> counts{};
    std::size_t worst = verdict_styles.size();
    const Finding* sample = nullptr;  ///< an unverified one, if there is one
  };
  std::vector<Row> rows;
  std::array<bool, verdict_styles.size()> occurs{};
  for (const auto& group : findings_by(road, [](const Finding& each) { return each.rule->id; })) {
    Row& row = rows.emplace_back();
    for (const std::size_t i : group) {
      const Finding& finding = road.findings[i];
      const std::size_t rank = verdict_rank(verdict_key(finding));
      ++row.counts.at(rank);
      occurs.at(rank) = true;
      row.worst = std::min(row.worst, rank);
      row.sample = row.sample == nullptr || !finding.verified() ? &finding : row.sample;
    }
  }
  std::ranges::sort(rows, {},
                    [](const Row& row) { return std::tie(row.worst, row.sample->rule->id); });
  std::string html = fmt::format(
      "<h3 id=\"{}\">{}</h3>\n<div class=\"wide\"><table class=\"rules\"><thead><tr><th>{}", id,
      tr("Findings by rule"), tr("Rule"));
  for (std::size_t rank = 0; rank < occurs.size(); ++rank) {
    html += occurs[rank] ? "<th class=n>" + tr(verdict_styles[rank].key) : "";
  }
  html += fmt::format("<th>{}<th>{}<tbody>\n", tr("Identifier"), tr("Clause"));
  for (const Row& row : rows) {
    const RuleInfo& rule = *row.sample->rule;
    html += "<tr><td>" + escaped(tr(rule.title));
    for (std::size_t rank = 0; rank < occurs.size(); ++rank) {
      const std::string number = row.counts[rank] == 0 ? "" : std::to_string(row.counts[rank]);
      const bool raised = !number.empty() && verdict_styles[rank].ink >= Ink::advice;
      if (occurs[rank]) {
        html += "<td class=n>" + (raised ? badge_html(verdict_styles[rank].key, number) : number);
      }
    }
    html += fmt::format("<td><code>{}</code>{}<td><small>{}</small>\n", escaped(rule.id),
                        row.sample->verified() ? "" : "&nbsp;†", escaped(cited_clause(rule)));
  }
  return rows.empty() ? "" : html + "</table></div>\n";
}

std::string waivers_html(const RoadAssessment& road, std::string_view prefix) {
  std::string rows;
  for (const auto& group : findings_by(road, [](const Finding& each) { return each.waiver; })) {
    rows += "<tr><td>" + escaped(road.findings[group.front()].waiver) + "<td>";
    for (const std::size_t i : group) {
      const Finding& finding = road.findings[i];
      rows += fmt::format("<div><a href=\"#{}{}\">{}</a> · {}<small>{}</small></div>", prefix, i,
                          escaped(tr(finding.rule->title)), place_html(road, finding),
                          escaped(reading_text(finding, road.units)));
    }
    rows += '\n';
  }
  return rows.empty() ? rows
                      : fmt::format(
                            "<h3>{}</h3>\n<div class=\"long\"><table class=\"waivers\"><thead><tr>"
                            "<th>{}<th>{}<tbody>\n{}</table></div>\n",
                            tr("Waivers"), tr("Reason given"), tr("Failures that it covers"), rows);
}

}  // namespace roadlint::core
