#include "checks/avoidance/outline.h"

#include <algorithm>
#include <array>

namespace roadlint::core::avoidance {
namespace {

Point mirrored(Point a) {
  return {a.east, -a.north};
}

/// The point of an outline that lies farthest in a direction, both in its own frame.
Point farthest(const Outline& outline, Point direction) {
  const double a = outline.length_m / 2;
  const double b = outline.width_m / 2;
  if (outline.form == Form::rectangle) {
    return {std::copysign(a, direction.east), std::copysign(b, direction.north)};
  }
  const Point scaled{a * direction.east, b * direction.north};
  return (1 / norm(scaled)) * Point{a * scaled.east, b * scaled.north};
}

Point nearest_to_origin(Point a, Point b) {
  const Point run = b - a;
  const double square = dot(run, run);
  return square > 0 ? a + std::clamp(-dot(a, run) / square, 0.0, 1.0) * run : a;
}

}  // namespace

std::string_view name_of(Form form) {
  constexpr std::array<std::string_view, 3> names{"rectangle", "circle", "ellipse"};
  return names.at(static_cast<std::size_t>(form));
}

double Outline::reach(Point direction) const {
  const Point scaled{2 * direction.east / length_m, 2 * direction.north / width_m};
  return 1 / (form == Form::rectangle ? std::max(std::abs(scaled.east), std::abs(scaled.north))
                                      : norm(scaled));
}

double Outline::radius() const {
  return (form == Form::rectangle ? norm({length_m, width_m}) : std::max(length_m, width_m)) / 2;
}

Outline Outline::enclosed_by(Form other, double margin_m) const {
  if (other == Form::circle) {
    return {other, 2 * (radius() + margin_m), 2 * (radius() + margin_m)};
  }
  const double scale = other == Form::ellipse && form == Form::rectangle ? std::numbers::sqrt2 : 1;
  return {other, scale * length_m + 2 * margin_m, scale * width_m + 2 * margin_m};
}

bool Outline::contains(const Outline& other) const {
  constexpr double slack = 1 + 1e-9;
  if (form != Form::rectangle && other.form == Form::rectangle) {
    return norm({other.length_m / length_m, other.width_m / width_m}) <= slack;
  }
  return other.length_m <= slack * length_m && other.width_m <= slack * width_m;
}

// Gilbert, Johnson and Keerthi's search of the difference of the two sets for its point nearest to
// the origin. Each step gives an upper and a lower bound, and it ends when they meet.
// Boost.Geometry has no ellipses, and polygons in their place would put kinks into the gap.
double gap_between(const Placed& a, const Placed& b) {
  constexpr double tolerance_m = 5e-7;
  const Point turn_a = unit_vector(a.pose.heading);
  const Point turn_b = unit_vector(b.pose.heading);
  const Point apart = a.pose.point - b.pose.point;
  const auto against = [&](Point direction) {
    return apart - rotated(farthest(a.outline, rotated(direction, mirrored(turn_a))), turn_a) -
           rotated(farthest(b.outline, rotated(direction, mirrored(turn_b))), turn_b);
  };
  std::array<Point, 2> edge{apart, apart};
  Point nearest = apart;
  for (int step = 0; step < 200; ++step) {
    const double upper = norm(nearest);
    if (upper < tolerance_m) {
      return 0;
    }
    const Point next = against(nearest);
    const double lower = dot(next, nearest) / upper;
    if (upper - lower < tolerance_m) {
      return upper;
    }
    if (lower < 0 && cross(edge[0], edge[1]) * cross(edge[1], next) > 0 &&
        cross(edge[0], edge[1]) * cross(next, edge[0]) > 0) {
      return 0;
    }
    const Point first = nearest_to_origin(edge[0], next);
    const Point second = nearest_to_origin(edge[1], next);
    const bool keep_first = dot(first, first) <= dot(second, second);
    nearest = keep_first ? first : second;
    edge[keep_first ? 1 : 0] = next;
  }
  return norm(nearest);
}

double centre_line_gap(const Placed& a, const Placed& b) {
  const Point apart = b.pose.point - a.pose.point;
  const double length = norm(apart);
  const Point direction = length > 0 ? (1 / length) * apart : unit_vector(a.pose.heading);
  return length - a.outline.reach(rotated(direction, unit_vector(-a.pose.heading))) -
         b.outline.reach(rotated(direction, unit_vector(-b.pose.heading)));
}

}  // namespace roadlint::core::avoidance
