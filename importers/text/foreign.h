#pragma once

#include <string_view>

namespace roadlint::core {

/// Throws InputError, without the path, if the first bytes are those of a format that people take
/// for a road, a log or a table and that no reader knows. It says what to do instead.
void refuse_foreign_file(std::string_view bytes);

}  // namespace roadlint::core
