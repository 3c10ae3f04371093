#pragma once

#include <cstddef>
#include <span>
#include <string_view>

// What a log can hold, and the units that it may come in.
namespace roadlint::core::logs {

enum class Quantity {
  time,
  x,
  y,
  lat,
  lon,
  distance,
  speed,
  accel_long,
  accel_lat,
  steering_angle,
  steering_speed,
  lateral_position,
  yaw_rate,
  curvature,
  // Only the readers use the rest.
  left_line,
  right_line,
  left_line_trust,
  right_line_trust,
  fix_quality,
};
inline constexpr std::size_t quantity_count = 19;
inline constexpr std::size_t mappable_count = 14;

enum class Dimension { time, length, angle, speed, acceleration, turn_rate, curvature, none };

struct Unit {
  Dimension dimension;
  std::string_view name;
  double factor;               ///< to SI, but to degrees for angles
  std::string_view spellings;  ///< letters and digits alone, with "|" between
};

/// As --columns names it.
std::string_view key_of(Quantity quantity);
/// The one that values are kept in comes first.
std::span<const Unit> units_of(Quantity quantity);
/// `name` must be that of one of the quantity's units.
const Unit& unit_of(Quantity quantity, std::string_view name);

}  // namespace roadlint::core::logs
