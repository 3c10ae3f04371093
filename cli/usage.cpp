#include "usage.h"

#include <iostream>

#include "speech.h"

namespace roadlint::cli {

core::Language language_of_arguments(int argc, char** argv) {
  Options options;
  for (int i = 1; i < argc && std::string_view(argv[i]) != "--"; ++i) {
    const std::string_view word = argv[i];
    for (const std::string name : {"lang", "project"}) {
      const std::string flag = "--" + name;
      if (word == flag && i + 1 < argc) {
        options[name] = argv[i + 1];
      } else if (word.starts_with(flag + "=")) {
        options[name] = word.substr(flag.size() + 1);
      }
    }
  }
  return language_of(options);
}

void print_error(core::Language language, const std::string& cause) {
  std::cerr << tr_in(language, "roadlint: error: {}", cause) + '\n';
}

}  // namespace roadlint::cli
