#pragma once

#include "checks/repair/patch.h"

namespace roadlint::core::repair {

/// As Gauge counts it: some seconds. A road that has cost more gets only the quicker attempts.
inline constexpr std::size_t ample_effort = 5'000'000;

/// Tries designs for one bend, and pastes the best into the chain. `reach` is how many bends may
/// change on each side. Unless `wary`, it may sharpen a failing arc further on, in the hope that
/// its own turn will mend it.
void take_turn(Chain& chain, std::size_t bend, std::size_t reach, const Ground& ground, bool wary);

}  // namespace roadlint::core::repair
