#include "checks/standards/aashto/limits.h"

#include <algorithm>
#include <cmath>

#include "geometry/data_node.h"

namespace roadlint::core::aashto {
namespace {

DataNode limits_of(const DataNode& pack, const std::string& rule) {
  return pack["rules"]["aashto2011/" + rule]["limits"];
}

}  // namespace

ValueSet::ValueSet(const DataNode& pack, UnitSystem units)
    : cross(pack, units),
      units_(units),
      metres_(1 / shown_value(1, Measure::length, units)),
      sight_(aashto_sight(pack, units)) {
  const std::string_view set = units == UnitSystem::us ? "us" : "metric";
  const auto of = [&](const std::string& rule) { return limits_of(pack, rule)[set]; };
  const DataNode friction = pack["tables"]["side_friction"][set];
  constant_ = friction["constant"].positive();
  side_friction_ = LookupTable(friction["f_max_by_speed"]);
  low_emax_ = friction["low_emax_percent"].positive() / 100;
  low_emax_top_speed_ = friction["low_emax_top_speed"].positive();
  running_speed_ = LookupTable(of("superelevation")["running_speed_by_speed"]);
  const DataNode runoff = pack["tables"]["runoff"][set];
  relative_gradient_percent_ = LookupTable(runoff["relative_gradient_percent_by_speed"]);
  lane_width_ = runoff["lane_width"].positive();
  spiral_max_radius_ = LookupTable(of("spiral-missing")["max_radius_by_speed"]);
  min_shift_ = of("spiral-min-length")["min_shift"].positive();
  comfort_factor_ = of("spiral-min-length")["comfort_factor"].positive();
  comfort_jerk_ = of("spiral-min-length")["jerk"].positive();
  max_shift_ = of("spiral-max-length")["max_shift"].positive();
  curve_length_per_speed_ = of("curve-length")["length_per_speed"].positive();
  small_deflection_length_ = of("small-deflection")["length"].positive();
  small_deflection_per_degree_ = of("small-deflection")["more_per_degree"].positive();
  broken_back_per_speed_ = of("broken-back")["length_per_speed"].positive();
}

Speed ValueSet::from_native(double speed) const {
  return units_ == UnitSystem::us ? Speed::from_mph(speed) : Speed::from_kmh(speed);
}

Speed ValueSet::highest_speed(double emax) const {
  return from_native(emax <= low_emax_ + 1e-9 ? low_emax_top_speed_
                                              : side_friction_.last_argument());
}

bool ValueSet::covers(Speed speed, double emax) const {
  return (lowest_speed() - speed).kmh() < 1e-6 && (speed - highest_speed(emax)).kmh() < 1e-6;
}

double ValueSet::min_radius_m(Speed speed, double emax) const {
  const double v = native(speed);
  const double exact = v * v / (constant_ * (emax + side_friction_.at(v)));
  const double step = exact < 1000 ? 1 : 10;
  return metres_ * step * std::round(exact / step);
}

// Side friction follows an unsymmetrical parabola in 1/R, tangent to the two lines that a car at
// running speed would give if superelevation were used up first. The rest is superelevation.
double ValueSet::superelevation(double radius_m, Speed speed, double emax) const {
  const double v = native(speed);
  const double running = running_speed_.at(v);
  const double f_max = side_friction_.at(v);
  const double x = metres_ / radius_m;
  const double x_max = constant_ * (emax + f_max) / (v * v);
  if (x >= x_max) {
    return emax;
  }
  const double x_knee = constant_ * emax / (running * running);
  const double f_knee = emax * (v * v / (running * running) - 1);
  const double first_slope = f_knee / x_knee;
  const double second_slope = (f_max - f_knee) / (x_max - x_knee);
  const double ordinate = x_knee * (x_max - x_knee) * (second_slope - first_slope) / (2 * x_max);
  const double friction = x <= x_knee ? ordinate * std::pow(x / x_knee, 2) + first_slope * x
                                      : ordinate * std::pow((x_max - x) / (x_max - x_knee), 2) +
                                            f_knee + second_slope * (x - x_knee);
  return std::min(emax, v * v * x / constant_ - friction);
}

double ValueSet::runoff_m(double superelevation, Speed speed, double lane_width_m) const {
  return lane_width_m * 100 * superelevation / relative_gradient_percent_.at(native(speed));
}

double ValueSet::spiral_min_length_m(double radius_m, Speed speed) const {
  const double radius = radius_m / metres_;
  return metres_ *
         std::max(std::sqrt(24 * min_shift_ * radius),
                  comfort_factor_ * std::pow(native(speed), 3) / (radius * comfort_jerk_));
}

double ValueSet::spiral_max_length_m(double radius_m) const {
  return metres_ * std::sqrt(24 * max_shift_ * radius_m / metres_);
}

Limits::Limits(const DataNode& pack) : metric(pack, UnitSystem::metric), us(pack, UnitSystem::us) {
  const DataNode emax = pack["tables"]["emax_percent"];
  default_emax = emax["default"].positive() / 100;
  lowest_emax = emax["lowest"].positive() / 100;
  highest_emax = emax["highest"].positive() / 100;
  const DataNode bank = limits_of(pack, "superelevation");
  crown = bank["crown_percent"].positive() / 100;
  normal_crown_below = bank["normal_crown_below_percent"].positive() / 100;
  table_tolerance = bank["table_tolerance_percent"].number() / 100;
  compound_ratio = limits_of(pack, "compound-ratio")["max_ratio"].positive();
  small_deflection_deg = limits_of(pack, "small-deflection")["deflection_deg"].positive();
  runoff_on_tangent = limits_of(pack, "reverse-curve")["runoff_on_tangent"].positive();
}

}  // namespace roadlint::core::aashto
