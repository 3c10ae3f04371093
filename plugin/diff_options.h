#pragma once

#include "roadlint/roadlint.h"

namespace roadlint {

/// The options of `diff` as they apply to design B: "project-b" takes the place of "project".
inline Options options_for_b(Options options) {
  if (const auto own = options.find("project-b"); own != options.end()) {
    options["project"] = own->second;
  }
  return options;
}

}  // namespace roadlint
