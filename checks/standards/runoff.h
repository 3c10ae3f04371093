#pragma once

#include "checks/standards/cross_section.h"

namespace roadlint::core {

/// A turning of the pavement: into or out of a curve, or between two of its arcs.
struct Runoff {
  std::size_t arc = 0;    ///< segment indices: the arc whose superelevation is reached,
  std::size_t outer = 0;  ///< and the arc before it, or else the curve's outermost on that side
  int side = 0;           ///< -1 before the arc, +1 after it
  bool between_arcs = false;
  double rate = 0;  ///< as given, or else as required
  double from = 0;  ///< of the outer lane at the other end
  bool has_runout = false;
  /// Where the file has the full rate, `from`, and the normal crown.
  std::optional<double> full_m;
  std::optional<double> level_m;
  std::optional<double> crown_m;
  /// Over those stations, or without them over the spirals; always within the road.
  Span span;

  /// `arc` again, unless it lies between two.
  std::size_t other_arc() const { return between_arcs ? outer : arc; }
  double turned() const { return std::abs(rate - from); }
  bool given() const { return full_m && (level_m || crown_m); }
  /// From one station on to another that should lie further from the arc.
  double outwards(double inner_m, double outer_m) const { return side * (outer_m - inner_m); }
  Text where() const;
  Place place(const Site& site) const { return {site.segments()[arc].element, span}; }
};

/// In order along the road.
std::vector<Runoff> runoffs_of(const Site& site, double crown, const RequiredBank& required);

/// How fast a standard lets the pavement turn at one place.
struct TurningLimit {
  double metres_per_slope = 0;
  double edge_offset_m = 0;  ///< from the axis of rotation
  double rounding_m = 0;     ///< the step of the printed tables, whose lengths pass too
  Speed speed;
  /// The formula that comes to `length_m` for a change of cross slope, without its left side.
  std::function<Text(double turned, double length_m)> formula;
  UnitSystem units = UnitSystem::metric;  ///< of that formula
};

/// Judges the lengths that the file gives, and skips the others with the length they need.
void judge_runoffs(const Site& site, const std::vector<Runoff>& runoffs, double crown,
                   const std::function<TurningLimit(const Runoff&)>& limit_of, Recorder& out);

}  // namespace roadlint::core
