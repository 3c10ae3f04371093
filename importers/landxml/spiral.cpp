#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "importers/landxml/piece.h"

namespace roadlint::core::landxml {
namespace {

using enum ElementKind;

/// One way to read a Spiral.
struct Reading {
  ElementKind kind;
  double length;
  double start_curvature;
  double end_curvature;

  Element at(Pose start) const { return {kind, start, length, start_curvature, end_curvature}; }
};

/// The points that a reading must meet.
struct Marks {
  Point start;
  Point end;
  std::optional<Point> corner;    ///< the PI
  std::optional<double> heading;  ///< of the element before, which stands in for a missing PI
};

/// A reading laid along the chord, and how far it then misses the marks.
struct Fit {
  Element element;
  double end_miss_m = 0;
  double side_miss_m = 0;

  double miss_m() const { return std::max(end_miss_m, side_miss_m); }
};

Fit fit(const Element& shape, const Marks& marks) {
  Fit result{placed_on_chord(shape, marks.start, marks.end)};
  const Pose start = result.element.start();
  const Pose end = result.element.end();
  result.end_miss_m = distance(end.point, marks.end);
  // The tangents of a half turn never meet, and those of a longer one meet behind it.
  if (marks.corner && std::abs(end.heading - start.heading) < 3) {
    const auto off_tangent = [&](Pose pose) {
      return std::abs(cross(unit_vector(pose.heading), *marks.corner - pose.point));
    };
    result.side_miss_m = std::max(off_tangent(start), off_tangent(end));
  } else if (marks.heading) {
    result.side_miss_m = std::abs(wrap_angle(start.heading - *marks.heading)) * shape.length();
  }
  return result;
}

/// Nothing if no curve of that kind has these values.
std::optional<Fit> try_fit(const Reading& reading, const Marks& marks) {
  try {
    return fit(reading.at({}), marks);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

/// The best of the definitions that share the declared name. The usual one wins a near tie.
std::optional<Fit> best_definition(const Reading& stated, const std::vector<ElementKind>& kinds,
                                   const Marks& marks) {
  std::optional<Fit> best;
  const auto consider = [&](const Reading& reading) {
    std::optional<Fit> next = try_fit(reading, marks);
    if (next && (!best || next->miss_m() < best->miss_m() / 2 - 1e-7)) {
      best = std::move(next);
    }
  };
  for (const ElementKind kind : kinds) {
    Reading reading = stated;
    reading.kind = kind;
    consider(reading);
    if (kind == japanese_cubic) {
      // Some programs give the length along the tangent. This is the series for the true one.
      const double slope = stated.length * (stated.start_curvature + stated.end_curvature) / 2;
      reading.length *= 1 + slope * slope / 10 - std::pow(slope, 4) / 72;
      consider(reading);
    }
  }
  return best;
}

/// A reading with one attribute changed that meets the marks, and the words for the change.
std::optional<std::pair<Fit, std::string>> rival_reading(const Reading& stated, const Marks& marks,
                                                         double tolerance_m) {
  const auto [kind, length, from, to] = stated;
  std::vector<std::pair<Reading, std::string>> rivals{
      {{kind, length, 0 - from, 0 - to}, "one that turns the other way"},
      {{kind, length, to, from}, "one with the two radii exchanged"},
      {{kind, length, from, 0 - to}, "one through an inflection"},
      {{kind, length, 0 - from, to}, "one through an inflection"}};
  for (const ElementKind other : {clothoid, bloss, sinusoid, cosine, biquadratic, cubic,
                                  cubic_parabola, japanese_cubic, sine_half_wave}) {
    rivals.push_back({{other, length, from, to}, fmt::format("a {} spiral", name_of(other))});
  }
  std::optional<std::pair<Fit, std::string>> best;
  for (const auto& [reading, words] : rivals) {
    const std::optional<Fit> next = try_fit(reading, marks);
    if (next && next->miss_m() < (best ? best->first.miss_m() / 2 - 1e-7 : tolerance_m / 2)) {
      best.emplace(*next, words);
    }
  }
  return best;
}

Reading stated_reading(const Source& source, Node node, ElementKind kind) {
  const std::optional<int> hand = hand_of(source, node);
  if (!hand) {
    source.fail(node, "Spiral has no rot");
  }
  const double from = spiral_curvature(source, node, "radiusStart");
  const double to = spiral_curvature(source, node, "radiusEnd");
  // Radii of opposite signs mean an inflection; rot is then the hand at the start.
  Reading reading{kind, 0, from == 0 ? 0 : *hand * std::abs(from),
                  to == 0 ? 0 : (from * to < 0 ? -*hand : *hand) * std::abs(to)};
  if (attribute(node, "length").empty() && kind == clothoid &&
      source.number(node, "constant").value_or(0) > 0) {
    const double a = *source.metres(node, "constant");
    reading.length = a * a * std::abs(reading.end_curvature - reading.start_curvature);
  } else {
    reading.length = source.required_length(node, "length");
  }
  return reading;
}

/// The declared spiral misses its marks: takes a rival that meets them, or says what is off.
void settle(const Setting& setting, const Reading& stated, const Marks& marks, const Fit& declared,
            Piece& piece) {
  const Source& source = setting.source;
  const double tolerance = setting.tolerance_m;
  // Without a PI, a small miss to the side may be the rounding of the element before.
  const bool clear_miss =
      declared.end_miss_m > tolerance || marks.corner || declared.side_miss_m > 10 * tolerance;
  if (const auto rival = clear_miss ? rival_reading(stated, marks, tolerance) : std::nullopt) {
    const Element& used = piece.element = rival->first.element;
    const double apart = distance(declared.element.placed_at(used.start()).end().point, marks.end);
    piece.doubts.push_back({apart, true,
                            fmt::format("The {} spiral as declared misses its End by {}; the "
                                        "points are those of {}. The points were used.",
                                        name_of(stated.kind), source.shown(apart), rival->second)});
  } else if (declared.end_miss_m > tolerance) {
    if (marks.corner && distance(*marks.corner, marks.start) > tolerance) {
      piece.element =
          piece.element.placed_at({marks.start, heading_of(*marks.corner - marks.start)});
    }
    const double apart = distance(piece.element.end().point, marks.end);
    piece.doubts.push_back({apart, true,
                            fmt::format("The spiral's length and radii put its end {} from its End "
                                        "point. The length and radii were used.",
                                        source.shown(apart))});
  } else if (marks.corner) {
    // If the spiral carries on from the element before, the PI alone is at fault.
    const Marks by_heading{marks.start, marks.end, std::nullopt, marks.heading};
    const bool confirmed = marks.heading && fit(piece.element, by_heading).miss_m() <= tolerance;
    piece.doubts.push_back({declared.side_miss_m, !confirmed,
                            fmt::format("The spiral's PI lies {} off the tangents that its ends, "
                                        "length and radii give. The PI was not used.",
                                        source.shown(declared.side_miss_m))});
  }
}

Piece between_marks(const Setting& setting, Node node, const Reading& stated,
                    const std::vector<ElementKind>& kinds, const Marks& marks) {
  std::optional<Fit> declared = best_definition(stated, kinds, marks);
  if (!declared) {
    declared = setting.source.at(node, [&] { return fit(stated.at({}), marks); });
  }
  Piece piece{declared->element, node, {}, distance(marks.start, marks.end)};
  if (declared->miss_m() > setting.tolerance_m) {
    settle(setting, stated, marks, *declared, piece);
  }
  if (piece.element.length() != stated.length) {
    piece.station_length_m = stated.length;
  }
  return piece;
}

}  // namespace

std::vector<ElementKind> spiral_kinds_of(Source& source, Node node) {
  // The four laws of curvature are symmetric about their middle, so "rev" changes nothing.
  static const std::map<std::string, std::vector<ElementKind>> known{
      {"clothoid", {clothoid}},
      {"bloss", {bloss}},
      {"revbloss", {bloss}},
      {"sinusoid", {sinusoid}},
      {"revsinusoid", {sinusoid}},
      {"cosine", {cosine}},
      {"revcosine", {cosine}},
      {"biquadratic", {biquadratic}},
      {"revbiquadratic", {biquadratic}},
      {"biquadraticparabola", {biquadratic}},
      {"sinehalfwave", {sine_half_wave, cosine}},
      {"cubic", {cubic, cubic_parabola, japanese_cubic}},
      {"cubicparabola", {cubic_parabola, japanese_cubic, cubic}},
      {"japanesecubic", {japanese_cubic, cubic_parabola, cubic}}};
  const std::string_view name = attribute(node, "spiType");
  if (name.empty()) {
    source.warn(node, "Spiral has no spiType; it was read as a clothoid");
    return {clothoid};
  }
  const auto found = known.find(keyword(name));
  if (found == known.end()) {
    source.fail(node, fmt::format("spirals of type \"{}\" cannot be read; the known types are "
                                  "clothoid, bloss, sinusoid, cosine, sineHalfWave, biquadratic, "
                                  "biquadraticParabola, cubic, cubicParabola and japaneseCubic",
                                  name));
  }
  return found->second;
}

double spiral_curvature(const Source& source, Node node, const char* name) {
  constexpr std::array<std::string_view, 4> infinite{"inf", "infinity", "1inf", "1inf00"};
  const std::string_view text = attribute(node, name);
  // The largest double, however many of its digits are printed, is another way to say INF.
  if (std::ranges::find(infinite, keyword(text)) != infinite.end() || text == "∞" ||
      (keyword(text).ends_with("e308") && !text.ends_with("-308"))) {
    return 0;
  }
  const double radius = source.required_number(node, name) * source.unit().metres;
  return radius == 0 || std::abs(radius) >= 1e20 ? 0 : 1 / radius;
}

Piece read_spiral(const Setting& setting, Node node) {
  Source& source = setting.source;
  const std::vector<ElementKind> kinds = spiral_kinds_of(source, node);
  const Reading stated = stated_reading(source, node, kinds.front());
  const Point start = setting.start_of(node);
  const std::optional<Point> corner = source.point(node, "PI");
  const std::optional<Point> end = source.point(node, "End");
  if (!end) {
    const Pose pose{start, corner ? heading_of(*corner - start) : setting.heading_for(node)};
    return {source.at(node, [&] { return stated.at(pose); }), node, {}, stated.length};
  }
  Marks marks{start, *end, corner};
  if (setting.previous && distance(setting.previous->point, start) <= setting.tolerance_m) {
    marks.heading = setting.previous->heading;
  }
  Piece piece = between_marks(setting, node, stated, kinds, marks);
  const Element& used = piece.element;
  if (used.start_curvature() == used.end_curvature() && used.length() > 0) {
    piece.doubts.push_back(
        {distance(used.end().point, *end), true,
         fmt::format("The spiral has the same radius at both ends, so it is no transition. It "
                     "was read as {}.",
                     used.start_curvature() == 0 ? "a tangent" : "an arc")});
  }
  return piece;
}

}  // namespace roadlint::core::landxml
