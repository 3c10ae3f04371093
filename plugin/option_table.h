#pragma once

#include <string_view>

#include "option_value.h"
#include "request.h"

namespace roadlint::core {

/// One option, as a flag, as a key of a project file, and in Options.
struct OptionSpec {
  std::string_view name;
  std::string_view value;     ///< empty for a switch
  std::string_view commands;  ///< those that take it, separated by spaces
  std::string_view help;
  void (*apply)(const OptionValue&, Request&);  ///< null for "project", which resolve() handles
};

std::vector<OptionSpec> avoidance_options();

const std::vector<OptionSpec>& option_table();

/// The items of a list that semicolons divide.
std::vector<std::string> items_of(std::string_view text);

std::vector<OptionSpec> fix_options();
/// Whether `fix` takes this option of `check`, as it does all that bear on a verdict.
bool is_also_for_fix(std::string_view option);

std::vector<OptionSpec> export_options();
std::vector<OptionSpec> screen_options();
/// Whether screen takes this option of another command.
bool screen_borrows(std::string_view option);

}  // namespace roadlint::core
