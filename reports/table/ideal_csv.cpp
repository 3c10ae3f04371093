#include "reports/table/ideal_csv.h"

#include "reports/table/csv.h"

namespace roadlint::core {

std::string write_ideal_csv(const Assessment& assessment, Direction direction, double step_m) {
  CsvWriter csv;
  for (const char* header :
       {"distance_m", "curvature_per_m", "speed_kmh", "accel_long_ms2", "accel_lat_ms2",
        "steering_angle_deg", "steering_speed_deg_s", "steering_jump_deg", "time_s", "station_m"}) {
    csv.text(header);
  }
  // With one alignment the table is all numbers, which more tools load without being told.
  const bool named = assessment.roads.size() > 1;
  if (named) {
    csv.text("alignment");
  }
  csv.end_row();
  const double sense = direction == Direction::reverse ? -1 : 1;
  for (const RoadAssessment& road : assessment.roads) {
    const IdealDriver driver(road.road->plan, road.ideal, direction);
    const std::vector<SteeringJump> jumps = driver.jumps();
    auto jump = jumps.begin();
    for (const auto& [time_s, state] : timed(driver.sample(step_m))) {
      double jumped_deg = 0;
      for (; jump != jumps.end() && sense * (jump->distance_m - state.distance_m) < 1e-7; ++jump) {
        jumped_deg += jump->angle_deg;
      }
      csv.number(state.distance_m, 4)
          .number(state.curvature_per_m, 10)
          .number(state.speed.kmh(), 5);
      csv.number(state.accel_long_ms2, 6).number(state.accel_lat_ms2, 6);
      csv.number(state.steering_angle_deg, 6).number(state.steering_speed_deg_s, 6);
      csv.number(jumped_deg, 6).number(time_s, 4);
      csv.number(road.road->stationing.station_at(state.distance_m), 4);
      if (named) {
        csv.text(road.road->name);
      }
      csv.end_row();
    }
  }
  return marked_for_excel(csv.take());
}

}  // namespace roadlint::core
