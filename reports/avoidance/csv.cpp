#include "reports/table/csv.h"

#include <fmt/core.h>

#include <functional>

#include "reports/avoidance/columns.h"
#include "reports/avoidance/writers.h"

namespace roadlint::core::avoidance {

std::vector<Column> columns_of(const Case& each, std::size_t obstacles) {
  const Scenario& scenario = each.scenario;
  std::vector<Column> columns;
  const auto add = [&](std::string name, const auto& value_of) {
    Column& column = columns.emplace_back(Column{std::move(name)});
    column.values.reserve(each.run.history.size());
    for (const Instant& row : each.run.history) {
      column.values.push_back(std::round(1e6 * std::invoke(value_of, row)) / 1e6 + 0.0);
    }
  };
  using Row = const Instant&;
  add("time_s", &Instant::time_s);
  add("x_m", [](Row row) { return row.pose.point.east; });
  add("y_m", [](Row row) { return row.pose.point.north; });
  add("heading_deg", [](Row row) { return to_degrees(row.pose.heading); });
  add("distance_m", [&](Row row) { return scenario.track->distance_m(row.ahead_m); });
  add("ahead_m", &Instant::ahead_m);
  add("lateral_position_m", &Instant::lateral_m);
  add("speed_kmh", [](Row row) { return Speed::from_ms(row.speed_ms).kmh(); });
  add("deceleration_ms2", &Instant::deceleration_ms2);
  add("accel_long_ms2", [](Row row) { return -row.deceleration_ms2; });
  add("accel_lat_ms2", &Instant::lateral_ms2);
  add("steering_angle_deg", [](Row row) { return to_degrees(row.steering_rad); });
  add("ttc_s", &Instant::ttc_s);
  add("potential_along", &Instant::potential_x);
  add("potential_across", &Instant::potential_y);
  add("zone_gap_m", &Instant::zone_gap_m);
  add("centre_line_gap_m", &Instant::centre_line_gap_m);
  add("body_gap_m", &Instant::body_gap_m);
  for (std::size_t i = 0; i < obstacles; ++i) {
    const auto place = [&](Row row) {
      return i < scenario.obstacles.size() && row.time_s >= scenario.obstacles[i].appears_s
                 ? scenario.obstacles[i].place(row.time_s)
                 : Point{NAN, NAN};
    };
    add(fmt::format("obstacle{}_ahead_m", i + 1), [&](Row row) { return place(row).east; });
    add(fmt::format("obstacle{}_left_m", i + 1), [&](Row row) { return place(row).north; });
  }
  return columns;
}

std::string write_csv(const Study& study) {
  std::size_t obstacles = 0;
  for (const Case& each : study.cases) {
    obstacles = std::max(obstacles, each.scenario.obstacles.size());
  }
  CsvWriter csv;
  for (std::size_t run = 0; run < study.cases.size(); ++run) {
    const Case& each = study.cases[run];
    const std::vector<Column> columns = columns_of(each, obstacles);
    if (run == 0) {
      for (const Column& column : columns) {
        csv.text(column.name);
      }
      csv.text("run").text("outcome").end_row();
    }
    for (std::size_t row = 0; row < each.run.history.size(); ++row) {
      for (const Column& column : columns) {
        csv.number(column.values[row]);
      }
      csv.number(static_cast<double>(run + 1)).text(name_of(each.run.outcome)).end_row();
    }
  }
  return csv.take();
}

}  // namespace roadlint::core::avoidance
