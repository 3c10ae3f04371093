#include "importers/gis/ground.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "importers/text/sheet.h"

namespace roadlint::core::gis {
namespace {

constexpr double greatest_scale_error = 0.001;
constexpr double infinity = std::numeric_limits<double>::infinity();

struct Extent {
  Point low{infinity, infinity};
  Point high{-infinity, -infinity};
  Point sample;  ///< a vertex, which the middle of a box across the 180th meridian is far from
  double mean_step = 0;

  Point middle() const { return 0.5 * (low + high); }
  bool within(double east, double north) const {
    return std::max(-low.east, high.east) <= east && std::max(-low.north, high.north) <= north;
  }
  /// In metres, these would be a few paces of road, or vertices a hand apart.
  bool looks_like_degrees() const {
    return within(360, 180) && (mean_step < 0.1 || distance(low, high) < 5);
  }
  /// Vertices a degree apart, over 100 km, are no road.
  bool can_be_degrees() const { return within(360, 90) && mean_step < 1; }
};

Extent extent_of(const std::vector<Piece>& pieces) {
  Extent extent;
  double steps = 0;
  for (const Piece& piece : pieces) {
    for (std::size_t i = 0; piece.wanted && i < piece.vertices.size(); ++i) {
      const Point point = extent.sample = piece.vertices[i].point;
      extent.low = {std::min(extent.low.east, point.east), std::min(extent.low.north, point.north)};
      extent.high = {std::max(extent.high.east, point.east),
                     std::max(extent.high.north, point.north)};
      if (i > 0) {
        const Point step = point - piece.vertices[i - 1].point;
        extent.mean_step += norm({std::abs(step.east) > 359 ? 0 : step.east, step.north});
        ++steps;
      }
    }
  }
  extent.mean_step /= std::max(steps, 1.0);
  return extent;
}

LengthUnit unit_of(OGRSpatialReferenceH reference) {
  const double metres = OSRGetLinearUnits(reference, nullptr);
  for (const LengthUnit unit : {units::foot, units::us_survey_foot, units::millimetre,
                                units::centimetre, units::kilometre, units::inch, units::mile}) {
    if (std::abs(metres / unit.metres - 1) < 1e-7) {
      return unit;
    }
  }
  return units::metre;
}

Crs describe(OGRSpatialReferenceH reference) {
  Crs crs{.name = text_of(OSRGetName(reference))};
  if (text_of(OSRGetAuthorityName(reference, nullptr)) == "EPSG") {
    crs.epsg = std::atoi(OSRGetAuthorityCode(reference, nullptr));
  }
  char* wkt = nullptr;
  OSRExportToWkt(reference, &wkt);
  crs.wkt = text_of(wkt);
  CPLFree(wkt);
  return crs;
}

void scale(std::vector<Piece>& pieces, double plan, double heights) {
  for (Piece& piece : pieces) {
    for (Vertex& vertex : piece.vertices) {
      vertex = {plan * vertex.point, heights * vertex.height};
    }
  }
}

/// Infinite where the transformation fails.
Point transformed(const Transformation& how, Point point) {
  return how && OCTTransform(how.get(), 1, &point.east, &point.north, nullptr) != 0
             ? point
             : Point{infinity, infinity};
}

void transform(const Transformation& how, double unit_m, std::vector<Vertex>& vertices) {
  std::vector<Point> points(vertices.size());
  std::ranges::transform(vertices, points.begin(),
                         [&](const Vertex& vertex) { return (1 / unit_m) * vertex.point; });
  transform_points(how, points);
  for (Vertex& vertex : vertices) {
    const Point given = (1 / unit_m) * vertex.point;
    vertex.point = points[&vertex - vertices.data()];
    if (!std::isfinite(norm(vertex.point))) {
      throw InputError(fmt::format(
          "the point {}, {} lies outside its CRS or too far from the rest; check --crs, or "
          "choose a part with --where",
          given.east, given.north));
    }
  }
}

void require_plausible(const Extent& extent, bool in_degrees, bool has_unit) {
  const std::string sample = fmt::format("{}, {}", extent.sample.east, extent.sample.north);
  if (in_degrees && !extent.can_be_degrees()) {
    throw InputError(fmt::format(
        "its coordinates should be longitude and latitude, but those of a road cannot be {}; name "
        "their CRS with --crs, or their unit with --units",
        sample));
  }
  if (!in_degrees && !has_unit && extent.looks_like_degrees()) {
    throw InputError(fmt::format(
        "its coordinates, such as {}, look like degrees, but it does not say so; give --crs "
        "EPSG:4326 if they are longitude and latitude, or else --units",
        sample));
  }
}

}  // namespace

Reference given_reference(Gdal& gdal, const std::string& text) {
  const bool bare_code = text.find_first_not_of("0123456789") == std::string::npos;
  Reference reference = reference_named(gdal, bare_code ? "EPSG:" + text : text);
  if (!reference ||
      (OSRIsProjected(reference.get()) == 0 && OSRIsGeographic(reference.get()) == 0)) {
    throw InputError(fmt::format(
        "--crs {} is no known map or geographic CRS; give a code such as EPSG:32632, WKT or a "
        "PROJ string",
        in_quotes(text)));
  }
  return reference;
}

Reference map_of(Gdal& gdal, const Road& road, const ReadOptions& options) {
  Reference map = projection_of(gdal, road.crs);
  if (!map && options.crs) {
    map = given_reference(gdal, *options.crs);
  }
  if (map && OSRIsProjected(map.get()) == 0) {
    throw InputError("the road is drawn in lengths, but --crs names a CRS in degrees");
  }
  return map;
}

Transformation relation(Gdal& gdal, const Reference& from, const Reference& to,
                        std::vector<std::string>& warnings) {
  Transformation how = known_shift(from.get(), to.get());
  gdal.forget_failure();
  if (!how) {
    how.reset(OCTNewCoordinateTransformation(from.get(), to.get()));
    gdal.require(how != nullptr, "its CRS cannot be related to that of the road");
    warnings.push_back(
        fmt::format("no datum shift is known from {} to {}, so the two may lie hundreds of metres "
                    "out of place; save both in one CRS",
                    text_of(OSRGetName(from.get())), text_of(OSRGetName(to.get()))));
  }
  return how;
}

OGRSpatialReferenceH stated_reference(OGRLayerH layer) {
  OGRSpatialReferenceH reference = OGR_L_GetSpatialRef(layer);
  return reference == nullptr || text_of(OSRGetName(reference)).starts_with("Undefined ")
             ? nullptr
             : reference;
}

Ground::Ground(Gdal& gdal, Source& source, const ReadOptions& options,
               std::vector<std::string>& warnings)
    : gdal_(gdal) {
  Reference own =
      options.crs ? given_reference(gdal, *options.crs) : reference_named(gdal, source.crs);
  if (own && OSRIsGeocentric(own.get()) != 0) {
    throw InputError("its CRS is geocentric; save it in a map projection or in degrees");
  }
  const Extent extent = extent_of(source.pieces);
  bool in_degrees = own && OSRIsGeographic(own.get()) != 0;
  if (in_degrees && options.unit && !options.crs && !extent.can_be_degrees()) {
    own.reset();
    in_degrees = false;
  }
  const std::optional<LengthUnit> given = options.unit ? options.unit : source.unit;
  require_plausible(extent, in_degrees, given.has_value());

  const bool has_own_unit = own && !in_degrees;
  unit_ = given.value_or(has_own_unit ? unit_of(own.get()) : units::metre);
  const double unit_m =
      has_own_unit && !given ? OSRGetLinearUnits(own.get(), nullptr) : unit_.metres;
  scale(
      source.pieces, in_degrees ? 1 : unit_m,
      source.height_unit ? source.height_unit->metres : height_unit_m(own.get()).value_or(unit_m));
  if (in_degrees && options.unit) {
    warnings.emplace_back("the coordinates are degrees, so --units applies to the heights only");
  }
  if (in_degrees || (own && OSRIsProjected(own.get()) != 0)) {
    OSRDemoteTo2D(own.get(), nullptr);
    source_wkt_ = describe(own.get()).wkt;
    choose_plane(source, east_first(own.release()), warnings);
  } else if (!own && !given) {
    warnings.emplace_back(
        "states no CRS, so its coordinates were taken as metres on the ground; --crs or --units "
        "says otherwise");
  }
  gdal.forget_failure();
}

void Ground::choose_plane(Source& source, const Reference& own,
                          std::vector<std::string>& warnings) {
  const Extent extent = extent_of(source.pieces);
  globe_ = east_first(OSRCloneGeogCS(own.get()));
  gdal_.require(globe_ != nullptr, "its CRS has no datum; name another with --crs");
  Point middle = extent.high.east - extent.low.east > 180 ? extent.sample : extent.middle();
  if (OSRIsProjected(own.get()) == 0) {
    middle = to_degrees(OSRGetAngularUnits(own.get(), nullptr)) * middle;
  } else {
    use(east_first(OSRClone(own.get())));
    double error = 0;
    for (const Point point : {extent.middle(), extent.low, extent.high}) {
      error = std::max(error, scale_error(point));
    }
    if (error <= greatest_scale_error) {
      warnings.push_back(
          fmt::format("lengths are those of {}, within {:.3f}% of those on the ground", crs_.name,
                      std::ceil(1e5 * error) / 1000));
      return;
    }
    middle = degrees_of(extent.middle());
    if (!std::isfinite(norm(middle))) {
      throw InputError(
          fmt::format("its coordinates lie outside {}; check --crs and --units", crs_.name));
    }
    warnings.push_back(
        fmt::format("{} {} here, so the road was reprojected to true lengths", crs_.name,
                    std::isfinite(error) ? fmt::format("distorts lengths by {:.2f}%", 100 * error)
                                         : "mirrors or distorts the map"));
  }
  Reference local = local_plane(middle);
  const Transformation how(OCTNewCoordinateTransformation(own.get(), local.get()));
  for (Piece& piece : source.pieces) {
    transform(how, plane_unit_m_, piece.vertices);
  }
  use(std::move(local));
}

void Ground::use(Reference plane) {
  plane_ = std::move(plane);
  plane_unit_m_ = OSRGetLinearUnits(plane_.get(), nullptr);
  to_globe_.reset(OCTNewCoordinateTransformation(plane_.get(), globe_.get()));
  crs_ = describe(plane_.get());
}

Point Ground::degrees_of(Point point_m) const {
  return to_degrees(OSRGetAngularUnits(globe_.get(), nullptr)) *
         transformed(to_globe_, (1 / plane_unit_m_) * point_m);
}

/// The worst of any direction, from Tissot's ellipse. Infinite if the map is a mirror image.
double Ground::scale_error(Point point_m) const {
  constexpr double step_m = 10;
  const Point here = degrees_of(point_m);
  const double a = OSRGetSemiMajor(globe_.get(), nullptr);
  const double e2 = 1 - std::pow(OSRGetSemiMinor(globe_.get(), nullptr) / a, 2);
  const double latitude = from_degrees(here.north);
  const double w = std::sqrt(1 - e2 * std::pow(std::sin(latitude), 2));
  const auto on_ground = [&](Point direction) {
    const Point change = degrees_of(point_m + step_m * direction) - here;
    return (a / w / step_m) * Point{wrap_angle(from_degrees(change.east)) * std::cos(latitude),
                                    from_degrees(change.north) * (1 - e2) / (w * w)};
  };
  const Point x = on_ground({1, 0});
  const Point y = on_ground({0, 1});
  const double mean = norm(left_of(x) + y) / 2;
  const double skew = norm(left_of(x) - y) / 2;
  return cross(x, y) > 0 ? std::abs(1 / mean - 1) + skew / mean : infinity;
}

Reference Ground::local_plane(Point degrees) const {
  const double longitude = std::round(100 * std::remainder(degrees.east, 360)) / 100;
  const double latitude = std::round(100 * degrees.north) / 100;
  Reference plane(OSRNewSpatialReference(nullptr));
  const std::string name =
      fmt::format("Local transverse Mercator at {:.2f} {} {:.2f} {}", std::abs(latitude),
                  latitude < 0 ? 'S' : 'N', std::abs(longitude), longitude < 0 ? 'W' : 'E');
  OSRSetProjCS(plane.get(), name.c_str());
  OSRCopyGeogCSFrom(plane.get(), globe_.get());
  OSRSetTM(plane.get(), latitude, longitude, 1, 500000, 500000);
  return east_first(plane.release());
}

const Crs& Ground::settle(std::vector<Vertex>& vertices) {
  const Point middle = vertices[vertices.size() / 2].point;
  if (!plane_ || std::max({scale_error(vertices.front().point), scale_error(middle),
                           scale_error(vertices.back().point)}) <= greatest_scale_error) {
    return crs_;
  }
  const long longitude = std::lround(degrees_of(middle).east);
  Plane& strip = strips_[longitude];
  if (!strip.reference) {
    strip.reference = local_plane({static_cast<double>(longitude), 0});
    strip.from_main.reset(OCTNewCoordinateTransformation(plane_.get(), strip.reference.get()));
    strip.crs = describe(strip.reference.get());
  }
  transform(strip.from_main, plane_unit_m_, vertices);
  return strip.crs;
}

}  // namespace roadlint::core::gis
