#include "checks/formula.h"

#include <algorithm>
#include <cmath>

#include "checks/lookup_table.h"
#include "checks/phrases.h"

namespace roadlint::core {
namespace {

constexpr int most_extra_decimals = 6;

double power_of_ten(int exponent) {
  double power = 1;
  for (; exponent > 0; --exponent) {
    power *= 10;
  }
  return power;
}

/// Three significant digits and at least one decimal, then `extra` more. A number that is exact in
/// three more, as the constants of a standard are, is never cut short.
int operand_decimals(double value, int extra) {
  int decimals = 1;
  double scaled = std::abs(value) * 10;
  for (; scaled < 100 && decimals < 7; ++decimals) {
    scaled *= 10;
  }
  const bool exact = std::abs(1000 * scaled - std::round(1000 * scaled)) < 1e-5;
  return decimals + (exact ? std::max(3, extra) : extra);
}

bool prints_alike(const Quantity& first, const Quantity& second, UnitSystem units) {
  return std::abs(printed_value(first, units) - printed_value(second, units)) < 1e-9;
}

/// Whether `shown`, a number in the answer's units, prints as the answer does.
bool comes_to(double shown, const Answer& answer) {
  Quantity redone = answer.quantity;
  redone.value = shown / shown_value(1, redone.measure, answer.units);
  return prints_alike(redone, answer.quantity, answer.units);
}

/// The limit itself, also where the message gives the value that it tolerates in its place.
Answer limit_as_told(const Finding& finding, double limit, Rounding side) {
  const Quantity told = telling_limit(finding, side, UnitSystem::metric);
  return Quantity{limit, told.measure, told.rounding, told.extra_decimals};
}

}  // namespace

Answer least_of(const Finding& finding) {
  return limit_as_told(finding, *finding.min, Rounding::up);
}

Answer most_of(const Finding& finding) {
  return limit_as_told(finding, *finding.max, Rounding::down);
}

Answer value_of(const Finding& finding, UnitSystem units) {
  return {telling_value(finding, units), units};
}

Text worked_from(const char* pattern, const Answer& answer, std::span<const double> operands,
                 const std::function<double(std::span<const double>)>& redo) {
  const auto finite = [](double value) { return std::isfinite(value); };
  if (!finite(answer.quantity.value) || !std::ranges::all_of(operands, finite)) {
    return {};
  }
  std::vector<double> rounded(operands.size());
  int extra = 0;
  for (; extra < most_extra_decimals; ++extra) {
    for (std::size_t i = 0; i < operands.size(); ++i) {
      const double scale = power_of_ten(operand_decimals(operands[i], extra));
      rounded[i] = std::nearbyint(operands[i] * scale) / scale;
    }
    if (comes_to(redo(rounded), answer)) {
      break;
    }
  }
  std::vector<Text::Argument> numbers;
  numbers.reserve(operands.size());
  for (std::size_t i = 0; i < operands.size(); ++i) {
    const Quantity number{extra < most_extra_decimals ? rounded[i] : operands[i], Measure::count,
                          Rounding::nearest, operand_decimals(operands[i], extra)};
    if (number.value < 0) {
      numbers.emplace_back(Text("({})", {number}));
    } else {
      numbers.emplace_back(number);
    }
  }
  std::vector<Text::Argument> sides;
  sides.reserve(2);
  sides.emplace_back(Text(pattern, std::move(numbers)));
  sides.emplace_back(answer.quantity);
  return {answer.units == UnitSystem::us ? "{} = {:us}" : "{} = {:m}", std::move(sides)};
}

Text from_table(const char* relation, const LookupTable& table, Speed entered_at,
                const Answer& answer) {
  const double v = shown_value(entered_at.kmh(), Measure::speed, answer.units);
  const std::vector<double>& rows = table.arguments();
  const auto above = std::ranges::upper_bound(rows, v + 1e-6);
  const bool between = above != rows.begin() && above != rows.end() && v > above[-1] + 1e-6;
  Text reading = answer.text();
  if (between) {
    const double base = table.at(above[-1]);
    reading = worked(
        "{} + {} × ({} - {})", answer,
        [](double from, double slope, double at, double row) { return from + slope * (at - row); },
        base, (table.at(*above) - base) / (*above - above[-1]), v, above[-1]);
  }
  return {"table at V = {}: {} {}",
          {Answer(speed(entered_at), answer.units).text(), Text(relation), std::move(reading)}};
}

Text speed_difference(const char* symbols, Speed first, Speed second, const Finding& finding) {
  Quantity from = speed(first);
  Quantity to = speed(second);
  const Quantity difference = value_of(finding).quantity;
  const auto adds_up = [&](UnitSystem units) {
    return comes_to(printed_value(from, units) - printed_value(to, units), {difference, units});
  };
  while (from.extra_decimals < most_extra_decimals &&
         !(adds_up(UnitSystem::metric) && adds_up(UnitSystem::us))) {
    to.extra_decimals = ++from.extra_decimals;
  }
  return {"{} = {} - {} = {}", {Text(symbols), from, to, difference}};
}

Text quotient(const char* symbols, double first, double second, const Finding& finding) {
  return {"{} = {}",
          {Text(symbols), worked("{} / {}", value_of(finding), std::divides(), first, second)}};
}

Text in_turn(Text first, Text second) {
  if (first.empty() || second.empty()) {
    return first.empty() ? std::move(second) : std::move(first);
  }
  std::vector<Text::Argument> both;
  both.reserve(2);
  both.emplace_back(std::move(first));
  both.emplace_back(std::move(second));
  return {"{}; {}", std::move(both)};
}

Text rounded_to(Text formula, const Answer& exact, const Answer& limit) {
  if (prints_alike(exact.quantity, limit.quantity, limit.units)) {
    return formula;
  }
  return {"{}, rounded to {}", {std::move(formula), limit.text()}};
}

}  // namespace roadlint::core
