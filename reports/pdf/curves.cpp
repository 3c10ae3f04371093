// The speeds and stability of the curves, and the predicted crashes, in the audit report.
#include <fmt/core.h>

#include <algorithm>

#include "reports/crash_table.h"
#include "reports/pdf/cells.h"
#include "reports/pdf/chapters.h"
#include "reports/road_text.h"

namespace roadlint::core::pdf {
namespace {

Row curve_row(const RoadAssessment& road, std::size_t index) {
  const CurveText text = curve_text(road, index);
  Prose radius{{text.radius, cell_type}};
  if (!text.radius_interval.empty()) {
    radius.push_back({"\n" + text.radius_interval, note_type});
  }
  const bool low = road.curves[index].ssc < road.ssc_advice_below;
  return {{std::to_string(index + 1),
           text.stations,
           text.kind,
           text.hand,
           radius,
           text.ccr,
           text.design_speed,
           text.v85,
           text.superelevation,
           text.superelevation_origin,
           {text.ssc, low ? strong_type : cell_type}}};
}

}  // namespace

void add_curves(Flow& flow, const RoadAssessment& road, std::size_t level) {
  if (road.curves.empty()) {
    return;
  }
  const auto figure = [&](const std::string& name, std::string_view unit) {
    return Column{fmt::format("{}\n{}", name, unit), Align::right};
  };
  const std::string_view speed_unit = unit_symbol(Measure::speed, road.units);
  Table table{{{tr("Curve"), Align::right},
               {tr("Stations")},
               {tr("Kind")},
               {tr("Hand")},
               figure("R", unit_symbol(Measure::length, road.units)),
               figure("CCRs", "gon/km"),
               figure("Vp", speed_unit),
               figure("V85", speed_unit),
               figure(tr_as("superelevation", "e"), "%"),
               {tr("Origin")},
               {"ssc", Align::right}}};
  table.rows.reserve(road.curves.size());
  for (std::size_t i = 0; i < road.curves.size(); ++i) {
    table.rows.push_back(curve_row(road, i));
  }
  std::string key = tr(
      "R: smallest radius. CCRs: curvature change rate. Vp: design speed. V85: predicted speed "
      "that 85% of drivers stay under. e: superelevation, negative when adverse, and its origin. "
      "ssc: the speed at which a car would slide, over V85; in bold below {}.",
      format(ratio(road.ssc_advice_below), road.units));
  if (road.road->fit) {
    key += " " + tr("Under each recovered radius stands its 95% interval.");
  }
  if (std::ranges::any_of(road.curves, &CurveFigures::outside_model)) {
    key += " " + tr("* Outside the range of the V85 model.");
  }
  flow.heading(level, tr("Speed and stability on the curves"));
  flow.table(table);
  flow.footnote(key);
}

void add_crashes(Flow& flow, const Audit& audit, const RoadAssessment& road, std::size_t level) {
  if (!road.crashes) {
    return;
  }
  const CrashTableText text = crash_table_text(road, audit.with_passes ? SIZE_MAX : 40);
  flow.heading(level, text.title);
  flow.lead({{text.summary, body_type}});
  flow.table(plain_table(text.table));
  flow.footnote(text.notes);
}

}  // namespace roadlint::core::pdf
