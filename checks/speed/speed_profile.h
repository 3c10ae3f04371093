#pragma once

#include <vector>

#include "geometry/point.h"
#include "geometry/units.h"

namespace roadlint::core {

/// A speed that applies over a stretch of road.
struct SpeedZone {
  Span span;
  Speed speed;
};

/// Speed along a road. Between knots the acceleration is constant, so V² is linear in distance.
/// Two knots at one distance make a step.
class SpeedProfile {
 public:
  struct Knot {
    double distance_m = 0;
    Speed speed;
  };

  /// The zones as they are. They must be in order and cover the road.
  static SpeedProfile steps(const std::vector<SpeedZone>& zones);
  /// The highest profile that stays under `ceiling` and under each zone's speed, changing speed at
  /// `acceleration_ms2` either way. It is the same in both directions of travel. The zones must be
  /// in order and must not overlap.
  static SpeedProfile envelope(double road_length, Speed ceiling,
                               const std::vector<SpeedZone>& zones, double acceleration_ms2);
  /// The knots as they are: at least two, in order.
  static SpeedProfile through(std::vector<Knot> knots);
  /// The higher, or the lower, of two profiles of one road at every place.
  static SpeedProfile higher(const SpeedProfile& a, const SpeedProfile& b);
  static SpeedProfile lower(const SpeedProfile& a, const SpeedProfile& b);

  const std::vector<Knot>& knots() const { return knots_; }
  /// At a knot, these give the value just ahead of it.
  Speed at(double distance_m) const;
  double acceleration_at(double distance_m) const;
  Speed highest(Span span) const;  ///< a step within station_hair_m of an end is at that end
  /// Over distance. The span must have a length.
  Speed mean(Span span) const;

 private:
  static SpeedProfile combined(const SpeedProfile& a, const SpeedProfile& b, double sign);
  std::size_t piece_at(double distance_m) const;
  Speed on_piece(std::size_t piece, double distance_m) const;

  std::vector<Knot> knots_;
};

}  // namespace roadlint::core
