#pragma once

#include <string>
#include <vector>

#include "geometry/road.h"
#include "importers/cad/stroke.h"
#include "importers/read_options.h"

namespace roadlint::core::cad {

/// Invisible entities are kept on a layer of their own, whose name ends with this.
inline constexpr std::string_view invisible_mark = " (invisible)";

struct Layer {
  std::string name;
  bool hidden = false;                   ///< frozen, or switched off
  std::optional<std::string> alignment;  ///< the name of the road that `convert` put on it
  std::string fault;                     ///< the first of its entities that could not be read
};

/// The linework of a CAD file, whatever its format.
struct Drawing {
  RoadFile file;  ///< everything but the roads
  LengthUnit unit = units::metre;
  std::vector<Layer> layers;
  std::vector<Stroke> strokes;

  /// The unit the user names, or else the file's, or else metres with a warning.
  void choose_unit(std::optional<LengthUnit> declared, const ReadOptions& options);
  /// Adds the strokes of one entity, but for those under a millimetre long.
  void add(std::vector<Stroke> entity, std::size_t layer);
};

void warn_of_no_unit(std::vector<std::string>& warnings);

/// The unit that is this many metres long, if roads are drawn in it.
std::optional<LengthUnit> unit_of_length(double metres);

/// Picks the layers, chains their strokes and makes roads of the plausible centrelines. The
/// warnings say what was taken and what was left out. Throws InputError, without the path.
RoadFile roads_in(Drawing drawing, const ReadOptions& options);

}  // namespace roadlint::core::cad
