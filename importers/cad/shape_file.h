#pragma once

#include <TopoDS_Shape.hxx>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "importers/read_options.h"

namespace roadlint::core::cad {

/// A STEP, IGES or BREP file as Open CASCADE holds it.
struct ShapeFile {
  TopoDS_Shape shape;
  std::optional<double> declared_m;  ///< the length of the file's unit, if it states one
  double metres = 1;                 ///< in one unit of `shape`
  bool ours = false;                 ///< whether `convert` wrote it
  /// The names of STEP's sets of curves, and for an edge its place among them, counting from 1.
  std::vector<std::string> set_names;
  std::map<const TopoDS_TShape*, std::size_t> set_of_edge;
};

/// "STEP", "IGES" or else "BREP".
const char* shape_format_of(std::string_view bytes);

/// To be called only within read_in_kernel_process(). `unit` overrides the file's own.
ShapeFile load_shape_file(std::string bytes, const std::optional<LengthUnit>& unit);

}  // namespace roadlint::core::cad
