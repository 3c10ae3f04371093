#pragma once

#include "checks/sight/corridor.h"
#include "checks/sight/table.h"

namespace roadlint::core::sight {

/// Looks ahead from every section, in each direction that is travelled. `design` needs a speed.
SightTable measure(const Site& site, const DesignBasis& design, const Corridor& corridor);

/// The speed that sight is judged at. At a step in the speed, the higher holds.
Speed sight_speed_at(const SpeedProfile& profile, double distance_m);

}  // namespace roadlint::core::sight
