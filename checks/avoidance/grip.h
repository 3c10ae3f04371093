#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <vector>

#include "geometry/units.h"

// What the friction circle allows. Slopes are small angles, as in the standards' formulas.
namespace roadlint::core::avoidance {

/// One place on a lane, as its driver meets it.
struct Patch {
  double along_m = 0;
  double curvature = 0;
  double grade = 0;  ///< positive uphill
  double bank = 0;   ///< positive when the road falls to the left
};

/// The most acceleration to the left, and with `-bank` to the right.
inline double cornering_ms2(double bank, double friction) {
  return std::max(0.0, gravity_ms2 * (friction + bank) / (1 - friction * bank));
}

/// What the tyres have left for braking while the vehicle accelerates to the left at `lateral_ms2`.
inline double spare_ms2(double lateral_ms2, double bank, double friction) {
  const double radius = friction * (gravity_ms2 + lateral_ms2 * bank);
  const double side = lateral_ms2 - gravity_ms2 * bank;
  return std::sqrt(std::max(0.0, radius * radius - side * side));
}

struct SwerveSetup {
  double shift_m = 0;  ///< positive to the left
  double reaction_s = 0;
  double lag_s = 0;
  double grip_share = 0;  ///< of what the bend leaves
};

/// A change of lane at constant speed: one steady acceleration out, and one to straighten up.
struct Swerve {
  double out_ms2 = 0;
  double back_ms2 = 0;
  double out_s = 0;
  double back_s = 0;
};

/// The manoeuvres that a lane allows. Each starts at the patch `from`, with `room_m` to go.
class Grip {
 public:
  Grip(std::span<const Patch> patches, double friction);

  /// The highest steady speed that stays in the lane.
  double holding_ms(std::size_t from, double room_m) const;
  /// The highest speed from which a driver who holds it for `reaction_s` stops within the lane.
  double braking_ms(std::size_t from, double room_m, double reaction_s) const;
  /// Nothing if a bend leaves no grip. It may take more than the room.
  std::optional<Swerve> swerve(std::size_t from, double room_m, double speed_ms,
                               const SwerveSetup& setup) const;
  /// The highest speed at which that swerve ends within the room, to 0.01 m/s.
  double swerving_ms(std::size_t from, double room_m, const SwerveSetup& setup) const;

 private:
  /// From one patch to the next. The last has no end.
  struct Cell {
    Patch mean;
    double left_ms2 = 0;
    double right_ms2 = 0;
    double most_square = 0;  ///< of the speed
  };

  std::size_t last_within(std::size_t from, double room_m) const;

  std::vector<Cell> cells_;
  double friction_;
};

}  // namespace roadlint::core::avoidance
