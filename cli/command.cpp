#include "command.h"

#include <sstream>

namespace roadlint::cli {

std::vector<std::string> formats_of(const Command& command) {
  const std::string text = command.formats;
  std::istringstream list(text.substr(0, text.find(';')));
  std::vector<std::string> names;
  for (std::string item; std::getline(list >> std::ws, item, ',');) {
    names.push_back(item.substr(0, item.find(' ')));
  }
  return names;
}

}  // namespace roadlint::cli
