#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "importers/gis/raster.h"
#include "importers/roadside/roadside.h"

namespace roadlint::core {
namespace {

/// The raster is meshed in square tiles of this many cells.
constexpr int tile_cells = 16;
constexpr std::size_t most_tiles = 40'000;
constexpr double longest_sight_m = 650;

/// Adds the tiles near any chord of the road that a sight line could follow.
void find_tiles(const gis::Raster& raster, const Road& road, std::set<std::pair<int, int>>& tiles) {
  constexpr double step_m = 25;
  constexpr double margin_m = 40;
  const Point size{static_cast<double>(raster.columns()), static_cast<double>(raster.rows())};
  std::set<std::pair<int, int>> patches;
  const int steps = static_cast<int>(std::ceil(road.plan.length() / step_m));
  std::vector<Point> points;
  points.reserve(steps + 1);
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
      const Point cell = raster.cell_of(Point{step_m * east, step_m * north} + margin_m * corner);
      low = {std::fmin(low.east, cell.east - 1), std::fmin(low.north, cell.north - 1)};
      high = {std::fmax(high.east, cell.east), std::fmax(high.north, cell.north)};
    }
    const auto tile = [](double cell, double cells) {
      return static_cast<int>(std::clamp(cell, 0.0, cells - 1)) / tile_cells;
    };
    for (int row = tile(low.north, size.north); row <= tile(high.north, size.north); ++row) {
      for (int column = tile(low.east, size.east); column <= tile(high.east, size.east); ++column) {
        tiles.emplace(row, column);
        if (tiles.size() > most_tiles) {
          throw InputError(
              fmt::format("has over {} million cells near the road; resample it coarser",
                          most_tiles * tile_cells * tile_cells / 1'000'000));
        }
      }
    }
  }
}

/// Two triangles between the centres of every four cells that have heights.
void add_tile(gis::Raster& raster, int tile_row, int tile_column, Mesh& mesh) {
  const int left = tile_column * tile_cells;
  const int top = tile_row * tile_cells;
  const int width = std::min(tile_cells + 1, raster.columns() - left);
  const int height = std::min(tile_cells + 1, raster.rows() - top);
  const std::size_t first = mesh.vertices.size();
  const std::vector<SpacePoint> centres = raster.centres_of({left, top, width, height});
  mesh.vertices.insert(mesh.vertices.end(), centres.begin(), centres.end());
  for (int row = 1; row < height; ++row) {
    for (int column = 1; column < width; ++column) {
      const auto own =
          static_cast<std::uint32_t>(first) + static_cast<std::uint32_t>(row * width + column);
      const std::uint32_t above = own - width;
      if (std::isfinite(mesh.vertices[own].height_m + mesh.vertices[own - 1].height_m +
                        mesh.vertices[above].height_m + mesh.vertices[above - 1].height_m)) {
        mesh.triangles.push_back({own, own - 1, above - 1});
        mesh.triangles.push_back({own, above - 1, above});
      }
    }
  }
}

}  // namespace

Mesh read_raster_surface(const RoadFile& file, const ReadOptions& options,
                         std::vector<std::string>& warnings) {
  gis::Gdal gdal;
  gis::Raster raster(gdal, *options.terrain, warnings);
  raster.use(file.roads[0], options);
  std::set<std::pair<int, int>> tiles;
  for (const Road& road : file.roads) {
    find_tiles(raster, road, tiles);
  }
  Mesh mesh;
  for (const auto& [row, column] : tiles) {
    add_tile(raster, row, column, mesh);
  }
  if (mesh.triangles.empty()) {
    throw InputError("has no heights near the road; check that each is in the CRS it states");
  }
  return mesh;
}

}  // namespace roadlint::core
