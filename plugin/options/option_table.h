#pragma once

#include <string_view>

#include "options/option_value.h"
#include "options/request.h"

namespace roadlint::core {

/// One option, as a flag, as a key of a project file, and in Options.
struct OptionSpec {
  std::string_view name;
  std::string_view value;     ///< empty for a switch
  std::string_view commands;  ///< separated by spaces; is_for() adds those that borrow it
  std::string_view help;
  void (*apply)(const OptionValue&, Request&);  ///< null if it names a project file

  bool is_for(std::string_view command) const;
  /// Its name in a project file or a scenario.
  std::string key() const;
};

const std::vector<OptionSpec>& option_table();

/// The groups of that table that have files of their own.
std::vector<OptionSpec> avoidance_options();
std::vector<OptionSpec> export_options();
std::vector<OptionSpec> fix_options();
std::vector<OptionSpec> screen_options();

/// The items of a list that semicolons divide.
std::vector<std::string> items_of(std::string_view text);

}  // namespace roadlint::core
