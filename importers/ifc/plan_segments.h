#pragma once

#include <vector>

#include "importers/ifc/layouts.h"

namespace roadlint::core::ifc {

struct Shape {
  ElementKind kind = ElementKind::tangent;
  double start_curvature = 0;
  double end_curvature = 0;
};

/// The design parameters of a segment, in metres.
struct PlanSegment {
  Entity entity;
  Point start;
  double direction = 0;  ///< as written
  double length = 0;
  Shape shape;
};

std::vector<PlanSegment> read_segments(const Model& model, const Layout& plan);
/// A line has no radius and an arc has one, whatever else their segments say.
Element element_of(const PlanSegment& segment, Shape shape, double heading);

}  // namespace roadlint::core::ifc
