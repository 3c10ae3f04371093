#include "options/option_value.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "geometry/data_node.h"
#include "importers/text/letter_case.h"
#include "importers/text/number.h"
#include "importers/text/words.h"

namespace roadlint::core {
namespace {

struct Amount {
  double number;
  std::string unit;
};

Amount split(const OptionValue& value) {
  const std::string text = value.lower_case();
  const std::size_t end = text.find_last_of("0123456789.") + 1;
  const std::optional<double> number = parse_number(std::string_view(text).substr(0, end));
  if (!number) {
    throw InputError(
        fmt::format("'{}' is not a number{}", value.text,
                    text.find(',') == std::string::npos ? "" : "; use a decimal point"));
  }
  std::string unit = text.substr(end);
  std::erase(unit, ' ');
  return {*number, unit};
}

double within(const OptionValue& value, double number, double low, double high,
              std::string_view unit) {
  if (number < low || number > high) {
    throw InputError(fmt::format("'{}' is outside {:g} to {:g}{}{}", value.text, low, high,
                                 unit.empty() ? "" : " ", unit));
  }
  return number;
}

InputError unknown_unit(const Amount& amount, std::string_view known) {
  return InputError{
      fmt::format("unknown unit '{}'; use {}", amount.unit, known.empty() ? "none" : known)};
}

}  // namespace

std::string OptionValue::lower_case() const {
  return core::lower_case(without_padding(text));
}

bool OptionValue::flag() const {
  return choice({"false", "true", "no", "yes", "0", "1"}) % 2 == 1;
}

std::size_t OptionValue::choice(const std::vector<std::string>& words) const {
  const auto found = std::ranges::find(words, lower_case());
  if (found == words.end()) {
    throw InputError(fmt::format("unknown value '{}'{}", text, suggestion(text, words)));
  }
  return static_cast<std::size_t>(found - words.begin());
}

double OptionValue::number(double low, double high, std::string_view unit) const {
  const Amount amount = split(*this);
  if (!amount.unit.empty() && amount.unit != unit) {
    throw unknown_unit(amount, unit);
  }
  return within(*this, amount.number, low, high, unit);
}

double OptionValue::length_m(double low_m, double high_m) const {
  const Amount amount = split(*this);
  if (!amount.unit.empty() && amount.unit != "m" && amount.unit != "ft") {
    throw unknown_unit(amount, "m or ft");
  }
  const double scale = amount.unit == "ft" ? units::foot.metres : 1;
  return within(*this, amount.number * scale, low_m, high_m,
                amount.unit.empty() ? "m (for feet, add ft)" : "m");
}

TypedSpeed OptionValue::speed() const {
  const Amount amount = split(*this);
  TypedSpeed speed{within(*this, amount.number, 1, 400, "")};
  if (amount.unit == "mph") {
    speed.units = UnitSystem::us;
  } else if (amount.unit == "km/h" || amount.unit == "kmh" || amount.unit == "kph") {
    speed.units = UnitSystem::metric;
  } else if (!amount.unit.empty()) {
    throw unknown_unit(amount, "km/h or mph");
  }
  return speed;
}

double OptionValue::daily_traffic() const {
  const std::optional<double> plain = parse_number(text);
  if (!plain || (text.find('.') != std::string::npos && *plain < 1000)) {
    throw InputError(fmt::format(
        "'{}' is not a number of vehicles; write it in digits alone, such as 8500", text));
  }
  return within(*this, *plain, 1, 500000, "");
}

LengthUnit OptionValue::length_unit() const {
  const std::vector<std::string> symbols{"m", "mm", "cm", "km", "ft", "usft", "in", "mi"};
  for (const auto& [word, index] : {std::pair{"metre", 0},
                                    {"meter", 0},
                                    {"metres", 0},
                                    {"meters", 0},
                                    {"foot", 4},
                                    {"feet", 4},
                                    {"us-ft", 5},
                                    {"ftus", 5},
                                    {"ussurveyfoot", 5},
                                    {"inch", 6}}) {
    if (lower_case() == word) {
      return units::all.at(index);
    }
  }
  return units::all.at(choice(symbols));
}

}  // namespace roadlint::core
