// Where a fan of sight lines first meets the triangles of a tree.
#include <algorithm>

#include "geometry/triangle_tree.h"

namespace roadlint::core {
namespace {

constexpr std::size_t bundle_size = 8;

SpacePoint operator-(SpacePoint a, SpacePoint b) {
  return {a.point - b.point, a.height_m - b.height_m};
}
double dot(SpacePoint a, SpacePoint b) {
  return dot(a.point, b.point) + a.height_m * b.height_m;
}
SpacePoint cross(SpacePoint a, SpacePoint b) {
  return {left_of(a.height_m * b.point - b.height_m * a.point), cross(a.point, b.point)};
}
SpacePoint between(SpacePoint a, SpacePoint b, double share) {
  return {a.point + share * (b.point - a.point), a.height_m + share * (b.height_m - a.height_m)};
}

/// Cuts a segment down to where `measure` is not negative. False if nothing is left.
template <class Measure>
bool clip(std::array<SpacePoint, 2>& ends, const Measure& measure) {
  const double a = measure(ends[0]);
  const double b = measure(ends[1]);
  if ((a < 0) != (b < 0)) {
    (a < 0 ? ends[0] : ends[1]) = between(ends[0], ends[1], a / (a - b));
  }
  return a >= 0 || b >= 0;
}

/// Where a triangle meets the plane through the origin with this normal.
std::optional<std::array<SpacePoint, 2>> slice(const std::array<SpacePoint, 3>& corner,
                                               SpacePoint normal) {
  const std::array side{dot(normal, corner[0]), dot(normal, corner[1]), dot(normal, corner[2])};
  const bool first = side[0] > 0;
  const bool second = side[1] > 0;
  const bool third = side[2] > 0;
  if (first == second && second == third) {
    return std::nullopt;
  }
  const std::size_t alone = first == second ? 2 : (first == third ? 1 : 0);
  const auto towards = [&](std::size_t other) {
    return between(corner[alone], corner[other], side[alone] / (side[alone] - side[other]));
  };
  return std::array{towards((alone + 1) % 3), towards((alone + 2) % 3)};
}

}  // namespace

void Fan::Wedge::include(const Wedge& other) {
  left = cross(left, other.left) > 0 ? other.left : left;
  right = cross(right, other.right) < 0 ? other.right : right;
  if (dot(left, right) <= 0 || dot(left, other.left) <= 0 || dot(right, other.right) <= 0) {
    left = right = {};
  }
  reach_m = std::max(reach_m, other.reach_m);
  low_slope = std::min(low_slope, other.low_slope);
  high_slope = std::max(high_slope, other.high_slope);
}

void Fan::aim(SpacePoint eye, std::span<const SpacePoint> path) {
  eye_ = eye;
  ends_.resize(path.size());
  wedges_.resize(std::max<std::size_t>(path.size(), 1) - 1);
  bundles_.clear();
  reach_m_ = 0;
  Wedge last;
  for (std::size_t i = 0; i < path.size(); ++i) {
    ends_[i] = path[i] - eye;
    const double reach = std::max(norm(ends_[i].point), 1e-6);
    const Point bearing = (1 / reach) * ends_[i].point;
    const double slope = (1 / reach) * ends_[i].height_m;
    if (i > 0) {
      // Between two ends the path passes nearer to the eye, and so looks steeper.
      const double cosine = dot(last.left, bearing);
      const double steeper = cosine > 0.5 ? 2 - cosine : 1e6;
      const double low = std::min(last.low_slope, slope);
      const double high = std::max(last.low_slope, slope);
      const bool leftwards = cross(last.left, bearing) > 0;
      wedges_[i - 1] = {leftwards ? bearing : last.left, leftwards ? last.left : bearing,
                        std::max(last.reach_m, reach), std::min(low, low * steeper),
                        std::max(high, high * steeper)};
      if ((i - 1) % bundle_size == 0) {
        bundles_.push_back(wedges_[i - 1]);
      } else {
        bundles_.back().include(wedges_[i - 1]);
      }
    }
    last = {bearing, bearing, reach, slope, slope};
    reach_m_ = std::max(reach_m_, reach);
  }
}

/// One descent of the tree with the whole fan, which narrows to the wedges that reach each box.
class TriangleTree::Sweep {
 public:
  Sweep(const TriangleTree& tree, const Fan& fan, double limit, const Filter& counts)
      : tree_(tree), fan_(fan), limit_(limit), counts_(counts) {}

  const std::optional<Contact>& found() const { return found_; }

  void descend(std::size_t index, std::size_t first, std::size_t end) {
    const Node& node = tree_.nodes_[index];
    const Box box = box_of(node);
    end = std::min(end, static_cast<std::size_t>(std::ceil(limit_)));
    if (box.near_m > fan_.reach_m_) {
      return;
    }
    // Above the leaves it is enough to narrow by whole bundles.
    while (first < end && !meets(box, fan_.bundles_[first / bundle_size])) {
      first += bundle_size;
    }
    while (first < end && !meets(box, fan_.bundles_[(end - 1) / bundle_size])) {
      end = (end - 1) / bundle_size * bundle_size;
    }
    if (first >= end) {
      return;
    }
    if (node.count == 0) {
      const auto range = [&](std::size_t child) {
        const Point offset = tree_.nodes_[child].centre - fan_.eye_.point;
        return dot(offset, offset);
      };
      const bool in_order = range(index + 1) < range(node.first);
      descend(in_order ? index + 1 : node.first, first, end);
      descend(in_order ? node.first : index + 1, first, end);
      return;
    }
    std::size_t count = 0;
    for (std::size_t wedge = first; wedge < end && static_cast<double>(wedge) < limit_; ++wedge) {
      if (meets(box, fan_.wedges_[wedge])) {
        for (; count < node.count; ++count) {
          const auto [a, b, c] = tree_.corners(tree_.items_[node.first + count]);
          triangles_[count] = {a - fan_.eye_, b - fan_.eye_, c - fan_.eye_};
        }
        cut(wedge, {triangles_.data(), count}, node.first);
      }
    }
  }

 private:
  /// A node as seen from the eye.
  struct Box {
    Point centre;
    Point length;
    Point width;
    double near_m;
    double far_m;
    double low_m;
    double high_m;
  };

  Box box_of(const Node& node) const {
    const Point centre = node.centre - fan_.eye_.point;
    const double along = std::abs(dot(node.axis, centre));
    const double across = std::abs(cross(node.axis, centre));
    return {
        centre,
        node.half_length * node.axis,
        node.half_width * left_of(node.axis),
        norm({std::max(along - node.half_length, 0.0), std::max(across - node.half_width, 0.0)}),
        norm({along + node.half_length, across + node.half_width}),
        node.low_m - fan_.eye_.height_m,
        node.high_m - fan_.eye_.height_m};
  }

  /// False only if the wedge surely misses the box.
  static bool meets(const Box& box, const Fan::Wedge& wedge) {
    const double far = std::min(box.far_m, wedge.reach_m);
    if (box.near_m > far ||
        std::min(wedge.low_slope * box.near_m, wedge.low_slope * far) > box.high_m ||
        std::max(wedge.high_slope * box.near_m, wedge.high_slope * far) < box.low_m) {
      return false;
    }
    const auto side = [&](Point line) {
      const double extent = std::abs(cross(line, box.length)) + std::abs(cross(line, box.width));
      const double offset = cross(line, box.centre);
      return static_cast<int>(offset > extent) - static_cast<int>(offset < -extent);
    };
    return side(wedge.left) <= 0 && side(wedge.right) >= 0 &&
           side(left_of(wedge.left + wedge.right)) <= 0;
  }

  void cut(std::size_t wedge, std::span<const std::array<SpacePoint, 3>> triangles,
           std::size_t first_item) {
    const SpacePoint from = fan_.ends_[wedge];
    SpacePoint to = fan_.ends_[wedge + 1];
    SpacePoint normal = cross(from, to);
    if (dot(normal, normal) < 1e-8 * dot(to, to)) {
      to.height_m -= 1e-3;  // the path points at the eye, and spans no plane
      normal = cross(from, to);
    }
    // A point of the plane is a·from + b·to; these give a and b, times the area.
    const SpacePoint of_from = cross(to, normal);
    const SpacePoint of_to = cross(normal, from);
    const double area = dot(normal, normal);
    for (std::size_t i = 0; i < triangles.size(); ++i) {
      auto ends = slice(triangles[i], normal);
      if (!ends || !clip(*ends, [&](SpacePoint p) { return dot(p, of_from); }) ||
          !clip(*ends, [&](SpacePoint p) { return dot(p, of_to); }) ||
          !clip(*ends, [&](SpacePoint p) { return area - dot(p, of_from) - dot(p, of_to); })) {
        continue;
      }
      const auto& [a, b, c] = triangles[i];
      const SpacePoint facing = cross(b - a, c - a);
      for (const SpacePoint& end : *ends) {
        const double whole = dot(end, of_from) + dot(end, of_to);
        const double share = whole > 0 ? std::clamp(dot(end, of_to) / whole, 0.0, 1.0) : 0;
        const Contact contact{static_cast<double>(wedge) + share,
                              {end.point + fan_.eye_.point, end.height_m + fan_.eye_.height_m},
                              tree_.items_[first_item + i].mesh,
                              norm(facing.point) < 0.2 * std::abs(facing.height_m)};
        if (contact.place < limit_ && counts_(contact)) {
          limit_ = contact.place;
          found_ = contact;
        }
      }
    }
  }

  const TriangleTree& tree_;
  const Fan& fan_;
  double limit_;
  const Filter& counts_;
  std::array<std::array<SpacePoint, 3>, leaf_size> triangles_;  ///< of a leaf, from the eye
  std::optional<Contact> found_;
};

std::optional<Contact> TriangleTree::first_contact(const Fan& fan, double limit,
                                                   const Filter& counts) const {
  if (empty() || fan.wedges_.empty() || limit <= 0) {
    return std::nullopt;
  }
  Sweep sweep(*this, fan, limit, counts);
  sweep.descend(0, 0, fan.wedges_.size());
  return sweep.found();
}

}  // namespace roadlint::core
