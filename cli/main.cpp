#include <CLI/CLI.hpp>
#include <array>
#include <iostream>

#include "command.h"
#include "geometry/diagnostics.h"
#include "speech.h"
#include "usage.h"

namespace roadlint::cli {
namespace {

using core::tr;

constexpr int bad_input = 2;
constexpr std::array commands{&check,   &inspect,   &convert, &fix,    &diff, &ideal,
                              &compare, &calibrate, &avoid,   &screen, &rules};

void declare(CLI::App& program, const Command& command, Invocation& call) {
  CLI::App& app = *program.add_subcommand(command.name, tr(command.summary));
  app.group(tr("Subcommands"));
  app.get_help_ptr()->group(tr("Options"));
  app.add_option(command.subject, call.subject, tr(command.subject_help))
      ->type_name("")
      ->required(command.subject_required);
  if (&command == &diff) {
    app.add_option("B", call.second_subject, tr("The later design"))->type_name("")->required();
  }
  if (command.takes_logs) {
    app.add_option_function<std::vector<std::string>>(
           "DRIVE",
           [&call](const std::vector<std::string>& paths) {
             for (const std::string& path : paths) {
               call.logs.push_back({path});
             }
           },
           tr("Logs: CSV, TSV, XLSX, SCANeR, VBO, NMEA, GPX or OpenXC"))
        ->type_name("");
  }
  app.add_option("-o,--output", call.outputs,
                 tr("Write a file, in the format of its extension; repeatable"))
      ->type_name("FILE")
      ->allow_extra_args(false);
  app.add_option("--format", call.format,
                 tr("For standard output: {}", core::tr_message(command.formats)))
      ->type_name(tr("FORMAT"));
  if (&command == &check) {
    app.add_flag("--watch", call.watch, tr("Check again whenever an input changes, until Ctrl-C"));
  }
  for (const OptionInfo& option :
       options_of(command.name, {{"lang", std::string(code_of(call.language))}})) {
    const std::string& name = option.name;
    if (option.value.empty()) {
      app.add_flag_function(
          "--" + name,
          [&call, name](std::int64_t count) { call.options[name] = count > 0 ? "true" : "false"; },
          option.help);
    } else {
      app.add_option_function<std::string>(
             "--" + name, [&call, name](const std::string& value) { call.options[name] = value; },
             option.help)
          ->type_name(tr(option.value));
    }
  }
}

void declare_program(CLI::App& program, Invocation& call) {
  const core::LanguageScope scope(call.language);
  program.description(tr("Checks road alignments against design standards and for consistency."));
  program.option_defaults()->group(tr("Options"));
  program.set_help_flag("-h,--help", tr("Print this help message and exit"));
  program.set_version_flag("--version", "roadlint " + std::string(version()),
                           tr("Display program version information and exit"));
  program
      .add_option_function<std::string>(
          "--lang", [&call](const std::string& code) { call.options.emplace("lang", code); },
          tr("The language of the terminal and the reports (default: the locale's)"))
      ->type_name("it|en");
  program.footer(tr("Exit status: 0 nothing failed, 1 a rule failed, 2 bad usage or input."));
  using core::translatable;
  for (const char* label :
       {translatable("Usage"), translatable("OPTIONS"), translatable("SUBCOMMAND"),
        translatable("Positionals"), translatable("REQUIRED")}) {
    program.get_formatter()->label(label, tr(label));
  }
  program.failure_message([&call](const CLI::App*, const CLI::Error& failure) {
    return message_in(call.language, failure.what()) + '\n' +
           tr_in(call.language, "Run with --help for more information.") + '\n';
  });
  program.require_subcommand(0, 1);
  for (const Command* command : commands) {
    declare(program, *command, call);
  }
}

int run(int argc, char** argv, core::Language language) {
  Invocation call{.language = language};
  CLI::App program("", "roadlint");
  declare_program(program, call);
  try {
    program.parse(argc, argv);
  } catch (const CLI::ParseError& failure) {
    return program.exit(failure) == 0 ? 0 : bad_input;
  }
  for (const Command* command : commands) {
    if (program.got_subcommand(command->name)) {
      return call.watch ? watch(*command, call) : deliver(*command, call, command->run(call));
    }
  }
  std::cerr << program.help();
  return bad_input;
}

}  // namespace
}  // namespace roadlint::cli

int main(int argc, char** argv) {
  using roadlint::cli::print_error;
  auto language = roadlint::core::Language::english;
  try {
    language = roadlint::cli::language_of_arguments(argc, argv);
    return roadlint::cli::run(argc, argv, language);
  } catch (const roadlint::Error& failure) {
    print_error(language, roadlint::message_in(language, roadlint::english_of(failure)));
  } catch (const std::bad_alloc&) {
    print_error(language, roadlint::tr_in(language, "out of memory"));
  } catch (const std::exception& failure) {
    std::cerr << roadlint::tr_in(language, "roadlint: internal error: {}", failure.what()) << '\n';
  }
  return roadlint::cli::bad_input;
}
