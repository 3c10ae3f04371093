#include <fmt/core.h>

#include <algorithm>

#include "importers/opendrive/track.h"

namespace roadlint::core::opendrive {
namespace {

using xml::Document;
using xml::Node;

constexpr double spacing_m = 1;
constexpr double fewest_chords = 8;
constexpr double most_chords = 5000;
constexpr double most_polynomial_km = 2000;
/// Editors write a curvature of 1e-9 for a straight end.
constexpr double straight_curvature = 2e-9;
constexpr double on_line_m = 1e-6;

/// A curve in the frame of its geometry record: u ahead, v to the left.
struct Polynomial {
  Cubic u;
  Cubic v;

  Point at(double p) const { return {u.at(p), v.at(p)}; }
  double rate(double p) const { return std::hypot(u.slope_at(p), v.slope_at(p)); }

  /// By Simpson's rule, which the smooth rate of a road suits.
  double length(double from, double to, int panels = 64) const {
    const double step = (to - from) / panels;
    double sum = 0;
    for (int i = 0; i < panels; ++i) {
      const double p = from + i * step;
      sum += rate(p) + 4 * rate(p + step / 2) + rate(p + step);
    }
    return sum * step / 6;
  }

  /// The parameter, no greater than `last`, that lies `run_m` along the curve after `from`.
  double advanced(double from, double run_m, double last, int panels) const {
    double low = from;
    for (int i = 0; i < 44; ++i) {
      const double middle = (low + last) / 2;
      (length(from, middle, panels) < run_m ? low : last) = middle;
    }
    return last;
  }
};

Cubic coefficients(const Document& document, Node shape, const std::string& suffix) {
  const auto number = [&](const char* name) {
    return document.required_number(shape, (name + suffix).c_str());
  };
  return {{}, number("a"), number("b"), number("c"), number("d")};
}

/// Where the parameter of a paramPoly3 ends.
double last_parameter(Document& document, Node shape, const Polynomial& curve, double length) {
  const std::string range = xml::keyword(xml::attribute(shape, "pRange"));
  if (!range.empty() && range != "arclength" && range != "normalized") {
    document.fail(shape, "pRange must be arcLength or normalized");
  }
  const auto misfit = [&](double last) { return std::abs(curve.length(0, last) - length); };
  // Without pRange, which is optional before version 1.5, the length tells.
  const bool normalized = range.empty() ? misfit(1) <= misfit(length) : range == "normalized";
  const double last = normalized ? 1 : length;
  if (!(misfit(last) <= 0.01 + 0.001 * length)) {
    const std::string both = fmt::format(
        "paramPoly3 is {:.6g} m long, but its length says {:.6g} m", curve.length(0, last), length);
    if (!(misfit(last) <= 0.01 + length / 2)) {
      document.fail(shape, both + "; check its pRange");
    }
    document.warn(shape, both + "; the curve was used");
  }
  return last;
}

/// Points at equal distances along the curve, or the tangent that it is.
PlanPiece sampled(const Polynomial& curve, double last, Pose start) {
  const double length = curve.length(0, last);
  const auto chords = static_cast<int>(std::clamp(length / spacing_m, fewest_chords, most_chords));
  const Point first = curve.at(0);
  const Point chord = curve.at(last) - first;
  const Point ahead = unit_vector(start.heading);
  bool straight = norm(chord) > length - on_line_m;
  std::vector<Point> points;
  double p = 0;
  for (int i = 0; i <= chords; ++i) {
    straight = straight && std::abs(cross(chord, curve.at(p) - first)) <= on_line_m * length;
    points.push_back(start.point + rotated(curve.at(p), ahead));
    p = i + 1 < chords ? curve.advanced(p, length / chords, last, 2) : last;
  }
  // The factory also refuses a place or a size that no road has.
  const Element line =
      Element::tangent({points.front(), start.heading + heading_of(chord)}, norm(chord));
  return straight ? PlanPiece(line) : PlanPiece(std::move(points));
}

Element element_of(Pose start, double length, double from, double to) {
  from = std::abs(from) < straight_curvature ? 0 : from;
  to = std::abs(to) < straight_curvature ? 0 : to;
  if (std::abs(to - from) > 1e-12 * std::abs(from)) {
    return Element::clothoid(start, length, from, to);
  }
  return from == 0 ? Element::tangent(start, length) : Element::arc(start, length, from);
}

PlanPiece read_piece(Document& document, Node geometry, Pose start, double length) {
  for (const Node shape : geometry.children()) {
    const std::string_view tag = xml::tag_of(shape);
    if (tag == "line" || tag == "arc" || tag == "spiral") {
      const auto curvature = [&](const char* of_spiral) {
        return tag == "line"
                   ? 0
                   : document.required_number(shape, tag == "arc" ? "curvature" : of_spiral);
      };
      const double from = curvature("curvStart");
      const double to = curvature("curvEnd");
      return document.at(shape, [&] { return element_of(start, length, from, to); });
    }
    if (tag == "poly3" || tag == "paramPoly3") {
      const bool plain = tag == "poly3";
      const Polynomial curve{plain ? Cubic{.b = 1} : coefficients(document, shape, "U"),
                             coefficients(document, shape, plain ? "" : "V")};
      const double last = plain ? curve.advanced(0, length, length, 64)
                                : last_parameter(document, shape, curve, length);
      return document.at(shape, [&] { return sampled(curve, last, start); });
    }
  }
  document.fail(geometry, "geometry holds no line, arc, spiral, poly3 or paramPoly3");
}

}  // namespace

void require_bounded_polynomials(const Document& document, const std::vector<Node>& roads) {
  double total_km = 0;
  for (const Node road : roads) {
    for (const Node node : xml::children(xml::child(road, "planView"), "geometry")) {
      if (xml::child(node, "poly3") || xml::child(node, "paramPoly3")) {
        total_km += std::abs(document.required_number(node, "length")) / 1000;
      }
      if (total_km > most_polynomial_km) {
        document.fail(node, fmt::format("the file has more than {:g} km of poly3 and paramPoly3",
                                        most_polynomial_km));
      }
    }
  }
}

void read_plan(Document& document, Node road, const Offset& offset, RoadTally& tally,
               Track& track) {
  std::vector<Node> nodes = xml::children(xml::child(road, "planView"), "geometry");
  std::ranges::stable_sort(nodes, {},
                           [&](Node node) { return document.required_number(node, "s"); });
  for (const Node node : nodes) {
    const auto number = [&](const char* name) { return document.required_number(node, name); };
    const double length = number("length");
    if (length < 0 || length > 1e7 || std::abs(number("s")) > 1e7) {
      document.fail(node, "the s and length of a geometry must lie within 0 to 10,000 km");
    }
    if (length < on_line_m) {
      continue;
    }
    if (std::abs(number("s") - track.length) > 0.01) {
      document.warn(node, fmt::format("geometry starts at s = {:.3f}, but {:.3f} was due; heights "
                                      "and lanes near it may be misplaced",
                                      number("s"), track.length));
    }
    const Point place = rotated({number("x"), number("y")}, unit_vector(offset.pose.heading));
    track.pieces.push_back(read_piece(
        document, node, {offset.pose.point + place, offset.pose.heading + number("hdg")}, length));
    document.at(node, [&] {
      // Lanes are cut along s, so a jump in it is as much work as road.
      tally.add_length(std::max(number("s") - track.length, 0.0));
      const auto* element = std::get_if<Element>(&track.pieces.back());
      tally.add(element != nullptr ? *element : Element::tangent({}, length));
    });
    track.starts.push_back(number("s"));
    track.length = number("s") + length;
  }
  if (track.pieces.empty() || track.length <= 0) {
    document.fail(road, "road has no planView geometry of any length");
  }
  if (const auto stated = document.number(road, "length");
      stated && std::abs(*stated - track.length) > 0.01) {
    document.warn(road, fmt::format("road states a length of {:.3f} m, but its geometry ends at "
                                    "{:.3f} m",
                                    *stated, track.length));
  }
}

}  // namespace roadlint::core::opendrive
