#pragma once

#include <optional>

#include "checks/standards/dm2001/design.h"

namespace roadlint::core::dm2001 {

/// What a clothoid has to do between two radii of one hand, or a tangent and a radius (5.2.5).
struct Transition {
  double flat_curvature = 0;  ///< both unsigned
  double tight_curvature = 0;
  /// Changes of cross slope, each on the lane for which it is least favourable: the superelevation
  /// gained, which relieves the jerk, and the angle through which the pavement turns.
  double bank_gained = 0;
  double bank_turned = 0;

  double equivalent_radius() const { return 1 / (tight_curvature - flat_curvature); }

  double min_for_jerk(Speed speed, const Limits& limits) const;
  double min_for_edge_slope(Speed speed, const Limits& limits) const;
  double min_optical(const Limits& limits) const;
  double max_optical(const Limits& limits) const {
    return limits.optical_max_factor / tight_curvature;
  }

  /// The same four with their numbers, for a finding that has them as its limit.
  Text jerk_formula(Speed speed, const Limits& limits, const Finding& finding) const;
  Text edge_slope_formula(Speed speed, const Limits& limits, const Finding& finding) const;
  Text min_optical_formula(const Limits& limits, const Finding& finding) const;
  Text max_optical_formula(const Limits& limits, const Finding& finding) const;
};

/// The transition that the spiral at `index` makes.
Transition transition_of(const Design& design, std::size_t index);
/// The transition that is lacking on the side of `index` (-1 or +1), whose curvature is the sharper
/// one there, or of the other hand.
Transition missing_transition(const Design& design, std::size_t index, int side);

/// The speed at which a clothoid is checked.
Speed clothoid_speed(const Design& design, const Segment& clothoid);

/// The smallest A that meets the jerk, edge-slope and optical minima. A longer clothoid lets the
/// diagram climb further on it, which raises the minima, so this is solved for the speed it causes.
double settled_parameter(const Design& design, const Transition& transition);
/// The formula of whichever minimum decides that A, at the speed it causes.
Text settled_formula(const Design& design, const Transition& transition, const Finding& finding);

}  // namespace roadlint::core::dm2001
