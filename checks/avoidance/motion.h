#pragma once

#include <array>

#include "checks/avoidance/driver.h"

namespace roadlint::core::avoidance {

/// The vehicle at one time. Signs are positive to the left.
struct Moment {
  Situation situation;
  Demand demand;
  double heading = 0;  ///< from that of the road
  double deceleration_ms2 = 0;
  double lateral_ms2 = 0;
  double steering_rad = 0;  ///< at the wheel
  bool sliding = false;     ///< the tyres give less turning than the wheel asks for
};

/// A single-track vehicle under its driver, integrated by the classical Runge-Kutta method. It
/// knows nothing of collisions, and refers to the scenario.
class Motion {
 public:
  explicit Motion(const Scenario& scenario);

  const Moment& now() const { return now_; }
  bool stopped() const { return now_.situation.speed_ms == 0; }
  /// One step towards `time_s`. It ends early where the driver's demand jumps, or at a stop.
  void step_towards(double time_s);

 private:
  enum : std::uint8_t { ahead, lateral, heading, speed, turn, brake, wheel, size };
  using State = std::array<double, size>;

  State rates(const State& state, double time_s, double clock_s, Moment& moment) const;
  double next_jump_s() const;
  void settle();

  const Track& track_;
  std::unique_ptr<const Driver> driver_;
  double friction_;
  double wheelbase_m_;
  double ratio_;
  double understeer_;  ///< rad per m/s²
  double lock_rad_;    ///< at the steering wheel
  double turn_lag_s_;
  double brake_lag_s_;
  double wheel_lag_s_;
  double longest_step_s_;
  std::vector<double> jumps_s_;
  double time_s_ = 0;
  State state_{};
  State rates_{};
  Moment now_;
};

}  // namespace roadlint::core::avoidance
