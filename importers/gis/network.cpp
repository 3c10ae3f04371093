#include "importers/gis/network.h"

#include <fmt/core.h>

#include <algorithm>

#include "importers/file_bytes.h"
#include "importers/gis/datasets.h"
#include "importers/gis/ground.h"
#include "importers/gis/reader.h"
#include "importers/selection.h"

namespace roadlint::core {

struct NetworkFile::Maps {
  struct Plane {
    double unit_m = 1;
    gis::Transformation to_file;
    gis::Transformation to_globe;
  };

  gis::Gdal gdal;
  std::vector<Plane> planes;

  void add_plane(const Crs& crs, const NetworkSource& source) {
    Plane& plane = planes.emplace_back(Plane{source.unit.metres});
    const gis::Reference own = gis::reference_named(gdal, crs.wkt);
    const gis::Reference file = gis::reference_named(gdal, source.wkt);
    if (own && file) {
      const gis::Reference globe = gis::reference_named(gdal, "EPSG:4326");
      plane.unit_m = OSRGetLinearUnits(own.get(), nullptr);
      if (crs.wkt != source.wkt) {
        plane.to_file.reset(OCTNewCoordinateTransformation(own.get(), file.get()));
        gdal.require(plane.to_file != nullptr, "its CRS cannot be read");
      }
      plane.to_globe.reset(OCTNewCoordinateTransformation(own.get(), globe.get()));
      gdal.forget_failure();
    }
  }
};

namespace {

/// One bad line must not stop a whole network.
void drop_leaps(std::vector<gis::Piece>& pieces, std::vector<NetworkFailure>& failures) {
  for (gis::Piece& piece : pieces) {
    if (const std::optional<std::string> cause = gis::leap_in(piece)) {
      failures.push_back({fmt::format("#{}", piece.feature), *cause});
      piece.vertices.clear();
    }
  }
}

}  // namespace

NetworkFile::NetworkFile(const std::filesystem::path& path, const ReadOptions& options,
                         const MappingOptions& mapping, const Heartbeat& tick)
    : source{.path = path.string()}, maps_(std::make_unique<Maps>()) {
  gis::Mapping rules(mapping);
  const std::optional<std::string> head = gis::head_if_read_in_place(path);
  std::string bytes = head ? *head : read_bytes(path);
  try {
    if (!looks_like_gis(bytes)) {
      throw InputError(
          "is no GIS file: a network is read from OpenStreetMap, GeoPackage, a shapefile, GeoJSON, "
          "KML or GPX");
    }
    sidecars = gis_sidecars(path, bytes);
    read(options, rules, std::move(bytes), head.has_value(), tick);
  } catch (const InputError& cause) {
    throw InputError(fmt::format("{}: {}", source.path, cause.what()));
  }
  gis::drop_repeats(source.warnings);
}

NetworkFile::~NetworkFile() = default;

void NetworkFile::read(const ReadOptions& options, gis::Mapping& mapping, std::string bytes,
                       bool in_place, const Heartbeat& tick) {
  const gis::Scan scan{mapping, [&](double share) { tick(0.5 * share); }, in_place};
  gis::Source lines =
      gis::read_layers(maps_->gdal, source.path, std::move(bytes), options, source.warnings, &scan);
  source.format = lines.format;
  gis::require_two_points(lines);
  tick(0.5);
  gis::Ground ground(maps_->gdal, lines, options, source.warnings);
  source.unit = ground.unit();
  source.wkt = ground.source_wkt();
  const gis::Reference own = gis::reference_named(maps_->gdal, source.wkt);
  source.in_degrees = own && OSRIsGeographic(own.get()) != 0;
  mapping.warn(source.unit.imperial, source.warnings);
  source.traits = mapping.take_traits();
  drop_leaps(lines.pieces, source.failures);
  tick(0.65);
  gis::Network network = gis::build_routes(lines.pieces, gis::unnamed_road(lines, source.path));
  lines = {};
  gis::warn_of_lines_left_out(network, source.warnings);

  std::vector<std::string> names;
  std::ranges::transform(network.routes, std::back_inserter(names), &gis::Route::name);
  const std::vector<std::size_t> chosen = select_alignments(names, options.alignment);
  std::size_t slip_roads = 0;
  routes.reserve(chosen.size());
  for (const std::size_t index : chosen) {
    tick(0.85 + 0.15 * static_cast<double>(index) / static_cast<double>(names.size()));
    gis::Route route = std::move(network.routes[index]);
    if (std::ranges::all_of(route.links.reaches, [&](const Reach& reach) {
          return source.traits[reach.traits].slip_road;
        })) {
      ++slip_roads;
      continue;
    }
    try {
      gis::require_road_length(route);
      const Crs& crs = ground.settle(route.vertices);
      const std::size_t plane =
          std::ranges::find(source.planes, crs.name, &Crs::name) - source.planes.begin();
      if (plane == source.planes.size()) {
        maps_->add_plane(source.planes.emplace_back(crs), source);
      }
      std::vector<Point> points(route.vertices.size());
      std::ranges::transform(route.vertices, points.begin(), &gis::Vertex::point);
      routes.push_back({route.name, gis::ends_of(route), std::move(points),
                        static_cast<std::uint32_t>(plane), std::move(route.links)});
    } catch (const InputError& cause) {
      source.failures.push_back({route.name, cause.what()});
      maps_->gdal.forget_failure();
    }
  }
  if (slip_roads > 0) {
    source.warnings.push_back(fmt::format("slip roads were left out ({})", slip_roads));
  }
  if (routes.empty()) {
    throw InputError(source.failures.empty()
                         ? "holds no road, only roundabouts, slip roads or scraps of line"
                         : source.failures.front().cause);
  }
}

void NetworkFile::to_file(std::uint32_t plane, std::span<Point> points) {
  const Maps::Plane& own = maps_->planes[plane];
  for (Point& point : points) {
    point = (1 / own.unit_m) * point;
  }
  if (own.to_file) {
    gis::transform_points(own.to_file, points);
  }
}

void NetworkFile::to_globe(std::uint32_t plane, std::span<Point> points) {
  const Maps::Plane& own = maps_->planes[plane];
  for (Point& point : points) {
    point = (1 / own.unit_m) * point;
  }
  gis::transform_points(own.to_globe, points);
}

}  // namespace roadlint::core
