#pragma once

#include <string>
#include <vector>

#include "geometry/road.h"
#include "reports/cad/frame.h"

// Plans as Open CASCADE wires at height zero: lines and arcs exact, spirals as splines. A gap in a
// plan starts a new wire. The same input gives the same bytes.
namespace roadlint::core {

/// STEP AP214 in the roads' unit, with a product and a set of curves named after each road.
std::string write_step(const std::vector<Road>& roads);
/// BREP in the roads' unit, which the format cannot state. Nor has it names.
std::string write_brep(const std::vector<Road>& roads);

/// For a CAD program to show: a wire, or a compound of wires if the plan has gaps.
std::string brep_text(const Alignment& plan, const cad::Frame& frame);

}  // namespace roadlint::core
