#pragma once

#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "geometry/language.h"
#include "geometry/units.h"

namespace roadlint::core {

/// The units a report is shown in. JSON is always metric.
enum class UnitSystem { metric, us };

/// What a number measures, and so the unit it is held in.
enum class Measure {
  length,  ///< metres
  speed,   ///< km/h
  slope,   ///< percent
  angle,   ///< degrees
  ratio,
  count,
};

/// A limit is rounded towards the side that passes, so that the printed value passes too.
enum class Rounding { nearest, up, down };

struct Quantity {
  double value = 0;
  Measure measure = Measure::ratio;
  Rounding rounding = Rounding::nearest;
  int extra_decimals = 0;
};

inline Quantity metres(double value, Rounding rounding = Rounding::nearest) {
  return {value, Measure::length, rounding};
}
inline Quantity speed(Speed value) {
  return {value.kmh(), Measure::speed};
}
inline Quantity percent(double fraction) {
  return {100 * fraction, Measure::slope};
}
inline Quantity degrees(double radians) {
  return {to_degrees(radians), Measure::angle};
}
inline Quantity ratio(double value) {
  return {value, Measure::ratio};
}
inline Quantity count(std::size_t value) {
  return {static_cast<double>(value), Measure::count};
}

/// "m", "ft", "km/h", "mph", "%", "deg", or empty.
std::string_view unit_symbol(Measure measure, UnitSystem system);
/// The number in that unit.
double shown_value(double value, Measure measure, UnitSystem system);
/// Number and unit, without trailing zeros: "56.5 m".
std::string format(const Quantity& quantity, UnitSystem system);
/// The number that format() prints.
double printed_value(const Quantity& quantity, UnitSystem system);

/// A sentence whose numbers stay numbers until a report chooses the units.
class Text {
 public:
  /// A string is the user's own text, and is never read as a pattern.
  using Argument = std::variant<Quantity, std::string, Text>;

  Text() = default;
  /// Each {} in the literal `pattern` takes the next argument.
  Text(const char* pattern, std::vector<Argument> arguments = {});

  bool empty() const { return pattern_.empty(); }
  std::string render(UnitSystem system) const;

 private:
  std::string_view pattern_;
  std::vector<Argument> arguments_;
};

}  // namespace roadlint::core
