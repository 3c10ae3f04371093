#include "reports/table/element_table.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "reports/table/csv.h"
#include "reports/table/element_rows.h"
#include "reports/table/xlsx.h"

namespace roadlint::core {
namespace {

constexpr double format_version = 1;

/// Every row of one alignment.
class RoadTable {
 public:
  explicit RoadTable(const Road& road) : road_(road), rows_(element_rows(road)) {
    rows_.insert(rows_.begin(),
                 {{{"roadlint element table", format_version}}, {{"alignment", road.name}}});
    add_settings();
    add_equations();
    for (const Profile& profile : road.profiles) {
      add_profile(profile);
    }
    add_superelevation();
    add_design_speeds();
    add_lane_widths();
  }

  std::vector<TableRow> take() { return std::move(rows_); }

 private:
  std::string label(std::string_view name) const { return length_label(name, road_.unit); }
  std::string speed_label(const std::string& name) const {
    return name + (road_.unit.imperial ? " [mph]" : " [km/h]");
  }
  TableCell length(std::optional<double> metres) const {
    return metres ? TableCell(table_number(*metres / road_.unit.metres)) : TableCell();
  }
  TableCell speed(Speed value) const {
    return table_number(road_.unit.imperial ? value.mph() : value.kmh());
  }

  void add(std::vector<TableCell> cells) { rows_.push_back({std::move(cells)}); }
  void add_text(const char* name, const std::string& text) {
    if (!text.empty()) {
      add({name, text});
    }
  }
  void start_block(std::vector<TableCell> title, std::vector<TableCell> header) {
    add({});
    add(std::move(title));
    rows_.push_back({std::move(header), true});
  }

  void add_settings() {
    const Pose& first = road_.plan.elements().at(0).start();
    const double azimuth = to_degrees(wrap_angle(pi / 2 - first.heading));
    add({});
    add_text("description", road_.description);
    add({label("start station"), length(road_.stationing.start_m())});
    add({label("start east"), length(first.point.east)});
    add({label("start north"), length(first.point.north)});
    add({"start azimuth [deg]", table_number(azimuth < 0 ? azimuth + 360 : azimuth)});
    add_text("class", road_.road_class.value_or(""));
    if (road_.lane_width_m) {
      add({label("lane width"), length(road_.lane_width_m)});
    }
    if (road_.speed_limit) {
      add({speed_label("speed limit"), speed(*road_.speed_limit)});
    }
    add_text("CRS name", road_.crs.name);
    if (road_.crs.epsg) {
      add({"CRS EPSG", static_cast<double>(*road_.crs.epsg)});
    }
    add_text("CRS WKT", road_.crs.wkt);
  }

  void add_equations() {
    if (!road_.stationing.equations().empty()) {
      start_block({"station equations"}, {label("distance"), label("station ahead"), "counting"});
    }
    for (const StationEquation& equation : road_.stationing.equations()) {
      add({length(equation.distance_m), length(equation.ahead_m),
           equation.increasing ? "up" : "down"});
    }
  }

  void add_profile(const Profile& profile) {
    start_block({"profile", profile.name()},
                {label("distance"), label("height"), "curve", label("length in"),
                 label("length out"), label("radius")});
    for (const ProfileVertex& vertex : profile.vertices()) {
      const bool parabola = vertex.curve == VerticalCurveKind::parabola;
      const bool circle = vertex.curve == VerticalCurveKind::circle;
      const auto size = [&](double metres, bool needed) {
        return needed || metres != 0 ? length(metres) : TableCell();
      };
      add({length(vertex.distance_m), length(vertex.height_m),
           parabola ? "parabola"
           : circle ? "circle"
                    : "none",
           size(vertex.length_in_m, parabola), size(vertex.length_out_m, parabola),
           size(vertex.radius_m, circle)});
    }
  }

  void add_superelevation() {
    if (!road_.superelevation.empty()) {
      start_block({"superelevation"},
                  {label("from"), label("to"), "fall to left [%]", label("runout start"),
                   label("runoff start"), label("full start"), label("full end"),
                   label("runoff end"), label("runout end")});
    }
    for (const SuperelevationZone& zone : road_.superelevation) {
      add({length(zone.span.start_m), length(zone.span.end_m),
           zone.bank ? TableCell(table_number(100 * *zone.bank)) : TableCell(),
           length(zone.runout_start_m), length(zone.runoff_start_m), length(zone.full_start_m),
           length(zone.full_end_m), length(zone.runoff_end_m), length(zone.runout_end_m)});
    }
  }

  void add_design_speeds() {
    if (!road_.design_speeds.empty()) {
      start_block({"design speeds"}, {label("distance"), speed_label("speed")});
    }
    for (const SpeedChange& change : road_.design_speeds) {
      add({length(change.distance_m), speed(change.speed)});
    }
  }

  void add_lane_widths() {
    if (!road_.lane_widths.empty()) {
      start_block({"lane widths"}, {label("from"), label("to"), label("width")});
    }
    for (const LaneWidthZone& zone : road_.lane_widths) {
      add({length(zone.span.start_m), length(zone.span.end_m), length(zone.width_m)});
    }
  }

  const Road& road_;
  std::vector<TableRow> rows_;
};

/// 1.015 could be taken for a thousand and fifteen; 1.0150 cannot.
bool looks_like_thousands(double value) {
  return std::abs(value) >= 1 && std::abs(value) < 1000 &&
         std::round(value * 1000) / 1000 == value && std::round(value * 100) / 100 != value;
}

void write_cell(CsvWriter& csv, const TableCell& cell) {
  const auto* number = std::get_if<double>(&cell);
  if (const auto* text = std::get_if<std::string>(&cell)) {
    csv.text(*text);
  } else if (number == nullptr) {
    csv.blank();
  } else if (looks_like_thousands(*number)) {
    csv.number(*number, 4);
  } else {
    csv.number(*number);
  }
}

}  // namespace

std::string write_element_table_csv(const std::vector<Road>& roads) {
  CsvWriter csv;
  for (const Road& road : roads) {
    if (&road != &roads.front()) {
      csv.end_row();
    }
    for (const TableRow& row : RoadTable(road).take()) {
      for (const TableCell& cell : row.cells) {
        write_cell(csv, cell);
      }
      csv.end_row();
    }
  }
  return marked_for_excel(csv.take());
}

std::string write_element_table_xlsx(const std::vector<Road>& roads) {
  std::vector<TableSheet> sheets;
  sheets.reserve(roads.size());
  for (const Road& road : roads) {
    sheets.push_back({road.name, RoadTable(road).take()});
  }
  return write_xlsx(sheets);
}

}  // namespace roadlint::core
