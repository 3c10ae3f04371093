#include "reports/html/tables.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "reports/chart/axis.h"
#include "reports/chart/verdicts.h"
#include "reports/crash_table.h"
#include "reports/svg/markup.h"
#include "reports/wording.h"

namespace roadlint::core {
namespace {

std::string curve_row(const RoadAssessment& road, std::size_t index) {
  const Curve& curve = road.layout.curves[index];
  const CurveFigures& figures = road.curves[index];
  const auto speed_text = [&](Speed value) {
    return number_text(shown_value(value.kmh(), Measure::speed, road.units), 0);
  };
  const std::string v85 = road.v85_by_direction && !road.one_way
                              ? fmt::format("{}&nbsp;→ {}&nbsp;←", speed_text(figures.v85_forward),
                                            speed_text(figures.v85_reverse))
                              : speed_text(figures.v85);
  std::string ssc = ssc_text(road, figures.ssc);
  if (figures.ssc < road.ssc_advice_below && !figures.outside_model) {
    const bool fails = figures.ssc < road.ssc_fail_below;
    ssc = badge_html(fails ? (road.existing ? "deviation" : "fail") : "advice", ssc);
  }
  std::string radius = number_text(
      shown_value(std::abs(curve.radius_m), Measure::length, road.units), road.road->fit ? 0 : 1);
  if (const std::optional<Interval> interval = radius_interval(*road.road, road.layout, curve)) {
    radius +=
        fmt::format("<br><small>{}</small>",
                    interval_text(*interval, 1 / shown_value(1, Measure::length, road.units)));
  }
  return fmt::format(
      "<tr><td>{}<td>{}<td>{}{}<td>{}<td class=n>{}<td class=n>{}<td class=n>{}<td class=n>{}{}"
      "<td class=n>{}<td>{}<td class=n>{}\n",
      index + 1, span_text(*road.road, curve.span, station_decimals(road)), tr(name_of(curve.kind)),
      curve.reverse ? ", " + tr_as("curve kind", "reverse") : "",
      curve.radius_m > 0 ? tr_as("hand", "left") : tr_as("hand", "right"), radius,
      number_text(curve.ccr_gon_km(), 0),
      figures.design_speed ? speed_text(*figures.design_speed) : "–",
      figures.outside_model ? "* " : "", v85, number_text(100 * figures.superelevation, 1),
      tr(name_of(figures.superelevation_origin)), ssc);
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
  for (std::size_t i = 0; i < road.curves.size(); ++i) {
    html += curve_row(road, i);
  }
  html += "</table></div>\n<p class=\"note\">" +
          tr("R: smallest radius. CCRs: curvature change rate. V85: "
             "predicted speed that 85% of drivers stay under. e: superelevation, negative when "
             "adverse. "
             "ssc: the speed at which a car would slide, over V85.");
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
  const auto cells = [](std::string_view tag, const std::vector<std::string>& row) {
    std::string html = "<tr>";
    for (std::size_t i = 0; i < row.size(); ++i) {
      html += fmt::format("<{}{}>{}", tag, i < 2 ? "" : " class=n", escaped(row[i]));
    }
    return html + "\n";
  };
  std::string html =
      fmt::format("<h3>{}</h3>\n<p>{}</p>\n<div class=\"wide long\"><table><thead>{}<tbody>\n",
                  escaped(text.title), escaped(text.summary), cells("th", text.header));
  for (const std::vector<std::string>& row : text.rows) {
    html += cells("td", row);
  }
  return html + "</table></div>\n<p class=\"note\">" + escaped(text.notes) + "</p>\n";
}

std::string assumptions_html(const RoadAssessment& road) {
  std::string html = fmt::format("<table class=\"inputs\"><thead><tr><th>{}<th>{}<th>{}<tbody>\n",
                                 tr("Subject"), tr("Value"), tr("Origin"));
  for (const Assumption& assumption : road.assumptions) {
    html +=
        fmt::format("<tr><td>{}<td>{}<td>{}\n", escaped(tr(assumption.subject)),
                    escaped(assumption.value.render(road.units)), tr(name_of(assumption.origin)));
  }
  return html + "</table>\n";
}

}  // namespace roadlint::core
