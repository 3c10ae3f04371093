#pragma once

#include <array>

#include "geometry/gdal_support.h"
#include "geometry/triangle_tree.h"
#include "importers/read_options.h"

namespace roadlint::core::gis {

/// A block of the cells of a raster.
struct CellBlock {
  int left = 0;
  int top = 0;
  int width = 0;
  int height = 0;
};

/// A raster of heights, seen in the metres of a road. A height is not a number where it has none.
/// Throws InputError without the path.
class Raster {
 public:
  Raster(Gdal& gdal, const std::string& path, std::vector<std::string>& warnings);

  /// Goes by the coordinates of this road from now on.
  void use(const Road& road, const ReadOptions& options);

  int columns() const { return GDALGetRasterBandXSize(band_); }
  int rows() const { return GDALGetRasterBandYSize(band_); }
  /// As column and row, with fractions; not a number if it is off the map.
  Point cell_of(Point point_m) const;
  /// Bilinear between the centres of cells, and level in the outer half of those on the edge.
  double height_under(Point point_m) const;
  /// Row by row.
  std::vector<SpacePoint> centres_of(CellBlock block);

 private:
  double height_unit();
  std::vector<double> heights_of(CellBlock block) const;

  Gdal& gdal_;
  std::vector<std::string>& warnings_;
  Dataset dataset_;
  GDALRasterBandH band_ = nullptr;
  GDALRasterBandH mask_ = nullptr;  ///< null unless the file marks its voids apart from its values
  Reference reference_;
  std::array<double, 6> to_map_{};
  std::array<double, 6> to_cell_{};
  double unit_m_ = 1;
  std::optional<Crs> placed_;
  Transformation from_road_;
  Transformation to_road_;
  double map_unit_m_ = 1;
};

}  // namespace roadlint::core::gis
