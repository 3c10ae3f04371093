#pragma once

#include <filesystem>

#include "geometry/gdal_support.h"
#include "importers/gis/missing_points.h"
#include "importers/gis/source.h"
#include "importers/read_options.h"

namespace roadlint::core::gis {

enum class Format {
  shapefile,
  zipped_shapefile,
  geopackage,
  geojson,
  kml,
  kmz,
  gpx,
  osm_xml,
  osm_pbf
};

std::string name_of(Format format);

struct Opened {
  Format format;
  std::vector<Dataset> datasets;  ///< one for each shapefile of an archive
  WayGaps gaps = {};
};

/// The first bytes of a file that GDAL can read where it lies, and without writing beside it. A
/// network may be too large to copy.
std::optional<std::string> head_if_read_in_place(const std::filesystem::path& path);

/// With the one driver of that format. `settings` are its open options.
Dataset open_as(Gdal& gdal, Format format, const std::string& path,
                const std::vector<std::string>& settings);

/// Opens a copy in memory with the one driver that its content calls for, so that GDAL can neither
/// write beside the file nor be sent elsewhere by it. Throws InputError without the path.
Opened open_datasets(Gdal& gdal, const std::string& path, std::string bytes,
                     const ReadOptions& options, std::vector<std::string>& warnings,
                     const Scan* scan = nullptr);

}  // namespace roadlint::core::gis
