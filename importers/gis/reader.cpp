#include "importers/gis/reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <unordered_set>
#include <utility>

#include "geometry/recovery/heights.h"
#include "geometry/recovery/recovery.h"
#include "importers/gis/ground.h"
#include "importers/selection.h"
#include "importers/text/sheet.h"

namespace roadlint::core {
namespace gis {
namespace {

constexpr std::size_t most_examples = 3;

/// Things of one kind, for one warning however many they are.
class Tally {
 public:
  void add(std::string example) {
    if (count_++ < most_examples) {
      examples_.push_back(std::move(example));
    }
  }
  void warn(std::string_view subject, std::vector<std::string>& warnings) const {
    if (count_ > 0) {
      warnings.push_back(fmt::format(
          "{}: {}{}", subject, fmt::join(examples_, "; "),
          count_ > most_examples ? fmt::format("; and {} more", count_ - most_examples) : ""));
    }
  }

 private:
  std::size_t count_ = 0;
  std::vector<std::string> examples_;
};

std::string_view place_of(Cut cut) {
  switch (cut) {
    case Cut::corner:
      return "a junction corner";
    case Cut::roundabout:
      return "a roundabout";
    case Cut::carriageways:
      return "a split of carriageways";
    case Cut::none:
      break;
  }
  return {};
}

Road recover_road(Route route, Ground& ground) {
  require_road_length(route);
  Road road{.name = route.name,
            .description = ends_of(route),
            .speed_limit = route.speed_limit,
            .unit = ground.unit(),
            .crs = ground.settle(route.vertices)};
  std::vector<Point> points;
  std::ranges::transform(route.vertices, std::back_inserter(points), &Vertex::point);
  Recovered recovered = recover(points);
  std::vector<HeightSample> heights;
  heights.reserve(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    heights.push_back({recovered.distances_m.at(i), route.vertices[i].height});
  }
  if (std::optional<Profile> profile = profile_through("Z", heights)) {
    road.profiles.push_back(std::move(*profile));
  }
  road.plan = std::move(recovered.plan);
  road.fit = std::move(recovered.fit);
  return road;
}

void warn_of_routes(const Network& network, const std::vector<std::size_t>& chosen,
                    std::vector<std::string>& warnings) {
  Tally cuts;
  Tally forks;
  std::unordered_set<std::string_view> roads;
  for (const std::size_t index : chosen) {
    const Route& route = network.routes[index];
    roads.insert(route.road);
    if (const std::string ends = ends_of(route); !ends.empty()) {
      cuts.add(fmt::format("{} runs {}", in_quotes(route.name), ends));
    }
    for (const double distance_m : route.forks_m) {
      forks.add(fmt::format("{} at {:.0f} m", in_quotes(route.name), distance_m));
    }
  }
  Tally parts;
  for (auto first = network.routes.begin(); first != network.routes.end();) {
    const auto last = std::find_if(first, network.routes.end(),
                                   [&](const Route& route) { return route.road != first->road; });
    if (last - first > 1 && roads.contains(first->road)) {
      parts.add(fmt::format("{} to {}", in_quotes(first->name), in_quotes((last - 1)->name)));
    }
    first = last;
  }
  cuts.warn("roads were cut so that no junction is taken for a bend", warnings);
  forks.warn("where a road forks, the straightest branch was followed", warnings);
  parts.warn("the parts of a road are alignments of their own, the longest first", warnings);
  warn_of_lines_left_out(network, warnings);
}

template <typename Named>
std::vector<std::size_t> choose(const std::vector<Named>& items, const ReadOptions& options) {
  std::vector<std::string> names;
  std::ranges::transform(items, std::back_inserter(names), &Named::name);
  return select_alignments(names, options.alignment);
}

void recover_roads(Gdal& gdal, Source& source, const ReadOptions& options, RoadFile& file,
                   SourceTies& ties) {
  require_two_points(source);
  Ground ground(gdal, source, options, file.warnings);
  ties.wkt = ground.source_wkt();
  for (const Piece& piece : source.pieces) {
    if (const std::optional<std::string> cause = leap_in(piece)) {
      throw InputError(*cause);
    }
  }
  Network network = build_routes(source.pieces, unnamed_road(source, file.path));
  if (network.routes.empty()) {
    throw InputError("holds no road, only roundabouts or scraps of line");
  }
  const std::vector<std::size_t> chosen = choose(network.routes, options);
  warn_of_routes(network, chosen, file.warnings);
  Tally failures;
  for (const std::size_t index : chosen) {
    const std::string name = in_quotes(network.routes[index].name);
    try {
      file.roads.push_back(recover_road(std::move(network.routes[index]), ground));
    } catch (const InputError& cause) {
      failures.add(fmt::format("{}: {}", name, cause.what()));
    }
  }
  failures.warn("no elements could be recovered, so these were not read", file.warnings);
  if (file.roads.empty()) {
    throw InputError(file.warnings.back());
  }
}

RoadFile read_source(const std::string& path, const ReadOptions& options, SourceTies& ties,
                     const auto& read) {
  RoadFile file{.path = path};
  try {
    Gdal gdal;
    Source source = read(gdal, file.warnings);
    file.format = source.format;
    if (source.exact.empty()) {
      recover_roads(gdal, source, options, file, ties);
    } else {
      for (const std::size_t index : choose(source.exact, options)) {
        file.roads.push_back(std::move(source.exact[index]));
      }
    }
  } catch (const InputError& cause) {
    throw InputError(fmt::format("{}: {}", path, cause.what()));
  }
  drop_repeats(file.warnings);
  return file;
}

}  // namespace

std::string ends_of(const Route& route) {
  std::string text = route.start == Cut::none ? "" : fmt::format("from {}", place_of(route.start));
  if (route.end != Cut::none) {
    text += fmt::format("{}to {}", text.empty() ? "" : " ", place_of(route.end));
  }
  return text;
}

void drop_repeats(std::vector<std::string>& warnings) {
  std::unordered_set<std::string> said;
  std::erase_if(warnings, [&](const std::string& text) { return !said.insert(text).second; });
}

void require_two_points(const Source& source) {
  if (std::ranges::none_of(source.pieces, [](const Piece& piece) {
        return std::ranges::adjacent_find(piece.vertices, std::not_equal_to{}, &Vertex::point) !=
               piece.vertices.end();
      })) {
    throw InputError("holds no road: that takes at least two different points");
  }
}

void require_road_length(const Route& route) {
  constexpr double longest_route_m = 5e6;
  if (route.length_m > longest_route_m) {
    throw InputError(fmt::format("its line is {:.0f} km long, over the limit of {:.0f} km",
                                 route.length_m / 1000, longest_route_m / 1000));
  }
}

std::string unnamed_road(const Source& source, const std::string& path) {
  return source.unnamed.empty() ? std::filesystem::path(path).stem().string() : source.unnamed;
}

std::optional<std::string> leap_in(const Piece& piece) {
  constexpr double longest_step_m = 100e3;
  for (std::size_t i = 1; piece.wanted && i < piece.vertices.size(); ++i) {
    const double step_m = distance(piece.vertices[i - 1].point, piece.vertices[i].point);
    if (step_m > longest_step_m) {
      return fmt::format(
          "points {} and {} of a line{} are {:.0f} km apart, so a coordinate is missing or wrong",
          i, i + 1, piece.road.empty() ? "" : " of " + in_quotes(piece.road), step_m / 1000);
    }
  }
  return std::nullopt;
}

void warn_of_lines_left_out(const Network& network, std::vector<std::string>& warnings) {
  std::vector<std::string> left_out;
  for (const auto& [count, what] : {std::pair(network.duplicates, "segments drawn twice"),
                                    std::pair(network.roundabouts, "lines of roundabouts"),
                                    std::pair(network.stubs, "scraps under 50 m at junctions")}) {
    if (count > 0) {
      left_out.push_back(fmt::format("{} ({})", what, count));
    }
  }
  if (!left_out.empty()) {
    warnings.push_back(fmt::format("left out of the file's lines: {}", fmt::join(left_out, ", ")));
  }
}

}  // namespace gis

RoadFile read_gis(const std::string& path, std::string bytes, const ReadOptions& options,
                  SourceTies& ties) {
  ties.sidecars = gis_sidecars(path, bytes);
  return gis::read_source(
      path, options, ties, [&](gis::Gdal& gdal, std::vector<std::string>& warnings) {
        return gis::read_layers(gdal, path, std::move(bytes), options, warnings);
      });
}

RoadFile read_point_table(const std::string& path, std::string bytes, const ReadOptions& options,
                          SourceTies& ties) {
  return gis::read_source(path, options, ties,
                          [&](gis::Gdal& /*gdal*/, std::vector<std::string>& warnings) {
                            return gis::read_points(std::exchange(bytes, {}), options, warnings);
                          });
}

}  // namespace roadlint::core
