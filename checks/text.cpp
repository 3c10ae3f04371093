#include "checks/text.h"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "geometry/diagnostics.h"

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

/// A quantity in the units that its slot names, followed by the report's own if they differ.
std::string fill_slot(std::string_view slot, const Quantity& quantity, UnitSystem system) {
  const UnitSystem own = slot.ends_with(":m}") ? UnitSystem::metric
                                               : (slot.ends_with(":us}") ? UnitSystem::us : system);
  std::string text = format(quantity, own);
  if (unit_symbol(quantity.measure, own) != unit_symbol(quantity.measure, system)) {
    text += fmt::format(" ({})", format(quantity, system));
  }
  return text;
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

double printed_value(const Quantity& quantity, UnitSystem system) {
  const double shown = shown_value(quantity.value, quantity.measure, system);
  const double scale = std::pow(10.0, decimals_of(quantity, shown) + quantity.extra_decimals);
  // The slack keeps a limit such as 118.0000001 from printing as 118.1. It is within the tolerance
  // of the comparisons, so the printed value still passes.
  constexpr double slack = 5e-4;
  switch (quantity.rounding) {
    case Rounding::up:
      return std::ceil(shown * scale - slack) / scale;
    case Rounding::down:
      return std::floor(shown * scale + slack) / scale;
    default:
      return std::nearbyint(shown * scale) / scale;
  }
}

std::string format(const Quantity& quantity, UnitSystem system) {
  double shown = shown_value(quantity.value, quantity.measure, system);
  const int decimals = decimals_of(quantity, shown) + quantity.extra_decimals;
  if (quantity.rounding != Rounding::nearest) {
    shown = printed_value(quantity, system);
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

// Besides {}, a pattern may hold {0} and {1}, which repeat or reorder the arguments, and {:m} or
// {:us} for a quantity that a formula works out in one system of units. {:ours} takes a string of
// our own English, such as a reader's message, and translates it.
std::string Text::render(UnitSystem system) const {
  const std::string translated = current_language() == Language::english ? "" : tr(pattern_);
  std::string_view rest = translated.empty() ? pattern_ : translated;
  std::string text;
  for (std::size_t next = 0;; ++next) {
    const std::size_t open = rest.find('{');
    const std::size_t close = rest.find('}', open);
    if (close == std::string_view::npos) {
      return text += rest;
    }
    std::size_t index = next;
    std::from_chars(&rest[open + 1], &rest[close], index);
    const std::string_view slot = rest.substr(open, close + 1 - open);
    text += rest.substr(0, open);
    rest.remove_prefix(close + 1);
    if (index >= arguments_.size()) {
      text += slot;
    } else if (const auto* quantity = std::get_if<Quantity>(&arguments_[index])) {
      text += fill_slot(slot, *quantity, system);
    } else if (const auto* words = std::get_if<std::string>(&arguments_[index])) {
      text += slot.ends_with(":ours}") ? tr_message(*words) : *words;
    } else {
      text += std::get<Text>(arguments_[index]).render(system);
    }
  }
}

}  // namespace roadlint::core
