#include "importers/roadside/roadside.h"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <unordered_map>

#include "importers/cad/dxf.h"
#include "importers/cad/shapes.h"
#include "importers/file_bytes.h"
#include "importers/gis/reader.h"
#include "importers/ifc/reader.h"
#include "importers/landxml/source.h"
#include "importers/text/letter_case.h"
#include "importers/xml/encoding.h"

namespace roadlint::core {
namespace {

Mesh mesh_of(const landxml::Source& source, xml::Node definition) {
  Mesh mesh;
  std::unordered_map<double, std::uint32_t> by_id;
  for (const xml::Node node : xml::children(xml::child(definition, "Pnts"), "P")) {
    const std::vector<double> values = source.numbers(node);
    if (values.size() != 3) {
      source.fail(node, "a point of a surface needs a northing, an easting and a height");
    }
    const auto index = static_cast<std::uint32_t>(mesh.vertices.size());
    if (!by_id.emplace(source.required_number(node, "id"), index).second) {
      source.fail(node, "another point of the surface has this id");
    }
    mesh.vertices.push_back({source.map_point(values[0], values[1]), source.height_m(values[2])});
  }
  for (const xml::Node faces : xml::children(definition, "Faces")) {
    for (const xml::Node node : xml::children(faces, "F")) {
      const std::string_view invisible = xml::attribute(node, "i");
      if (invisible == "1" || invisible == "true") {
        continue;
      }
      std::vector<std::uint32_t> corners;
      for (const double id : source.numbers(node)) {
        const auto found = by_id.find(id);
        if (found == by_id.end()) {
          source.fail(node, fmt::format("the surface has no point {}", id));
        }
        corners.push_back(found->second);
      }
      if (corners.size() != 3 && corners.size() != 4) {
        source.fail(node, "a face needs three or four points");
      }
      for (std::size_t i = 2; i < corners.size(); ++i) {
        mesh.triangles.push_back({corners[0], corners[i - 1], corners[i]});
      }
    }
  }
  return mesh;
}

/// A wall is built in short pieces, so its length is work.
void require_sound_lines(const std::vector<ObstacleLine>& lines) {
  constexpr double longest_in_all_m = 1e8;
  double length_m = 0;
  for (const ObstacleLine& line : lines) {
    require_on_earth(line.name, line.foot);
    if (!(line.height_m.value_or(0) < endless_height_m)) {
      throw InputError(
          fmt::format("{} is {:g} m high, which nothing is", line.name, *line.height_m));
    }
    for (std::size_t i = 1; i < line.foot.size(); ++i) {
      length_m += distance(line.foot[i - 1].point, line.foot[i].point);
    }
  }
  if (length_m > longest_in_all_m) {
    throw InputError(fmt::format(
        "the obstacles come to over {:.0f} km of lines; check their unit with --obstacle-units",
        longest_in_all_m / 1000));
  }
}

/// Takes the lines of the layers that are asked for, and ticks those off in `missing`.
void take_layers(std::vector<ObstacleLayer> layers, const RoadsideSources& sources,
                 std::vector<std::string>& missing, Roadside& roadside,
                 std::vector<std::string>& warnings) {
  const std::size_t before = roadside.lines.size();
  std::vector<std::string> names;
  for (ObstacleLayer& layer : layers) {
    const auto named = [&](const std::string& name) {
      return lower_case(name) == lower_case(layer.name);
    };
    if (layer.lines.empty() && layer.unread == 0 && layer.fault.empty()) {
      continue;
    }
    names.push_back(layer.name);
    std::erase_if(missing, named);
    if (sources.layers.empty() && layer.hidden) {
      warnings.push_back(fmt::format("layer '{}' is hidden, and was left out", layer.name));
    } else if (sources.layers.empty() || std::ranges::any_of(sources.layers, named)) {
      if (!layer.fault.empty()) {
        throw InputError(layer.fault);
      }
      if (layer.unread > 0) {
        warnings.push_back(
            fmt::format("layer '{}': {} point(s), face(s), solid(s) or other shape(s) were left "
                        "out, and block nothing; draw their outlines",
                        layer.name, layer.unread));
      }
      std::ranges::move(layer.lines, std::back_inserter(roadside.lines));
    }
  }
  if (roadside.lines.size() == before) {
    throw InputError(sources.layers.empty()
                         ? "holds no lines or polygons"
                         : fmt::format("holds no lines or polygons on the layers asked for; its "
                                       "layers are: {}",
                                       fmt::join(names, ", ")));
  }
  require_sound_lines(roadside.lines);
}

/// Runs `read` with a list for its warnings, and puts the path before those and any error.
template <class Read>
void naming(const std::string& path, std::vector<std::string>& warnings, const Read& read) {
  std::vector<std::string> own;
  try {
    read(own);
  } catch (const InputError& cause) {
    const std::string_view text = cause.what();
    throw InputError(text.starts_with(path) ? std::string(text) : path + ": " + cause.what());
  }
  for (std::string& warning : own) {
    if (const std::size_t at = warning.find("--units"); at != std::string::npos) {
      warning.insert(at + 2, "obstacle-");
    }
    warnings.push_back(fmt::format("{}: {}", path, warning));
  }
}

}  // namespace

void require_on_earth(const std::string& name, const std::vector<SpacePoint>& points) {
  for (const SpacePoint& each : points) {
    if (!(norm(each.point) < 1e9 && std::abs(each.height_m) < endless_height_m)) {
      throw InputError(
          fmt::format("{} has a point at {:g}, {:g}, {:g} m, which is no place on earth", name,
                      each.point.east, each.point.north, each.height_m));
    }
  }
}

TerrainFile terrain_file(const std::string& text) {
  std::error_code absent;
  const std::size_t mark =
      std::filesystem::exists(text, absent) ? std::string::npos : text.rfind('#');
  const std::string path = text.substr(0, mark);
  std::string head(1U << 16U, '\0');
  if (std::filesystem::is_regular_file(path, absent)) {
    head.resize(std::ifstream(path, std::ios::binary).read(head.data(), std::ssize(head)).gcount());
  }
  if (xml::root_tag(head) != "LandXML") {
    return {text, std::nullopt, true};
  }
  return {path, mark == std::string::npos ? std::nullopt : std::optional(text.substr(mark + 1))};
}

Mesh read_landxml_surface(const TerrainFile& file, std::vector<std::string>& warnings) {
  landxml::Source source(read_bytes(file.path), {}, warnings);
  source.read_units(std::nullopt);
  std::vector<std::string> names;
  std::vector<xml::Node> chosen;
  for (const xml::Node group : xml::children(source.root(), "Surfaces")) {
    for (const xml::Node surface : xml::children(group, "Surface")) {
      const xml::Node definition = xml::child(surface, "Definition");
      if (xml::child(xml::child(definition, "Faces"), "F")) {
        const std::string& name = names.emplace_back(xml::attribute(surface, "name"));
        if (file.surface.value_or(name) == name) {
          chosen.push_back(definition);
        }
      }
    }
  }
  if (names.empty()) {
    throw InputError("holds no surface with faces; export the surface with its points and faces");
  }
  if (chosen.size() != 1) {
    throw InputError(fmt::format("name one of its surfaces after a #, as in \"{}#{}\": '{}'",
                                 std::filesystem::path(file.path).filename().string(), names[0],
                                 fmt::join(names, "', '")));
  }
  Mesh mesh = mesh_of(source, chosen[0]);
  require_on_earth(fmt::format("'{}'", file.surface.value_or(names[0])), mesh.vertices);
  if (mesh.triangles.empty()) {
    throw InputError("every face of its surface is marked invisible");
  }
  return mesh;
}

Roadside read_roadside(const RoadsideSources& sources, const RoadFile& file,
                       std::vector<std::filesystem::path>& inputs,
                       std::vector<std::string>& warnings) {
  const Road& road = file.roads[0];
  const bool one_plane = std::ranges::all_of(file.roads, [&](const Road& each) {
    return each.crs.wkt == road.crs.wkt && each.crs.epsg == road.crs.epsg;
  });
  if (!one_plane) {
    throw InputError("its roads lie on several planes; choose one with --alignment or --where");
  }
  Roadside roadside;
  std::vector<Mesh> solids;
  std::vector<std::string> missing = sources.layers;
  const ReadOptions options{.unit = sources.unit, .crs = sources.reading.crs};
  for (const std::string& path : sources.obstacles) {
    naming(path, warnings, [&](std::vector<std::string>& own) {
      std::string bytes = read_bytes(path);
      inputs.emplace_back(path);
      std::ranges::copy(gis_sidecars(path, bytes), std::back_inserter(inputs));
      if (looks_like_dxf(bytes)) {
        take_layers(read_dxf_obstacles(path, std::move(bytes), options, own), sources, missing,
                    roadside, own);
      } else if ((looks_like_step(bytes) && !looks_like_ifc(bytes)) || looks_like_iges(bytes) ||
                 looks_like_brep(bytes)) {
        std::ranges::move(read_solids(path, std::move(bytes), options, own),
                          std::back_inserter(solids));
      } else if (looks_like_gis(bytes)) {
        take_layers(read_gis_obstacles(path, std::move(bytes), road, options, own), sources,
                    missing, roadside, own);
      } else {
        throw InputError(
            "obstacles are read from DXF, GIS, STEP, IGES and BREP files; a surface is given with "
            "--terrain");
      }
    });
  }
  if (!missing.empty()) {
    throw InputError(fmt::format("no file of obstacles has a layer '{}'", missing[0]));
  }
  roadside.solids = TriangleTree(std::move(solids));
  if (const std::optional<std::string>& path = sources.reading.terrain) {
    naming(*path, warnings, [&](std::vector<std::string>& own) {
      std::vector<Mesh> ground;
      const TerrainFile terrain = terrain_file(*path);
      inputs.emplace_back(terrain.path);
      ground.push_back(terrain.raster ? read_raster_surface(file, sources.reading, own)
                                      : read_landxml_surface(terrain, own));
      roadside.ground = TriangleTree(std::move(ground));
      roadside.ground_rim = TriangleTree({roadside.ground.rim()});
    });
  }
  return roadside;
}

}  // namespace roadlint::core
