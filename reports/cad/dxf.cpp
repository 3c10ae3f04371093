#include "reports/cad/dxf.h"

#include <algorithm>

#include "reports/cad/dxf_document.h"
#include "reports/cad/frame.h"

namespace roadlint::core {

std::string write_dxf(const std::vector<Road>& roads) {
  DxfDocument document(cad::common_unit(roads));
  for (const Road& road : roads) {
    const DxfDocument::Layer layer =
        document.add_layer(road.name, DxfDocument::Colour::black_or_white, true);
    // An ARC always runs anticlockwise, so a road of arcs alone would lose its direction.
    const bool only_arcs = std::ranges::all_of(road.plan.elements(), [](const Element& element) {
      return element.kind() == ElementKind::arc || element.length() < 1e-3;
    });
    for (const Element& element : road.plan.elements()) {
      if (!only_arcs || element.length() == 0) {
        document.element(layer, element);
        continue;
      }
      const int parts = static_cast<int>(std::abs(element.deflection()) / (1.9 * pi)) + 1;
      std::vector<Point> points;
      for (int i = 0; i <= parts; ++i) {
        points.push_back(element.point_at(element.length() * i / parts));
      }
      document.polyline(layer, points, false,
                        std::vector(parts, std::tan(element.deflection() / parts / 4)));
    }
  }
  return document.bytes();
}

}  // namespace roadlint::core
