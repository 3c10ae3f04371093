#include "checks/standards/dm2001/design.h"

#include <fmt/core.h>

#include "geometry/error.h"

namespace roadlint::core::dm2001 {

Design::Design(const Site& road, const Limits& values, const RoadClass& category, Speed ceiling)
    : site(road), limits(values), road_class(category), top_speed(ceiling) {
  std::vector<SpeedZone> arcs;
  for (const Segment& segment : site.segments()) {
    if (segment.is_arc()) {
      arcs.push_back({segment.span, arc_speed(segment.radius())});
    }
  }
  diagram =
      SpeedProfile::envelope(site.road.plan.length(), top_speed, arcs, limits.acceleration_ms2);
}

const Segment* Design::arc_beside(std::size_t tangent, int step) const {
  const Segment* next = site.neighbour(tangent, step);
  for (int offset = 2 * step; next != nullptr && is_spiral(next->kind); offset += step) {
    next = site.neighbour(tangent, offset);
  }
  return next != nullptr && next->is_arc() ? next : nullptr;
}

bool Design::between_reverse_spirals(std::size_t index) const {
  const Segment* before = site.neighbour(index, -1);
  const Segment* after = site.neighbour(index, 1);
  return site.segments()[index].is_tangent() && before != nullptr && after != nullptr &&
         is_spiral(before->kind) && is_spiral(after->kind) && before->hand() != after->hand() &&
         before->end_curvature == 0 && after->start_curvature == 0;
}

std::optional<double> Design::inflection_allowance(std::size_t index) const {
  if (!between_reverse_spirals(index)) {
    return std::nullopt;
  }
  const Segment& before = site.segments()[index - 1];
  const Segment& after = site.segments()[index + 1];
  if (before.kind != ElementKind::clothoid || after.kind != ElementKind::clothoid) {
    return std::nullopt;
  }
  return (before.parameter() + after.parameter()) / limits.inflection_divisor;
}

bool Design::is_inflection_tangent(std::size_t index) const {
  const std::optional<double> allowance = inflection_allowance(index);
  return allowance &&
         Reading{"L", Measure::length, site.segments()[index].span.length(), {}, allowance}
             .within_limits();
}

void require_in_range(const RoadClass& road_class, Speed top) {
  if (top < road_class.lowest_speed || top > road_class.top_speed) {
    throw InputError(fmt::format(
        "a design speed of {:g} km/h is outside the range of class {}, {:g} to {:g} km/h",
        top.kmh(), road_class.name, road_class.lowest_speed.kmh(), road_class.top_speed.kmh()));
  }
}

bool exceeds_minimum(double settled_m, const Finding& finding) {
  return settled_m >
         printed_value(metres(*finding.min, Rounding::up), UnitSystem::metric) + length_tolerance_m;
}

void excuse_at_road_end(const Design& design, std::size_t index, Finding& finding) {
  if (finding.verdict == Verdict::fail && design.site.at_road_end(index)) {
    finding.verdict = Verdict::advice;
    append_note(finding, "this fails unless it goes on beyond the end of the alignment");
  }
}

}  // namespace roadlint::core::dm2001
