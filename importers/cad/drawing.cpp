#include "importers/cad/drawing.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "geometry/error.h"
#include "importers/cad/layers.h"
#include "importers/cad/plan.h"
#include "importers/selection.h"

namespace roadlint::core::cad {
namespace {

/// The chains of a group that are taken for roads. Beside a line with curves, a lone straight, a
/// ring or a scrap is an arrow, a frame or a symbol.
std::vector<const Chain*> centrelines(const LayerGroup& group, Drawing& drawing) {
  const Layer& layer = drawing.layers[group.layers.front()];
  const std::vector<Chain>& chains = group.lines.chains;
  const Chain& best = *std::ranges::max_element(
      chains, {}, [](const Chain& line) { return std::pair(likeness_of(line), line.length_m); });
  const Likeness wanted = likeness_of(best);
  std::vector<const Chain*> taken;
  std::vector<const Chain*> left;
  for (const Chain& line : chains) {
    const Likeness likeness = likeness_of(line);
    // A straight as long as a good part of the road may well be a road too.
    const bool long_straight = likeness == Likeness::straight && line.strokes.size() > 1 &&
                               line.length_m > best.length_m / 4;
    const bool take =
        &line == &best || long_straight || (likeness == wanted && wanted != Likeness::clutter);
    (take ? taken : left).push_back(&line);
  }
  if (!left.empty()) {
    const Chain& longest = **std::ranges::max_element(left, {}, &Chain::length_m);
    const Point start = 1 / drawing.unit.metres * longest.start();
    drawing.file.warnings.push_back(fmt::format(
        "layer '{}': left out {} short, closed or lone straight line(s); the longest, {:.1f} m, "
        "starts at ({:.3f}, {:.3f})",
        layer.name, left.size(), longest.length_m, start.east, start.north));
  }
  if (taken.size() > 1) {
    drawing.file.warnings.push_back(fmt::format(
        "layer '{}' holds {} lines that do not join, each read as an alignment of its own",
        layer.name, taken.size()));
  }
  if (group.lines.duplicates > 0) {
    drawing.file.warnings.push_back(fmt::format(
        "layer '{}': {} duplicated segment(s) were read once", layer.name, group.lines.duplicates));
  }
  return taken;
}

/// After the layer that holds most of it, unless that is the default layer.
std::string name_of(const Chain& line, const Drawing& drawing) {
  std::map<std::size_t, double> lengths;
  for (const Stroke& stroke : line.strokes) {
    lengths[stroke.layer] += stroke.length_m;
  }
  const auto most =
      std::ranges::max_element(lengths, {}, [](const auto& each) { return each.second; });
  const Layer& layer = drawing.layers[most->first];
  const std::string name = layer.name.substr(0, layer.name.rfind(invisible_mark));
  return layer.alignment.value_or(
      name == "0" ? std::filesystem::path(drawing.file.path).stem().string() : name);
}

void add_road(const Chain& line, const std::string& name, Drawing& drawing) {
  RoadFile& file = drawing.file;
  try {
    const bool ours = drawing.layers[line.strokes.front().layer].alignment.has_value();
    file.roads.push_back(road_along(line, name, ours, file.warnings));
  } catch (const InputError& failure) {
    throw InputError(
        fmt::format("{}: {}; the drawing was read in the unit '{}', which --units sets", name,
                    failure.what(), drawing.unit.name));
  }
  file.roads.back().unit = drawing.unit;
  for (const Point fork : line.forks) {
    file.warnings.push_back(
        fmt::format("{}: the line forks at ({:.3f}, {:.3f}), and was followed straight on", name,
                    fork.east / drawing.unit.metres, fork.north / drawing.unit.metres));
  }
}

}  // namespace

void warn_of_no_unit(std::vector<std::string>& warnings) {
  warnings.emplace_back("the file states no unit, so metres are assumed; --units names another");
}

void Drawing::choose_unit(std::optional<LengthUnit> declared, const ReadOptions& options) {
  unit = options.unit.value_or(declared.value_or(units::metre));
  if (!options.unit && !declared) {
    warn_of_no_unit(file.warnings);
  }
}

void Drawing::add(std::vector<Stroke> entity, std::size_t layer) {
  for (Stroke& stroke : entity) {
    if (stroke.length_m >= 1e-3) {
      stroke.layer = layer;
      strokes.push_back(std::move(stroke));
    }
  }
}

std::optional<LengthUnit> unit_of_length(double metres) {
  using namespace units;
  for (const LengthUnit& unit :
       {metre, millimetre, centimetre, kilometre, foot, us_survey_foot, inch, mile}) {
    if (std::abs(metres / unit.metres - 1) < 5e-7) {
      return unit;
    }
  }
  return std::nullopt;
}

RoadFile roads_in(Drawing drawing, const ReadOptions& options) {
  const std::vector<LayerGroup> groups = choose_layers(drawing, options.layer);
  std::vector<const Chain*> lines;
  std::vector<std::string> names;
  double longest_m = 0;
  for (const LayerGroup& group : groups) {
    for (const Chain* line : centrelines(group, drawing)) {
      lines.push_back(line);
      names.push_back(name_of(*line, drawing));
      longest_m = std::max(longest_m, line->length_m);
    }
  }
  // Templates in millimetres or inches are often drawn on in metres or feet. Few roads are then
  // 100,000 units long.
  if (!options.unit && drawing.unit.metres < 0.1 && longest_m < 1e5 * drawing.unit.metres) {
    drawing.file.warnings.push_back(fmt::format(
        "the file's unit is the {}, which makes its longest line only {:.2f} m; if it was drawn "
        "in another, give --units",
        drawing.unit.name, longest_m));
  }
  names = distinct_names(names, "Alignment");
  for (const std::size_t i : select_alignments(names, options.alignment)) {
    add_road(*lines[i], names[i], drawing);
  }
  return std::move(drawing.file);
}

}  // namespace roadlint::core::cad
