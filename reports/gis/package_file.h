#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "geometry/gdal_support.h"
#include "reports/table/data_table.h"

namespace roadlint::core::gis {

/// A GeoPackage under construction. The same calls give the same bytes.
class PackageFile {
 public:
  /// In memory, unless it is to replace the file `draft`. finish() then returns nothing.
  explicit PackageFile(Gdal& gdal, const std::filesystem::path& draft = {});

  GDALDatasetH dataset() const { return dataset_.get(); }
  /// `map` is null for a table without geometry.
  OGRLayerH add_layer(const std::string& name, OGRSpatialReferenceH map, OGRwkbGeometryType type,
                      const std::vector<DataColumn>& columns);
  /// A number that is not finite is left null.
  void add_feature(OGRLayerH layer, const std::vector<PlainValue>& values, Geometry geometry);
  /// The table in which QGIS looks for the style of a layer, from their names and their QML.
  void add_styles(const std::vector<std::pair<std::string, std::string>>& layers);
  /// Closes and opens the file, which then holds what a reader will find.
  void reopen();
  std::string finish();

 private:
  Gdal& gdal_;
  bool in_memory_;
  std::string path_;
  Dataset dataset_;
};

}  // namespace roadlint::core::gis
