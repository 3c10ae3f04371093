#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "help.h"

namespace roadlint::cli {
namespace {

/// What may be typed for a value or an argument.
struct Offer {
  std::string words;  ///< divided by spaces
  bool files = false;
};

Offer offer_for(const Syntax& command, const Parameter& option) {
  if (option.name == "format") {
    return {fmt::to_string(fmt::join(command.formats, " "))};
  }
  Offer offer;
  std::istringstream choices(option.value);
  for (std::string choice; std::getline(choices, choice, '|');) {
    if (choice.starts_with("FILE") || choice.ends_with(".json")) {
      offer.files = true;
    } else if (choice.front() >= 'a' && choice.front() <= 'z') {
      offer.words += (offer.words.empty() ? "" : " ") + choice;
    }
  }
  return offer;
}

Offer offer_for_arguments(const Syntax& command) {
  if (command.name != rules.name) {
    return {.files = true};
  }
  Offer offer;
  const auto listed = nlohmann::json::parse(roadlint::rules().render("json"));
  for (const auto& rule : listed.at("rules")) {
    offer.words += (offer.words.empty() ? "" : " ") + rule.at("id").get<std::string>();
  }
  return offer;
}

std::string command_names(const Syntax& program, std::string_view divider) {
  std::string names;
  for (const Syntax& command : program.commands) {
    names += names.empty() ? "" : divider;
    names += command.name;
  }
  return names;
}

std::string bash_case(const Syntax& command, const Offer& arguments) {
  const auto assigned = [](const Offer& offer) {
    return fmt::format("words='{}' files={}", offer.words, offer.files ? "1" : "");
  };
  std::string names;
  std::string values;
  for (const Parameter& option : command.options) {
    names += (names.empty() ? "--" : " --") + option.name;
    if (!option.value.empty()) {
      values += fmt::format("        {}--{}) {} ;;\n",
                            option.letter.empty() ? "" : "-" + option.letter + "|", option.name,
                            assigned(offer_for(command, option)));
    }
  }
  return fmt::format(
      "    {})\n      case $before in\n{}        *) {} options='{}' ;;\n      esac ;;\n",
      command.name, values, assigned(arguments), names);
}

std::string zsh_quoted(std::string_view text) {
  std::string quoted = "'";
  for (const char letter : text) {
    quoted += letter == '\'' ? "'\\''" : std::string(1, letter);
  }
  return quoted + "'";
}

std::string zsh_action(const Offer& offer) {
  if (offer.words.empty()) {
    return offer.files ? "_files" : " ";
  }
  return fmt::format(fmt::runtime(offer.files ? "{{compadd {}; _files}}" : "({})"), offer.words);
}

std::string zsh_options(const Syntax& command) {
  std::string text;
  for (const Parameter& option : command.options) {
    std::string rest = "[" + backslashed(option.help, "\\[]") + "]";
    if (!option.value.empty()) {
      rest += ":" + backslashed(option.value, ":") + ":" + zsh_action(offer_for(command, option));
    }
    const auto add = [&](const std::string& name, const char* joint) {
      text += " \\\n      " + zsh_quoted(fmt::format("{}{}{}{}", option.repeats ? "*" : "", name,
                                                     option.value.empty() ? "" : joint, rest));
    };
    add("--" + option.name, "=");
    if (!option.letter.empty()) {
      add("-" + option.letter, "+");
    }
  }
  return text;
}

std::string fish_line(std::string_view condition, std::string_view what, const Offer& offer,
                      std::string_view help) {
  return fmt::format("complete -c roadlint -n '{}'{}{}{}{}\n", condition, what,
                     offer.files ? " -F" : "",
                     offer.words.empty() ? "" : " -a '" + offer.words + "'",
                     help.empty() ? "" : " -d '" + backslashed(help, "\\'") + "'");
}

std::string fish_options(const Syntax& command, std::string_view condition) {
  std::string text;
  for (const Parameter& option : command.options) {
    const Offer offer = offer_for(command, option);
    std::string what = " -l " + option.name + (option.letter.empty() ? "" : " -s " + option.letter);
    if (!option.value.empty()) {
      what += offer.files ? " -r" : " -x";
    }
    text += fish_line(condition, what, offer, option.help);
  }
  return text;
}

}  // namespace

std::string bash_completion(const Syntax& program) {
  std::string cases = bash_case(program, {command_names(program, " ")});
  for (const Syntax& command : program.commands) {
    cases += bash_case(command, offer_for_arguments(command));
  }
  return fmt::format(R"sh(# Generated from roadlint's own options.
_roadlint() {{
  local typed=${{COMP_WORDS[COMP_CWORD]}} before=${{COMP_WORDS[COMP_CWORD - 1]}}
  local command=roadlint word words files options=
  # Bash splits --name=value into three words.
  if [[ $typed == = ]]; then
    typed=
  elif [[ $before == = ]]; then
    before=${{COMP_WORDS[COMP_CWORD - 2]}}
  fi
  for word in "${{COMP_WORDS[@]:1:COMP_CWORD - 1}}"; do
    case $word in {}) command=$word; break ;; esac
  done
  case $command in
{}  esac
  [[ $typed == -* ]] && words=$options files=
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$typed")
  [[ -z $files ]] || compopt -o default
}}
complete -F _roadlint roadlint
)sh",
                     command_names(program, "|"), cases);
}

std::string zsh_completion(const Syntax& program) {
  std::string names;
  std::string cases;
  for (const Syntax& command : program.commands) {
    names += "  " + zsh_quoted(command.name + ":" + command.summary) + "\n";
    cases += fmt::format("  {})\n    _arguments{} \\\n      '*:{}:{}' ;;\n", command.name,
                         zsh_options(command), command.arguments.front().name,
                         zsh_action(offer_for_arguments(command)));
  }
  return fmt::format(R"sh(#compdef roadlint
# Generated from roadlint's own options.
local curcontext=$curcontext state state_descr line
local -A opt_args
local -a subcommands=(
{})
_arguments -C{} \
      '1:command:->command' '*::argument:->argument' && return
if [[ $state == command ]]; then
  _describe command subcommands
  return
fi
case $words[1] in
{}esac
)sh",
                     names, zsh_options(program), cases);
}

std::string fish_completion(const Syntax& program) {
  const std::string seen = "__fish_seen_subcommand_from ";
  const std::string at_start = "not " + seen + command_names(program, " ");
  std::string text = "# Generated from roadlint's own options.\ncomplete -c roadlint -f\n" +
                     fish_options(program, at_start);
  for (const Syntax& command : program.commands) {
    text += fish_line(at_start, "", {command.name}, command.summary);
    text += fish_line(seen + command.name, "", offer_for_arguments(command), "");
    text += fish_options(command, seen + command.name);
  }
  return text;
}

}  // namespace roadlint::cli
