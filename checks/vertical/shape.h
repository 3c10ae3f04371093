#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include "geometry/road.h"

namespace roadlint::core {

struct Grade {
  Span span;         ///< from vertex to vertex, within the plan
  double value = 0;  ///< positive uphill
  double noise = 0;  ///< what heights rounded to a millimetre could add to it
};

/// A crest or a sag as a driver meets it: curves of one sense that touch count as one.
struct VerticalCurve {
  struct Part {
    double mean_grade = 0;
    double radius_m = 0;
  };

  Span span;  ///< may reach beyond the plan
  double vertex_m = 0;
  double grade_in = 0;
  double grade_out = 0;
  double radius_m = 0;      ///< the smallest on it; zero where two grades meet with no curve
  bool uneven = false;      ///< unsymmetrical or compound, so that it has more than one radius
  std::vector<Part> parts;  ///< the curves that were joined into it, if any

  bool is_crest() const { return grade_out < grade_in; }
  bool is_break() const { return radius_m == 0; }
  double change() const { return std::abs(grade_out - grade_in); }
  /// The length that it would have with this radius throughout.
  double length_for(double radius) const {
    return is_break() || uneven ? radius * change() : span.length() * radius / radius_m;
  }
};

/// The profile in use as the rules see it. Each list is in order, and holds what lies on the plan.
struct ProfileShape {
  std::vector<Grade> grades;
  std::vector<VerticalCurve> curves;
  /// Where it is a polyline through surveyed or computed heights. It has no grades or curves there.
  std::vector<Span> sampled;
  std::vector<Span> missing;
};

/// Where an end of `judged`, by default the plan, cuts a curve off from its vertex, the grade at
/// that end is one of the grades.
ProfileShape shape_of(const Road& road, std::optional<Span> judged = {});

/// Whether heights come from points, whose noise may pass for a steep grade or a crest.
inline bool has_rough_heights(const Road& road) {
  return road.fit || !shape_of(road).sampled.empty();
}

/// Curves of one sense that are at most `gap_m` apart, as one. Breaks stay apart.
std::vector<VerticalCurve> joined(const std::vector<VerticalCurve>& curves, double gap_m);

/// The top of a crest or the bottom of a sag; its vertex where the road climbs or falls throughout.
double turning_point(const Profile& profile, const VerticalCurve& curve);

/// Whether the two vertices of a leg are too close for a grade, and yet differ in height.
bool is_step(const Profile& profile, std::size_t leg);

/// The grade at a place. Between the two halves of a repeated vertex, it is that of the leg beside.
double design_grade_at(const Profile& profile, double distance_m);

/// The part of a stretch that lies on the plan.
Span on_plan(const Road& road, Span span);

}  // namespace roadlint::core
