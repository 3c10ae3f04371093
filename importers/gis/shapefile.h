#pragma once

#include <filesystem>

#include "geometry/gdal_support.h"
#include "importers/read_options.h"

// A shapefile is several files that must agree. These throw InputError without the path.
namespace roadlint::core::gis {

/// Those that may lie beside `path`, in both cases.
std::vector<std::filesystem::path> shapefile_sidecars(const std::filesystem::path& path);

/// Whether GDAL can take its sidecars as they are.
bool needs_no_mending(const std::filesystem::path& path);
/// Copies them into the folder of `gdal`, under the names and in the form that it expects.
void store_sidecars(Gdal& gdal, const std::filesystem::path& path);

/// Refuses sidecars that are damaged or belong to another version of the file, of which GDAL would
/// silently read what they have in common.
Dataset open_shapefile(Gdal& gdal, const std::string& path, const ReadOptions& options,
                       std::vector<std::string>& warnings);

/// The shapefile of a ZIP archive that `options.layer` names, or else all of them. They are
/// unpacked here, as GDAL would unpack any size.
std::vector<Dataset> open_zipped_shapefiles(Gdal& gdal, std::string_view bytes,
                                            const ReadOptions& options,
                                            std::vector<std::string>& warnings);

}  // namespace roadlint::core::gis
