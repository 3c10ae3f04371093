#pragma once

#include <string>
#include <vector>

#include "geometry/road.h"
#include "importers/opendrive/track.h"

namespace roadlint::core::opendrive {

/// The plan, profile, superelevation, lane widths and speed limit of a track. `datum_m` is added to
/// every height. Neither the warnings nor an InputError name the road.
Road design_of(const Track& track, double datum_m, RoadTally& tally,
               std::vector<std::string>& warnings);

}  // namespace roadlint::core::opendrive
