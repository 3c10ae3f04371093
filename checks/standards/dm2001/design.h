#pragma once

#include <optional>
#include <vector>

#include "checks/site.h"
#include "checks/standards/dm2001/limits.h"
#include "checks/tolerance.h"

namespace roadlint::core::dm2001 {

/// One road under the decree: its class and its design-speed diagram (5.4).
struct Design {
  Design(const Site& road, const Limits& values, const RoadClass& category, Speed ceiling);

  /// The speed of an arc by itself, before its neighbours lower it.
  Speed arc_speed(double radius_m) const {
    return std::min(top_speed, road_class.arc_speed(radius_m));
  }
  /// The highest speed of the diagram on a segment.
  Speed speed_on(const Segment& segment) const { return diagram.highest(segment.span); }
  /// Where a neighbour drags the diagram down inside a tight arc, the arc still has its own speed.
  Speed speed_held_on(const Segment& arc) const {
    return holds_speed(arc) ? arc_speed(arc.radius()) : speed_on(arc);
  }
  /// Whether the decree keeps the speed constant on an arc.
  bool holds_speed(const Segment& arc) const {
    return !at_least(arc.radius(), road_class.least_bank_radius_m);
  }

  /// The first arc met going back (-1) or on (+1) from a tangent, across any spirals.
  const Segment* arc_beside(std::size_t tangent, int step) const;
  /// Whether the tangent at `index` lies between two spirals of opposite hands.
  bool between_reverse_spirals(std::size_t index) const;
  /// The longest that such a tangent may be and still count as part of the inflection, if both
  /// spirals are clothoids.
  std::optional<double> inflection_allowance(std::size_t index) const;
  bool is_inflection_tangent(std::size_t index) const;

  const Site& site;
  const Limits& limits;
  const RoadClass& road_class;
  Speed top_speed;
  SpeedProfile diagram;
  Span stretch = site.whole_road().span;  ///< where this class is in force
  /// Where class or Vp max changes along the road: every stretch in order, this one among them.
  const std::vector<Design>* stretches = nullptr;
};

/// Throws InputError for a Vp max that the class does not allow.
void require_in_range(const RoadClass& road_class, Speed top);

/// For a length that falls short on a segment at an end of the road, which may go on beyond it.
void excuse_at_road_end(const Design& design, std::size_t index, Finding& finding);

/// Whether a length that allows for the speed it causes prints as more than the finding's minimum.
bool exceeds_minimum(double settled_m, const Finding& finding);

extern const Rule<Design> tangent_min_length, tangent_max_length, inflection_tangent;
extern const Rule<Design> radius_min, radius_after_tangent, successive_radii, arc_min_length,
    superelevation;
extern const Rule<Design> runoff, drainage, resultant_slope, widening, lane_width, shoulder_width;
extern const Rule<Design> transition_missing, clothoid_jerk, clothoid_jerk_simple,
    clothoid_edge_slope, clothoid_optical, clothoid_ratio;
extern const Rule<Design> speed_step, transition_distance;

}  // namespace roadlint::core::dm2001
