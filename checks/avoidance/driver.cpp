#include "checks/avoidance/driver.h"

#include <array>

namespace roadlint::core::avoidance {
namespace {

// The widths of the transitions. They are roadlint's own.
constexpr double side_blend_m = 0.5;
constexpr double ahead_blend_m = 1;
constexpr double passed_blend_s = 1.5;  ///< at the starting speed

double first_appearance_s(const Scenario& scenario) {
  double first_s = INFINITY;
  for (const Obstacle& obstacle : scenario.obstacles) {
    first_s = std::min(first_s, obstacle.appears_s);
  }
  return first_s;
}

/// Stays in the lane, and brakes as hard as the tyres allow.
class BrakingDriver : public Driver {
 public:
  explicit BrakingDriver(const Scenario& scenario)
      : start_s_(first_appearance_s(scenario) + scenario.driver["reaction_s"]) {
    delays_s = {scenario.driver["reaction_s"]};
  }

  Demand demand(const Situation& now) const override {
    return {now.clock_s >= start_s_ ? INFINITY : 0.0};
  }

 private:
  double start_s_;
};

/// Keeps the speed, and changes lane to clear the first obstacle where it appeared.
class SwervingDriver : public Driver {
 public:
  explicit SwervingDriver(const Scenario& scenario)
      : ratio_(scenario.vehicle["steering_ratio"]),
        wheelbase_m_(scenario.vehicle["wheelbase_m"]),
        understeer_(from_degrees(scenario.vehicle["understeer_deg_per_g"]) / gravity_ms2),
        side_(scenario.track->off_side()) {
    if (scenario.obstacles.empty()) {
      return;
    }
    const Obstacle& first = *std::ranges::min_element(scenario.obstacles, {}, &Obstacle::appears_s);
    const Outline body = scenario.body();
    const double shift_m = side_ * (first.lateral_m - scenario.lateral_m) +
                           (first.body.width_m + body.width_m) / 2 + scenario.driver["reserve_m"];
    const double reaction_s = scenario.driver["reaction_s"];
    const Grip grip(scenario.track->patches(), scenario.vehicle["friction"]);
    plan_ =
        grip.swerve(0, first.ahead_m - (first.body.length_m + body.length_m) / 2, scenario.speed_ms,
                    {side_ * std::max(shift_m, 0.0), first.appears_s + reaction_s, 0,
                     scenario.driver["grip_share"]})
            .value_or(Swerve{});
    start_s_ = first.appears_s + reaction_s;
    delays_s = {reaction_s, reaction_s + plan_.out_s, reaction_s + plan_.out_s + plan_.back_s};
  }

  Demand demand(const Situation& now) const override {
    const double since_s = now.clock_s - start_s_;
    if (since_s < 0 || since_s >= plan_.out_s + plan_.back_s) {
      return {};
    }
    const double lateral_ms2 = side_ * (since_s < plan_.out_s ? plan_.out_ms2 : -plan_.back_ms2);
    const double square = std::max(now.speed_ms * now.speed_ms, 1e-6);
    return {0, ratio_ * std::atan(lateral_ms2 * (wheelbase_m_ / square + understeer_))};
  }

 private:
  double ratio_;
  double wheelbase_m_;
  double understeer_;
  double side_;
  double start_s_ = 0;
  Swerve plan_;
};

}  // namespace

std::string_view name_of(Model model) {
  constexpr std::array<std::string_view, 4> names{"reaction", "potential", "brake", "swerve"};
  return names.at(static_cast<std::size_t>(model));
}

std::unique_ptr<const Driver> Driver::of(const Scenario& scenario) {
  switch (scenario.model) {
    case Model::reaction:
      return reaction_driver(scenario);
    case Model::potential:
      return potential_driver(scenario);
    case Model::brake:
      return std::make_unique<BrakingDriver>(scenario);
    case Model::swerve:
      break;
  }
  return std::make_unique<SwervingDriver>(scenario);
}

std::optional<double> time_to_collision(const Obstacle& obstacle, double vehicle_length_m,
                                        const Situation& now) {
  const double apart_m = obstacle.place(now.time_s).east - now.place.east;
  const double closing_ms = now.velocity.east - obstacle.velocity(now.clock_s).east;
  if (apart_m <= 0 || closing_ms <= 1e-9) {
    return std::nullopt;
  }
  return std::max(0.0, apart_m - (vehicle_length_m + obstacle.body.length_m) / 2) / closing_ms;
}

Encounter::Encounter(const Scenario& scenario, const Obstacle& obstacle, double time_s,
                     Point vehicle)
    : place(obstacle.place(time_s)),
      apart(place - vehicle),
      reach{(scenario.zone.length_m + obstacle.zone.length_m) / 2,
            (scenario.zone.width_m + obstacle.zone.width_m) / 2},
      unpassed(eased(1 + (apart.east + reach.east) / (passed_blend_s * scenario.speed_ms))) {
  // The divide is off the middle of the road and off the driver's own line, so that an obstacle on
  // either is passed on one side and not met head on.
  const Edges edges = scenario.track->edges(place.east);
  const double to_middle = (edges.left_m + edges.right_m) / 2 - scenario.lateral_m;
  const double side =
      std::abs(to_middle) < 1e-6 ? scenario.track->off_side() : std::copysign(1.0, to_middle);
  const double divide =
      scenario.lateral_m + side * std::max(side_blend_m, std::abs(to_middle) - side_blend_m);
  // Once abreast of it the side is settled, wherever it goes next.
  const double abreast_s = time_s + std::min(apart.east, 0.0) / scenario.speed_ms;
  pass_left = eased(0.5 + (divide - obstacle.place(abreast_s).north) / side_blend_m);
}

double Encounter::in_the_way(double overlap_m) const {
  return eased(overlap_m / side_blend_m) * eased(apart.east / ahead_blend_m);
}

}  // namespace roadlint::core::avoidance
