// Run by the build: writes the man pages and the shells' completions into the current folder.
#include <fstream>
#include <iostream>

#include "help.h"

int main() {
  namespace cli = roadlint::cli;
  using roadlint::core::Language;
  const auto save = [](const char* name, const std::string& text) {
    std::ofstream file;
    file.exceptions(std::ios::failbit | std::ios::badbit);
    file.open(name);
    file << text << std::flush;
  };
  try {
    const cli::Syntax program = cli::syntax_in(Language::english);
    save("roadlint.1", cli::man_page(Language::english));
    save("roadlint.it.1", cli::man_page(Language::italian));
    save("roadlint.bash", cli::bash_completion(program));
    save("roadlint.zsh", cli::zsh_completion(program));
    save("roadlint.fish", cli::fish_completion(program));
  } catch (const std::exception& failure) {
    std::cerr << failure.what() << '\n';
    return 1;
  }
  return 0;
}
