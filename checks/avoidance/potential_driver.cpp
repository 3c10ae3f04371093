// Jurecki and Stańczyk (2023), equations 9 and 16 to 19.
#include "checks/avoidance/driver.h"

namespace roadlint::core::avoidance {
namespace {

class PotentialDriver : public Driver {
 public:
  explicit PotentialDriver(const Scenario& scenario)
      : scenario_(scenario),
        w1_(scenario.driver["w1"]),
        w2_(scenario.driver["w2"]),
        w3_(scenario.driver["w3"]),
        w4_(scenario.driver["w4"]),
        w5_(scenario.driver["w5"]),
        k_ox_(scenario.driver["kOx"]),
        k_oy_(scenario.driver["kOy"]),
        exponent_(scenario.driver["n"]),
        near_m_(scenario.driver["near_m"]),
        damping_(scenario.driver["damping"]),
        reaction_s_(scenario.driver["reaction_s"]),
        observation_m_(scenario.driver["observation_s"] * scenario.speed_ms),
        target_(scenario.driver["kT"] * observation_m_ * observation_m_ / 2),
        k_left_(scenario.driver["kBR"]),
        k_right_(k_left_) {
    delays_s = {reaction_s_};
    // Equation 9, once: at every step it would cancel the field of the edges. In left-hand traffic
    // it is mirrored, so that kBR belongs to the nearer edge.
    const auto [left, right] = edge_fields({0, scenario.lateral_m});
    if (scenario.track->off_side() > 0) {
      k_left_ *= right / left;
    } else {
      k_right_ *= left / right;
    }
  }

  Demand demand(const Situation& now) const override {
    constexpr double instant_s = 1e-4;
    const auto across_at = [&](double later_s) {
      return across(now.time_s + later_s, now.clock_s, now.place + later_s * now.velocity);
    };
    const double x = along(now) - target_;
    const double y = across_at(0);
    const double rate = (across_at(instant_s) - across_at(-instant_s)) / (2 * instant_s);
    // The paper has its obstacle on the right. A threat from either side brakes.
    const double side = y / std::hypot(y, (k_oy_ + std::min(k_left_, k_right_)) / 20 + 1e-300);
    return {w1_ * x + side * (w2_ * y + w3_ * rate), w4_ * y + w5_ * rate - damping_ * now.drift_ms,
            x, y};
  }

 private:
  /// 1 / (2 p^n). Nearer than `near_m_` it goes on along its tangent, and so stays finite.
  double field(double gap_m, double exponent) const {
    const double held_m = std::max(gap_m, near_m_);
    const double power = exponent == 2 ? held_m * held_m : std::pow(held_m, exponent);
    return (1 + exponent * (held_m - gap_m) / near_m_) / (2 * power);
  }

  /// Of the left and the right edge.
  std::pair<double, double> edge_fields(Point place) const {
    const Edges edges = scenario_.track->edges(place.east);
    const double half_m = scenario_.zone.width_m / 2;
    return {field(edges.left_m - place.north - half_m, 2),
            field(place.north - half_m - edges.right_m, 2)};
  }

  /// An obstacle comes into play over the farther half of the observation distance.
  double noticed(const Obstacle& obstacle, const Encounter& seen, double clock_s) const {
    return clock_s < obstacle.appears_s + reaction_s_
               ? 0
               : eased(2 - 2 * (seen.apart.east - seen.reach.east) / observation_m_);
  }

  double along(const Situation& now) const {
    double sum = 0;
    for (const Obstacle& obstacle : scenario_.obstacles) {
      const Encounter seen(scenario_, obstacle, now.time_s, now.place);
      const double weight = noticed(obstacle, seen, now.clock_s) *
                            seen.in_the_way(seen.reach.north - std::abs(seen.apart.north));
      if (weight > 0) {
        const double gap_m = centre_line_gap({scenario_.zone, {}}, {obstacle.zone, {seen.apart}});
        sum += weight * k_ox_ * field(gap_m, exponent_);
      }
    }
    return sum;
  }

  /// Positive when it pushes to the left.
  double across(double time_s, double clock_s, Point place) const {
    const auto [left, right] = edge_fields(place);
    double sum = k_right_ * right - k_left_ * left;
    for (const Obstacle& obstacle : scenario_.obstacles) {
      const Encounter seen(scenario_, obstacle, time_s, place);
      sum += noticed(obstacle, seen, clock_s) * seen.unpassed * k_oy_ *
             (seen.pass_left * field(-seen.apart.north - seen.reach.north, exponent_) -
              (1 - seen.pass_left) * field(seen.apart.north - seen.reach.north, exponent_));
    }
    return sum;
  }

  const Scenario& scenario_;
  double w1_;
  double w2_;
  double w3_;
  double w4_;
  double w5_;
  double k_ox_;
  double k_oy_;
  double exponent_;
  double near_m_;
  double damping_;
  double reaction_s_;
  double observation_m_;
  double target_;  ///< the pull of the target point, which is always as far ahead
  double k_left_;
  double k_right_;
};

}  // namespace

std::unique_ptr<const Driver> potential_driver(const Scenario& scenario) {
  return std::make_unique<PotentialDriver>(scenario);
}

}  // namespace roadlint::core::avoidance
