#pragma once

#include <vector>

#include "geometry/gdal_support.h"

namespace roadlint::core::gis {

/// One map for several roads, which may each be in a CRS and a unit of their own.
class MapFrame {
 public:
  /// The map of this road: its projection, or else a local plane in its own unit.
  MapFrame(Gdal& gdal, const Road& road);
  /// The map of any CRS. Takes over `map`.
  MapFrame(Gdal& gdal, Reference map);
  /// Longitude and latitude in WGS 84.
  static MapFrame globe(Gdal& gdal);

  OGRSpatialReferenceH reference() const { return map_.get(); }

  /// Turns points of `road`, in metres, into the map's coordinates. Throws InputError if the road
  /// cannot be put on this map.
  void place(const Road& road, std::vector<Point>& points);
  /// Throws InputError if the road lies far outside the area that its CRS is made for.
  void require_plausible(const Road& road);

 private:
  void take_up(const Road& road);

  Gdal& gdal_;
  Reference map_;
  const Road* first_ = nullptr;  ///< the road that the map is taken from, if any
  const Road* road_ = nullptr;   ///< the members below are for this one
  Reference own_;                ///< null on a local plane
  double unit_m_ = 1;
  Transformation to_map_;
  Transformation to_degrees_;
};

}  // namespace roadlint::core::gis
