#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "checks/avoidance/scenario.h"

namespace roadlint::core::avoidance {

/// What a driver knows of the vehicle.
struct Situation {
  double time_s = 0;
  /// Decides what has appeared or begun. It is the same for all stages of one step.
  double clock_s = 0;
  Point place;     ///< ahead and lateral
  Point velocity;  ///< likewise
  double speed_ms = 0;
  /// What the damping acts on: the lateral speed, or under 50 km/h what it would be at that speed.
  /// A slow car that points at the edge must be straightened too.
  double drift_ms = 0;
};

/// The right-hand sides of a driver's two equations.
struct Demand {
  double deceleration_ms2 = 0;
  double steering_rad = 0;  ///< at the wheel, on top of what the bend takes
  double potential_x = NAN;
  double potential_y = NAN;
};

class Driver {
 public:
  /// It refers to the scenario.
  static std::unique_ptr<const Driver> of(const Scenario& scenario);

  Driver() = default;
  Driver(const Driver&) = delete;
  Driver& operator=(const Driver&) = delete;
  virtual ~Driver() = default;

  virtual Demand demand(const Situation& now) const = 0;

  double brake_lag_s = 0;
  double steering_lag_s = 0;
  /// How long after an obstacle appears the demand jumps.
  std::vector<double> delays_s;
};

std::unique_ptr<const Driver> reaction_driver(const Scenario& scenario);
std::unique_ptr<const Driver> potential_driver(const Scenario& scenario);

/// The paper's equation 1, between the bodies. Nothing unless the vehicle is closing from behind.
std::optional<double> time_to_collision(const Obstacle& obstacle, double vehicle_length_m,
                                        const Situation& now);

/// 0 up to 0, 1 from 1 on, and smooth between.
inline double eased(double share) {
  share = std::clamp(share, 0.0, 1.0);
  return share * share * (3 - 2 * share);
}

/// How a driver of either of the paper's models sees one obstacle. The weights run from 0 to 1, so
/// that nothing jumps as it comes into play or drops out.
struct Encounter {
  Encounter(const Scenario& scenario, const Obstacle& obstacle, double time_s, Point vehicle);

  /// That the zones overlap across the road by this much, and the obstacle is still ahead.
  double in_the_way(double overlap_m) const;

  Point place;
  Point apart;       ///< from the vehicle
  Point reach;       ///< how far apart the centres are when the zones touch, along and across
  double unpassed;   ///< fades once the zones have cleared each other
  double pass_left;  ///< the driver passes where there is more room
};

}  // namespace roadlint::core::avoidance
