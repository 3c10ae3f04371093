#include "importers/cad/shapes.h"

#include <fmt/core.h>

#include <BRepAdaptor_Curve.hxx>
#include <BRep_Tool.hxx>
#include <Geom_BSplineCurve.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <algorithm>

#include "geometry/error.h"
#include "importers/cad/drawing.h"
#include "importers/cad/kernel_process.h"
#include "importers/cad/shape_file.h"
#include "importers/text/decode.h"

namespace roadlint::core {
namespace cad {
namespace {

/// Compounds that hold each other twice over multiply without bound.
constexpr std::size_t most_edge_points = 2'000'000;

std::vector<Stroke> strokes_of(const TopoDS_Edge& edge, double metres) {
  const BRepAdaptor_Curve curve(edge);
  const double first = curve.FirstParameter();
  const double last = curve.LastParameter();
  const auto at = [&](double t) {
    const gp_Pnt point = curve.Value(t);
    return Vertex{metres * Point{point.X(), point.Y()}, metres * point.Z()};
  };
  if (!(first < last)) {
    return {};
  }
  if (curve.GetType() == GeomAbs_Line) {
    return {segment(at(first), at(last))};
  }
  if (curve.GetType() == GeomAbs_Circle) {
    const double up = curve.Circle().Axis().Direction().Z();
    if (std::abs(up) > 1 - 1e-14 && last - first < 2 * pi - 1e-3) {
      return {segment(at(first), at(last), std::copysign(last - first, up))};
    }
  }
  Curve general{at, {first}};
  if (curve.GetType() == GeomAbs_BSplineCurve) {
    const Handle(Geom_BSplineCurve) spline = curve.BSpline();
    general.degree = spline->Degree();
    const double margin = 1e-9 * (last - first);
    for (const double knot : spline->KnotSequence()) {
      if (first + margin < knot && knot < last - margin) {
        general.knots.push_back(knot);
      }
    }
  }
  general.knots.push_back(last);
  return strokes_of(general);
}

/// Each named set of curves is a layer, after layer 0.
std::vector<Stroke> free_edges_of(const ShapeFile& file) {
  Drawing drawing;
  std::size_t count = 0;
  std::size_t points = 0;
  for (TopExp_Explorer edges(file.shape, TopAbs_EDGE, TopAbs_FACE); edges.More(); edges.Next()) {
    const TopoDS_Edge& edge = TopoDS::Edge(edges.Current());
    ++count;
    if (BRep_Tool::Degenerated(edge)) {
      continue;
    }
    if (!BRep_Tool::IsGeometric(edge)) {
      throw InputError(fmt::format("edge {} has no curve", count));
    }
    std::vector<Stroke> strokes = strokes_of(edge, file.metres);
    for (Stroke& stroke : strokes) {
      stroke.polyline = strokes.size() > 1 ? count : 0;
      points += stroke.vertices.size();
    }
    if (points > most_edge_points) {
      throw TooManyPoints(fmt::format(
          "its edges come to over {} million points; save the lines needed on their own",
          most_edge_points / 1'000'000));
    }
    if (edge.Orientation() == TopAbs_REVERSED) {
      std::ranges::reverse(strokes);
      std::ranges::for_each(strokes, &Stroke::reverse);
    }
    const auto set = file.set_of_edge.find(edge.TShape().get());
    drawing.add(std::move(strokes), set == file.set_of_edge.end() ? 0 : set->second);
  }
  if (drawing.strokes.empty()) {
    throw InputError(TopExp_Explorer(file.shape, TopAbs_FACE).More()
                         ? "holds solids or surfaces but no free wire or edge; export the "
                           "centreline as a wire or a sketch"
                         : "holds no wire or edge that has a length in plan");
  }
  return std::move(drawing.strokes);
}

Drawing drawing_of_shapes(const std::string& path, std::string bytes, const ReadOptions& options) {
  const char* format = shape_format_of(bytes);
  Parcel parcel = read_in_kernel_process(format, bytes.size(), [&](Parcel& out) {
    const ShapeFile file = load_shape_file(std::move(bytes), options.unit);
    const std::vector<Stroke> strokes = free_edges_of(file);
    out.put(file.declared_m, file.ours, file.set_names, strokes.size());
    for (const Stroke& s : strokes) {
      out.put(s.kind, s.vertices, s.length_m, s.start_heading, s.sweep, s.polyline, s.layer);
    }
  });
  std::optional<double> declared_m;
  bool ours = false;
  std::vector<std::string> set_names;
  std::size_t count = 0;
  parcel.take(declared_m, ours, set_names, count);

  Drawing drawing{.file = {path, format}, .layers = {{"0"}}, .strokes = std::vector<Stroke>(count)};
  for (Stroke& s : drawing.strokes) {
    parcel.take(s.kind, s.vertices, s.length_m, s.start_heading, s.sweep, s.polyline, s.layer);
  }
  drawing.layers.reserve(1 + set_names.size());
  for (const std::string& bytes_of_name : set_names) {
    const std::string name = decode_text(bytes_of_name, options.encoding, drawing.file.warnings);
    drawing.layers.push_back({name, false, ours ? std::optional(name) : std::nullopt});
  }
  // A unit that reports cannot show, such as the micrometre, is converted to metres.
  drawing.choose_unit(
      declared_m ? std::optional(unit_of_length(*declared_m).value_or(units::metre)) : std::nullopt,
      options);
  return drawing;
}

}  // namespace
}  // namespace cad

RoadFile read_shapes(const std::string& path, std::string bytes, const ReadOptions& options) {
  try {
    return cad::roads_in(cad::drawing_of_shapes(path, std::move(bytes), options), options);
  } catch (const InputError& failure) {
    throw InputError(fmt::format("{}: {}", path, failure.what()));
  }
}

}  // namespace roadlint::core
