#pragma once

#include <array>
#include <functional>
#include <span>
#include <string_view>
#include <tuple>

#include "checks/text.h"

// The formulas of findings, with their numbers. Redoing the printed arithmetic gives the printed
// answer, once that is rounded as its limit is.
namespace roadlint::core {

class LookupTable;
struct Finding;

/// What a formula comes to, and the units that its constants and numbers are in.
struct Answer {
  Answer(Quantity value, UnitSystem worked_in = UnitSystem::metric)
      : quantity(value), units(worked_in) {}

  Text text() const { return {units == UnitSystem::us ? "{:us}" : "{:m}", {quantity}}; }

  Quantity quantity;
  UnitSystem units;
};

inline Answer least_length(double length_m, UnitSystem units = UnitSystem::metric) {
  return {metres(length_m, Rounding::up), units};
}
inline Answer most_length(double length_m, UnitSystem units = UnitSystem::metric) {
  return {metres(length_m, Rounding::down), units};
}

/// A finding's value, to as many decimals as its message gives it.
Answer value_of(const Finding& finding, UnitSystem units = UnitSystem::metric);

/// Likewise its minimum and its maximum, which are lengths.
Answer least_of(const Finding& finding);
Answer most_of(const Finding& finding);

/// What worked() does, for any number of operands.
Text worked_from(const char* pattern, const Answer& answer, std::span<const double> operands,
                 const std::function<double(std::span<const double>)>& redo);

/// "A ≥ 0.021 V² = 0.021 × 76.6² = 123.3 m" from the pattern "A ≥ {0} V² = {0} × {1}²". The answer
/// is the rule's own. `redo` is the pattern's arithmetic, and only decides how many digits the
/// operands need.
template <class Redo, class... Operands>
Text worked(const char* pattern, const Answer& answer, const Redo& redo, Operands... operands) {
  using All = std::array<double, sizeof...(Operands)>;
  return worked_from(pattern, answer, All{static_cast<double>(operands)...},
                     [&redo](std::span<const double> rounded) {
                       All all{};
                       for (std::size_t i = 0; i < all.size(); ++i) {
                         all[i] = rounded[i];
                       }
                       return std::apply(redo, all);
                     });
}

/// "L ≥ 65 + 2.5 × (76.6 - 70) = 81.5 m", or "L ≥ 150 m" on a row, after the speed at which the
/// table is entered. The table is in the answer's units.
Text from_table(const char* relation, const LookupTable& table, Speed entered_at,
                const Answer& answer);

/// "ΔV = V1 - V2 = 100 km/h - 76.6 km/h = 23.4 km/h" from "ΔV = V1 - V2", in a report's own units.
/// The difference is the finding's value, as is the quotient below.
Text speed_difference(const char* symbols, Speed first, Speed second, const Finding& finding);
/// "R1/R2 = 180 / 250 = 0.72" from "R1/R2".
Text quotient(const char* symbols, double first, double second, const Finding& finding);

/// One statement after another. Either may be empty.
Text in_turn(Text first, Text second);
/// The formula, followed by the limit that it is rounded to if that prints differently.
Text rounded_to(Text formula, const Answer& exact, const Answer& limit);

}  // namespace roadlint::core
