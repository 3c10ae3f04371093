#pragma once

#include "importers/cad/drawing.h"

namespace roadlint::core::cad {

/// The model space of a DXF file, with its blocks expanded.
struct DxfDrawing {
  Drawing drawing;
  std::vector<std::string> notes;   ///< those of its warnings that tell of objects it cannot read
  std::vector<double> thickness_m;  ///< by stroke, upwards
  std::vector<std::size_t> unread;  ///< by layer: shapes that gave no stroke, such as solids
};

/// Throws InputError without the path.
DxfDrawing read_dxf_drawing(const std::string& path, std::string bytes, ReadOptions options);

}  // namespace roadlint::core::cad
