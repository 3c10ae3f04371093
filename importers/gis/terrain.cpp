#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "geometry/recovery/heights.h"
#include "importers/gis/raster.h"
#include "importers/gis/reader.h"
#include "importers/gis/routes.h"
#include "importers/roadside/roadside.h"
#include "importers/text/sheet.h"

namespace roadlint::core {
namespace gis {
namespace {

constexpr double sample_step_m = 10;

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
    const int steps = std::max(1, static_cast<int>(std::ceil(road.plan.length() / sample_step_m)));
    samples.reserve(steps + 1);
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
                    "spans each gap, and the ends have no profile",
                    (100 * missing + all - 1) / all, in_quotes(first_gap->name)));
  }
}

}  // namespace
}  // namespace gis

void take_heights_from_terrain(RoadFile& file, const ReadOptions& options) {
  if (std::ranges::all_of(file.roads, gis::has_design_profile)) {
    file.warnings.emplace_back("the road keeps its design profile: the terrain serves for sight");
    return;
  }
  try {
    const TerrainFile source = terrain_file(*options.terrain);
    if (source.raster) {
      gis::Gdal gdal;
      gis::Raster terrain(gdal, source.path, file.warnings);
      gis::take_heights(file, source.path, [&](const Road& road, Point point) {
        terrain.use(road, options);
        return terrain.height_under(point);
      });
    } else {
      std::vector<Mesh> surface;
      surface.push_back(read_landxml_surface(source, file.warnings));
      const TriangleTree ground(std::move(surface));
      gis::take_heights(file, source.path, [&](const Road& /*road*/, Point point) {
        return ground.height_at(point).value_or(gis::no_height);
      });
    }
  } catch (const InputError& cause) {
    throw InputError(fmt::format("{}: {}", *options.terrain, cause.what()));
  }
}

}  // namespace roadlint::core
