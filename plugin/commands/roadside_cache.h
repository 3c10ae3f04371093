#pragma once

#include "geometry/road.h"
#include "options/request.h"

namespace roadlint::core {

/// Reads the obstacles and the terrain that `request` names into its settings. The last reading is
/// kept while its files stay the same, as a CAD host checks again at every edit.
void load_roadside(const RoadFile& file, Request& request);

}  // namespace roadlint::core
