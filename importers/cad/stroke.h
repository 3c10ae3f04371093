#pragma once

#include <functional>
#include <vector>

#include "geometry/error.h"
#include "geometry/point.h"

namespace roadlint::core::cad {

struct Vertex {
  Point point;
  double height_m = 0;
};

/// One smooth piece of a drawing, in metres, seen from above.
struct Stroke {
  enum class Kind { line, arc, curve };

  Kind kind = Kind::line;
  std::vector<Vertex> vertices;  ///< the ends, and any samples between them
  double length_m = 0;
  double start_heading = 0;
  double sweep = 0;          ///< the change of heading, positive to the left
  std::size_t polyline = 0;  ///< shared by the segments of one polyline; 0 for a loose entity
  std::size_t layer = 0;
  bool directed = true;  ///< false where the format, not the author, chose the direction

  Point start() const { return vertices.front().point; }
  Point end() const { return vertices.back().point; }
  double end_heading() const { return start_heading + sweep; }
  /// `share` runs from 0 to 1.
  Point point_at(double share) const;
  void reverse();
};

/// An arc that turns by less than a full circle, or a line if `sweep` is zero.
Stroke segment(Vertex from, Vertex to, double sweep = 0);
/// A curve known only by two or more points on it.
Stroke curve_through(std::vector<Vertex> vertices);
/// The point `share` of the way along such a segment.
Point on_segment(Point from, Point to, double sweep, double share);

/// Ends the reading of a whole drawing, where another fault only spoils its layer.
struct TooManyPoints : InputError {
  using InputError::InputError;
};

/// A parametric curve.
struct Curve {
  std::function<Vertex(double)> at;
  std::vector<double> knots;  ///< not decreasing, from the first parameter to the last
  std::size_t degree = 3;     ///< a knot repeated this often may be a corner
};

/// The parts of a curve between its possible corners. Those that are exactly lines or arcs come
/// back as such, and the rest as points on the curve about 1.5 m apart. Throws TooManyPoints.
std::vector<Stroke> strokes_of(const Curve& curve);

inline double turn_between(const Stroke& before, const Stroke& after) {
  return wrap_angle(after.start_heading - before.end_heading());
}

}  // namespace roadlint::core::cad
