#include "geometry/drive/quantities.h"

#include <algorithm>
#include <array>

#include "geometry/units.h"

namespace roadlint::core::logs {
namespace {

using enum Dimension;

struct Kind {
  std::string_view key;
  Dimension dimension;
};

constexpr std::array<Kind, quantity_count> kinds{{
    {"time", time},
    {"x", length},
    {"y", length},
    {"lat", angle},
    {"lon", angle},
    {"distance", length},
    {"speed", speed},
    {"accel_long", acceleration},
    {"accel_lat", acceleration},
    {"steering_angle", angle},
    {"steering_speed", turn_rate},
    {"lateral_position", length},
    {"yaw_rate", turn_rate},
    {"curvature", curvature},
    {"left_line", length},
    {"right_line", length},
    {"left_line_trust", none},
    {"right_line_trust", none},
    {"fix_quality", none},
}};

/// In the order of the dimensions.
constexpr std::array all_units{
    Unit{time, "s", 1, "s|sec|secs|second|seconds|secondi"},
    Unit{time, "ms", 1e-3, "ms|msec|millis|milliseconds|millisecondi"},
    Unit{time, "us", 1e-6, "us|µs|μs|usec|micros|microseconds"},
    Unit{time, "ns", 1e-9, "ns|nanos|nanoseconds"},
    Unit{time, "min", 60, "min|minutes|minuti"},
    Unit{time, "h", 3600, "h|hours|ore"},
    Unit{time, "hhmmss", 1, "hhmmss|hhmmssss|hhmmsssss"},
    Unit{length, "m", 1, "m|metre|metres|meter|meters|metri"},
    Unit{length, "km", 1000, "km|kilometres|kilometers|chilometri"},
    Unit{length, "cm", 0.01, "cm"},
    Unit{length, "mm", 0.001, "mm"},
    Unit{length, "ft", units::foot.metres, "ft|feet|foot|piedi"},
    Unit{length, "ftUS", units::us_survey_foot.metres, "ftus|usft|ussurveyfeet|ussurveyfoot"},
    Unit{length, "mi", units::mile.metres, "mi|mile|miles|miglia"},
    Unit{angle, "deg", 1, "deg|°|degree|degrees|gradi|dd|wgs84"},
    Unit{angle, "rad", to_degrees(1), "rad|radian|radians|radianti"},
    Unit{angle, "arcmin", 1.0 / 60, "arcmin|min|minutes"},
    Unit{angle, "semicircles", 180.0 / 2147483648.0, "semicircles"},
    Unit{speed, "m/s", 1, "ms|mps|ms1|msec|mpers|meterspersecond|metrespersecond"},
    Unit{speed, "km/h", 1 / 3.6, "kmh|kph|kmph|kmhr|kmh1|kmperh"},
    Unit{speed, "mph", 0.44704, "mph|mih|milesperhour"},
    Unit{speed, "kn", 1852.0 / 3600, "kn|kt|kts|knots|nodi"},
    Unit{speed, "ft/s", units::foot.metres, "fts|fps|ftsec|ftps"},
    Unit{acceleration, "m/s2", 1, "ms2|ms²|mps2|mss|msec2|mpss"},
    Unit{acceleration, "g", 9.80665, "g|gs"},
    Unit{acceleration, "ft/s2", units::foot.metres, "fts2|fts²|fps2|ftsec2"},
    Unit{turn_rate, "deg/s", 1, "degs|°s|dps|degps|degsec|°sec|gradis|degreess|degpers"},
    Unit{turn_rate, "rad/s", to_degrees(1), "rads|radps|radsec|radpers"},
    Unit{curvature, "1/m", 1, "1m|perm|m1|radm"},
    Unit{curvature, "1/km", 0.001, "1km|perkm|km1"},
    Unit{curvature, "1/ft", 1 / units::foot.metres, "1ft|perft|ft1"},
    Unit{none, "1", 1, "1"},
};

}  // namespace

std::string_view key_of(Quantity quantity) {
  return kinds[static_cast<std::size_t>(quantity)].key;
}

std::span<const Unit> units_of(Quantity quantity) {
  const Dimension dimension = kinds[static_cast<std::size_t>(quantity)].dimension;
  const auto found = std::ranges::equal_range(all_units, dimension, {}, &Unit::dimension);
  return {found.begin(), found.end()};
}

const Unit& unit_of(Quantity quantity, std::string_view name) {
  return *std::ranges::find(units_of(quantity), name, &Unit::name);
}

}  // namespace roadlint::core::logs
