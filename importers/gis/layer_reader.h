#pragma once

#include <algorithm>

#include "importers/gis/datasets.h"

namespace roadlint::core::gis {

inline bool is_osm(Format format) {
  return format == Format::osm_xml || format == Format::osm_pbf;
}

/// What one layer holds.
struct Content {
  OGRLayerH layer = nullptr;
  std::vector<Piece> lines;
  std::vector<NamedPoint> points;
  std::size_t not_for_cars = 0;
  std::size_t areas = 0;
  std::string lacking = {};  ///< why the mapping does not suit it

  bool has_lines() const { return std::ranges::any_of(lines, &Piece::wanted); }
};

/// Throws InputError without the path. `scan` may be null.
Content read_layer(Gdal& gdal, OGRLayerH layer, const Opened& opened, const ReadOptions& options,
                   std::vector<std::string>& warnings, const Scan* scan);

}  // namespace roadlint::core::gis
