#include "checks/text.h"

#include <fmt/core.h>

#include <cmath>

namespace roadlint::core {
namespace {

int decimals_of(const Quantity& quantity, double shown) {
  switch (quantity.measure) {
    case Measure::length:
      return std::abs(shown) < 1 ? 3 : (std::abs(shown) < 10 ? 2 : 1);
    case Measure::angle:
      return std::abs(shown) < 1 ? 3 : 1;
    case Measure::ratio:
      return std::abs(shown) < 0.5 ? 3 : 2;
    case Measure::slope:
      return std::abs(shown) < 1 ? 2 : 1;
    case Measure::count:
      return 0;
    default:
      return 1;
  }
}

}  // namespace

std::string_view unit_symbol(Measure measure, UnitSystem system) {
  switch (measure) {
    case Measure::length:
      return system == UnitSystem::us ? "ft" : "m";
    case Measure::speed:
      return system == UnitSystem::us ? "mph" : "km/h";
    case Measure::slope:
      return "%";
    case Measure::angle:
      return "deg";
    default:
      return "";
  }
}

double shown_value(double value, Measure measure, UnitSystem system) {
  if (system == UnitSystem::us && measure == Measure::length) {
    return value / units::foot.metres;
  }
  if (system == UnitSystem::us && measure == Measure::speed) {
    return Speed::from_kmh(value).mph();
  }
  return value;
}

std::string format(const Quantity& quantity, UnitSystem system) {
  double shown = shown_value(quantity.value, quantity.measure, system);
  const int decimals = decimals_of(quantity, shown) + quantity.extra_decimals;
  const double scale = std::pow(10.0, decimals);
  // The slack keeps a limit such as 118.0000001 from printing as 118.1. It is within the tolerance
  // of the comparisons, so the printed value still passes.
  constexpr double slack = 5e-4;
  if (quantity.rounding == Rounding::up) {
    shown = std::ceil(shown * scale - slack) / scale;
  } else if (quantity.rounding == Rounding::down) {
    shown = std::floor(shown * scale + slack) / scale;
  }
  std::string text = fmt::format("{:.{}f}", shown, decimals);
  if (text.find('.') != std::string::npos) {
    text.erase(text.find_last_not_of('0') + 1);
    text.erase(text.find_last_not_of('.') + 1);
  }
  if (text == "-0") {
    text = "0";
  }
  if (quantity.measure == Measure::angle) {
    return text + "°";
  }
  const std::string_view symbol = unit_symbol(quantity.measure, system);
  return fmt::format("{}{}{}", text, symbol.empty() || symbol == "%" ? "" : " ", symbol);
}

Text::Text(const char* pattern, std::vector<Argument> arguments)
    : pattern_(pattern), arguments_(std::move(arguments)) {}

std::string Text::render(UnitSystem system) const {
  std::string text;
  const std::string pattern = tr(pattern_);
  std::string_view rest = pattern;
  for (const Argument& argument : arguments_) {
    const std::size_t slot = rest.find("{}");
    text += rest.substr(0, slot);
    rest = rest.substr(slot + 2);
    if (const auto* quantity = std::get_if<Quantity>(&argument)) {
      text += format(*quantity, system);
    } else if (const auto* words = std::get_if<std::string>(&argument)) {
      text += *words;
    } else {
      text += std::get<Text>(argument).render(system);
    }
  }
  return text += rest;
}

}  // namespace roadlint::core
