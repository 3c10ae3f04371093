#include "importers/cad/stroke.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <span>

namespace roadlint::core::cad {
namespace {

constexpr double sample_step_m = 1.5;
constexpr double fewest_samples = 16;
constexpr double most_samples = 50000;
constexpr std::size_t most_curve_points = 1'000'000;
constexpr std::size_t most_extended_samples = 10'000;
/// A little above the rounding of map coordinates.
constexpr double exact_m = 1e-7;
/// A shorter part of a clothoid cannot be told from an arc.
constexpr double shortest_exact_part_m = 5;

void require_on_map(const Vertex& vertex) {
  if (!(norm(vertex.point) + std::abs(vertex.height_m) < 1e12)) {
    throw InputError("its coordinates are not on any map");
  }
}

double rough_length(const Curve& curve, double from, double to) {
  constexpr int chords = 6;
  double length = 0;
  Point last = curve.at(from).point;
  for (int i = 1; i <= chords; ++i) {
    const Vertex next = curve.at(std::lerp(from, to, 1.0 * i / chords));
    require_on_map(next);
    length += distance(last, next.point);
    last = next.point;
  }
  return length;
}

/// The heading at `a` of the circle through three points.
double heading_from(Point a, Point b, Point c) {
  return heading_of(b - a) + heading_of(c - a) - heading_of(c - b);
}

/// Corrects the end headings, keeping the count of full turns.
void set_headings(Stroke& stroke, double start, double end) {
  stroke.sweep += wrap_angle(end - stroke.end_heading()) - wrap_angle(start - stroke.start_heading);
  stroke.start_heading = start;
}

Stroke sampled(const Curve& curve, std::span<const double> knots) {
  std::vector<double> lengths;
  double total = 0;
  for (std::size_t i = 1; i < knots.size(); ++i) {
    total += lengths.emplace_back(rough_length(curve, knots[i - 1], knots[i]));
  }
  const double step = std::clamp(sample_step_m, total / most_samples, total / fewest_samples);
  std::vector<Vertex> samples{curve.at(knots.front())};
  for (std::size_t i = 1; i < knots.size(); ++i) {
    const int count = step > 0 ? static_cast<int>(lengths[i - 1] / step) + 1 : 1;
    for (int j = 1; j <= count; ++j) {
      samples.push_back(curve.at(std::lerp(knots[i - 1], knots[i], 1.0 * j / count)));
    }
  }
  Stroke stroke = curve_through(std::move(samples));
  const auto inward = [&](double end, double inner, double span_m) {
    const double share = 0.03 / std::max(span_m, 0.3);
    return heading_from(curve.at(end).point, curve.at(std::lerp(end, inner, share)).point,
                        curve.at(std::lerp(end, inner, 2 * share)).point);
  };
  set_headings(stroke, inward(knots[0], knots[1], lengths[0]),
               inward(knots.back(), knots[knots.size() - 2], lengths.back()) + pi);
  return stroke;
}

/// The line or arc that all the samples lie on, if there is one. It keeps them for their heights.
std::optional<Stroke> as_exact(const std::vector<Vertex>& samples) {
  const Point from = samples.front().point;
  const Point to = samples.back().point;
  const Point middle = samples[samples.size() / 2].point;
  if (distance(from, to) < 1e-3) {
    return std::nullopt;
  }
  for (const double sweep :
       {0.0, 2 * wrap_angle(heading_of(to - middle) - heading_of(middle - from))}) {
    const Stroke exact = segment(samples.front(), samples.back(), sweep);
    const Point along = unit_vector(exact.start_heading);
    const auto lies_on_it = [&](const Vertex& sample) {
      const Point d = sample.point - from;
      return std::abs(cross(along, d) - sweep / exact.length_m * dot(d, d) / 2) < exact_m;
    };
    if (std::ranges::all_of(samples, lies_on_it)) {
      Stroke whole = exact;
      whole.vertices = samples;
      return whole;
    }
  }
  return std::nullopt;
}

/// Splines hold one arc as several parts.
bool extend_arc(Stroke& arc, const Stroke& next) {
  // Each extension tests all the samples again.
  if (arc.kind != Stroke::Kind::arc || next.kind != Stroke::Kind::arc ||
      arc.vertices.size() > most_extended_samples) {
    return false;
  }
  std::vector<Vertex> both = arc.vertices;
  both.insert(both.end(), next.vertices.begin() + 1, next.vertices.end());
  const std::optional<Stroke> whole = as_exact(both);
  arc = whole.value_or(arc);
  return whole.has_value();
}

}  // namespace

Point on_segment(Point from, Point to, double sweep, double share) {
  const double scale = sweep == 0 ? share : std::sin(share * sweep / 2) / std::sin(sweep / 2);
  return from + scale * rotated(to - from, unit_vector((share - 1) * sweep / 2));
}

Point Stroke::point_at(double share) const {
  if (kind != Kind::curve) {
    return on_segment(start(), end(), sweep, share);
  }
  double left_m = share * length_m;
  for (std::size_t i = 1; i < vertices.size(); ++i) {
    const double chord = distance(vertices[i - 1].point, vertices[i].point);
    if (left_m < chord) {
      return on_segment(vertices[i - 1].point, vertices[i].point, 0, left_m / chord);
    }
    left_m -= chord;
  }
  return end();
}

void Stroke::reverse() {
  std::ranges::reverse(vertices);
  start_heading = wrap_angle(end_heading() + pi);
  sweep = 0 - sweep;
}

Stroke segment(Vertex from, Vertex to, double sweep) {
  require_on_map(from);
  require_on_map(to);
  const Point chord = to.point - from.point;
  // Programs leave such bulges on straight segments by rounding.
  if (std::abs(sweep) < 1e-9) {
    return {Stroke::Kind::line, {from, to}, norm(chord), heading_of(chord)};
  }
  const double length_m = norm(chord) * sweep / 2 / std::sin(sweep / 2);
  require_on_map({{length_m, 0}});
  return {Stroke::Kind::arc, {from, to}, length_m, heading_of(chord) - sweep / 2, sweep};
}

Stroke curve_through(std::vector<Vertex> vertices) {
  Stroke stroke{Stroke::Kind::curve, std::move(vertices)};
  for (std::size_t i = 1; i < stroke.vertices.size(); ++i) {
    const Stroke chord = segment(stroke.vertices[i - 1], stroke.vertices[i]);
    if (stroke.length_m == 0) {
      stroke.start_heading = chord.start_heading;
    } else if (chord.length_m > 0) {
      stroke.sweep += turn_between(stroke, chord);
    }
    stroke.length_m += chord.length_m;
  }
  if (const std::size_t n = stroke.vertices.size(); n > 2) {
    const auto at = [&](std::size_t i) { return stroke.vertices[i].point; };
    set_headings(stroke, heading_from(at(0), at(1), at(2)),
                 heading_from(at(n - 1), at(n - 2), at(n - 3)) + pi);
  }
  return stroke;
}

std::vector<Stroke> strokes_of(const Curve& curve) {
  std::vector<Stroke> strokes;
  std::vector<double> part{curve.knots.front()};
  std::size_t points = 0;
  // Knots that differ by rounding alone are one knot.
  const double same = 1e-12 * (curve.knots.back() - curve.knots.front());
  for (auto knot = curve.knots.begin(); knot != curve.knots.end();) {
    const auto next = std::upper_bound(knot, curve.knots.end(), *knot + same);
    if (knot != curve.knots.begin()) {
      part.push_back(*knot);
    }
    const bool last = next == curve.knots.end();
    if (part.size() > 1 && (last || static_cast<std::size_t>(next - knot) >= curve.degree)) {
      Stroke stroke = curve.degree == 1 ? segment(curve.at(part.front()), curve.at(part.back()))
                                        : sampled(curve, part);
      points += stroke.vertices.size();
      if (points > most_curve_points) {
        throw TooManyPoints(
            fmt::format("one of its curves comes to over {} points; check its unit with --units",
                        most_curve_points));
      }
      if (curve.degree > 1 &&
          (stroke.length_m >= shortest_exact_part_m || (last && strokes.empty()))) {
        stroke = as_exact(stroke.vertices).value_or(stroke);
      }
      if (strokes.empty() || !extend_arc(strokes.back(), stroke)) {
        strokes.push_back(std::move(stroke));
      }
      part = {*knot};
    }
    knot = next;
  }
  return strokes;
}

}  // namespace roadlint::core::cad
