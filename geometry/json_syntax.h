#pragma once

#include <string>
#include <string_view>

namespace roadlint::core {

/// Throws InputError, with the line and a cause that the writer can act on, unless `text` is JSON
/// within the limits of size and nesting, in which no key is repeated. Comments are allowed.
void require_sound_json(std::string_view text, const std::string& name);

/// As much of a text as a message should quote.
std::string excerpt_of(std::string_view text);

}  // namespace roadlint::core
