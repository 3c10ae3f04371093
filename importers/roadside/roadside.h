#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "geometry/road.h"
#include "geometry/roadside.h"
#include "importers/read_options.h"

// See docs/sight.md.
namespace roadlint::core {

struct RoadsideSources {
  std::vector<std::string> obstacles;  ///< paths
  std::vector<std::string> layers;     ///< of drawings and GIS files; empty for all
  std::optional<LengthUnit> unit;      ///< of the obstacles, whatever their files say
  ReadOptions reading;                 ///< the road's, with the terrain
};

/// In the coordinates of the roads. Adds every file that it reads to `inputs`. Throws InputError
/// naming the file.
Roadside read_roadside(const RoadsideSources& sources, const RoadFile& file,
                       std::vector<std::filesystem::path>& inputs,
                       std::vector<std::string>& warnings);

struct TerrainFile {
  std::string path;
  std::optional<std::string> surface;
  bool raster = false;  ///< and so read only near the roads
};

/// From a path, which "#NAME" may follow.
TerrainFile terrain_file(const std::string& text);

// The readers behind it. These throw InputError without the path.

/// Beyond its bounds the arithmetic of sight lines fails, and they would pass through.
void require_on_earth(const std::string& name, const std::vector<SpacePoint>& points);

/// The one TIN of a LandXML file.
Mesh read_landxml_surface(const TerrainFile& file, std::vector<std::string>& warnings);
/// The cells that a sight line of the roads can cross.
Mesh read_raster_surface(const RoadFile& file, const ReadOptions& options,
                         std::vector<std::string>& warnings);

/// Obstacles by layer.
struct ObstacleLayer {
  std::string name;
  std::vector<ObstacleLine> lines;
  std::string fault;       ///< an error, if the layer is used
  std::size_t unread = 0;  ///< points, faces and the like
  bool hidden = false;
};

std::vector<ObstacleLayer> read_dxf_obstacles(const std::string& path, std::string bytes,
                                              const ReadOptions& options,
                                              std::vector<std::string>& warnings);
/// `options.unit` is that of the obstacles, and `options.crs` that of the road.
std::vector<ObstacleLayer> read_gis_obstacles(const std::string& path, std::string bytes,
                                              const Road& road, const ReadOptions& options,
                                              std::vector<std::string>& warnings);
/// The faces of a STEP, IGES or BREP file: a mesh for each solid, and one for the loose faces.
std::vector<Mesh> read_solids(const std::string& path, std::string bytes,
                              const ReadOptions& options, std::vector<std::string>& warnings);

}  // namespace roadlint::core
