#include "reports/html/report.h"

#include <fmt/core.h>

#include <map>
#include <span>
#include <vector>

#include "reports/chart/plan.h"
#include "reports/chart/strips.h"
#include "reports/finding_text.h"
#include "reports/html/explorer.h"
#include "reports/html/frame.h"
#include "reports/html/tables.h"
#include "reports/html/title_block.h"
#include "reports/road_text.h"
#include "reports/svg/markup.h"
#include "reports/svg/svg.h"
#include "reports/wording.h"

namespace roadlint::core {
namespace {

constexpr double figure_width = 1000;
constexpr double plan_height = 480;
/// Of plain figures. More would double the file, for what the script draws and the PDF prints.
constexpr std::size_t most_sheets = 10;

std::string headline_badge(const Tally& tally) {
  return badge_html(headline_verdict(tally), headline(tally));
}

std::string verdict_html(const Tally& tally) {
  return fmt::format("<p class=\"verdict\">{} {}</p>\n", headline_badge(tally), counts_text(tally));
}

std::string facts_html(const RoadAssessment& road) {
  std::string html = "<dl>";
  const auto add = [&](std::string_view term, std::string_view value) {
    if (!value.empty()) {
      html += fmt::format("<div><dt>{}<dd>{}</div>", term, escaped(value));
    }
  };
  add(tr("Standard"), standard_text(road.standard_title));
  add(tr("Class"), road.road_class.value_or(""));
  add(tr("Road"), road.existing
                      ? (road.one_way ? tr("existing, one-way") : tr("existing, two-way"))
                      : (road.one_way ? tr("new design, one-way") : tr("new design, two-way")));
  add(stations_heading(road),
      span_text(*road.road, {0, road.road->plan.length()}, station_decimals(road)));
  add(tr("Length"), length_along_text(road, road.road->plan.length()));
  add(tr("Coordinates"), crs_label(road.road->crs));
  return html + "</dl>\n";
}

/// The prominent assumptions that hold for every one of these roads.
std::string prominent_html(std::span<const RoadAssessment> roads) {
  std::vector<std::string> items;
  for (const RoadAssessment& road : roads) {
    for (const Assumption& assumption : road.assumptions) {
      if (assumption.prominent) {
        items.push_back(assumption_item(assumption, road.units));
      }
    }
  }
  std::map<std::string, std::size_t> seen;
  std::vector<std::string> shared;
  for (const std::string& item : items) {
    if (++seen[item] == roads.size()) {
      shared.push_back(item);
    }
  }
  return notice_html(tr("These verdicts rest on"), shared);
}

/// The plan, then the diagrams. A long road gets a plan and diagrams for each sheet.
std::string figures_html(const RoadAssessment& road, const std::vector<Span>& sheets,
                         const std::string& id) {
  const auto figure = [&](const Drawing& drawing) {
    return "<figure class=\"wide\">" + write_svg(drawing, "#" + id + "-f") + "</figure>\n";
  };
  const auto diagrams = [&](Span span) {
    return figure(draw_strips(road, strips_of(road, span, Direction::forward), span, figure_width));
  };
  const Span whole{0, road.road->plan.length()};
  std::string html = fmt::format("<h3 id=\"{}-plan\">{}</h3>\n", id, tr("Plan")) +
                     figure(draw_plan(road, whole, figure_width, plan_height));
  if (sheets.size() > most_sheets) {
    return html + fmt::format("<p class=\"note\" id=\"{}-diagrams\">{}</p>\n", id,
                              tr("The diagrams of a road this long need the report's script, and "
                                 "print as the stretch in view. The PDF report has every sheet."));
  }
  if (sheets.size() == 1) {
    return html + fmt::format("<h3 id=\"{}-diagrams\">{}</h3>\n", id, tr("Diagrams")) +
           diagrams(whole);
  }
  html += fmt::format("<div id=\"{}-diagrams\">\n", id);
  for (std::size_t i = 0; i < sheets.size(); ++i) {
    html += fmt::format(
        "<div class=\"sheet\"><h3>{} <span>{}</span></h3>\n{}{}</div>\n",
        tr("Sheet {} of {}", i + 1, sheets.size()), span_text(*road.road, sheets[i]),
        figure(draw_plan(road, sheets[i], figure_width, plan_height * 0.75)), diagrams(sheets[i]));
  }
  return html + "</div>\n";
}

std::string contents_html(const std::string& id) {
  const auto link = [&](std::string_view part, std::string_view style, const std::string& words) {
    return fmt::format(R"(<a href="#{}-{}" class="{}">{}</a> )", id, part, style, words);
  };
  return "<nav>" + link("explorer", "if-scripted", tr("Plan, diagrams and findings")) +
         link("plan", "plain", tr("Plan")) + link("diagrams", "plain", tr("Diagrams")) +
         link("findings", "plain", tr("Findings")) + link("rules", "", tr("Findings by rule")) +
         link("curves", "", tr("Curves")) + link("assumptions", "", tr("Assumptions")) + "</nav>\n";
}

/// `notices` follow the facts at the top.
std::string road_html(const RoadAssessment& road, const std::string& id, std::string_view notices) {
  std::string html = fmt::format("<section id=\"{}\">\n<div class=\"title\"><h2>{}</h2>{}</div>\n",
                                 id, escaped(road_name(road)), verdict_html(tally_of(road)));
  if (!road.road->description.empty()) {
    html += "<p class=\"about\">" + escaped(road.road->description) + "</p>\n";
  }
  html += facts_html(road) + prominent_html({&road, 1});
  html += notices;
  const std::vector<Span> sheets = sheets_of(road);
  const std::string prefix = id + "-f";
  const auto heading = [&](std::string_view part, const std::string& words) {
    return fmt::format("<h3 id=\"{}-{}\">{}</h3>\n", id, part, words);
  };
  html += contents_html(id) + worst_places_html(road, prefix);
  html += "<div class=\"plain\">" + figures_html(road, sheets, id) + "</div>\n";
  html += explorer_html(road, id, sheets.size() > most_sheets);
  html += "<div class=\"plain\">" + heading("findings", tr("Findings")) + "</div>\n";
  html +=
      findings_html(road, prefix) + waivers_html(road, prefix) + rules_html(road, id + "-rules");
  html += heading("curves", tr("Curves")) + curves_html(road);
  html += road.crashes ? crashes_html(road) : "";
  html += heading("assumptions", tr("Assumptions")) + assumptions_html(road);
  if (!road.not_covered.empty()) {
    std::vector<std::string> items = road.not_covered;
    for (std::string& item : items) {
      item = tr(item);
    }
    html += heading("uncovered", tr("Not covered by this report")) + list_html(items);
  }
  return html + "</section>\n";
}

std::string road_id(std::size_t index) {
  return fmt::format("a{}", index + 1);
}

std::string index_html(const Assessment& assessment, const std::string& warnings) {
  std::string html = fmt::format(
      "<div class=\"title\"><h2>{}</h2>{}</div>\n{}"
      "<div class=\"wide\"><table class=\"index\"><thead><tr><th>{}<th>{}<th>{}"
      "<th class=n>{}<th>{}<tbody>\n",
      tr("{} alignments", assessment.roads.size()), verdict_html(tally_of(assessment)),
      prominent_html(assessment.roads) + warnings, tr("Alignment"), tr("Verdict"), tr("Class"),
      tr("Length"), tr("Findings"));
  for (std::size_t i = 0; i < assessment.roads.size(); ++i) {
    const RoadAssessment& road = assessment.roads[i];
    const Tally tally = tally_of(road);
    html += fmt::format("<tr><td><a href=\"#{}\">{}</a><td>{}<td>{}<td class=n>{}<td>{}\n",
                        road_id(i), escaped(road_name(road)), headline_badge(tally),
                        escaped(road.road_class.value_or("–")),
                        length_along_text(road, road.road->plan.length()), counts_text(tally));
  }
  return html + "</table></div>\n";
}

}  // namespace

std::string write_html(const Assessment& assessment, const Dossier& dossier) {
  const bool single = assessment.roads.size() == 1;
  const std::string warnings = messages_html(tr("Warnings"), assessment.warnings, dossier);
  std::string html = title_block_html(dossier);
  if (!single) {
    html += index_html(assessment, warnings);
  }
  for (std::size_t i = 0; i < assessment.roads.size(); ++i) {
    html += road_html(assessment.roads[i], road_id(i), single ? warnings : "");
  }
  return page_html(*assessment.file, assessment.program_version,
                   single ? escaped(road_name(assessment.roads.front())) : "",
                   tr("Road design check"), html + inputs_html(dossier), explorer_head_html());
}

}  // namespace roadlint::core
