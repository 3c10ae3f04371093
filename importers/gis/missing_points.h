#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

// GDAL passes over a point that is missing or damaged, and joins those on either side or drops the
// line. These find such points first. They throw InputError without the path.
namespace roadlint::core::gis {

/// By way: before which of the vertices that GDAL gives it a node is missing, in order.
using WayGaps = std::map<std::int64_t, std::vector<std::size_t>>;

/// `text` is GPX or OpenStreetMap XML, in UTF-8.
WayGaps find_missing_points(const std::string& text, std::vector<std::string>& warnings);

/// `path` is one that GDAL can open.
WayGaps find_missing_pbf_nodes(const std::string& path, std::vector<std::string>& warnings);

/// Adds the targets of its network links to `links`, if given.
void require_kml_numbers(const std::string& text, std::vector<std::string>* links = nullptr);
/// Of geometries with several parts or rings. The loss of a plain line shows without this.
void require_whole_geojson_parts(std::string_view text);

}  // namespace roadlint::core::gis
