#include <cpl_string.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <set>

#include "geometry/recovery/heights.h"
#include "importers/element_table/vocabulary.h"
#include "importers/gis/ground.h"
#include "importers/gis/reader.h"
#include "importers/ledger.h"
#include "importers/roadside/roadside.h"
#include "importers/text/sheet.h"

namespace roadlint::core {
namespace gis {
namespace {

constexpr double sample_step_m = 10;
/// For sight, the raster is meshed in square tiles of this many cells.
constexpr int tile_cells = 16;
constexpr std::size_t most_tiles = 40'000;
constexpr double longest_sight_m = 650;
/// Formats that hold their own cells, and so cannot name a source elsewhere.
constexpr std::array<const char*, 12> raster_drivers{
    "GTiff", "AAIGrid", "GRASSASCIIGrid", "EHdr",  "SRTMHGT", "USGSDEM",
    "DTED",  "GSAG",    "GSBG",           "GS7BG", "XYZ",     nullptr};

/// Unlike std::lerp, this gives no number if either end is none.
double between(double from, double to, double fraction) {
  return from + fraction * (to - from);
}

/// Such as a .prj or a world file. The first file of a dataset is the raster itself.
void enter_sidecars(GDALDatasetH dataset) {
  const CPLStringList files(GDALGetFileList(dataset));
  for (int i = 1; i < files.size(); ++i) {
    enter_file(files[i]);
  }
}

class Terrain {
 public:
  Terrain(Gdal& gdal, const std::string& path, std::vector<std::string>& warnings)
      : gdal_(gdal), warnings_(warnings) {
    std::error_code absent;
    const std::filesystem::path file = std::filesystem::canonical(path, absent);
    if (absent || !std::filesystem::is_regular_file(file, absent)) {
      throw InputError("there is no such file");
    }
    enter_file(path);
    gdal.set("GTIFF_REPORT_COMPD_CS", "YES");
    dataset_.reset(GDALOpenEx(file.c_str(), GDAL_OF_RASTER | GDAL_OF_READONLY | GDAL_OF_INTERNAL,
                              raster_drivers.data(), nullptr, nullptr));
    gdal.require(dataset_ != nullptr, "is not a GeoTIFF, ASCII grid or other raster of heights");
    enter_sidecars(dataset_.get());
    gdal.require(GDALGetRasterCount(dataset_.get()) == 1,
                 "is no raster of heights: they have one band");
    gdal.require(GDALGetGeoTransform(dataset_.get(), to_map_.data()) == CE_None &&
                     GDALInvGeoTransform(to_map_.data(), to_cell_.data()) != 0,
                 "does not say where on the map it lies");
    band_ = GDALGetRasterBand(dataset_.get(), 1);
    if (OGRSpatialReferenceH own = GDALGetSpatialRef(dataset_.get());
        own != nullptr && OSRIsLocal(own) == 0) {
      reference_ = east_first(OSRClone(own));
    }
    unit_m_ = height_unit();
    if (reference_) {
      OSRDemoteTo2D(reference_.get(), nullptr);
      reference_ = east_first(reference_.release());
    }
  }

  /// Goes by the coordinates of this road from now on.
  void use(const Road& road, const ReadOptions& options) {
    if (!placed_ || placed_->wkt != road.crs.wkt || placed_->epsg != road.crs.epsg) {
      place(road, options);
    }
  }

  /// Not a number where the raster has none.
  double height_under(Point point_m) const { return height_at(cell_of(point_m)); }

  /// Adds the tiles near any chord of the road that a sight line could follow.
  void find_tiles(const Road& road, std::set<std::pair<int, int>>& tiles) const {
    constexpr double step_m = 25;
    constexpr double margin_m = 40;
    const Point size{static_cast<double>(GDALGetRasterBandXSize(band_)),
                     static_cast<double>(GDALGetRasterBandYSize(band_))};
    std::set<std::pair<int, int>> patches;
    const int steps = static_cast<int>(std::ceil(road.plan.length() / step_m));
    std::vector<Point> points;
    for (int i = 0; i <= steps; ++i) {
      points.push_back(road.plan.point_at(step_m * i));
    }
    for (int from = 0; from < steps; ++from) {
      for (int span = 1; span <= steps - from && span * step_m <= longest_sight_m; ++span) {
        for (int i = 0; i <= span; ++i) {
          const Point point = points[from] + 1.0 * i / span * (points[from + span] - points[from]);
          patches.emplace(std::lround(point.east / step_m), std::lround(point.north / step_m));
        }
      }
    }
    for (const auto& [east, north] : patches) {
      Point low = size;
      Point high;
      for (const Point corner : {Point{-1, -1}, Point{-1, 1}, Point{1, -1}, Point{1, 1}}) {
        const Point cell = cell_of(Point{step_m * east, step_m * north} + margin_m * corner);
        low = {std::fmin(low.east, cell.east - 1), std::fmin(low.north, cell.north - 1)};
        high = {std::fmax(high.east, cell.east), std::fmax(high.north, cell.north)};
      }
      const auto tile = [](double cell, double cells) {
        return static_cast<int>(std::clamp(cell, 0.0, cells - 1)) / tile_cells;
      };
      for (int row = tile(low.north, size.north); row <= tile(high.north, size.north); ++row) {
        for (int column = tile(low.east, size.east); column <= tile(high.east, size.east);
             ++column) {
          tiles.emplace(row, column);
        }
        if (tiles.size() > most_tiles) {
          throw InputError(
              fmt::format("has over {} million cells near the road; resample it coarser",
                          most_tiles * tile_cells * tile_cells / 1'000'000));
        }
      }
    }
  }

  /// Two triangles between the centres of every four cells that have heights.
  void add_tile(int tile_row, int tile_column, Mesh& mesh) {
    const int left = tile_column * tile_cells;
    const int top = tile_row * tile_cells;
    const int width = std::min(tile_cells + 1, GDALGetRasterBandXSize(band_) - left);
    const int height = std::min(tile_cells + 1, GDALGetRasterBandYSize(band_) - top);
    std::vector<double> values(static_cast<std::size_t>(width) * height);
    gdal_.require(GDALRasterIO(band_, GF_Read, left, top, width, height, values.data(), width,
                               height, GDT_Float64, 0, 0) == CE_None,
                  "cannot be read");
    if (from_road_ && !to_road_) {
      to_road_.reset(OCTGetInverse(from_road_.get()));
      gdal_.require(to_road_ != nullptr, "its CRS cannot be related to that of the road");
    }
    for (int row = 0; row < height; ++row) {
      for (int column = 0; column < width; ++column) {
        Point point;
        GDALApplyGeoTransform(to_map_.data(), left + column + 0.5, top + row + 0.5, &point.east,
                              &point.north);
        const bool mapped =
            !to_road_ || OCTTransform(to_road_.get(), 1, &point.east, &point.north, nullptr) != 0;
        const auto own = static_cast<std::uint32_t>(mesh.vertices.size());
        mesh.vertices.push_back(
            {map_unit_m_ * point, mapped ? height_of(values[row * width + column]) : no_height});
        const std::uint32_t above = own - width;
        if (row > 0 && column > 0 &&
            std::isfinite(mesh.vertices[own].height_m + mesh.vertices[own - 1].height_m +
                          mesh.vertices[above].height_m + mesh.vertices[above - 1].height_m)) {
          mesh.triangles.push_back({own, own - 1, above - 1});
          mesh.triangles.push_back({own, above - 1, above});
        }
      }
    }
    gdal_.forget_failure();
  }

 private:
  /// As column and row, with fractions; not a number if it is off the map.
  Point cell_of(Point point_m) const {
    Point point = (1 / map_unit_m_) * point_m;
    const bool mapped =
        !from_road_ || OCTTransform(from_road_.get(), 1, &point.east, &point.north, nullptr) != 0;
    gdal_.forget_failure();
    Point cell{no_height, no_height};
    std::array<double, 6> to_cell = to_cell_;
    if (mapped) {
      GDALApplyGeoTransform(to_cell.data(), point.east, point.north, &cell.east, &cell.north);
    }
    return cell;
  }

  double height_unit() {
    const std::string stated = text_of(GDALGetRasterUnitType(band_));
    if (const auto* unit = element_table::unit_named(stated); unit != nullptr && unit->length) {
      return unit->factor;
    }
    if (const std::optional<double> metres = height_unit_m(reference_.get())) {
      return *metres;
    }
    if (!stated.empty()) {
      throw InputError(
          fmt::format("its values are in {}, which is no unit of height", in_quotes(stated)));
    }
    char* name = nullptr;
    const double metres = reference_ && OSRIsProjected(reference_.get()) != 0
                              ? OSRGetLinearUnits(reference_.get(), &name)
                              : 1;
    if (metres != 1) {
      warnings_.push_back(fmt::format(
          "the terrain states no unit of height, so that of its map was taken: {}", text_of(name)));
    }
    return metres;
  }

  /// Finds the way from the coordinates of a road to those of the raster.
  void place(const Road& road, const ReadOptions& options) {
    placed_ = road.crs;
    Reference own = projection_of(gdal_, road.crs);
    if (!own && options.crs) {
      own = given_reference(gdal_, *options.crs);
    }
    if (own && OSRIsProjected(own.get()) == 0) {
      throw InputError("the road is drawn in lengths, but --crs names a CRS in degrees");
    }
    if (own && !reference_ && std::abs(to_map_[1]) < 0.01 && std::abs(to_map_[3]) <= 90) {
      reference_ = east_first(OSRCloneGeogCS(own.get()));
      warnings_.emplace_back("the terrain states no CRS, and was taken to be in degrees");
    }
    from_road_.reset();
    to_road_.reset();
    if (own && reference_) {
      from_road_.reset(OCTNewCoordinateTransformation(own.get(), reference_.get()));
      gdal_.require(from_road_ != nullptr, "its CRS cannot be related to that of the road");
    } else if (reference_ && OSRIsProjected(reference_.get()) == 0) {
      throw InputError("is in degrees, and the road states no CRS; name the road's with --crs");
    } else if (own || reference_) {
      warnings_.push_back(fmt::format("the {} states no CRS, and was taken to share that of the {}",
                                      own ? "terrain" : "road", own ? "road" : "terrain"));
    }
    const Reference& map = own ? own : reference_;
    map_unit_m_ = map ? OSRGetLinearUnits(map.get(), nullptr) : station_unit_m(road.unit);
    if (!reference_ && text_of(GDALGetRasterUnitType(band_)).empty()) {
      unit_m_ = map_unit_m_;
    }
  }

  /// Bilinear between the centres of cells, and level in the outer half of those on the edge.
  double height_at(Point place) const {
    double x = place.east;
    double y = place.north;
    const int width = GDALGetRasterBandXSize(band_);
    const int height = GDALGetRasterBandYSize(band_);
    if (!(x >= 0 && x <= width && y >= 0 && y <= height)) {
      return no_height;
    }
    x = std::clamp(x - 0.5, 0.0, width - 1.0);
    y = std::clamp(y - 0.5, 0.0, height - 1.0);
    const auto in_row = [&](double row) {
      return between(cell(std::floor(x), row), cell(std::ceil(x), row), x - std::floor(x));
    };
    return between(in_row(std::floor(y)), in_row(std::ceil(y)), y - std::floor(y));
  }

  double cell(double column, double row) const {
    double value = 0;
    const CPLErr result =
        GDALRasterIO(band_, GF_Read, static_cast<int>(column), static_cast<int>(row), 1, 1, &value,
                     1, 1, GDT_Float64, 0, 0);
    gdal_.require(result == CE_None, "cannot be read");
    return height_of(value);
  }

  double height_of(double value) const {
    int has_nodata = 0;
    const double nodata = GDALGetRasterNoDataValue(band_, &has_nodata);
    // Voids are often marked with -9999 or -32768 without being declared.
    const bool is_void = has_nodata != 0 ? std::abs(value - nodata) <= 1e-6 * std::abs(nodata) &&
                                               std::isfinite(nodata)
                                         : value <= -9999;
    return is_void ? no_height
                   : unit_m_ * (value * GDALGetRasterScale(band_, nullptr) +
                                GDALGetRasterOffset(band_, nullptr));
  }

  Gdal& gdal_;
  std::vector<std::string>& warnings_;
  Dataset dataset_;
  GDALRasterBandH band_ = nullptr;
  Reference reference_;
  std::array<double, 6> to_map_{};
  std::array<double, 6> to_cell_{};
  double unit_m_ = 1;
  std::optional<Crs> placed_;
  Transformation from_road_;
  Transformation to_road_;
  double map_unit_m_ = 1;
};

/// The heights that come with points are rough, and give way to a terrain. A design does not.
bool has_design_profile(const Road& road) {
  return !road.profiles.empty() &&
         (!(road.fit || road.driven) ||
          std::ranges::any_of(road.profiles[0].vertices(), [](const ProfileVertex& vertex) {
            return vertex.curve != VerticalCurveKind::none;
          }));
}

template <class Height>
void take_heights(RoadFile& file, const std::string& path, const Height& height_under) {
  const std::string name = std::filesystem::path(path).filename().string();
  std::size_t missing = 0;
  std::size_t all = 0;
  const Road* first_gap = nullptr;
  for (Road& road : file.roads) {
    if (has_design_profile(road)) {
      continue;
    }
    if (!road.profiles.empty()) {
      file.warnings.push_back(fmt::format(
          "{} takes its heights from the terrain, not from its points", in_quotes(road.name)));
    }
    std::vector<HeightSample> samples;
    const int steps = static_cast<int>(std::ceil(road.plan.length() / sample_step_m));
    for (int i = 0; i <= steps; ++i) {
      const double distance_m = road.plan.length() * i / steps;
      samples.push_back({distance_m, height_under(road, road.plan.point_at(distance_m))});
    }
    const auto gaps = std::ranges::count_if(
        samples, [](const HeightSample& s) { return !std::isfinite(s.height_m); });
    first_gap = first_gap == nullptr && gaps > 0 ? &road : first_gap;
    missing += gaps;
    all += samples.size();
    if (std::optional<Profile> profile = profile_through(name, samples)) {
      road.profiles.insert(road.profiles.begin(), std::move(*profile));
    }
  }
  if (missing == all) {
    throw InputError("has no heights under the road; check that each is in the CRS it states");
  }
  if (first_gap != nullptr) {
    file.warnings.push_back(
        fmt::format("the terrain has no heights under {}% of the length, first on {}; one grade "
                    "spans each gap, "
                    "and the ends have no profile",
                    (100 * missing + all - 1) / all, in_quotes(first_gap->name)));
  }
}

}  // namespace
}  // namespace gis

Mesh read_raster_surface(const RoadFile& file, const ReadOptions& options,
                         std::vector<std::string>& warnings) {
  gis::Gdal gdal;
  gis::Terrain terrain(gdal, *options.terrain, warnings);
  terrain.use(file.roads[0], options);
  std::set<std::pair<int, int>> tiles;
  for (const Road& road : file.roads) {
    terrain.find_tiles(road, tiles);
  }
  Mesh mesh;
  for (const auto& [row, column] : tiles) {
    terrain.add_tile(row, column, mesh);
  }
  if (mesh.triangles.empty()) {
    throw InputError("has no heights near the road; check that each is in the CRS it states");
  }
  return mesh;
}

void take_heights_from_terrain(RoadFile& file, const ReadOptions& options) {
  if (std::ranges::all_of(file.roads, gis::has_design_profile)) {
    file.warnings.emplace_back("the road keeps its design profile: the terrain serves for sight");
    return;
  }
  try {
    const TerrainFile source = terrain_file(*options.terrain);
    if (source.raster) {
      gis::Gdal gdal;
      gis::Terrain terrain(gdal, source.path, file.warnings);
      gis::take_heights(file, source.path, [&](const Road& road, Point point) {
        terrain.use(road, options);
        return terrain.height_under(point);
      });
    } else {
      const TriangleTree ground({read_landxml_surface(source, file.warnings)});
      gis::take_heights(file, source.path, [&](const Road& /*road*/, Point point) {
        return ground.height_at(point).value_or(gis::no_height);
      });
    }
  } catch (const InputError& cause) {
    throw InputError(fmt::format("{}: {}", *options.terrain, cause.what()));
  }
}

}  // namespace roadlint::core
