
#include <cmath>
#include "checks/driving/indicators.h"
#include "reports/field/columns.h"
#include "reports/finding_text.h"
#include "reports/road_text.h"
#include "reports/terminal/lines.h"
#include "reports/terminal/terminal.h"
#include "reports/wording.h"

namespace roadlint::core {
namespace {

void put_indicators(const RoadAssessment& road, std::span<const field::Column> columns,
                    Page& page) {
  std::vector<Line> rows{header_line({tr("Curve"), "", tr("From"), "R"})};
  for (const field::Column& column : columns) {
    rows[0].emplace_back(tr(column.header), Tint::bold);
  }
  for (std::size_t i = 0; i < road.curves.size(); ++i) {
    const Curve& curve = road.layout.curves[i];
    for (const Direction direction : {Direction::forward, Direction::reverse}) {
      if (direction == Direction::reverse && road.one_way) {
        continue;
      }
      Line& row = rows.emplace_back(Line{std::to_string(i + 1), arrow_of(direction),
                                         station_text(*road.road, curve.span.start_m),
                                         format(metres(std::abs(curve.radius_m)), road.units)});
      const std::vector<Indicator> all = ideal_indicators(road, road.ideal, curve, direction);
      for (const field::Column& column : columns) {
        row.emplace_back(field::cell_of(all, column, road.units));
      }
    }
  }
  page.line();
  page.table(rows, std::string(rows[0].size(), 'r'));
}

void put_road(const RoadAssessment& road, Page& page) {
  page.line({{road_name(road) + ":", Tint::bold},
             tr("the ideal driver on {}; speeds in {}", counted(road.curves.size(), "curve"),
                unit_symbol(Measure::speed, road.units))});
  std::vector<Line> basis;
  for (const Assumption& assumption : road.assumptions) {
    if (assumption.ideal_only || assumption.prominent) {
      basis.push_back({tr(assumption.subject), value_with_origin(assumption, road.units)});
    }
  }
  page.table(basis, "ll");
  if (!road.curves.empty()) {
    put_indicators(road, field::steering_columns(), page);
    put_indicators(road, field::pace_columns(), page);
  }
  page.line();
  for (const SteeringJump& jump :
       IdealDriver(road.road->plan, road.ideal, Direction::forward).jumps()) {
    page.line({tr(
        jump.angle_deg > 0
            ? "At {} curvature jumps: going forward, the wheel must turn {:.1f}° left at once."
            : "At {} curvature jumps: going forward, the wheel must turn {:.1f}° right at once.",
        station_text(*road.road, jump.distance_m), std::abs(jump.angle_deg))});
  }
}

}  // namespace

std::string write_ideal_text(const Assessment& assessment, TerminalStyle style) {
  Page page(style);
  for (const RoadAssessment& road : assessment.roads) {
    put_road(road, page);
  }
  page.paragraph(
      {tr("SA and SS are the largest angle and speed of the steering wheel. A dash: the curve has "
          "no such element, or SS is unbounded. For the values along the road, add -o ideal.csv."),
       Tint::dim});
  return page.take();
}

}  // namespace roadlint::core
