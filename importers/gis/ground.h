#pragma once

#include <map>

#include "geometry/gdal_support.h"
#include "importers/gis/source.h"

namespace roadlint::core::gis {

/// The CRS that --crs names. Throws InputError if PROJ does not know it.
Reference given_reference(Gdal& gdal, const std::string& text);
/// The projection that a road states, or else that of --crs. Null if there is neither.
Reference map_of(Gdal& gdal, const Road& road, const ReadOptions& options);
/// Between the CRS of a road and that of its terrain or obstacles, either way. Warns where PROJ
/// knows no shift between their datums.
Transformation relation(Gdal& gdal, const Reference& from, const Reference& to,
                        std::vector<std::string>& warnings);
/// Null if the layer has none, or only the placeholder of a GeoPackage, which has to name one.
OGRSpatialReferenceH stated_reference(OGRLayerH layer);

/// A plane in metres on which lengths are those on the ground, to within 0.1%.
class Ground {
 public:
  /// Brings the pieces of `source` onto the plane, and their heights into metres. Throws
  /// InputError, without the path, when the numbers do not suit the CRS, or look like degrees and
  /// have none.
  Ground(Gdal& gdal, Source& source, const ReadOptions& options,
         std::vector<std::string>& warnings);

  LengthUnit unit() const { return unit_; }
  /// The CRS that the pieces came in; empty if they have none.
  const std::string& source_wkt() const { return source_wkt_; }
  /// The CRS of one route. One at the edge of a wide network is moved to a plane of its own.
  const Crs& settle(std::vector<Vertex>& vertices);

 private:
  struct Plane {
    Reference reference;
    Transformation from_main;
    Crs crs;
  };

  void choose_plane(Source& source, const Reference& own, std::vector<std::string>& warnings);
  void use(Reference plane);
  Point degrees_of(Point point_m) const;
  double scale_error(Point point_m) const;
  Reference local_plane(Point degrees) const;

  Gdal& gdal_;
  LengthUnit unit_ = units::metre;
  Reference globe_;
  Reference plane_;
  Transformation to_globe_;
  double plane_unit_m_ = 1;
  Crs crs_;
  std::string source_wkt_;
  std::map<long, Plane> strips_;  ///< by degree of longitude
};

}  // namespace roadlint::core::gis
