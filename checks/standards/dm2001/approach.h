#pragma once

#include "checks/standards/dm2001/design.h"

namespace roadlint::core::dm2001 {

/// How a driver comes to an arc on which the decree holds the speed constant.
struct Approach {
  const Segment& arc;
  Direction direction;
  Speed arc_speed;
  /// That of the previous such arc, or of a slower section since then. Nothing when the driver
  /// comes from an end of the road, or has slowed to Vp max from a faster section.
  std::optional<Speed> previous_speed;
  Span between;
  Speed peak;            ///< the highest speed on the way, `previous_speed` included
  const Design* origin;  ///< the stretch in which the driver starts to slow down

  Place place() const { return {arc, direction}; }
};

/// To the arcs of the design's stretch, in both directions, even on a one-way road.
std::vector<Approach> approaches(const Design& design);

}  // namespace roadlint::core::dm2001
