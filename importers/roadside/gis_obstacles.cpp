#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "importers/gis/datasets.h"
#include "importers/gis/ground.h"
#include "importers/roadside/roadside.h"
#include "importers/text/decode.h"
#include "importers/text/number.h"

namespace roadlint::core {
namespace gis {
namespace {

class ObstacleReader {
 public:
  ObstacleReader(Gdal& gdal, OGRLayerH layer, const Road& road, const ReadOptions& options,
                 std::vector<std::string>& warnings)
      : gdal_(gdal), layer_(layer), warnings_(warnings), result_{text_of(OGR_L_GetName(layer))} {
    const Reference map = options.unit ? nullptr : map_of(gdal, road, options);
    Reference own;
    if (OGRSpatialReferenceH stated = stated_reference(layer);
        stated != nullptr && OSRIsLocal(stated) == 0) {
      own = east_first(OSRClone(stated));
    }
    const bool projected = own && OSRIsProjected(own.get()) != 0;
    const double own_m = projected ? OSRGetLinearUnits(own.get(), nullptr) : 1;
    if (own && map) {
      height_unit_m_ = height_unit_m(own.get()).value_or(own_m);
      OSRDemoteTo2D(own.get(), nullptr);
      own = east_first(own.release());
      to_road_ = relation(gdal, own, map, warnings);
      unit_m_ = map_unit_m(map.get(), road);
    } else if (options.unit) {
      unit_m_ = height_unit_m_ = options.unit->metres;
    } else if (own && !projected) {
      throw InputError(
          "is in degrees, and the road states no CRS; name the road's with --crs, or give "
          "--obstacle-units if the numbers are the road's own coordinates");
    } else {
      unit_m_ = own || map ? map_unit_m((own ? own : map).get(), road) : station_unit_m(road.unit);
      height_unit_m_ = height_unit_m(own.get()).value_or(unit_m_);
      if (own || map) {
        warnings.push_back(own ? "the road states no CRS, and was taken to share this file's"
                               : "states no CRS, and was taken to share that of the road");
      }
    }
  }

  ObstacleLayer read(const std::string& file_name, bool is_kml) && {
    try {
      OGR_L_ResetReading(layer_);
      for (int number = 1; const Feature feature{OGR_L_GetNextFeature(layer_)}; ++number) {
        const std::string name = decode_text(field(feature, "name"), std::nullopt, warnings_);
        // In KML, any other mode measures from the ground.
        has_levels_ = !is_kml || field(feature, "altitudeMode") == "absolute";
        const ObstacleLine kind{name.empty() ? fmt::format("feature {} of {}", number, file_name)
                                             : fmt::format("'{}'", name)};
        if (OGRGeometryH shape = OGR_F_GetGeometryRef(feature.get())) {
          const Geometry straight(OGR_G_GetLinearGeometry(shape, 1, nullptr));
          add(straight.get(), {kind.name, {}, height_of(feature, number)});
        } else {
          ++result_.unread;
        }
      }
      gdal_.require(true, "cannot be read");
    } catch (const InputError& cause) {
      result_.fault = fmt::format("layer '{}': {}", result_.name, cause.what());
      gdal_.forget_failure();
    }
    return std::move(result_);
  }

 private:
  static std::string field(const Feature& feature, const char* name) {
    const int index = OGR_F_GetFieldIndex(feature.get(), name);
    return index < 0 ? "" : std::string(trimmed(OGR_F_GetFieldAsString(feature.get(), index)));
  }

  /// Zero is how a table says that it does not know.
  std::optional<double> height_of(const Feature& feature, int number) const {
    for (const auto& [name, unit_m] :
         {std::pair("height_m", 1.0), std::pair("height_ft", units::foot.metres),
          std::pair("height", height_unit_m_)}) {
      const std::string text = field(feature, name);
      if (text.empty()) {
        continue;
      }
      const bool metres = text.ends_with('m');
      std::string digits = text.substr(0, text.size() - (metres ? 1 : 0));
      std::ranges::replace(digits, ',', '.');  // nothing beside a road is thousands high
      const std::optional<double> value = parse_number(digits);
      if (!value || *value < 0) {
        throw InputError(fmt::format("feature {}: its {}, '{}', is not a height such as 2.5",
                                     number, name, text));
      }
      return *value > 0 ? std::optional(*value * (metres ? 1 : unit_m)) : std::nullopt;
    }
    return std::nullopt;
  }

  void add(OGRGeometryH shape, const ObstacleLine& kind) {
    for (int i = 0; i < OGR_G_GetGeometryCount(shape); ++i) {
      add(OGR_G_GetGeometryRef(shape, i), kind);
    }
    const OGRwkbGeometryType type = OGR_GT_Flatten(OGR_G_GetGeometryType(shape));
    if (type != wkbLineString || OGR_G_GetPointCount(shape) < 2) {
      result_.unread += OGR_G_GetGeometryCount(shape) == 0 ? 1 : 0;
      return;
    }
    ObstacleLine& line = result_.lines.emplace_back(kind);
    for (int i = 0; i < OGR_G_GetPointCount(shape); ++i) {
      Point point;
      double height = 0;
      OGR_G_GetPoint(shape, i, &point.east, &point.north, &height);
      if ((to_road_ && OCTTransform(to_road_.get(), 1, &point.east, &point.north, nullptr) == 0) ||
          !std::isfinite(point.east + point.north)) {
        throw InputError(fmt::format(
            "{} has coordinates that do not suit its CRS; if they are the road's own, give "
            "--obstacle-units",
            kind.name));
      }
      // ESRI marks a missing Z with a huge negative number.
      line.foot.push_back(
          {unit_m_ * point, has_levels_ && height > -9999 ? height_unit_m_ * height : 0});
    }
  }

  Gdal& gdal_;
  OGRLayerH layer_;
  std::vector<std::string>& warnings_;
  ObstacleLayer result_;
  Transformation to_road_;
  double unit_m_ = 1;
  double height_unit_m_ = 1;
  bool has_levels_ = true;  ///< whether the Z of the feature in hand is a height above the datum
};

}  // namespace
}  // namespace gis

std::vector<ObstacleLayer> read_gis_obstacles(const std::string& path, std::string bytes,
                                              const Road& road, const ReadOptions& options,
                                              std::vector<std::string>& warnings) {
  gis::Gdal gdal;
  const gis::Opened opened =
      gis::open_datasets(gdal, path, std::move(bytes), {.unit = options.unit}, warnings);
  if (opened.format == gis::Format::osm_xml || opened.format == gis::Format::osm_pbf) {
    throw InputError(
        "an OpenStreetMap file holds the roads too; save its buildings and walls as a GeoPackage");
  }
  std::vector<ObstacleLayer> layers;
  for (const gis::Dataset& dataset : opened.datasets) {
    for (int i = 0; i < GDALDatasetGetLayerCount(dataset.get()); ++i) {
      OGRLayerH layer = GDALDatasetGetLayer(dataset.get(), i);
      if (OGR_L_GetGeomType(layer) != wkbNone) {
        layers.push_back(
            gis::ObstacleReader(gdal, layer, road, options, warnings)
                .read(std::filesystem::path(path).filename().string(),
                      opened.format == gis::Format::kml || opened.format == gis::Format::kmz));
      }
    }
  }
  if (!gdal.warning().empty()) {
    warnings.push_back("GDAL reports: " + gdal.warning());
  }
  gis::drop_repeats(warnings);
  return layers;
}

}  // namespace roadlint::core
