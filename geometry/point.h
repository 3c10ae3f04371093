#pragma once

#include <cmath>

#include "geometry/units.h"

namespace roadlint::core {

/// A position or a displacement on the map, in metres.
struct Point {
  double east = 0;
  double north = 0;

  bool operator==(const Point&) const = default;
};

/// A position and a heading, in radians anticlockwise from east.
struct Pose {
  Point point;
  double heading = 0;
};

/// A stretch of road, as distances from the start of the alignment.
struct Span {
  double start_m = 0;
  double end_m = 0;

  double length() const { return end_m - start_m; }
  double middle() const { return (start_m + end_m) / 2; }
  bool contains(double distance_m) const { return start_m <= distance_m && distance_m <= end_m; }
};

/// The part of a stretch that lies within another. Its length is negative if there is none.
inline Span part_within(Span stretch, Span bounds) {
  return {stretch.start_m < bounds.start_m ? bounds.start_m : stretch.start_m,
          bounds.end_m < stretch.end_m ? bounds.end_m : stretch.end_m};
}

inline Point operator+(Point a, Point b) {
  return {a.east + b.east, a.north + b.north};
}
inline Point operator-(Point a, Point b) {
  return {a.east - b.east, a.north - b.north};
}
inline Point operator*(double factor, Point a) {
  return {factor * a.east, factor * a.north};
}
inline double dot(Point a, Point b) {
  return a.east * b.east + a.north * b.north;
}
/// Positive when `b` points to the left of `a`.
inline double cross(Point a, Point b) {
  return a.east * b.north - a.north * b.east;
}
inline double norm(Point a) {
  return std::sqrt(dot(a, a));
}
inline double distance(Point a, Point b) {
  return norm(a - b);
}
inline Point unit_vector(double heading) {
  return {std::cos(heading), std::sin(heading)};
}
inline double heading_of(Point direction) {
  return std::atan2(direction.north, direction.east);
}
/// `a` turned anticlockwise by the heading of the unit vector `by`.
inline Point rotated(Point a, Point by) {
  return {a.east * by.east - a.north * by.north, a.east * by.north + a.north * by.east};
}
inline Point left_of(Point direction) {
  return {-direction.north, direction.east};
}
/// The same angle within [-pi, pi].
inline double wrap_angle(double radians) {
  return std::remainder(radians, 2 * pi);
}

}  // namespace roadlint::core
