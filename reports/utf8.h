#pragma once

#include <string>
#include <string_view>

namespace roadlint::core {

bool is_ascii(std::string_view text);

/// At most `bytes` of the text, not ending inside a character.
std::string_view utf8_prefix(std::string_view text, std::size_t bytes);

/// `text` with U+FFFD for each byte that is not UTF-8, as in the name of an old file, and for each
/// noncharacter, which XML and Cairo refuse.
std::string valid_utf8(std::string_view text);

}  // namespace roadlint::core
