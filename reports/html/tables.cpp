#include "reports/html/tables.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <map>

#include "reports/crash_table.h"
#include "reports/html/frame.h"
#include "reports/road_text.h"
#include "reports/svg/markup.h"
#include "reports/wording.h"

namespace roadlint::core {
namespace {

/// By element. The figure alone cannot tell a failure from what is uncertain, waived or skipped.
using SscVerdicts = std::map<std::size_t, std::string_view>;

SscVerdicts raised_on_ssc(const RoadAssessment& road) {
  SscVerdicts verdicts;
  for (const Finding& finding : road.findings) {
    if (finding.symbol == "ssc" && finding.element && finding.verdict >= Verdict::advice) {
      verdicts[*finding.element] = verdict_key(finding);
    }
  }
  return verdicts;
}

std::string curve_row(const RoadAssessment& road, std::size_t index, const SscVerdicts& verdicts) {
  CurveText text = curve_text(road, index);
  const std::size_t element = road.layout.segments[road.layout.curves[index].tightest].element;
  if (const auto raised = verdicts.find(element); raised != verdicts.end()) {
    text.ssc = badge_html(raised->second, text.ssc);
  }
  if (!text.radius_interval.empty()) {
    text.radius += "<br><small>" + text.radius_interval + "</small>";
  }
  return fmt::format(
      "<tr><td>{}<td>{}<td>{}<td>{}<td class=n>{}<td class=n>{}<td class=n>{}<td class=n>{}"
      "<td class=n>{}<td>{}<td class=n>{}\n",
      index + 1, text.stations, text.kind, text.hand, text.radius, text.ccr, text.design_speed,
      text.v85, text.superelevation, text.superelevation_origin, text.ssc);
}

}  // namespace

std::string curves_html(const RoadAssessment& road) {
  if (road.curves.empty()) {
    return "<p>" + tr("The alignment has no curves.") + "</p>\n";
  }
  std::string html = fmt::format(
      "<div class=\"wide long\"><table class=\"curves\"><thead><tr><th>{2}<th>{3}<th>{4}<th>{5}"
      "<th class=n>R<small>{0}</small><th class=n>CCRs<small>gon/km</small>"
      "<th class=n>{6}<small>{1}</small><th class=n>V85<small>{1}</small>"
      "<th class=n>{7}<small>%</small><th>{8}<th class=n>ssc<tbody>\n",
      unit_symbol(Measure::length, road.units), unit_symbol(Measure::speed, road.units),
      tr("Curve"), tr("Stations"), tr("Kind"), tr("Hand"), tr("Design speed"),
      tr_as("superelevation", "e"), tr("Origin of e"));
  const SscVerdicts verdicts = raised_on_ssc(road);
  for (std::size_t i = 0; i < road.curves.size(); ++i) {
    html += curve_row(road, i, verdicts);
  }
  html += "</table></div>\n<p class=\"note\">" +
          tr("R: smallest radius. CCRs: curvature change rate. V85: "
             "predicted speed that 85% of drivers stay under. e: superelevation, negative when "
             "adverse. ssc: the speed at which a car would slide, over V85.");
  if (road.road->fit) {
    html += " " + tr("Under each recovered radius stands its 95% interval.");
  }
  if (std::ranges::any_of(road.curves, &CurveFigures::outside_model)) {
    html += "<br>* " + tr("Outside the range of the V85 model.");
  }
  return html + "</p>\n";
}

std::string crashes_html(const RoadAssessment& road) {
  const CrashTableText text = crash_table_text(road, SIZE_MAX);
  return fmt::format(
      "<h3>{}</h3>\n<p>{}</p>\n<div class=\"wide long\">{}</div>\n<p class=\"note\">{}</p>\n",
      escaped(text.title), escaped(text.summary), table_html(text.table), escaped(text.notes));
}

std::string assumptions_html(const RoadAssessment& road) {
  TextTable table{"lll", {tr("Subject"), tr("Value"), tr("Origin")}};
  table.rows.reserve(road.assumptions.size());
  for (const Assumption& each : road.assumptions) {
    table.rows.push_back(
        {tr(each.subject), each.value.render(road.units), tr(name_of(each.origin))});
  }
  return table_html(table, "inputs") + '\n';
}

}  // namespace roadlint::core
