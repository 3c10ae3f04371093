#pragma once

#include <string>
#include <vector>

#include "geometry/road.h"

namespace roadlint::core {

/// The plan of each road on a layer of its own. Throws InputError if there is no road, or if the
/// roads differ in unit.
std::string write_dxf(const std::vector<Road>& roads);

}  // namespace roadlint::core
