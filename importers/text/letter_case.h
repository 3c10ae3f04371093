#pragma once

#include <string>
#include <string_view>

namespace roadlint::core {

/// With A to Z in lower case, whatever the locale. For names that a format compares in any case.
inline std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  return lower;
}

}  // namespace roadlint::core
