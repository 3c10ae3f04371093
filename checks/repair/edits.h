#pragma once

#include "checks/repair/patch.h"

// Changes to the number of bends, for what no values can mend. Each result is a first guess that
// does not yet close: reshape() makes a road of it.
namespace roadlint::core::repair {

/// Each compound curve with a failure, as one arc between the same tangents.
std::vector<Patch> with_arcs_merged(const Patch& patch);

/// Two bends of one hand as one arc, or as two with a clothoid between them; a slight bend left
/// out.
std::vector<Patch> with_fewer_bends(const Patch& patch);

/// A tangent that is too long broken by bends; a slight bend made sharper between two new ones.
std::vector<Patch> with_more_bends(const Patch& patch);

}  // namespace roadlint::core::repair
