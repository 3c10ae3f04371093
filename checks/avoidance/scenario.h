#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "checks/avoidance/coefficients.h"
#include "checks/avoidance/outline.h"
#include "checks/avoidance/track.h"

namespace roadlint::core::avoidance {

/// The paper's two drivers, and the two manoeuvres of the sweep.
enum class Model : std::uint8_t { reaction, potential, brake, swerve };

/// Also the name of its coefficients.
std::string_view name_of(Model model);

/// It keeps its heading along the road, and moves in the road's coordinates.
struct Obstacle {
  std::string name;
  Outline body;
  Outline zone;
  double ahead_m = 0;  ///< of its centre when it appears, from the vehicle's centre at the start
  double lateral_m = 0;
  double along_ms = 0;
  double across_ms = 0;
  double appears_s = 0;  ///< before this it is not there
  double stops_s = INFINITY;

  /// Ahead and lateral, as east and north.
  Point place(double time_s) const {
    return Point{ahead_m, lateral_m} +
           (std::clamp(time_s, appears_s, stops_s) - appears_s) * Point{along_ms, across_ms};
  }
  Point velocity(double time_s) const {
    return time_s < stops_s ? Point{along_ms, across_ms} : Point{};
  }
};

/// The longest that a run lasts.
inline constexpr double longest_run_s = 60;

struct Scenario {
  std::shared_ptr<const Track> track;
  Coefficients vehicle;
  Outline zone;
  double speed_ms = 0;
  double lateral_m = 0;
  Model model = Model::reaction;
  Coefficients driver;
  std::vector<Obstacle> obstacles;
  double step_s = 0.01;
  std::optional<double> duration_s;  ///< without one, until the outcome is settled

  Outline body() const { return {Form::rectangle, vehicle["length_m"], vehicle["width_m"]}; }
};

}  // namespace roadlint::core::avoidance
