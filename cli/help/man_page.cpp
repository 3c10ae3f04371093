#include <fmt/format.h>

#include <algorithm>

#include "help.h"

namespace roadlint::cli {
namespace {

using core::tr;

/// The leading \& keeps a dot or a quote at the start of a line from being read as a request.
std::string roff(std::string_view text) {
  return "\\&" + backslashed(text, "\\-");
}

std::string bold(std::string_view text) {
  return "\\fB" + roff(text) + "\\fR";
}

std::string section(std::string title, std::string_view body) {
  std::ranges::transform(title, title.begin(), [](unsigned char c) { return std::toupper(c); });
  return fmt::format(".SH \"{}\"\n{}", title, body);
}

std::string entry(std::string_view term, std::string_view text) {
  return fmt::format(".TP\n{}\n{}\n", term, roff(text));
}

std::string option_entry(const Parameter& option) {
  return entry((option.letter.empty() ? "" : bold("-" + option.letter) + ", ") +
                   bold("--" + option.name) +
                   (option.value.empty() ? "" : " \\fI" + roff(option.value) + "\\fR"),
               option.help);
}

std::string synopsis(const Syntax& program) {
  std::string text = ".nf\n";
  for (const Syntax& command : program.commands) {
    text += fmt::format("{} [\\fI{}\\fR]", bold(program.name + " " + command.name), tr("OPTIONS"));
    for (const Parameter& argument : command.arguments) {
      const std::string word = "\\fI" + argument.name + (argument.repeats ? "\\fR..." : "\\fR");
      text += argument.required ? " " + word : " [" + word + "]";
    }
    text += '\n';
  }
  return text + ".fi\n";
}

std::string commands_section(const Syntax& program) {
  std::string text;
  for (const Syntax& command : program.commands) {
    text += fmt::format(".SS {}\n{}.\n", command.name, roff(command.summary));
    for (const Parameter& argument : command.arguments) {
      text += entry("\\fI" + argument.name + "\\fR", argument.help);
    }
    text += option_entry(*std::ranges::find(command.options, "format", &Parameter::name));
  }
  return text;
}

/// Each option once, with the commands that take it unless all do.
std::string options_section(const Syntax& program) {
  std::map<std::string, std::vector<std::string>> takers;
  std::vector<std::string> order;
  const auto note = [&](const Parameter& option) -> std::vector<std::string>& {
    const auto [place, is_new] = takers.try_emplace(option_entry(option));
    if (is_new) {
      order.push_back(place->first);
    }
    return place->second;
  };
  std::ranges::for_each(program.options, note);
  for (const Syntax& command : program.commands) {
    for (const Parameter& option : command.options) {
      if (option.name != "format") {
        note(option).push_back(command.name);
      }
    }
  }
  std::string text;
  for (const std::string& option : order) {
    text += option;
    if (const auto& names = takers[option];
        !names.empty() && names.size() < program.commands.size()) {
      text += fmt::format(".br\n{}\n",
                          roff(tr("Taken by: {}.", fmt::to_string(fmt::join(names, ", ")))));
    }
  }
  return text;
}

std::string environment_section() {
  return entry(bold("LANGUAGE, LC_ALL, LC_MESSAGES, LANG"),
               tr("Choose the language, unless --lang or the project file does.")) +
         entry(bold("NO_COLOR"), tr("If set, the terminal gets no colour.")) +
         entry(bold("SOURCE_DATE_EPOCH"), tr("The time that reports carry, in seconds since 1970, "
                                             "so that their bytes can be reproduced."));
}

constexpr const char* examples = R"(roadlint check osovana.xml --class C2 -o report.pdf
roadlint fix osovana.xml --class C2 -o fixed.xml
roadlint compare messina.xml messina_drive.csv -o drive.html
roadlint rules dm2001/clothoid-jerk)";

}  // namespace

std::string man_page(core::Language language) {
  const Syntax program = syntax_in(language);
  const core::LanguageScope scope(language);
  const std::string precedence =
      tr("Options beat the project file, which beats the road file. Warnings and progress go to "
         "standard error.");
  const std::string places =
      tr("The manual is in {}, and the samples and JSON schemas are in {}, under the prefix of the "
         "installation, such as /usr.",
         "share/doc/roadlint", "share/roadlint");
  return fmt::format(
             ".\\\" -*- coding: UTF-8 -*-\n.TH ROADLINT 1 \"\" \"roadlint {}\"\n.nh\n.ad l\n",
             version()) +
         section(tr("Name"), "roadlint \\- " + program.summary + '\n') +
         section(tr("Synopsis"), synopsis(program)) +
         section(tr("Description"), roff(precedence) + "\n.PP\n" + roff(program.footer) + '\n') +
         section(tr("Subcommands"), commands_section(program)) +
         section(tr("Options"), options_section(program)) +
         section(tr("Environment"), environment_section()) +
         section(tr("Examples"), ".nf\n" + roff(examples) + "\n.fi\n") +
         section(tr("See also"), roff(places) + '\n');
}

}  // namespace roadlint::cli
