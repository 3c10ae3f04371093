#pragma once

#include <string>
#include <string_view>

#include "geometry/road.h"
#include "importers/read_options.h"

// The free wires and edges of STEP, IGES and BREP files, through Open CASCADE. Edges that bound a
// face are not read.
namespace roadlint::core {

/// An IFC file is STEP too, so it must be told apart first.
bool looks_like_step(std::string_view bytes);
bool looks_like_iges(std::string_view bytes);
bool looks_like_brep(std::string_view bytes);

/// Reads any of the three. Throws InputError naming the file.
RoadFile read_shapes(const std::string& path, std::string bytes, const ReadOptions& options);

}  // namespace roadlint::core
