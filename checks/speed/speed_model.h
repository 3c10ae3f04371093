#pragma once

#include <vector>

#include "checks/speed/v85_model.h"

namespace roadlint::core {

class DataNode;

/// Lamm's good, fair and poor, as the two limits between them.
struct Grading {
  double good = 0;
  double fair = 0;
};

/// The operating-speed and stability formulas, and the limits of the rules built on them.
struct SpeedModel {
  explicit SpeedModel(const DataNode& pack);

  /// The speed safety coefficient: the speed at which a car would slide, over `speed`.
  double ssc(double radius_m, double superelevation, Speed speed, bool point_mass) const;
  double dry_friction(Speed speed) const;
  /// The side friction that a design for this speed assumes.
  double assumed_friction(Speed design_speed, bool existing) const;

  V85Model v85;
  double acceleration_ms2;
  double ideal_acceleration_ms2;
  double steering_noise_deg_s;

  double stability_constant;
  double dry_friction_at_1_kmh;
  double dry_friction_per_ln_kmh;
  double ssc_fail_below;
  double ssc_advice_below;

  Grading design_speed_kmh;
  Grading speed_change_kmh;
  Grading friction_margin;
  std::vector<double> tangential_friction_polynomial;
  double side_to_tangential;
  double utilisation_new;
  double utilisation_existing;

  double small_radius_m;
  double easy_approach_m;
  double easy_ccr;
  double long_tangent_m;
};

/// The constant term comes first.
double polynomial(const std::vector<double>& coefficients, double x);

/// The side friction that a point mass needs on a curve.
double friction_demand(double radius_m, double superelevation, Speed speed);

}  // namespace roadlint::core
