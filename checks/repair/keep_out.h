#pragma once

#include <vector>

#include "checks/repair/limits.h"
#include "geometry/alignment.h"

namespace roadlint::core::repair {

/// A point on the outline of an area, which must stay on one side of the road.
struct Post {
  Point point;
  double foot_m = 0;  ///< along the original
  int side = 0;       ///< +1 on the left
};

/// Those within `reach_m` of the road, in order along it. Where the road enters an area, it is to
/// leave by the shorter way, or by the longer.
std::vector<Post> posts_beside(const Alignment& plan, const std::vector<KeepOut>& areas,
                               double reach_m, bool longer_way);

/// Whether any of the areas comes within `reach_m` of the road, or lies around it.
bool any_area_near(const Alignment& plan, const std::vector<KeepOut>& areas, double reach_m);

struct Intrusion {
  std::string area;
  Span span;
};

/// Each area that the line enters, or comes within `margin_m` of.
std::vector<Intrusion> intrusions_of(const Alignment& plan, const std::vector<KeepOut>& areas,
                                     double margin_m);

}  // namespace roadlint::core::repair
