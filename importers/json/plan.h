#pragma once

#include "geometry/data_node.h"
#include "geometry/road.h"
#include "importers/road_limits.h"

namespace roadlint::core::json {

/// The value of a key that may be absent or null.
std::optional<DataNode> given(const DataNode& object, std::string_view key);
std::optional<double> number_or_none(const DataNode& object, std::string_view key);
/// The items of a list that may be absent or null.
std::vector<DataNode> items_of(const DataNode& object, std::string_view key);

/// Sets the plan from whichever of "elements", "polygon" and "points" the alignment has, with its
/// fit and, for points with heights, a profile.
void read_plan(const DataNode& alignment, RoadTally& tally, Road& road);

}  // namespace roadlint::core::json
