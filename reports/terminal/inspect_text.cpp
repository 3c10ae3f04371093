#include <fmt/core.h>

#include "geometry/diagnostics.h"
#include "reports/terminal/lines.h"
#include "reports/terminal/terminal.h"
#include "reports/wording.h"

namespace roadlint::core {
namespace {

std::string in_file_units(const Road& road, double metres_value) {
  return fmt::format("{:.3f}", metres_value / road.unit.metres);
}

std::string radius_text(const Road& road, double curvature) {
  return curvature == 0
             ? tr("straight")
             : tr(curvature > 0 ? "{} L" : "{} R", in_file_units(road, 1 / std::abs(curvature)));
}

std::string interval_of(const Road& road, std::size_t index) {
  if (!road.fit || !road.fit->bounds[index]) {
    return "";
  }
  const ElementBounds& bounds = *road.fit->bounds[index];
  const char* symbol = bounds.radius_m ? "R " : (bounds.a_m ? "A " : "L ");
  return symbol + interval_text(bounds.radius_m.value_or(bounds.a_m.value_or(bounds.length_m)),
                                road.unit.metres);
}

Line element_row(const Road& road, std::size_t index) {
  const Element& element = road.plan.elements()[index];
  std::string radius =
      element.kind() == ElementKind::tangent ? "" : radius_text(road, element.start_curvature());
  if (is_spiral(element.kind())) {
    radius = tr("{} to {}", radius, radius_text(road, element.end_curvature()));
  }
  const std::optional<double> parameter = element.clothoid_parameter();
  return {std::to_string(index + 1),
          tr(name_of(element.kind())),
          station_text(road, road.plan.span_of(index).start_m, 3),
          in_file_units(road, element.length()),
          radius,
          parameter ? in_file_units(road, *parameter) : "",
          in_file_units(road, element.start().point.east),
          in_file_units(road, element.start().point.north),
          interval_of(road, index)};
}

std::string crs_text(const Crs& crs) {
  if (crs.epsg) {
    return fmt::format("EPSG:{} {}", *crs.epsg, crs.name);
  }
  return crs.name.empty() ? tr(crs.wkt.empty() ? "none stated" : "given as WKT") : crs.name;
}

void add_attributes(const Road& road, std::vector<Line>& rows) {
  const UnitSystem units = road.unit.imperial ? UnitSystem::us : UnitSystem::metric;
  for (const StationEquation& equation : road.stationing.equations()) {
    rows.push_back(
        {tr("Equation"), tr("{} back = {} ahead{}", end_station_text(road, equation.distance_m, 3),
                            format_station(equation.ahead_m, road.unit, 3),
                            equation.increasing ? "" : tr(", decreasing"))});
  }
  for (const Profile& profile : road.profiles) {
    rows.push_back(
        {tr("Profile"), tr("{}: {} vertices, {} to {}{}", profile.name(), profile.vertices().size(),
                           station_text(road, profile.span().start_m),
                           end_station_text(road, profile.span().end_m),
                           &profile == road.profiles.data() ? "" : tr(" (not in use)"))});
  }
  for (const SuperelevationZone& zone : road.superelevation) {
    const Span full = zone.full_span();
    const std::string bank =
        zone.bank ? tr(*zone.bank > 0 ? "{} down to the left" : "{} down to the right",
                       format(percent(std::abs(*zone.bank)), units))
                  : tr_as("superelevation", "unknown");
    rows.push_back({tr("Superelevation"), tr("{}, {} to {}", bank, station_text(road, full.start_m),
                                             end_station_text(road, full.end_m))});
  }
  for (const SpeedChange& change : road.design_speeds) {
    rows.push_back({tr("Design speed"), tr("{} from {}", format(speed(change.speed), units),
                                           station_text(road, change.distance_m))});
  }
  if (road.fit) {
    rows.push_back(
        {tr("Recovered"),
         tr("from {} with noise of {}; residual {} rms, {} at most; {}",
            counted(road.fit->residuals.size(), "point"), format(metres(road.fit->noise_m), units),
            format(metres(road.fit->rms_m()), units), format(metres(road.fit->largest_m()), units),
            counted(road.fit->outliers(), "outlier"))});
  }
  if (road.road_class) {
    rows.push_back({tr("Class"), *road.road_class});
  }
  if (road.lane_width_m) {
    rows.push_back({tr("Lane width"), format(metres(*road.lane_width_m), units)});
  }
  for (const LaneWidthZone& zone : road.lane_widths) {
    rows.push_back({tr("Lane width"), tr("{}, {} to {}", format(metres(zone.width_m), units),
                                         station_text(road, zone.span.start_m),
                                         end_station_text(road, zone.span.end_m))});
  }
  if (road.speed_limit) {
    rows.push_back({tr("Speed limit"), format(speed(*road.speed_limit), units)});
  }
}

void put_road(const Road& road, Page& page) {
  page.line();
  page.line({{road.name, Tint::bold}, road.description});
  std::vector<Line> facts{
      {tr("Length"), tr("{}, {} to {}", in_file_units(road, road.plan.length()),
                        station_text(road, 0, 3), end_station_text(road, road.plan.length(), 3))},
      {tr("Unit"), tr(road.unit.name)},
      {tr("CRS"), crs_text(road.crs)},
      {tr("Curves"), std::to_string(lay_out(road.plan).curves.size())}};
  add_attributes(road, facts);
  page.table(facts, "ll");
  page.line();
  std::vector<Line> rows{
      header_line({"#", tr("Kind"), tr("Station"), tr("Length"), tr("Radius"), "A",
                   tr("Start east"), tr("Start north"), road.fit ? tr("95% interval") : ""})};
  rows.reserve(road.plan.elements().size() + 1);
  for (std::size_t i = 0; i < road.plan.elements().size(); ++i) {
    rows.push_back(element_row(road, i));
  }
  page.table(rows, "rlrrrrrrr");
}

}  // namespace

std::string write_inspect_text(const RoadFile& file, TerminalStyle style) {
  Page page(style);
  page.line({{file.path + ":", Tint::bold},
             fmt::format("{}, {}",
                         file.application.empty()
                             ? tr_message(file.format)
                             : tr("{} from {}", tr_message(file.format), file.application),
                         counted(file.roads.size(), "alignment"))});
  for (const Road& road : file.roads) {
    put_road(road, page);
  }
  return page.take();
}

}  // namespace roadlint::core
