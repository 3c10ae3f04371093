#pragma once

#include "checks/settings.h"
#include "geometry/data_node.h"
#include "reports/dossier.h"

// Parts of a project file. Each throws InputError that names the place in it.
namespace roadlint::core {

/// 1250, "1+250" and "12+50" are one station, in the unit that the road's stations count in.
std::optional<double> parse_station(std::string text);
double station_of(const DataNode& node);

/// A section with only its range: `from_m` and `to_m`, or `from_station` and `to_station`.
Section read_range(const DataNode& node);
Waiver read_waiver(const DataNode& node);
TitleBlock read_title_block(const DataNode& node);

/// A percentage, as a fraction. One that looks like a fraction already is refused.
double slope_of(const DataNode& percent, double steepest_percent);

}  // namespace roadlint::core
