#pragma once

#include <fast_float/fast_float.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <string_view>

#include "importers/drive/cells.h"
#include "importers/text/number.h"

// The inner loop of reading a long log. The text must end with a line end, which stops every scan.
namespace roadlint::core::logs {

inline bool ends_cell(char c, char delimiter) {
  return c == delimiter || c == '\n' || c == '\r';
}

/// Reads a number, and returns where it ends, or `at` if there is none. Up to 15 digits and their
/// power of ten are exact as doubles, so one division rounds as fast_float would, in half the time.
inline const char* read_number(const char* at, const char* end, char mark, double& value) {
  static constexpr std::array powers{1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                     1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  const char* const first = at + (*at == '-' || *at == '+' ? 1 : 0);
  const char* stop = first;
  std::uint64_t digits = 0;
  const auto take_digits = [&] {
    const char* const from = stop;
    for (; is_digit(*stop) && stop - first <= 16; ++stop) {
      digits = 10 * digits + static_cast<unsigned>(*stop - '0');
    }
    return static_cast<std::size_t>(stop - from);
  };
  const std::size_t whole = take_digits();
  std::size_t decimals = 0;
  if (*stop == mark && mark != '\0') {
    ++stop;
    decimals = take_digits();
  }
  if (whole + decimals == 0) {
    return at;
  }
  if (whole + decimals < powers.size() && *stop != 'e' && *stop != 'E') {
    value = static_cast<double>(static_cast<std::int64_t>(digits)) / powers[decimals];
  } else {
    const fast_float::parse_options format(fast_float::chars_format::general, mark);
    stop = fast_float::from_chars_advanced(first, end, value, format).ptr;
    stop = std::isfinite(value) ? stop : at;
  }
  value = *at == '-' ? -value : value;
  return stop;
}

/// Where the cell at `at` ends. Null if its quotation marks are not closed before `end`.
inline const char* end_of_cell(const char* at, const char* end, char delimiter) {
  while (*at == ' ') {
    ++at;
  }
  while (*at == '"') {
    at = std::find(at + 1, end, '"');
    if (at++ == end) {
      return nullptr;
    }
  }
  while (!ends_cell(*at, delimiter)) {
    ++at;
  }
  return at;
}

inline std::string_view unquoted(std::string_view text) {
  text = trimmed(text);
  return text.size() > 1 && text.starts_with('"') && text.ends_with('"')
             ? text.substr(1, text.size() - 2)
             : text;
}

}  // namespace roadlint::core::logs
