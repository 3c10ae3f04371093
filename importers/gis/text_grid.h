#pragma once

#include <cstdint>
#include <filesystem>

// Rasters that are text. These throw InputError without the path.
namespace roadlint::core::gis {

/// GDAL would not know the format of a text that has one.
void require_no_byte_order_mark(const std::filesystem::path& file);

/// For the ASCII grids of ESRI and GRASS. GDAL reads a word as zero, and shifts every cell after a
/// value that is missing or extra.
void require_whole_grid(const std::filesystem::path& file, std::uint64_t cells);

}  // namespace roadlint::core::gis
