#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

// GDAL passes over a GPX point with no position, and a node that an OpenStreetMap file lacks, and
// joins the points on either side. These warn of them.
namespace roadlint::core::gis {

/// By way: before which of the vertices that GDAL gives it a node is missing, in order.
using WayGaps = std::map<std::int64_t, std::vector<std::size_t>>;

/// `text` is the XML of either format, in UTF-8.
WayGaps find_missing_points(const std::string& text, std::vector<std::string>& warnings);

/// `path` is one that GDAL can open. Throws InputError, without it, if the file is damaged.
WayGaps find_missing_pbf_nodes(const std::string& path, std::vector<std::string>& warnings);

}  // namespace roadlint::core::gis
