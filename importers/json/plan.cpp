#include "importers/json/plan.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "geometry/polygon.h"
#include "geometry/recovery/heights.h"
#include "geometry/recovery/recovery.h"

namespace roadlint::core::json {
namespace {

/// Gives an error of the geometry the place of the value that caused it.
template <class Build>
auto at(const DataNode& node, const Build& build) {
  try {
    return build();
  } catch (const InputError& failure) {
    throw node.error(failure.what());
  }
}

Point point_of(const DataNode& node) {
  const std::vector<double> numbers = node.numbers();
  if (numbers.size() < 2 || numbers.size() > 3) {
    throw node.error("must be [east, north], in metres");
  }
  return {numbers[0], numbers[1]};
}

double curvature_of(const DataNode& element, std::string_view key) {
  const std::optional<DataNode> radius =
      element.find(key) ? given(element, key) : given(element, "radius_m");
  if (radius && radius->number() == 0) {
    throw radius->error("cannot be 0; a straight end has null");
  }
  return radius ? 1 / radius->number() : 0;
}

Element element_of(const DataNode& node, Pose pose) {
  static const std::vector<std::string> keys{"kind",
                                             "length_m",
                                             "radius_m",
                                             "radius_start_m",
                                             "radius_end_m",
                                             "a_m",
                                             "start",
                                             "heading_start_rad",
                                             "length_interval_m",
                                             "radius_interval_m",
                                             "a_interval_m",
                                             "hidden_a_m",
                                             "index",
                                             "start_m",
                                             "end_m",
                                             "start_station",
                                             "end_station",
                                             "end",
                                             "heading_end_rad",
                                             "design_speed_kmh",
                                             "v85_kmh"};
  node.allow_only(keys);
  const std::optional<ElementKind> kind = element_kind_named(node["kind"].text());
  if (!kind) {
    throw node["kind"].error(
        node["kind"].dump() +
        " is no kind of element; kinds are in lower case, such as tangent, arc or clothoid");
  }
  const double from = curvature_of(node, "radius_start_m");
  const double to = curvature_of(node, "radius_end_m");
  if (is_spiral(*kind) && given(node, "radius_m")) {
    throw node.error("a spiral takes radius_start_m and radius_end_m, not radius_m");
  }
  if (given(node, "radius_m") && (node.find("radius_start_m") || node.find("radius_end_m"))) {
    throw node.error("takes radius_m, or radius_start_m and radius_end_m, but not both");
  }
  std::optional<double> length = number_or_none(node, "length_m");
  if (const std::optional<double> a = number_or_none(node, "a_m")) {
    const double implied = *a * *a * std::abs(to - from);
    if (*kind != ElementKind::clothoid || from == to ||
        std::abs(length.value_or(implied) - implied) > 1e-3) {
      throw node.error(fmt::format(
          "a_m is for a clothoid, and with these radii makes it {:.3f} m long", implied));
    }
    length = length.value_or(implied);
  }
  if (const std::optional<DataNode> start = given(node, "start")) {
    pose.point = point_of(*start);
  }
  pose.heading = number_or_none(node, "heading_start_rad").value_or(pose.heading);
  const double length_m = length ? *length : node["length_m"].number();
  return at(node, [&] { return Element(*kind, pose, length_m, from, to); });
}

std::optional<Interval> interval_of(const DataNode& element, std::string_view key) {
  const std::vector<DataNode> ends = items_of(element, key);
  if (ends.empty()) {
    return std::nullopt;
  }
  const auto end = [&](std::size_t i) { return ends[i].is_null() ? INFINITY : ends[i].number(); };
  if (ends.size() != 2 || end(0) < 0 || end(0) > end(1)) {
    throw element[key].error("must be [low, high]");
  }
  return Interval{end(0), end(1)};
}

Fit fit_of(const DataNode& node, const std::vector<DataNode>& elements, const Alignment& plan) {
  Fit fit{node["noise_m"].positive()};
  if (!node.find("residuals")) {
    throw node.error("has no residuals: a recovered road is kept by `convert`, not by `check`");
  }
  for (const DataNode& residual : node["residuals"].items()) {
    const std::vector<double> numbers = residual.numbers();
    if (numbers.size() != 3) {
      throw residual.error("must be [distance, offset, 1 for an outlier or 0]");
    }
    fit.residuals.push_back({numbers[0], numbers[1], numbers[2] != 0});
  }
  for (const DataNode& element : elements) {
    const ElementKind kind = plan.elements()[fit.bounds.size()].kind();
    fit.bounds.emplace_back();
    if (const std::optional<Interval> length = interval_of(element, "length_interval_m")) {
      fit.bounds.back() = {
          *length,
          kind == ElementKind::arc ? interval_of(element, "radius_interval_m") : std::nullopt,
          interval_of(element, "a_interval_m"),
          element["hidden_a_m"].is_null() ? INFINITY : element["hidden_a_m"].number()};
    }
  }
  return fit;
}

void read_elements(const DataNode& alignment, RoadTally& tally, Road& road) {
  const std::vector<DataNode> nodes = alignment["elements"].items();
  std::vector<Element> elements;
  elements.reserve(nodes.size());
  for (const DataNode& node : nodes) {
    elements.push_back(element_of(node, elements.empty() ? Pose{} : elements.back().end()));
    at(node, [&] { tally.add(elements.back()); });
  }
  road.plan = Alignment(std::move(elements));
  if (const std::optional<DataNode> fit = given(alignment, "fit")) {
    road.fit = fit_of(*fit, nodes, road.plan);
  }
}

void read_polygon(const DataNode& alignment, Road& road) {
  std::vector<PolygonVertex> vertices;
  for (const DataNode& node : alignment["polygon"].items()) {
    node.allow_only({"point", "name", "radius_m", "a_in_m", "a_out_m"});
    PolygonVertex& vertex = vertices.emplace_back(PolygonVertex{point_of(node["point"])});
    vertex.name = given(node, "name") ? node["name"].text() : "";
    const auto size = [&](std::string_view key) {
      return number_or_none(node, key).value_or(0) == 0 ? 0 : node[key].positive();
    };
    if (size("radius_m") > 0) {
      vertex.bend = {size("radius_m"), Transition::of_parameter(size("a_in_m")),
                     Transition::of_parameter(size("a_out_m"))};
    } else if (size("a_in_m") + size("a_out_m") > 0) {
      throw node.error("has a clothoid but no radius_m");
    }
  }
  road.plan = at(alignment["polygon"], [&] { return lay_out_polygon(vertices); });
}

void read_points(const DataNode& alignment, Road& road) {
  std::vector<Point> points;
  std::vector<HeightSample> heights;
  for (const DataNode& node : alignment["points"].items()) {
    points.push_back(point_of(node));
    const std::vector<double> numbers = node.numbers();
    heights.push_back({0, numbers.size() == 3 ? numbers[2] : NAN});
  }
  Recovered found = at(alignment["points"], [&] { return recover(points); });
  for (std::size_t i = 0; i < heights.size(); ++i) {
    heights[i].distance_m = found.distances_m[i];
  }
  if (std::optional<Profile> profile = profile_through("heights of the points", heights)) {
    road.profiles.push_back(std::move(*profile));
  }
  road.plan = std::move(found.plan);
  road.fit = std::move(found.fit);
}

}  // namespace

std::optional<DataNode> given(const DataNode& object, std::string_view key) {
  std::optional<DataNode> node = object.find(key);
  return node && !node->is_null() ? std::move(node) : std::nullopt;
}

std::optional<double> number_or_none(const DataNode& object, std::string_view key) {
  const std::optional<DataNode> node = given(object, key);
  return node ? std::optional(node->number()) : std::nullopt;
}

std::vector<DataNode> items_of(const DataNode& object, std::string_view key) {
  const std::optional<DataNode> node = given(object, key);
  return node ? node->items() : std::vector<DataNode>{};
}

void read_plan(const DataNode& alignment, RoadTally& tally, Road& road) {
  constexpr std::array forms{"elements", "polygon", "points"};
  if (std::ranges::count_if(
          forms, [&](const char* key) { return given(alignment, key).has_value(); }) != 1) {
    throw alignment.error("needs exactly one of elements, polygon and points");
  }
  if (given(alignment, "elements")) {
    read_elements(alignment, tally, road);
  } else if (given(alignment, "polygon")) {
    read_polygon(alignment, road);
  } else {
    read_points(alignment, road);
  }
  if (road.plan.length() <= 0) {
    throw alignment.error("has no length");
  }
  if (const std::optional<DataNode> offset = given(alignment, "offset")) {
    const Point shift = point_of(*offset);
    std::vector<Element> moved = road.plan.elements();
    for (Element& element : moved) {
      element = at(*offset, [&] {
        return element.placed_at({element.start().point + shift, element.start().heading});
      });
    }
    road.plan = Alignment(std::move(moved));
  }
}

}  // namespace roadlint::core::json
