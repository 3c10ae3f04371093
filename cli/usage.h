#pragma once

#include <string>

#include "geometry/language.h"

namespace roadlint::cli {

/// The language that the arguments ask for, found before they are parsed: help and usage errors
/// need it too.
core::Language language_of_arguments(int argc, char** argv);

/// Writes "roadlint: error: ..." to standard error. The cause is already in that language.
void print_error(core::Language language, const std::string& cause);

}  // namespace roadlint::cli
