// Jurecki and Stańczyk (2023), equations 1 to 3.
#include "checks/avoidance/driver.h"

namespace roadlint::core::avoidance {
namespace {

/// Bounds 1/TTC.
constexpr double least_ttc_s = 0.05;
/// How far ahead the path of a moving obstacle is foreseen.
constexpr double foresight_s = 5;

class ReactionDriver : public Driver {
 public:
  explicit ReactionDriver(const Scenario& scenario)
      : scenario_(scenario),
        length_m_(scenario.vehicle["length_m"]),
        brt_s_(scenario.driver["brt_s"]),
        srt_s_(scenario.driver["srt_s"]),
        w2_(scenario.driver["W2"]),
        w3_(scenario.driver["W3"]),
        w5_(scenario.driver["W5"]),
        damping_(scenario.driver["damping"]),
        reserve_m_(scenario.driver["reserve_m"]) {
    brake_lag_s = scenario.driver["W1"];
    steering_lag_s = scenario.driver["W4"];
    delays_s = {brt_s_, srt_s_};
  }

  Demand demand(const Situation& now) const override {
    const double home_m = scenario_.lateral_m;
    double deceleration = 0;
    double left_m = 0;
    double right_m = 0;
    for (const Obstacle& obstacle : scenario_.obstacles) {
      const Encounter seen(scenario_, obstacle, now.time_s, now.place);
      if (now.clock_s >= obstacle.appears_s + brt_s_) {
        deceleration = std::max(deceleration, braking_for(obstacle, seen, now));
      }
      if (now.clock_s >= obstacle.appears_s + srt_s_) {
        const double clear_m = seen.reach.north + reserve_m_;
        const double off_m = seen.place.north - home_m;
        left_m = std::max(left_m, seen.unpassed * seen.pass_left * (clear_m + off_m));
        right_m = std::max(right_m, seen.unpassed * (1 - seen.pass_left) * (clear_m - off_m));
      }
    }
    // y_lat: where the vehicle's centre has to be, as far as the road has room for its zone.
    const Edges edges = scenario_.track->edges(now.place.east);
    const double half_m = scenario_.zone.width_m / 2;
    const double target_m =
        std::clamp(home_m + left_m - right_m, std::min(home_m, edges.right_m + half_m),
                   std::max(home_m, edges.left_m - half_m));
    return {deceleration, w5_ * (target_m - now.place.north) - damping_ * now.drift_ms};
  }

 private:
  double braking_for(const Obstacle& obstacle, const Encounter& seen, const Situation& now) const {
    const std::optional<double> ttc_s = time_to_collision(obstacle, length_m_, now);
    if (!ttc_s) {
      return 0;
    }
    const double walk_m = obstacle.velocity(now.clock_s).north * std::min(*ttc_s, foresight_s);
    const double nearest_m = std::clamp(0.0, seen.apart.north + std::min(walk_m, 0.0),
                                        seen.apart.north + std::max(walk_m, 0.0));
    const double overlap_m = std::max(0.0, seen.reach.north - std::abs(seen.apart.north));
    return seen.in_the_way(seen.reach.north - std::abs(nearest_m)) *
           (w2_ * overlap_m + w3_ / std::max(*ttc_s, least_ttc_s));
  }

  const Scenario& scenario_;
  double length_m_;
  double brt_s_;
  double srt_s_;
  double w2_;
  double w3_;
  double w5_;
  double damping_;
  double reserve_m_;
};

}  // namespace

std::unique_ptr<const Driver> reaction_driver(const Scenario& scenario) {
  return std::make_unique<ReactionDriver>(scenario);
}

}  // namespace roadlint::core::avoidance
