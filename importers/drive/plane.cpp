#include "importers/drive/plane.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "geometry/drive/series.h"
#include "importers/gis/ground.h"

namespace roadlint::core::logs {
namespace {

using Q = Quantity;

/// A transformation that asks PROJ for nine points about every kilometre, and is biquadratic
/// between them. That is within 0.1 mm, since the next term is distance^3 / earth's radius^2.
class Mesh {
 public:
  Mesh(OGRSpatialReferenceH from, OGRSpatialReferenceH to, double reach)
      : how_(OCTNewCoordinateTransformation(from, to)), reach_(reach) {
    if (!how_) {
      throw InputError("its positions cannot be converted to the CRS of the road");
    }
  }

  /// NaN outside the area that the two systems cover.
  Point operator()(Point point) {
    if (!(std::max(std::abs(point.east - centre_.east), std::abs(point.north - centre_.north)) <=
          reach_)) {
      move_to(point);
    }
    const auto weights = [](double u) {
      return std::array{u * (u - 1) / 2, 1 - u * u, u * (u + 1) / 2};
    };
    const std::array across = weights((point.east - centre_.east) / reach_);
    const std::array up = weights((point.north - centre_.north) / reach_);
    Point sum;
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      sum = sum + across[i % 3] * up[i / 3] * (nodes_[i] - nodes_[4]);
    }
    return nodes_[4] + sum;
  }

 private:
  void move_to(Point centre) {
    constexpr std::array steps{-1.0, 0.0, 1.0};
    centre_ = centre;
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      Point& node = nodes_[i] = centre + reach_ * Point{steps[i % 3], steps[i / 3]};
      if (OCTTransform(how_.get(), 1, &node.east, &node.north, nullptr) == 0) {
        node = {missing, missing};
      }
    }
  }

  gis::Transformation how_;
  double reach_;
  Point centre_{missing, missing};
  std::array<Point, 9> nodes_;
};

bool has_degrees(const Recording& log) {
  return log[Q::lat].present() && log[Q::lon].present();
}

std::vector<Point> sample_of(const Signal& east, const Signal& north) {
  std::vector<Point> points;
  for (std::size_t i = 0; i < east.values.size(); ++i) {
    if (!std::isnan(east.values[i] + north.values[i])) {
      points.push_back({east.values[i], north.values[i]});
      i += east.values.size() / 200;
    }
  }
  return points;
}

Point median_of(const std::vector<Point>& points) {
  Values east;
  Values north;
  for (const Point point : points) {
    east.push_back(point.east);
    north.push_back(point.north);
  }
  return {quantile(std::move(east), 0.5), quantile(std::move(north), 0.5)};
}

/// Roughly how near the road some of the points come, if their unit is `unit_m`.
double nearness(const std::vector<Point>& points, double unit_m, const Road& road) {
  constexpr int places = 400;
  double least = INFINITY;
  for (int i = 0; i <= places && road.plan.length() > 0; ++i) {
    const Point place = road.plan.point_at(road.plan.length() * i / places);
    for (const Point point : points) {
      least = std::min(least, distance(unit_m * point, place));
    }
  }
  return least;
}

/// Blanks what is no latitude and longitude. A receiver without a fix often writes 0, 0.
void check_degrees(Recording& log) {
  Signal& lat = log[Q::lat];
  Signal& lon = log[Q::lon];
  std::optional<Point> beyond;
  bool any = false;
  for (std::size_t i = 0; has_degrees(log) && i < lat.values.size(); ++i) {
    const Point point{lon.values[i], lat.values[i]};
    const bool fits = std::abs(point.north) <= 90 && std::abs(point.east) <= 360;
    if (!fits && !std::isnan(point.east + point.north) && point.north != point.east) {
      beyond = point;
    }
    if (!fits || point == Point{}) {
      lat.values[i] = lon.values[i] = missing;
    }
    any = any || !std::isnan(lat.values[i]);
  }
  if (!any && beyond) {
    throw InputError(fmt::format(
        "{}, {} is no latitude and longitude in degrees; give their unit, as in --columns "
        "\"lat={}[arcmin]\", or name them as x and y",
        beyond->north, beyond->east, lat.column));
  }
  if (!any) {
    if (has_degrees(log)) {
      log.warnings.emplace_back("its latitudes and longitudes hold no fix");
    }
    lat.values = lon.values = {};
  }
}

void describe(Recording& log) {
  const Signal& x = log[Q::x];
  log.position_source = fmt::format("columns \"{}\" and \"{}\"{}", x.column, log[Q::y].column,
                                    x.unit == nullptr ? "" : fmt::format(" in {}", x.unit->name));
}

/// Makes x and y of longitude and latitude.
void use_degrees(Recording& log) {
  log[Q::x] = std::exchange(log[Q::lon], {});
  log[Q::y] = std::exchange(log[Q::lat], {});
}

/// Fix quality 4 is an RTK fix, in NMEA and in VBO alike.
void grade_satellite_fixes(Recording& log) {
  const Values& quality = log[Q::fix_quality].values;
  const auto stated = std::ranges::count_if(quality, [](double q) { return !std::isnan(q); });
  const bool rtk = stated > 0 && 20 * std::ranges::count(quality, 4.0) >= 19 * stated;
  log.grade = rtk ? PositionGrade::precise : PositionGrade::coarse;
  log.position_source += rtk ? "; precise, as the fixes are RTK" : "; taken as plain GNSS";
}

/// Converts x and y, which are in the CRS `from`.
void project(Recording& log, OGRSpatialReferenceH from, OGRSpatialReferenceH to, double to_unit_m) {
  const bool geographic = OSRIsGeographic(from) != 0;
  Signal& x = log[Q::x];
  Signal& y = log[Q::y];
  const double from_unit_m = OSRGetLinearUnits(from, nullptr);
  const double scale = geographic || x.unit == nullptr ? 1 : 1 / from_unit_m;
  describe(log);
  log.position_source +=
      fmt::format(", from {} to {}", gis::text_of(OSRGetName(from)), gis::text_of(OSRGetName(to)));
  Mesh mesh(from, to, geographic ? 0.01 : 1000 / from_unit_m);
  bool any = false;
  for (std::size_t i = 0; i < x.values.size(); ++i) {
    if (!std::isnan(x.values[i] + y.values[i])) {
      const Point point = to_unit_m * mesh(scale * Point{x.values[i], y.values[i]});
      x.values[i] = point.east;
      y.values[i] = point.north;
      any = any || !std::isnan(point.east);
    }
  }
  if (!any) {
    throw InputError(fmt::format("its positions lie outside {}; check --crs and --drive-crs",
                                 gis::text_of(OSRGetName(to))));
  }
  x.unit = y.unit = &unit_of(Q::x, "m");
  x.negated = y.negated = false;
  grade_satellite_fixes(log);
}

gis::Reference reference_of(gis::Gdal& gdal, const std::string& text, std::string_view option) {
  try {
    return gis::given_reference(gdal, text);
  } catch (const InputError& cause) {
    throw InputError(
        std::string(cause.what()).replace(0, std::string_view("--crs").size(), option));
  }
}

/// Leaves in x and y the positions that `given` describes, or else longitude and latitude. Returns
/// their CRS.
gis::Reference choose_coordinates(gis::Gdal& gdal, Recording& log, gis::Reference given) {
  const bool geographic = given && OSRIsGeographic(given.get()) != 0;
  if (has_degrees(log) && (!given || geographic || !log.has_positions())) {
    use_degrees(log);
    return geographic ? std::move(given) : gis::given_reference(gdal, "EPSG:4326");
  }
  return given;
}

/// Projects x and y onto a plane with true lengths where they are.
Crs project_locally(gis::Gdal& gdal, Recording& log, OGRSpatialReferenceH from) {
  char* wkt = nullptr;
  OSRExportToWkt(from, &wkt);
  gis::Source source{.pieces = {{.vertices = {{median_of(sample_of(log[Q::x], log[Q::y]))}}}},
                     .crs = gis::text_of(wkt)};
  CPLFree(wkt);
  if (OSRIsProjected(from) != 0) {
    source.unit = log[Q::x].unit == nullptr
                      ? LengthUnit{"", OSRGetLinearUnits(from, nullptr), false}
                      : units::metre;
  }
  std::vector<std::string> warnings;
  gis::Ground ground(gdal, source, {}, warnings);
  log.notes.insert(log.notes.end(), warnings.begin(), warnings.end());
  Crs crs = ground.settle(source.pieces.front().vertices);
  const gis::Reference plane = gis::projection_of(gdal, crs);
  gdal.require(plane != nullptr, "no map plane was found for its positions");
  project(log, from, plane.get(), OSRGetLinearUnits(plane.get(), nullptr));
  return crs;
}

/// x and y that are already on the road's plane. Without a unit they may be in that of its file.
void keep_on_plane(Recording& log, const Road& road) {
  Signal& x = log[Q::x];
  Signal& y = log[Q::y];
  describe(log);
  if (x.unit != nullptr) {
    return;
  }
  const std::vector<Point> points = sample_of(x, y);
  const Point middle = median_of(points);
  const auto close = [&](Point point) { return distance(point, middle) < 1; };
  if (std::abs(middle.east) <= 180 && std::abs(middle.north) <= 90 && norm(middle) > 1 &&
      std::ranges::all_of(points, close)) {
    throw InputError(
        fmt::format("its positions, such as {}, {}, look like degrees; if they are, give --columns "
                    "\"lon={},lat={}\"",
                    middle.east, middle.north, x.column, y.column));
  }
  for (const Unit& unit : units_of(Q::x)) {
    if (unit.factor == road.unit.metres && unit.factor != 1 &&
        nearness(points, unit.factor, road) < nearness(points, 1, road)) {
      x.take_unit(unit);
      y.take_unit(unit);
      log.position_source += fmt::format(" in {}; unit found from the road", unit.name);
    }
  }
}

void prepare(Recording& log) {
  check_degrees(log);
  if (log.has_positions() && sample_of(log[Q::x], log[Q::y]).empty()) {
    log.warnings.emplace_back("its x and y hold no position");
    log[Q::x].values = {};
  }
  if (!log.has_positions()) {
    log[Q::x].values = log[Q::y].values = {};
    return;
  }
  Signal& x = log[Q::x];
  Signal& y = log[Q::y];
  if (x.unit == nullptr && y.unit != nullptr) {
    x.take_unit(*y.unit);
  } else if (y.unit == nullptr && x.unit != nullptr) {
    y.take_unit(*x.unit);
  }
}

}  // namespace

bool put_on_plane(Recording& log, const DriveOptions& options, const Road& road) {
  prepare(log);
  if (!log.has_positions() && !has_degrees(log)) {
    return true;
  }
  const bool road_is_placed = road.crs.epsg || !road.crs.wkt.empty();
  if (log.has_positions() && !options.crs) {
    const double near_m = 500 + road.plan.length() / 400;
    if (!has_degrees(log) || !road_is_placed ||
        nearness(sample_of(log[Q::x], log[Q::y]), log[Q::x].usable() ? 1 : road.unit.metres, road) <
            near_m) {
      log[Q::lat] = log[Q::lon] = {};
      keep_on_plane(log, road);
      return true;
    }
  }
  gis::Gdal gdal;
  const gis::Reference from = choose_coordinates(
      gdal, log, options.crs ? reference_of(gdal, *options.crs, "--drive-crs") : nullptr);
  if (const gis::Reference plane = gis::projection_of(gdal, road.crs)) {
    project(log, from.get(), plane.get(), gis::map_unit_m(plane.get(), road));
    return true;
  }
  const std::string fault = fmt::format(
      "its positions cannot be put on road \"{}\", which states no known CRS; give that with "
      "--crs, as in --crs EPSG:32633",
      road.name);
  if (!log[Q::distance].present()) {
    throw InputError(fault);
  }
  log.warnings.push_back(fault + ". Its distance was used instead");
  project_locally(gdal, log, from.get());
  return false;
}

Crs put_on_own_plane(Recording& log, const DriveOptions& options) {
  prepare(log);
  if (!log.has_positions() && !has_degrees(log)) {
    throw InputError("is a drive log without positions, so it cannot serve as a road");
  }
  if (!has_degrees(log) && !options.crs) {
    keep_on_plane(log, {});
    return {};
  }
  gis::Gdal gdal;
  const gis::Reference from = choose_coordinates(
      gdal, log, options.crs ? reference_of(gdal, *options.crs, "--crs") : nullptr);
  return project_locally(gdal, log, from.get());
}

}  // namespace roadlint::core::logs
