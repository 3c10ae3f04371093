#pragma once

#include "checks/sight/corridor.h"
#include "checks/sight/table.h"

namespace roadlint::core::sight {

/// Looks ahead from every section, in each direction that is travelled. `design` needs a speed.
SightTable measure(const Site& site, const DesignBasis& design, const Corridor& corridor);

}  // namespace roadlint::core::sight
