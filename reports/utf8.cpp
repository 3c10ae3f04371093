#include "reports/utf8.h"

#include <algorithm>
#include <array>
#include <bit>

namespace roadlint::core {

namespace {

struct Decoded {
  char32_t code = 0xFFFF;
  std::size_t bytes = 1;
};

/// A sequence that is not well formed gives a noncharacter of one byte.
Decoded first_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const auto bytes = static_cast<std::size_t>(std::countl_one(lead));
  if (bytes == 0) {
    return {lead, 1};
  }
  if (bytes == 1 || bytes > 4 || bytes > text.size()) {
    return {};
  }
  char32_t code = lead & (0x7FU >> bytes);
  for (const unsigned char byte : text.substr(1, bytes - 1)) {
    if ((byte & 0xC0U) != 0x80) {
      return {};
    }
    code = code << 6U | (byte & 0x3FU);
  }
  constexpr std::array<char32_t, 3> least{0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  return code < least.at(bytes - 2) || surrogate || code > 0x10FFFF ? Decoded{}
                                                                    : Decoded{code, bytes};
}

}  // namespace

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; });
}

std::string_view utf8_prefix(std::string_view text, std::size_t bytes) {
  while (bytes > 0 && bytes < text.size() && (text[bytes] & 0xC0) == 0x80) {
    --bytes;
  }
  return text.substr(0, bytes);
}

std::string valid_utf8(std::string_view text) {
  if (is_ascii(text)) {
    return std::string(text);
  }
  std::string valid;
  valid.reserve(text.size());
  while (!text.empty()) {
    const auto [code, bytes] = first_character(text);
    const bool noncharacter = (code & 0xFFFEU) == 0xFFFE || (code >= 0xFDD0 && code <= 0xFDEF);
    valid += noncharacter ? "\uFFFD" : text.substr(0, bytes);
    text.remove_prefix(bytes);
  }
  return valid;
}

}  // namespace roadlint::core
