#include "checks/avoidance/motion.h"

namespace roadlint::core::avoidance {
namespace {

constexpr double instant_s = 1e-9;
constexpr double at_rest_ms = 0.01;
/// More than any tyre gives. It keeps a diverging potential from winding up the brake's lag.
constexpr double hardest_braking_ms2 = 2 * gravity_ms2;

/// A lag under a millisecond is none, or it would need steps as short.
double felt(double lag_s) {
  return lag_s < 1e-3 ? 0 : lag_s;
}

/// A first-order lag: what comes out now, and in `rate` how its state changes.
double lagged(double wanted, double held, double lag_s, double& rate) {
  rate = lag_s > 0 ? (wanted - held) / lag_s : 0;
  return lag_s > 0 ? held : wanted;
}

}  // namespace

Motion::Motion(const Scenario& scenario)
    : track_(*scenario.track),
      driver_(Driver::of(scenario)),
      friction_(scenario.vehicle["friction"]),
      wheelbase_m_(scenario.vehicle["wheelbase_m"]),
      ratio_(scenario.vehicle["steering_ratio"]),
      understeer_(from_degrees(scenario.vehicle["understeer_deg_per_g"]) / gravity_ms2),
      lock_rad_(ratio_ * from_degrees(scenario.vehicle["lock_deg"])),
      turn_lag_s_(felt(scenario.vehicle["lag_s"])),
      brake_lag_s_(felt(driver_->brake_lag_s)),
      wheel_lag_s_(felt(driver_->steering_lag_s)),
      longest_step_s_(scenario.step_s) {
  for (const double lag_s : {turn_lag_s_, brake_lag_s_, wheel_lag_s_}) {
    longest_step_s_ = lag_s > 0 ? std::min(longest_step_s_, lag_s) : longest_step_s_;
  }
  for (const Obstacle& obstacle : scenario.obstacles) {
    jumps_s_.insert(jumps_s_.end(), {obstacle.appears_s, obstacle.stops_s});
    for (const double delay_s : driver_->delays_s) {
      jumps_s_.push_back(obstacle.appears_s + delay_s);
    }
  }
  std::ranges::sort(jumps_s_);
  state_[lateral] = scenario.lateral_m;
  state_[speed] = scenario.speed_ms;
  settle();
}

// The driver knows the road, and steers for its curvature without delay. The avoidance comes on
// top. Turning has first call on the friction, as under anti-lock brakes, and braking gets the
// rest.
Motion::State Motion::rates(const State& state, double time_s, double clock_s,
                            Moment& moment) const {
  const Patch patch = track_.patch(state[ahead]);
  const Point course = unit_vector(state[heading]);
  const double v = state[speed];
  const double square = std::max(v * v, 1e-12);
  const double stretch = 1 / std::max(1 - state[lateral] * patch.curvature, 0.1);
  State rate{v * course.east * stretch, v * course.north};
  moment.situation = {time_s,
                      clock_s,
                      {state[ahead], state[lateral]},
                      {rate[ahead], rate[lateral]},
                      v,
                      std::max(v, Speed::from_kmh(50).ms()) * course.north};
  moment.demand = driver_->demand(moment.situation);
  moment.heading = state[heading];

  const double bank = patch.bank * course.east + patch.grade * course.north;
  const double uphill_ms2 = gravity_ms2 * (patch.grade * course.east - patch.bank * course.north);
  const double following = patch.curvature * course.east * stretch;
  const double for_bend = ratio_ * (std::atan(wheelbase_m_ * following) +
                                    understeer_ * (square * following - gravity_ms2 * bank));
  const double asked = std::clamp(moment.demand.steering_rad, std::min(0.0, -lock_rad_ - for_bend),
                                  std::max(0.0, lock_rad_ - for_bend));
  const double steering = lagged(asked, state[wheel], wheel_lag_s_, rate[wheel]);
  const double tangent = std::tan(std::clamp(steering / ratio_, -1.3, 1.3));
  const double wanted = following + lagged(tangent / (wheelbase_m_ + understeer_ * square),
                                           state[turn], turn_lag_s_, rate[turn]);
  const double curvature = std::clamp(wanted, -cornering_ms2(-bank, friction_) / square,
                                      cornering_ms2(bank, friction_) / square);
  rate[heading] = v * (curvature - following);
  moment.steering_rad = for_bend + steering;
  moment.lateral_ms2 = v * v * curvature;
  moment.sliding = curvature != wanted;

  const double braking =
      lagged(std::clamp(moment.demand.deceleration_ms2, 0.0, hardest_braking_ms2), state[brake],
             brake_lag_s_, rate[brake]);
  const double spare = spare_ms2(moment.lateral_ms2, bank, friction_);
  moment.deceleration_ms2 = std::clamp(braking, uphill_ms2 - spare, uphill_ms2 + spare);
  rate[speed] = -moment.deceleration_ms2;
  return rate;
}

double Motion::next_jump_s() const {
  const auto next = std::ranges::upper_bound(jumps_s_, time_s_ + instant_s);
  return next == jumps_s_.end() ? INFINITY : *next;
}

/// A vehicle that has stopped stays as it is.
void Motion::settle() {
  const double steering_rad = now_.steering_rad;
  const bool was_stopped = time_s_ > 0 && stopped();
  rates_ = rates(state_, time_s_, time_s_ + 2 * instant_s, now_);
  if (stopped()) {
    now_.deceleration_ms2 = 0;
    now_.steering_rad = was_stopped ? steering_rad : now_.steering_rad;
  }
}

void Motion::step_towards(double time_s) {
  double end_s = std::min({time_s, next_jump_s(), time_s_ + longest_step_s_ + instant_s});
  end_s = time_s - end_s < 2 * instant_s ? time_s : end_s;
  if (!stopped()) {
    if (state_[speed] + (end_s - time_s_) * rates_[speed] < 0) {
      end_s = time_s_ - state_[speed] / rates_[speed];
    }
    const double step = end_s - time_s_;
    const auto stage = [&](const State& rate, double share) {
      State trial = state_;
      for (std::size_t i = 0; i < size; ++i) {
        trial[i] += share * step * rate[i];
      }
      Moment unused;
      return rates(trial, time_s_ + share * step, now_.situation.clock_s, unused);
    };
    const State second = stage(rates_, 0.5);
    const State third = stage(second, 0.5);
    const State fourth = stage(third, 1);
    for (std::size_t i = 0; i < size; ++i) {
      state_[i] += step * (rates_[i] + 2 * (second[i] + third[i]) + fourth[i]) / 6;
    }
    state_[speed] = state_[speed] < at_rest_ms ? 0 : state_[speed];
  }
  time_s_ = end_s;
  settle();
}

}  // namespace roadlint::core::avoidance
