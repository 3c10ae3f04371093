#pragma once

#include <string>
#include <vector>

#include "command.h"

namespace roadlint::cli {

/// The command to run; or none and the exit status, once help or a usage error has been printed.
struct Parsed {
  const Command* command = nullptr;
  int status = nothing_failed;
};

/// Fills `call`, whose language must be set.
Parsed parse(int argc, char** argv, Invocation& call);

/// An option, without its dashes, or a positional argument.
struct Parameter {
  std::string name;
  std::string letter;
  std::string value;  ///< such as "FILE" or "right|left"; empty for a switch or an argument
  std::string help;
  bool required = false;
  bool repeats = false;
};

/// What parse() accepts, of the program or of one command.
struct Syntax {
  std::string name;
  std::string summary;
  std::string footer;
  std::vector<Parameter> arguments;
  std::vector<Parameter> options;
  std::vector<std::string> formats;
  std::vector<Syntax> commands;
};

Syntax syntax_in(core::Language language);

}  // namespace roadlint::cli
