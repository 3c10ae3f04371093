#pragma once

#include <string>
#include <vector>

#include "geometry/road.h"
#include "importers/element_table/values.h"
#include "importers/road_limits.h"

namespace roadlint::core::element_table {

/// Lays the elements end to end, and notes where the table contradicts itself.
void read_plan(const RoadRecords& records, const Values& values, Road& road, RoadTally& tally,
               std::vector<std::string>& warnings);

}  // namespace roadlint::core::element_table
