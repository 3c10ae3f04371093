#include "importers/gis/raster.h"

#include <cpl_string.h>
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "importers/element_table/vocabulary.h"
#include "importers/gis/ground.h"
#include "importers/gis/text_grid.h"
#include "importers/ledger.h"
#include "importers/text/letter_case.h"
#include "importers/text/sheet.h"
#include "importers/text/words.h"

namespace roadlint::core::gis {
namespace {

namespace fs = std::filesystem;

/// Formats that hold their own cells, and so cannot name a source elsewhere.
constexpr std::array<const char*, 12> raster_drivers{
    "GTiff", "AAIGrid", "GRASSASCIIGrid", "EHdr",  "SRTMHGT", "USGSDEM",
    "DTED",  "GSAG",    "GSBG",           "GS7BG", "XYZ",     nullptr};

/// GDAL reads a whole strip or tile at a time.
constexpr double largest_block_bytes = 1U << 30U;
/// Voids are often marked with -9999, -32768, 32767 or 3.4e38 without being declared.
constexpr double undeclared_void = -9999;
constexpr double highest_ground_m = 20'000;

/// Unlike std::lerp, this gives no number if either end is none.
double between(double from, double to, double fraction) {
  return from + fraction * (to - from);
}

bool is_tiff(const fs::path& path) {
  std::string head(4, ' ');
  std::ifstream(path, std::ios::binary).read(head.data(), std::ssize(head));
  return (head.starts_with("II") && head[3] == 0) || (head.starts_with("MM") && head[2] == 0);
}

/// GDAL reads an .xyz.gz to its end, however far that is.
void require_bounded_gzip(const fs::path& path) {
  constexpr vsi_l_offset most_bytes = vsi_l_offset{2} << 30U;
  if (lower_case(path.extension().string()) != ".gz") {
    return;
  }
  const std::unique_ptr<VSILFILE, int (*)(VSILFILE*)> file(
      VSIFOpenL(("/vsigzip/" + path.string()).c_str(), "rb"), VSIFCloseL);
  std::string buffer(1U << 20U, '\0');
  while (file && VSIFReadL(buffer.data(), 1, buffer.size(), file.get()) > 0) {
    if (VSIFTellL(file.get()) > most_bytes) {
      throw InputError("expands beyond the limit of 2 GiB; unpack it first");
    }
  }
}

/// The raster and the files beside it that GDAL is let see. It opens overviews and masks with any
/// driver, and some of those connect to whatever server the file names.
CPLStringList harmless_siblings(const fs::path& file) {
  CPLStringList names;
  names.AddString(file.filename().c_str());
  const std::string whole = lower_case(file.filename().string());
  const std::string stem = lower_case(file.stem().string());
  std::vector<fs::path> found;
  std::error_code unreadable;
  for (const fs::directory_entry& entry : fs::directory_iterator(file.parent_path(), unreadable)) {
    const fs::path& path = entry.path();
    const std::string name = lower_case(path.filename().string());
    const bool describes = name == whole + ".aux.xml" ||
                           (lower_case(path.stem().string()) == stem &&
                            is_one_of(lower_case(path.extension().string()),
                                      ".prj|.hdr|.tab|.wld|.tfw|.tifw|.tiffw|.blw|.bilw"));
    if ((describes || name == whole + ".msk") && entry.is_regular_file(unreadable) &&
        (describes || is_tiff(path))) {
      found.push_back(path);
    }
  }
  std::ranges::sort(found);
  for (const fs::path& path : found) {
    enter_file(path);
    names.AddString(path.filename().c_str());
  }
  return names;
}

}  // namespace

Raster::Raster(Gdal& gdal, const std::string& path, std::vector<std::string>& warnings)
    : gdal_(gdal), warnings_(warnings) {
  std::error_code absent;
  const fs::path file = fs::canonical(path, absent);
  if (absent || !fs::is_regular_file(file, absent)) {
    throw InputError("there is no such file");
  }
  enter_file(path);
  require_no_byte_order_mark(file);
  gdal.set("CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO");  // a file beside the raster
  require_bounded_gzip(file);
  gdal.set("GTIFF_REPORT_COMPD_CS", "YES");
  // A host's setting would move a raster of points by half a cell.
  gdal.set("GTIFF_POINT_GEO_IGNORE", "NO");
  const CPLStringList siblings = harmless_siblings(file);
  dataset_.reset(GDALOpenEx(file.c_str(), GDAL_OF_RASTER | GDAL_OF_READONLY | GDAL_OF_INTERNAL,
                            raster_drivers.data(), nullptr, siblings.List()));
  gdal.require(dataset_ != nullptr, "is not a GeoTIFF, ASCII grid or other raster of heights");
  gdal.require(GDALGetRasterCount(dataset_.get()) == 1,
               "is no raster of heights: they have one band");
  gdal.require(GDALGetGeoTransform(dataset_.get(), to_map_.data()) == CE_None &&
                   GDALInvGeoTransform(to_map_.data(), to_cell_.data()) != 0,
               "does not say where on the map it lies");
  band_ = GDALGetRasterBand(dataset_.get(), 1);
  if (is_one_of(GDALGetDriverShortName(GDALGetDatasetDriver(dataset_.get())),
                "AAIGrid|GRASSASCIIGrid")) {
    require_whole_grid(file, static_cast<std::uint64_t>(columns()) * rows());
  }
  int across = 0;
  int down = 0;
  GDALGetBlockSize(band_, &across, &down);
  if (1.0 * across * down * GDALGetDataTypeSizeBytes(GDALGetRasterDataType(band_)) >
      largest_block_bytes) {
    throw InputError("keeps its cells in blocks of over 1 GiB; save it in tiles");
  }
  if (is_tiff(file)) {
    // The search for a mask would open it.
    gdal.require(GDALGetMetadataItem(dataset_.get(), "OVERVIEW_FILE", "OVERVIEWS") == nullptr,
                 "names another file for its overviews; save it without them");
    mask_ = GDALGetMaskFlags(band_) == GMF_PER_DATASET ? GDALGetMaskBand(band_) : nullptr;
  }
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

double Raster::height_unit() {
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

void Raster::use(const Road& road, const ReadOptions& options) {
  if (placed_ && placed_->wkt == road.crs.wkt && placed_->epsg == road.crs.epsg) {
    return;
  }
  placed_ = road.crs;
  const Reference own = map_of(gdal_, road, options);
  if (own && !reference_ && std::abs(to_map_[1]) < 0.01 && std::abs(to_map_[3]) <= 90) {
    reference_ = east_first(OSRCloneGeogCS(own.get()));
    warnings_.emplace_back("the terrain states no CRS, and was taken to be in degrees");
  }
  from_road_.reset();
  to_road_.reset();
  if (own && reference_) {
    from_road_ = relation(gdal_, own, reference_, warnings_);
  } else if (reference_ && OSRIsProjected(reference_.get()) == 0) {
    throw InputError("is in degrees, and the road states no CRS; name the road's with --crs");
  } else if (own || reference_) {
    warnings_.push_back(fmt::format("the {} states no CRS, and was taken to share that of the {}",
                                    own ? "terrain" : "road", own ? "road" : "terrain"));
  }
  const Reference& map = own ? own : reference_;
  map_unit_m_ = map ? map_unit_m(map.get(), road) : station_unit_m(road.unit);
  if (!reference_ && text_of(GDALGetRasterUnitType(band_)).empty()) {
    unit_m_ = map_unit_m_;
  }
}

Point Raster::cell_of(Point point_m) const {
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

double Raster::height_under(Point point_m) const {
  const Point cell = cell_of(point_m);
  if (!(cell.east >= 0 && cell.east <= columns() && cell.north >= 0 && cell.north <= rows())) {
    return no_height;
  }
  const double x = std::clamp(cell.east - 0.5, 0.0, columns() - 1.0);
  const double y = std::clamp(cell.north - 0.5, 0.0, rows() - 1.0);
  const int left = static_cast<int>(x);
  const int top = static_cast<int>(y);
  const int width = x > left ? 2 : 1;
  const std::vector<double> around = heights_of({left, top, width, y > top ? 2 : 1});
  return between(between(around.front(), around[width - 1], x - left),
                 between(around[around.size() - width], around.back(), x - left), y - top);
}

std::vector<SpacePoint> Raster::centres_of(CellBlock block) {
  const std::vector<double> heights = heights_of(block);
  if (from_road_ && !to_road_) {
    to_road_.reset(OCTGetInverse(from_road_.get()));
    gdal_.require(to_road_ != nullptr, "its CRS cannot be related to that of the road");
  }
  std::vector<Point> points(heights.size());
  for (int row = 0, i = 0; row < block.height; ++row) {
    for (int column = 0; column < block.width; ++column, ++i) {
      GDALApplyGeoTransform(to_map_.data(), block.left + column + 0.5, block.top + row + 0.5,
                            &points[i].east, &points[i].north);
    }
  }
  if (to_road_) {
    transform_points(to_road_, points);
    gdal_.forget_failure();
  }
  std::vector<SpacePoint> centres;
  centres.reserve(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Point point = map_unit_m_ * points[i];
    centres.push_back({point, norm(point) < 1e9 ? heights[i] : no_height});
  }
  return centres;
}

std::vector<double> Raster::heights_of(CellBlock block) const {
  const auto read = [&](GDALRasterBandH band) {
    std::vector<double> values(static_cast<std::size_t>(block.width) * block.height);
    const CPLErr result =
        GDALRasterIO(band, GF_Read, block.left, block.top, block.width, block.height, values.data(),
                     block.width, block.height, GDT_Float64, 0, 0);
    gdal_.require(result == CE_None, "cannot be read");
    return values;
  };
  std::vector<double> values = read(band_);
  const std::vector<double> valid = mask_ != nullptr ? read(mask_) : std::vector<double>();
  int has_nodata = 0;
  const double nodata = GDALGetRasterNoDataValue(band_, &has_nodata);
  const double scale = GDALGetRasterScale(band_, nullptr);
  const double offset = GDALGetRasterOffset(band_, nullptr);
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double value = values[i] * scale + offset;
    const bool declared = has_nodata != 0 && std::isfinite(nodata) &&
                          std::abs(values[i] - nodata) <= 1e-6 * std::abs(nodata);
    const bool undeclared = (has_nodata == 0 && values[i] <= undeclared_void) ||
                            !(value > undeclared_void && unit_m_ * value < highest_ground_m);
    const bool masked = mask_ != nullptr && valid[i] == 0;
    values[i] = declared || undeclared || masked ? no_height : unit_m_ * value;
  }
  return values;
}

}  // namespace roadlint::core::gis
