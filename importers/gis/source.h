#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "geometry/road.h"
#include "importers/gis/routes.h"
#include "importers/read_options.h"

// The functions here throw InputError without the path.
namespace roadlint::core::gis {

class Gdal;
class Mapping;

/// How a whole network is read: through a mapping, and with word of its progress.
struct Scan {
  Mapping& mapping;
  Heartbeat tick;
  bool in_place = false;  ///< the bytes are those of head_if_read_in_place()
};

/// The lines of a file, in its own coordinates with east or longitude first.
struct Source {
  std::string format;
  std::string unnamed;  ///< what to call a road that has no name
  std::vector<Piece> pieces;
  std::string crs;                 ///< WKT or a code; empty if the file states none
  std::optional<LengthUnit> unit;  ///< as the header of a table gives it
  std::optional<LengthUnit> height_unit;
  std::vector<Road> exact;  ///< in place of pieces, from a GeoPackage of roadlint's own
};

/// GDAL gives zero for a height that is missing, and others -9999 or a huge negative number.
inline double height_from(double z) {
  return z == 0 || z <= -9999 ? no_height : z;
}

struct NamedPoint {
  std::string name;
  Vertex vertex;
};

/// A piece for each name, through its points in order. If most names do not repeat, they are those
/// of the points themselves, and there is one piece.
std::vector<Piece> traces_through(const std::vector<NamedPoint>& points,
                                  std::vector<std::string>& warnings);

Source read_layers(Gdal& gdal, const std::string& path, std::string bytes,
                   const ReadOptions& options, std::vector<std::string>& warnings,
                   const Scan* scan = nullptr);

Source read_points(std::string_view bytes, const ReadOptions& options,
                   std::vector<std::string>& warnings);

void drop_repeats(std::vector<std::string>& warnings);
void require_two_points(const Source& source);
/// What to call a road that has no name.
std::string unnamed_road(const Source& source, const std::string& path);
/// GDAL reads a coordinate that is missing or no number as zero, which shows as a leap. This
/// describes the first in a piece that is wanted and in metres.
std::optional<std::string> leap_in(const Piece& piece);
void require_road_length(const Route& route);
/// "from a roundabout to a junction corner", or as much of it as applies.
std::string ends_of(const Route& route);
void warn_of_lines_left_out(const Network& network, std::vector<std::string>& warnings);

/// The roads that `convert` put in this GDAL dataset. None if it did not, or if they were edited.
std::vector<Road> read_own_package(void* dataset, std::vector<std::string>& warnings);

}  // namespace roadlint::core::gis
