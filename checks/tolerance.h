#pragma once

// A design often sits exactly on a threshold, and its file rounds it to either side. Whatever
// chooses a rule, a limit or a verdict by a threshold allows for that, as a Reading does.
namespace roadlint::core {

inline constexpr double length_tolerance_m = 1e-3;
inline constexpr double speed_tolerance_kmh = 1e-3;
inline constexpr double slope_tolerance = 1e-5;
/// Less than this between two stations is the rounding of a file.
inline constexpr double station_hair_m = 0.01;

constexpr bool at_least(double length_m, double threshold_m) {
  return length_m >= threshold_m - length_tolerance_m;
}

}  // namespace roadlint::core
