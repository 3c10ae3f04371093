#pragma once

#include <string>
#include <string_view>

#include "parser.h"

namespace roadlint::cli {

std::string man_page(core::Language language);

std::string bash_completion(const Syntax& program);
std::string zsh_completion(const Syntax& program);
std::string fish_completion(const Syntax& program);

/// With a backslash before each of the `special` characters.
inline std::string backslashed(std::string_view text, std::string_view special) {
  std::string safe;
  for (const char letter : text) {
    safe += special.find(letter) == std::string_view::npos ? "" : "\\";
    safe += letter;
  }
  return safe;
}

}  // namespace roadlint::cli
