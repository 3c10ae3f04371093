#pragma once

#include <string>
#include <vector>

#include "geometry/road.h"

namespace roadlint::core {

/// The roads as LandXML 1.2, in their own unit. The same roads give the same bytes: the date is
/// that of SOURCE_DATE_EPOCH, or else 1 January 1970.
///
/// Throws InputError if there is no road, or if the roads differ in unit or coordinate system,
/// of which a file has only one.
std::string write_landxml(const std::vector<Road>& roads);

}  // namespace roadlint::core
