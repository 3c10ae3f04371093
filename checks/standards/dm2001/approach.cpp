#include "checks/standards/dm2001/approach.h"

#include <algorithm>
#include <cmath>

namespace roadlint::core::dm2001 {
namespace {

/// The design itself for an arc on its stretch, and otherwise the nearest that the arc lies in.
const Design* design_of(const Design& design, const Segment& arc) {
  if (design.stretches == nullptr || (arc.is_apex() && design.stretch.contains(arc.span.start_m))) {
    return &design;
  }
  const double inset_m = std::min(station_hair_m, arc.span.length() / 4);
  const double nearest_m =
      std::clamp(design.stretch.middle(), arc.span.start_m + inset_m, arc.span.end_m - inset_m);
  return &*std::ranges::lower_bound(design.stretches->begin(), design.stretches->end() - 1,
                                    nearest_m, {},
                                    [](const Design& each) { return each.stretch.end_m; });
}

/// Follows the diagram back from the arc, over each change of class or Vp max on the approach.
void trace_over_sections(const Design& design, Approach& approach) {
  const bool forward = approach.direction == Direction::forward;
  const int back = forward ? -1 : 1;
  const double entry_m = forward ? approach.between.end_m : approach.between.start_m;
  const Design* last = forward ? &design.stretches->front() : &design.stretches->back();
  for (const Design* part = &design; part != last; part += back) {
    const double change_m = forward ? part->stretch.start_m : part->stretch.end_m;
    const double room_m = std::max(0.0, back * (change_m - entry_m));
    if (room_m > approach.between.length()) {
      return;
    }
    const Design& behind = part[back];
    const Speed there = design.diagram.at(change_m);
    const Speed slowing = Speed::from_ms(std::sqrt(std::pow(approach.arc_speed.ms(), 2) +
                                                   2 * design.limits.acceleration_ms2 * room_m));
    const Speed lower = std::min(part->top_speed, behind.top_speed);
    if ((slowing - there).kmh() < speed_tolerance_kmh) {
      approach.origin = &behind;
    } else if (part->top_speed != behind.top_speed && (lower - there).kmh() < speed_tolerance_kmh) {
      (forward ? approach.between.start_m : approach.between.end_m) = entry_m + back * room_m;
      approach.previous_speed =
          lower < approach.origin->top_speed ? std::optional(lower) : std::nullopt;
      return;
    }
  }
}

}  // namespace

std::vector<Approach> approaches(const Design& design) {
  std::vector<const Segment*> arcs;
  for (const Segment& segment : design.site.segments()) {
    if (segment.is_arc() && design_of(design, segment)->holds_speed(segment)) {
      arcs.push_back(&segment);
    }
  }
  std::vector<Approach> all;
  const auto add = [&](const Segment& arc, Direction direction, const Segment* previous,
                       Span between) {
    Approach approach{arc, direction, design.arc_speed(arc.radius()), {}, between, {}, &design};
    if (previous != nullptr) {
      approach.previous_speed = design_of(design, *previous)->arc_speed(previous->radius());
    }
    if (design.stretches != nullptr) {
      trace_over_sections(design, approach);
    }
    approach.peak = std::max(design.diagram.highest(approach.between),
                             approach.previous_speed.value_or(Speed{}));
    all.push_back(approach);
  };
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    if (design_of(design, *arcs[i]) != &design) {
      continue;
    }
    const Segment* before = i > 0 ? arcs[i - 1] : nullptr;
    const Segment* after = i + 1 < arcs.size() ? arcs[i + 1] : nullptr;
    add(*arcs[i], Direction::forward, before,
        {before ? before->span.end_m : 0, arcs[i]->span.start_m});
    add(*arcs[i], Direction::reverse, after,
        {arcs[i]->span.end_m, after ? after->span.start_m : design.site.road.plan.length()});
  }
  return all;
}

}  // namespace roadlint::core::dm2001
