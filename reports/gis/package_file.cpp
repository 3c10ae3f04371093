#include "reports/gis/package_file.h"

#include <array>
#include <cmath>

#include "reports/timestamp.h"

namespace roadlint::core::gis {
namespace {

constexpr const char* failure = "the GeoPackage cannot be written";

}  // namespace

PackageFile::PackageFile(Gdal& gdal, const std::filesystem::path& draft)
    : gdal_(gdal),
      in_memory_(draft.empty()),
      path_(in_memory_ ? gdal.path_of("roads.gpkg") : draft.string()) {
  if (!in_memory_) {
    // A draft is thrown away if anything fails, so it needs no journal beside it.
    gdal_.set("OGR_SQLITE_JOURNAL", "OFF");
    gdal_.set("OGR_SQLITE_SYNCHRONOUS", "OFF");
    gdal_.set("OGR_SQLITE_CACHE", "32");
    VSIUnlink(path_.c_str());
  }
  gdal_.set("OGR_CURRENT_DATE", iso_time(source_date_epoch().value_or(start_of_2000)) + ".000Z");
  gdal_.set("GDAL_PAM_ENABLED", "NO");
  // An index that a second thread builds is laid out by the timing of the two.
  gdal_.set("OGR_GPKG_ALLOW_THREADED_RTREE", "NO");
  dataset_.reset(
      GDALCreate(GDALGetDriverByName("GPKG"), path_.c_str(), 0, 0, 0, GDT_Unknown, nullptr));
  gdal_.require(dataset_ != nullptr, failure);
  GDALSetMetadataItem(dataset_.get(), "ROADLINT_SCHEMA", "1", nullptr);
}

OGRLayerH PackageFile::add_layer(const std::string& name, OGRSpatialReferenceH map,
                                 OGRwkbGeometryType type, const std::vector<DataColumn>& columns) {
  OGRLayerH layer = GDALDatasetCreateLayer(dataset_.get(), name.c_str(), map, type, nullptr);
  gdal_.require(layer != nullptr, failure);
  for (const DataColumn& column : columns) {
    constexpr std::array types{OFTString, OFTInteger, OFTReal, OFTInteger};
    const Handle<OGR_Fld_Destroy> definition(
        OGR_Fld_Create(column.key.c_str(), types.at(static_cast<std::size_t>(column.type))));
    if (column.type == DataType::flag) {
      OGR_Fld_SetSubType(definition.get(), OFSTBoolean);
    }
    gdal_.require(OGR_L_CreateField(layer, definition.get(), TRUE) == OGRERR_NONE, failure);
  }
  return layer;
}

void PackageFile::add_feature(OGRLayerH layer, const std::vector<PlainValue>& values,
                              Geometry geometry) {
  const Feature feature(OGR_F_Create(OGR_L_GetLayerDefn(layer)));
  int index = 0;
  for (const PlainValue& value : values) {
    if (const auto* text = std::get_if<std::string>(&value)) {
      OGR_F_SetFieldString(feature.get(), index, text->c_str());
    } else if (const bool* flag = std::get_if<bool>(&value)) {
      OGR_F_SetFieldInteger(feature.get(), index, *flag ? 1 : 0);
    } else if (const double* number = std::get_if<double>(&value);
               number && std::isfinite(*number)) {
      OGR_F_SetFieldDouble(feature.get(), index, *number);
    }
    ++index;
  }
  if (geometry) {
    OGR_F_SetGeometryDirectly(feature.get(), geometry.release());
  }
  if (OGR_L_CreateFeature(layer, feature.get()) != OGRERR_NONE) {
    gdal_.require(false, failure);
  }
}

void PackageFile::add_styles(const std::vector<std::pair<std::string, std::string>>& layers) {
  OGRLayerH styles = add_layer("layer_styles", nullptr, wkbNone,
                               {{"f_table_catalog"},
                                {"f_table_schema"},
                                {"f_table_name"},
                                {"f_geometry_column"},
                                {"styleName"},
                                {"styleQML"},
                                {"styleSLD"},
                                {"useAsDefault", "", DataType::flag},
                                {"description"},
                                {"owner"},
                                {"ui"}});
  const Handle<OGR_Fld_Destroy> time(OGR_Fld_Create("update_time", OFTDateTime));
  gdal_.require(OGR_L_CreateField(styles, time.get(), TRUE) == OGRERR_NONE, failure);
  const std::string none;
  for (const auto& [layer, style] : layers) {
    if (!style.empty()) {
      add_feature(styles,
                  {none, none, layer, std::string("geom"), layer, style, none, true,
                   std::string("roadlint"), none},
                  nullptr);
    }
  }
}

void PackageFile::reopen() {
  dataset_.reset();
  dataset_.reset(
      GDALOpenEx(path_.c_str(), GDAL_OF_VECTOR | GDAL_OF_UPDATE, nullptr, nullptr, nullptr));
  gdal_.require(dataset_ != nullptr, failure);
}

std::string PackageFile::finish() {
  dataset_.reset();
  if (!in_memory_) {
    gdal_.require(true, failure);
    return {};
  }
  vsi_l_offset size = 0;
  const GByte* bytes = VSIGetMemFileBuffer(path_.c_str(), &size, FALSE);
  gdal_.require(bytes != nullptr, failure);
  return {bytes, bytes + size};
}

}  // namespace roadlint::core::gis
