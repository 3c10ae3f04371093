#pragma once

#include <optional>
#include <string_view>

namespace roadlint::core {

inline bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

/// `text` without the ASCII white space around it.
std::string_view trimmed(std::string_view text);

/// A finite decimal number with a point, whatever the locale: " +12.", "-.5", "1E-3".
/// Nothing for any other text, including "INF", "NaN", "1,5" and "12 m".
std::optional<double> parse_number(std::string_view text);

}  // namespace roadlint::core
