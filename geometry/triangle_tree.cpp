#include "geometry/triangle_tree.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <tuple>

namespace roadlint::core {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// Zero within the triangle, which may stand upright.
double plan_distance(Point point, const std::array<SpacePoint, 3>& corners) {
  double least = infinity;
  int turns = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    const Point edge = corners[(i + 1) % 3].point - corners[i].point;
    const Point offset = point - corners[i].point;
    const double square = dot(edge, edge);
    const double share = square > 0 ? std::clamp(dot(offset, edge) / square, 0.0, 1.0) : 0;
    least = std::min(least, norm(offset - share * edge));
    turns += (cross(edge, offset) > 0 ? 1 : 0) - (cross(edge, offset) < 0 ? 1 : 0);
  }
  return std::abs(turns) == 3 ? 0 : least;
}

}  // namespace

void Mesh::add_wall(SpacePoint from, SpacePoint to) {
  const auto first = static_cast<std::uint32_t>(vertices.size());
  vertices.insert(vertices.end(),
                  {from, to, {to.point, -endless_height_m}, {from.point, -endless_height_m}});
  triangles.push_back({first, first + 1, first + 2});
  triangles.push_back({first, first + 2, first + 3});
}

void TriangleTree::Node::fit(std::span<const SpacePoint> points, Point hint) {
  const Point origin = points[0].point;
  Point longest{1, 0};
  double most = 0;
  low_m = infinity;
  high_m = -infinity;
  for (const SpacePoint& each : points) {
    const Point offset = each.point - origin;
    if (dot(offset, offset) > most) {
      most = dot(offset, offset);
      longest = offset;
    }
    low_m = std::min(low_m, each.height_m);
    high_m = std::max(high_m, each.height_m);
  }
  double least_area = infinity;
  for (const Point candidate : {hint, (1 / norm(longest)) * longest}) {
    Point low;
    Point high;
    for (const SpacePoint& each : points) {
      const Point local{dot(candidate, each.point - origin), cross(candidate, each.point - origin)};
      low = {std::min(low.east, local.east), std::min(low.north, local.north)};
      high = {std::max(high.east, local.east), std::max(high.north, local.north)};
    }
    const Point half = 0.5 * (high - low) + Point{1e-6, 1e-6};
    if (half.east * half.north < least_area) {
      least_area = half.east * half.north;
      centre = origin + rotated(0.5 * (low + high), candidate);
      axis = candidate;
      half_length = half.east;
      half_width = half.north;
    }
  }
}

bool TriangleTree::Node::reaches(Point point, double margin_m) const {
  return std::abs(dot(axis, point - centre)) <= half_length + margin_m &&
         std::abs(cross(axis, point - centre)) <= half_width + margin_m;
}

TriangleTree::TriangleTree(std::vector<Mesh> meshes) : meshes_(std::move(meshes)) {
  std::optional<Point> origin;
  for (std::uint32_t mesh = 0; mesh < meshes_.size(); ++mesh) {
    for (std::uint32_t triangle = 0; triangle < meshes_[mesh].triangles.size(); ++triangle) {
      const auto [a, b, c] = corners({{}, mesh, triangle});
      origin = origin.value_or(a.point);
      // The triangles of a strip share one place, and so are kept in their order.
      const Point centre = (meshes_[mesh].strip ? meshes_[mesh].vertices[0].point
                                                : (1.0 / 3) * (a.point + b.point + c.point)) -
                           *origin;
      items_.push_back(
          {{static_cast<float>(centre.east), static_cast<float>(centre.north)}, mesh, triangle});
    }
  }
  if (!items_.empty()) {
    build(0, items_.size());
  }
}

std::array<SpacePoint, 3> TriangleTree::corners(const Item& item) const {
  const Mesh& mesh = meshes_[item.mesh];
  const auto [a, b, c] = mesh.triangles[item.triangle];
  return {mesh.vertices[a], mesh.vertices[b], mesh.vertices[c]};
}

void TriangleTree::build(std::size_t first, std::size_t count) {
  const std::size_t own = nodes_.size();
  nodes_.emplace_back();
  const std::span items = std::span(items_).subspan(first, count);
  std::array<SpacePoint, 3 * leaf_size> points;
  std::size_t used = 0;
  if (count <= leaf_size) {
    for (const Item& item : items) {
      for (const SpacePoint& corner : corners(item)) {
        points[used++] = corner;
      }
    }
    nodes_[own].fit({points.data(), used}, {1, 0});
    nodes_[own].first = static_cast<std::uint32_t>(first);
    nodes_[own].count = static_cast<std::uint32_t>(count);
    return;
  }
  std::array low = items[0].centre;
  std::array high = low;
  for (const Item& item : items) {
    low = {std::min(low[0], item.centre[0]), std::min(low[1], item.centre[1])};
    high = {std::max(high[0], item.centre[0]), std::max(high[1], item.centre[1])};
  }
  const std::size_t wider = high[0] - low[0] > high[1] - low[1] ? 0 : 1;
  const std::size_t half = count / 2;
  std::nth_element(items.begin(), items.begin() + static_cast<std::ptrdiff_t>(half), items.end(),
                   [wider](const Item& a, const Item& b) {
                     return std::tie(a.centre[wider], a.mesh, a.triangle) <
                            std::tie(b.centre[wider], b.mesh, b.triangle);
                   });
  build(first, half);
  const std::size_t second = nodes_.size();
  build(first + half, count - half);
  for (const std::size_t index : {own + 1, second}) {
    const Node& child = nodes_[index];
    for (const double sign : {-1.0, 1.0}) {
      const Point end = child.centre + sign * child.half_length * child.axis;
      points[used++] = {end + child.half_width * left_of(child.axis), child.low_m};
      points[used++] = {end - child.half_width * left_of(child.axis), child.high_m};
    }
  }
  nodes_[own].fit({points.data(), used}, nodes_[own + 1].axis);
  nodes_[own].first = static_cast<std::uint32_t>(second);
}

template <class Visit>
bool TriangleTree::any_leaf(std::size_t node, Point point, double margin_m,
                            const Visit& visit) const {
  if (empty() || !nodes_[node].reaches(point, margin_m)) {
    return false;
  }
  if (nodes_[node].count > 0) {
    return visit(std::span(items_).subspan(nodes_[node].first, nodes_[node].count));
  }
  return any_leaf(node + 1, point, margin_m, visit) ||
         any_leaf(nodes_[node].first, point, margin_m, visit);
}

std::optional<double> TriangleTree::height_at(Point point) const {
  std::optional<double> highest;
  any_leaf(0, point, 0, [&](std::span<const Item> items) {
    for (const Item& item : items) {
      const auto [a, b, c] = corners(item);
      const double area = cross(b.point - a.point, c.point - a.point);
      const double of_b = cross(point - a.point, c.point - a.point) / area;
      const double of_c = cross(b.point - a.point, point - a.point) / area;
      if (of_b >= -1e-7 && of_c >= -1e-7 && of_b + of_c <= 1 + 1e-7) {
        const double height =
            a.height_m + of_b * (b.height_m - a.height_m) + of_c * (c.height_m - a.height_m);
        highest = std::max(highest.value_or(height), height);
      }
    }
    return false;
  });
  return highest;
}

bool TriangleTree::near(Point point, double reach_m) const {
  return any_leaf(0, point, reach_m, [&](std::span<const Item> items) {
    return std::ranges::any_of(
        items, [&](const Item& item) { return plan_distance(point, corners(item)) <= reach_m; });
  });
}

Mesh TriangleTree::rim() const {
  constexpr double probe_m = 0.01;
  Mesh walls;
  for (const Mesh& mesh : meshes_) {
    // The edges, grouped by their lower vertex. One that is listed once may be on the rim.
    const auto each_edge = [&](const auto& visit) {
      for (const auto& [a, b, c] : mesh.triangles) {
        visit(std::min(a, b), std::max(a, b));
        visit(std::min(b, c), std::max(b, c));
        visit(std::min(c, a), std::max(c, a));
      }
    };
    std::vector<std::ptrdiff_t> starts(mesh.vertices.size() + 1);
    each_edge([&](std::uint32_t from, std::uint32_t /*to*/) { ++starts[from]; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<std::uint32_t> ends(3 * mesh.triangles.size());
    each_edge([&](std::uint32_t from, std::uint32_t to) { ends[--starts[from]] = to; });
    for (std::size_t from = 0; from < mesh.vertices.size(); ++from) {
      const std::span group(ends.begin() + starts[from], ends.begin() + starts[from + 1]);
      for (const std::uint32_t to : group) {
        const Point a = mesh.vertices[from].point;
        const Point b = mesh.vertices[to].point;
        if (std::ranges::count(group, to) > 1 || a == b) {
          continue;
        }
        const Point aside = probe_m / distance(a, b) * left_of(b - a);
        if (!height_at(0.5 * (a + b) + aside) || !height_at(0.5 * (a + b) - aside)) {
          walls.add_wall({a, endless_height_m}, {b, endless_height_m});
        }
      }
    }
  }
  return walls;
}

}  // namespace roadlint::core
