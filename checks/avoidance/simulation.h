#pragma once

#include <optional>
#include <vector>

#include "checks/avoidance/scenario.h"

namespace roadlint::core::avoidance {

/// From least to most serious. A run has the most serious of those that apply.
enum class Outcome : std::uint8_t {
  passed,
  stopped,
  unresolved,  ///< the time ran out with an obstacle still ahead
  zone_violated,
  left_road,
  collision,
};

std::string_view name_of(Outcome outcome);

/// One row of a history. What does not apply is NaN. Gaps and TTC are the least of any obstacle.
struct Instant {
  double time_s = 0;
  double ahead_m = 0;
  double lateral_m = 0;
  Pose pose;
  double speed_ms = 0;
  double deceleration_ms2 = 0;
  double lateral_ms2 = 0;
  double steering_rad = 0;
  double ttc_s = NAN;
  double potential_x = NAN;
  double potential_y = NAN;
  double zone_gap_m = NAN;
  double centre_line_gap_m = NAN;
  double body_gap_m = NAN;
};

struct Incident {
  double time_s = 0;
  double ahead_m = 0;
  double speed_ms = 0;
  double closing_ms = 0;  ///< relative to the obstacle
  std::optional<std::size_t> obstacle;
};

struct Run {
  Outcome outcome = Outcome::passed;
  std::vector<Instant> history;  ///< at every step, and at the end
  std::optional<Incident> violation;
  std::optional<Incident> departure;
  std::optional<Incident> collision;
  std::optional<Incident> stop;
  bool slid = false;  ///< friction limited the turning
  bool left_lane = false;
};

/// It ends at a collision, or when a corner of the body leaves the pavement.
Run simulate(const Scenario& scenario);

/// On the map.
Pose pose_of(const Scenario& scenario, const Obstacle& obstacle, double time_s);

/// Whether the body starts on the pavement.
bool starts_on_road(const Scenario& scenario);

}  // namespace roadlint::core::avoidance
