#include <fmt/format.h>

#include "reports/field/writers.h"
#include "reports/gis/layers.h"
#include "reports/gis/qgis_style.h"

namespace roadlint::core::field {
namespace {

DataCell percentile_cell(const Percentile& figure) {
  return figure.count > 0 ? number_cell(figure.best(), 2) : DataCell();
}

DataRow driven_curve_row(const Comparison& comparison, const CurveSummary& summary,
                         std::size_t rank) {
  const RoadAssessment& road = comparison.road_of(summary.key);
  const Curve& curve = comparison.curve_of(summary.key);
  const CurveFigures& predicted = road.curves[summary.key.curve];
  const Stationing& stations = road.road->stationing;
  std::vector<std::string> concerns;
  concerns.reserve(summary.concerns.size());
  for (const Text& concern : summary.concerns) {
    concerns.push_back(concern.render(UnitSystem::metric));
  }
  const auto if_judged = [&](const DataCell& cell) {
    return summary.passes > 0 ? cell : DataCell();
  };
  return {{if_judged(count_cell(rank)),
           road.road->name,
           count_cell(summary.key.curve + 1),
           std::string(name_of(summary.key.direction)),
           std::string(comparison.turns_left(summary.key) ? "left" : "right"),
           DataStation{stations.station_at(curve.span.start_m), road.road->unit},
           DataStation{stations.station_back_at(curve.span.end_m), road.road->unit},
           number_cell(curve.span.start_m, 2),
           number_cell(curve.span.end_m, 2),
           number_cell(curve.radius_m, 2),
           count_cell(summary.passes),
           count_cell(summary.left_out),
           percentile_cell(summary.speed_kmh),
           number_cell(predicted.v85_towards(summary.key.direction).kmh(), 1),
           predicted.outside_model,
           predicted.design_speed ? number_cell(predicted.design_speed->kmh(), 1) : DataCell(),
           percentile_cell(summary.ssc),
           count_cell(summary.trajectories.total),
           count_cell(summary.trajectories.groups[2]),
           if_judged(number_cell(summary.severity, 2)),
           if_judged(count_cell(concerns.size())),
           fmt::format("{}", fmt::join(concerns, "; "))},
          road.road.get(),
          curve.span};
}

DataTable driven_curves(const Comparison& comparison) {
  using enum DataType;
  const LanguageScope english(Language::english);
  DataTable table{.key = "curves",
                  .columns = {{"rank", "", whole},
                              {"alignment"},
                              {"curve", "", whole},
                              {"direction"},
                              {"hand"},
                              {"start_station"},
                              {"end_station"},
                              {"start_m", "", number},
                              {"end_m", "", number},
                              {"radius_m", "", number},
                              {"passes", "", whole},
                              {"left_out", "", whole},
                              {"v85_kmh", "", number},
                              {"predicted_v85_kmh", "", number},
                              {"outside_model", "", flag},
                              {"design_speed_kmh", "", number},
                              {"ssc15", "", number},
                              {"trajectories", "", whole},
                              {"trajectories_g3", "", whole},
                              {"severity", "", number},
                              {"concern_count", "", whole},
                              {"concerns"}}};
  table.rows.reserve(comparison.curves.size());
  for (const CurveSummary& curve : comparison.curves) {
    table.rows.push_back(driven_curve_row(comparison, curve, table.rows.size() + 1));
  }
  return table;
}

/// Of the two directions of a curve, the one of more concern is drawn in front.
std::string concern_style() {
  return line_style(
      {{.filter = "\"concern_count\" > 1",
        .label = tr("several concerns"),
        .rgb = pen_of(Ink::fail).rgb,
        .width_mm = 1.8,
        .marked = true},
       {"\"concern_count\" = 1", tr("one concern"), pen_of(Ink::advice).rgb, 1.3},
       {"\"concern_count\" = 0", tr("no concern"), pen_of(Ink::pass).rgb, 0.8},
       {"\"concern_count\" IS NULL", tr("not judged: every pass is partial or has a stop"),
        pen_of(Ink::skipped).rgb, 0.8, true}});
}

}  // namespace

std::string write_geopackage(const Comparison& comparison) {
  DataTable alignments{.key = "alignments", .columns = {{"alignment"}}};
  alignments.rows.reserve(comparison.assessment->roads.size());
  for (const RoadAssessment& each : comparison.assessment->roads) {
    alignments.rows.push_back({{each.road->name}, each.road.get(), {0, each.road->plan.length()}});
  }
  return write_layers_geopackage(
      {{std::move(alignments), line_style({{"", tr("Alignment"), pen_of(Ink::frame).rgb, 0.3}})},
       {driven_curves(comparison), concern_style()}});
}

std::string write_geojson(const Comparison& comparison) {
  return write_layers_geojson({{driven_curves(comparison)}});
}

}  // namespace roadlint::core::field
