#pragma once

#include "checks/repair/patch.h"

namespace roadlint::core::repair {

struct Freedom {
  bool move_tangents = false;
  std::vector<Choice> choices;
  int rounds = 25;
};

/// Moves the free parts of a patch to the nearest design that meets its margins, or comes closest,
/// and scores it. Its ends stay put. False if that is no road, or is beyond the limits.
bool reshape(Patch& patch, const Ground& ground, const Freedom& freedom);

}  // namespace roadlint::core::repair
