#include "parser.h"

#include <CLI/CLI.hpp>
#include <array>
#include <iostream>

#include "geometry/diagnostics.h"
#include "host.h"
#include "speech.h"

namespace roadlint::cli {
namespace {

using core::tr;

constexpr std::array commands{&check,   &inspect,   &convert, &fix,    &diff, &ideal,
                              &compare, &calibrate, &avoid,   &screen, &rules};

void declare(CLI::App& program, const Command& command, Invocation& call) {
  CLI::App& app = *program.add_subcommand(command.name, tr(command.summary));
  app.group(tr("Subcommands"));
  app.get_help_ptr()->group(tr("Options"));
  app.add_option(command.subject, call.subject, tr(command.subject_help))
      ->type_name("")
      ->required(command.subject_required);
  if (command.second_subject != nullptr) {
    app.add_option(command.second_subject, call.second_subject, tr(command.second_subject_help))
        ->type_name("")
        ->required();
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
  if (command.can_watch) {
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

Syntax syntax_of(const CLI::App& app) {
  Syntax syntax{app.get_name(), app.get_description(), app.get_footer()};
  for (const CLI::Option* option : app.get_options()) {
    (option->get_positional() ? syntax.arguments : syntax.options)
        .push_back({.name = option->get_single_name(),
                    .letter = option->get_snames().empty() ? "" : option->get_snames().front(),
                    .value = option->get_items_expected_max() > 0 ? option->get_type_name() : "",
                    .help = option->get_description(),
                    .required = option->get_required(),
                    .repeats = option->get_expected_max() > 1});
  }
  return syntax;
}

}  // namespace

Parsed parse(int argc, char** argv, Invocation& call) {
  CLI::App program("", "roadlint");
  declare_program(program, call);
  try {
    program.parse(argc, argv);
  } catch (const CLI::ParseError& failure) {
    return {.status = program.exit(failure) == 0 ? nothing_failed : no_verdict};
  }
  for (const Command* command : commands) {
    if (program.got_subcommand(command->name)) {
      return {.command = command};
    }
  }
  std::cerr << program.help();
  return {.status = no_verdict};
}

Syntax syntax_in(core::Language language) {
  Invocation unused{.language = language};
  CLI::App program("", "roadlint");
  declare_program(program, unused);
  Syntax syntax = syntax_of(program);
  syntax.commands.reserve(commands.size());
  for (const Command* command : commands) {
    syntax.commands.push_back(syntax_of(*program.get_subcommand(command->name)));
    syntax.commands.back().formats = formats_of(*command);
  }
  return syntax;
}

}  // namespace roadlint::cli
