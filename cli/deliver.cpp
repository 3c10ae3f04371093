#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdlib>
#include <iostream>

#include "command.h"
#include "host.h"
#include "speech.h"
#include "usage.h"

namespace roadlint::cli {
namespace {

std::string terminal_text(const Result& result) {
  if (isatty(STDOUT_FILENO) == 0) {
    return result.render("text");
  }
  const auto variable = [](const char* name) {
    const char* value = std::getenv(name);
    return std::string_view(value == nullptr ? "" : value);
  };
  winsize size{};
  ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
  return render_for_terminal(result, variable("NO_COLOR").empty() && variable("TERM") != "dumb",
                             size.ws_col);
}

}  // namespace

int deliver(const Command& command, const Invocation& invocation, const Result& result) {
  std::string printed;
  if (!invocation.format.empty() && invocation.format != "text") {
    printed = result.render(invocation.format);
  } else if (invocation.outputs.empty() || command.prints_with_outputs ||
             !invocation.format.empty()) {
    printed = terminal_text(result);
  }
  if (command.write != nullptr) {
    command.write(invocation, result);
  } else {
    result.write(invocation.outputs);
  }
  std::vector<std::string> warnings = result.warnings();
  for (const std::string& warning : take_output_warnings(result)) {
    warnings.push_back(warning);
  }
  for (const std::string& warning : warnings) {
    std::cerr << tr_in(invocation.language, "roadlint: warning: {}", warning) + '\n';
  }
  if (!(std::cout << printed << std::flush)) {
    throw Error("standard output cannot be written");
  }
  for (const std::filesystem::path& path : invocation.outputs) {
    std::cerr << tr_in(invocation.language, "roadlint: wrote {}", path.string()) + '\n';
  }
  for (const std::string& error : result.errors()) {
    print_error(invocation.language, error);
  }
  if (!result.errors().empty()) {
    return no_verdict;
  }
  return result.failed() ? rule_failed : nothing_failed;
}

}  // namespace roadlint::cli
