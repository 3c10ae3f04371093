#include "importers/ifc/plan_segments.h"

#include <fmt/core.h>

#include "geometry/error.h"

namespace roadlint::core::ifc {
namespace {

constexpr std::array<std::pair<std::string_view, ElementKind>, 12> kinds{{
    {"LINE", ElementKind::tangent},
    {"CIRCULARARC", ElementKind::arc},
    {"CLOTHOID", ElementKind::clothoid},
    {"CLOTHOIDCURVE", ElementKind::clothoid},
    {"BLOSSCURVE", ElementKind::bloss},
    {"SINECURVE", ElementKind::sinusoid},
    {"COSINECURVE", ElementKind::cosine},
    {"HELMERTCURVE", ElementKind::biquadratic},
    {"BIQUADRATICPARABOLA", ElementKind::biquadratic},
    {"CUBICSPIRAL", ElementKind::cubic},
    {"CUBIC", ElementKind::japanese_cubic},
    {"CUBICPARABOLA", ElementKind::japanese_cubic},
}};

ElementKind kind_of(Entity entity, std::size_t attribute) {
  for (const auto& [word, kind] : kinds) {
    if (word == entity.word(attribute)) {
      return kind;
    }
  }
  entity.fail(
      fmt::format("a segment of type {} is not read; lines, arcs, clothoids and cubic, "
                  "Bloss, sine, cosine and Helmert curves are",
                  entity.at(attribute).text));
}

PlanSegment read_segment(const Model& model, Entity entity) {
  const double metres = model.unit.metres;
  const auto curvature = [&](double radius) { return radius == 0 ? 0 : 1 / (radius * metres); };
  const auto handed = [&](std::optional<double> radius, std::size_t flag) {
    const double size = std::abs(curvature(radius.value_or(0)));
    return size == 0 || entity.flag(flag, "IsCCW") ? size : -size;
  };
  Shape shape;
  std::size_t first = 0;
  if (entity.is("IFCALIGNMENTHORIZONTALSEGMENT")) {
    entity.require_size(9);
    first = 2;
    shape.kind = kind_of(entity, 8);
    const auto stated = [&](std::size_t attribute, std::string_view name) {
      const bool implied = shape.kind == ElementKind::tangent && !entity.has(attribute);
      return implied ? 0 : curvature(entity.number(attribute, name));
    };
    shape.start_curvature = stated(4, "StartRadiusOfCurvature");
    shape.end_curvature = stated(5, "EndRadiusOfCurvature");
  } else if (entity.is("IFCLINESEGMENT2D")) {
    entity.require_size(3);
  } else if (entity.is("IFCCIRCULARARCSEGMENT2D")) {
    entity.require_size(5);
    const double turn = handed(entity.number(3, "Radius"), 4);
    shape = {ElementKind::arc, turn, turn};
  } else if (entity.is("IFCTRANSITIONCURVESEGMENT2D")) {
    entity.require_size(8);
    shape = {kind_of(entity, 7), handed(entity.optional_number(3, "StartRadius"), 5),
             handed(entity.optional_number(4, "EndRadius"), 6)};
  } else {
    entity.fail("this is not a segment of a plan");
  }
  return {entity, metres * point_of(entity, first, "StartPoint"),
          entity.number(first + 1, "StartDirection"),
          metres * entity.number(first == 0 ? 2 : 6, "SegmentLength"), shape};
}

}  // namespace

std::vector<PlanSegment> read_segments(const Model& model, const Layout& plan) {
  std::vector<PlanSegment> segments;
  for (const Entity entity : model.segments(plan.entity, "IFCALIGNMENTHORIZONTALSEGMENT")) {
    segments.push_back(read_segment(model, entity));
  }
  return segments;
}

Element element_of(const PlanSegment& segment, Shape shape, double heading) {
  if (shape.kind == ElementKind::tangent) {
    shape = {};
  } else if (shape.kind == ElementKind::arc) {
    shape.start_curvature = shape.end_curvature =
        shape.start_curvature != 0 ? shape.start_curvature : shape.end_curvature;
  }
  try {
    return {shape.kind, Pose{segment.start, heading}, segment.length, shape.start_curvature,
            shape.end_curvature};
  } catch (const InputError& error) {
    segment.entity.fail(error.what());
  }
}

}  // namespace roadlint::core::ifc
