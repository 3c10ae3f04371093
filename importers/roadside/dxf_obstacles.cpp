#include <fmt/core.h>

#include "importers/cad/dxf_drawing.h"
#include "importers/roadside/roadside.h"

namespace roadlint::core {
namespace {

constexpr double most_arc_chords = 10'000'000;

/// How many chords stay within a centimetre of an arc.
double chords_of(const cad::Stroke& arc) {
  return 1 + std::floor(std::sqrt(arc.length_m * std::abs(arc.sweep) / 0.08));
}

ObstacleLine obstacle_of(const cad::Stroke& stroke) {
  ObstacleLine line;
  if (stroke.kind != cad::Stroke::Kind::arc) {
    line.foot.reserve(stroke.vertices.size());
    for (const cad::Vertex& vertex : stroke.vertices) {
      line.foot.push_back({vertex.point, vertex.height_m});
    }
    return line;
  }
  const int pieces = static_cast<int>(chords_of(stroke));
  line.foot.reserve(pieces + 1);
  for (int i = 0; i <= pieces; ++i) {
    const double share = static_cast<double>(i) / pieces;
    line.foot.push_back(
        {stroke.point_at(share),
         std::lerp(stroke.vertices.front().height_m, stroke.vertices.back().height_m, share)});
  }
  return line;
}

}  // namespace

std::vector<ObstacleLayer> read_dxf_obstacles(const std::string& path, std::string bytes,
                                              const ReadOptions& options,
                                              std::vector<std::string>& warnings) {
  const cad::DxfDrawing dxf = cad::read_dxf_drawing(path, std::move(bytes), options);
  const cad::Drawing& drawing = dxf.drawing;
  double chords = 0;
  for (const cad::Stroke& stroke : drawing.strokes) {
    chords += stroke.kind == cad::Stroke::Kind::arc ? chords_of(stroke) : 0;
  }
  if (chords > most_arc_chords) {
    throw InputError(
        fmt::format("its arcs come to over {} million points; save the lines needed on their own",
                    most_arc_chords / 1e6));
  }
  std::vector<ObstacleLayer> layers;
  layers.reserve(drawing.layers.size());
  for (const cad::Layer& layer : drawing.layers) {
    layers.push_back({layer.name, {}, layer.fault, dxf.unread[layers.size()], layer.hidden});
  }
  for (std::size_t i = 0; i < drawing.strokes.size(); ++i) {
    const cad::Stroke& stroke = drawing.strokes[i];
    ObstacleLayer& layer = layers[stroke.layer];
    ObstacleLine line = obstacle_of(stroke);
    line.name = fmt::format("a line on layer '{}'", layer.name);
    line.height_m = dxf.thickness_m[i] > 0 ? std::optional(dxf.thickness_m[i]) : std::nullopt;
    ObstacleLine* before = layer.lines.empty() ? nullptr : &layer.lines.back();
    if (before != nullptr && before->height_m == line.height_m &&
        distance(before->foot.back().point, line.foot[0].point) < 1e-6 &&
        before->foot.back().height_m == line.foot[0].height_m) {
      before->foot.insert(before->foot.end(), line.foot.begin() + 1, line.foot.end());
    } else {
      layer.lines.push_back(std::move(line));
    }
  }
  warnings.insert(warnings.end(), drawing.file.warnings.begin(), drawing.file.warnings.end());
  return layers;
}

}  // namespace roadlint::core
