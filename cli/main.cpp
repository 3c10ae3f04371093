#include <iostream>

#include "command.h"
#include "parser.h"
#include "speech.h"
#include "usage.h"

namespace roadlint::cli {
namespace {

int run(int argc, char** argv, core::Language language) {
  Invocation call{.language = language};
  const auto [command, status] = parse(argc, argv, call);
  if (command == nullptr) {
    return status;
  }
  return call.watch ? watch(*command, call) : deliver(*command, call, command->run(call));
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
  return roadlint::cli::no_verdict;
}
