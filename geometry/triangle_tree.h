#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "geometry/point.h"

namespace roadlint::core {

struct SpacePoint {
  Point point;
  double height_m = 0;
};

/// Stands for a height without limit, up or down.
inline constexpr double endless_height_m = 1e5;

struct Mesh {
  std::string name;
  std::vector<SpacePoint> vertices;
  std::vector<std::array<std::uint32_t, 3>> triangles;
  bool strip = false;  ///< each triangle lies next to the one before, as along a wall

  /// An upright face from two points of its top edge, endlessly down.
  void add_wall(SpacePoint from, SpacePoint to);
};

/// What a sight line sweeps while its far end runs along a path.
class Fan {
 public:
  /// Keeps its memory from one eye to the next.
  void aim(SpacePoint eye, std::span<const SpacePoint> path);

 private:
  friend class TriangleTree;
  /// Bounds on what is swept over a part of the path. Without bearings it may lie anywhere around.
  struct Wedge {
    Point left;
    Point right;
    double reach_m = 0;
    double low_slope = 0;
    double high_slope = 0;

    void include(const Wedge& other);
  };

  SpacePoint eye_;
  std::vector<SpacePoint> ends_;  ///< from the eye
  std::vector<Wedge> wedges_;     ///< from each end to the next
  std::vector<Wedge> bundles_;    ///< of a few wedges each
  double reach_m_ = 0;
};

struct Contact {
  double place = 0;  ///< of the far end, as an index into the path with a fraction
  SpacePoint at;
  std::size_t mesh = 0;
  bool level = false;  ///< the triangle is no steeper than a pavement can be
};

/// Triangles in a hierarchy of boxes that are turned to fit them in plan.
class TriangleTree {
 public:
  using Filter = std::function<bool(const Contact&)>;

  TriangleTree() = default;
  explicit TriangleTree(std::vector<Mesh> meshes);

  bool empty() const { return nodes_.empty(); }
  const std::vector<Mesh>& meshes() const { return meshes_; }
  /// Of the highest triangle over a point.
  std::optional<double> height_at(Point point) const;
  /// Whether a triangle lies within this distance in plan.
  bool near(Point point, double reach_m) const;
  /// Walls of endless height along the outline of the triangles and of their holes.
  Mesh rim() const;
  /// The first contact that `counts`, before `limit`. The sweep is continuous: nothing slips
  /// between two points of the path, however thin.
  std::optional<Contact> first_contact(const Fan& fan, double limit, const Filter& counts) const;

 private:
  static constexpr std::size_t leaf_size = 8;

  struct Item {
    std::array<float, 2> centre;
    std::uint32_t mesh;
    std::uint32_t triangle;
  };
  struct Node {
    Point centre;
    Point axis;
    double half_length = 0;
    double half_width = 0;
    double low_m = 0;
    double high_m = 0;
    std::uint32_t first = 0;  ///< of a leaf's items; else the second child, the first being next
    std::uint32_t count = 0;  ///< zero unless it is a leaf

    void fit(std::span<const SpacePoint> points, Point hint);
    bool reaches(Point point, double margin_m) const;
  };
  class Sweep;

  std::array<SpacePoint, 3> corners(const Item& item) const;
  void build(std::size_t first, std::size_t count);
  template <class Visit>
  bool any_leaf(std::size_t node, Point point, double margin_m, const Visit& visit) const;

  std::vector<Mesh> meshes_;
  std::vector<Item> items_;
  std::vector<Node> nodes_;
};

}  // namespace roadlint::core
