#include <algorithm>
#include <cmath>

#include "checks/formula.h"
#include "checks/standards/aashto/limits.h"

namespace roadlint::core::aashto {

Text ValueSet::min_radius_formula(Speed speed, double emax) const {
  const auto radius = [](double v, double c, double e, double f) { return v * v / (c * (e + f)); };
  const double v = native(speed);
  const double friction = side_friction_.at(v);
  const Answer exact = least_length(metres_ * radius(v, constant_, emax, friction), units_);
  return rounded_to(worked("R ≥ V² / ({1} (emax + fmax)) = {0}² / ({1} × ({2} + {3}))", exact,
                           radius, v, constant_, emax, friction),
                    exact, least_length(min_radius_m(speed, emax), units_));
}

Text ValueSet::superelevation_formula(double radius_m, Speed speed, double emax) const {
  const double rate = superelevation(radius_m, speed, emax);
  if (rate >= emax) {
    return {"Method 5: e ≥ emax = {}", {percent(emax)}};
  }
  const double v = native(speed);
  const double radius = radius_m / metres_;
  return worked(
      "Method 5: e ≥ 100 (V² / ({1} R) - f) = 100 × ({0}² / ({1} × {2}) - {3})", percent(rate),
      [](double at, double c, double r, double f) { return 100 * (at * at / (c * r) - f); }, v,
      constant_, radius, v * v / (constant_ * radius) - rate);
}

Text ValueSet::runoff_formula(double superelevation, Speed speed, double lane_width_m,
                              double factor) const {
  return worked(
      "w (n1 bw) e / Δ = {} × {} × {} / {}",
      least_length(factor * runoff_m(superelevation, speed, lane_width_m), units_),
      [](double w, double n, double e, double gradient) { return w * n * e / gradient; },
      lane_width_m / metres_, factor, 100 * superelevation,
      relative_gradient_percent_.at(native(speed)));
}

Text ValueSet::spiral_min_formula(double radius_m, Speed speed) const {
  return worked(
      "Ls ≥ max(√(24 p R), {2} V³ / (R C)) = max(√(24 × {0} × {1}), {2} × {3}³ / ({1} × {4}))",
      least_length(spiral_min_length_m(radius_m, speed), units_),
      [](double p, double r, double k, double v, double c) {
        return std::max(std::sqrt(24 * p * r), k * v * v * v / (r * c));
      },
      min_shift_, radius_m / metres_, comfort_factor_, native(speed), comfort_jerk_);
}

Text ValueSet::spiral_max_formula(double radius_m) const {
  return worked(
      "Ls ≤ √(24 p R) = √(24 × {} × {})", most_length(spiral_max_length_m(radius_m), units_),
      [](double p, double r) { return std::sqrt(24 * p * r); }, max_shift_, radius_m / metres_);
}

Text ValueSet::spiral_useful_formula(Speed speed) const {
  return from_table("R ≥", spiral_max_radius_, speed,
                    least_length(spiral_useful_below_m(speed), units_));
}

Text ValueSet::curve_min_formula(Speed speed) const {
  return worked("L ≥ {0} V = {0} × {1}", least_length(curve_min_length_m(speed), units_),
                std::multiplies(), curve_length_per_speed_, native(speed));
}

Text ValueSet::small_deflection_formula(double deflection_deg, double slight_deg) const {
  return worked(
      "L ≥ {0} + {1} ({2} - Δ) = {0} + {1} × ({2} - {3})",
      least_length(small_deflection_min_length_m(std::max(slight_deg - deflection_deg, 0.0)),
                   units_),
      [](double base, double each, double slight, double turn) {
        return base + each * (slight - turn);
      },
      small_deflection_length_, small_deflection_per_degree_, slight_deg,
      std::min(deflection_deg, slight_deg));
}

Text ValueSet::broken_back_formula(Speed speed) const {
  return worked("L ≥ {0} V = {0} × {1}", least_length(broken_back_tangent_m(speed), units_),
                std::multiplies(), broken_back_per_speed_, native(speed));
}

}  // namespace roadlint::core::aashto
