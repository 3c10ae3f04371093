#include "checks/speed/speed_model.h"

#include <algorithm>
#include <cmath>

#include "geometry/data_node.h"

namespace roadlint::core {
namespace {

Grading grading(const DataNode& limits) {
  return {limits["good"].number(), limits["fair"].number()};
}

}  // namespace

double polynomial(const std::vector<double>& coefficients, double x) {
  double sum = 0;
  for (auto term = coefficients.rbegin(); term != coefficients.rend(); ++term) {
    sum = sum * x + *term;
  }
  return sum;
}

SpeedModel::SpeedModel(const DataNode& pack) {
  const auto limits = [&](std::string_view rule) { return pack["rules"][rule]["limits"]; };
  const DataNode operating = pack["tables"]["v85"];
  v85 = read_v85_model(operating,
                       "Bordin's polynomial in CCRs, for cars on dry two-lane rural roads");
  acceleration_ms2 = operating["acceleration_ms2"].positive();
  ideal_acceleration_ms2 = pack["tables"]["ideal_driver"]["acceleration_ms2"].positive();
  steering_noise_deg_s = pack["tables"]["ideal_driver"]["steering_noise_deg_s"].positive();

  const DataNode stability = limits("bordin/stability");
  stability_constant = stability["constant"].positive();
  dry_friction_at_1_kmh = stability["friction_at_1_kmh"].positive();
  dry_friction_per_ln_kmh = stability["friction_per_ln_kmh"].number();
  ssc_fail_below = stability["fail_below"].positive();
  ssc_advice_below = stability["advice_below"].positive();

  design_speed_kmh = grading(limits("lamm/design-speed"));
  speed_change_kmh = grading(limits("lamm/speed-change"));
  const DataNode friction = limits("lamm/side-friction");
  friction_margin = grading(friction);
  tangential_friction_polynomial = friction["tangential_friction_polynomial"].numbers();
  side_to_tangential = friction["side_to_tangential"].positive();
  utilisation_new = friction["utilisation_new"].positive();
  utilisation_existing = friction["utilisation_existing"].positive();

  const DataNode small = limits("bordin/small-radius");
  small_radius_m = small["radius_m"].positive();
  easy_approach_m = small["approach_m"].positive();
  easy_ccr = small["easy_ccr_gon_km"].positive();
  long_tangent_m = limits("bordin/long-tangent")["length_m"].positive();
}

double SpeedModel::dry_friction(Speed speed) const {
  return dry_friction_at_1_kmh + dry_friction_per_ln_kmh * std::log(speed.kmh());
}

double SpeedModel::ssc(double radius_m, double superelevation, Speed speed, bool point_mass) const {
  const double friction = dry_friction(speed);
  const double divisor = 1 + (point_mass ? -1 : 1) * friction * superelevation;
  const double grip = std::max(0.0, (friction + superelevation) / divisor);
  return std::sqrt(stability_constant * radius_m * grip) / speed.kmh();
}

double SpeedModel::assumed_friction(Speed design_speed, bool existing) const {
  return side_to_tangential * (existing ? utilisation_existing : utilisation_new) *
         polynomial(tangential_friction_polynomial, design_speed.kmh());
}

double friction_demand(double radius_m, double superelevation, Speed speed) {
  constexpr double customary_constant = 127;  // 3.6² g, as Lamm rounds it
  return speed.kmh() * speed.kmh() / (customary_constant * radius_m) - superelevation;
}

}  // namespace roadlint::core
