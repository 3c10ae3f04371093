#include "checks/repair/keep_out.h"

#include <algorithm>

#include "geometry/projection.h"

namespace roadlint::core::repair {
namespace {

/// An arc of 45 m bulges by 2.5 cm between two posts.
constexpr double spacing_m = 3;

struct Sighting {
  Point point;
  Projection place;
};

/// The outline at every corner and every few metres, but for what is further off than `reach_m`.
std::vector<Sighting> sightings_of(const Projector& projector, const KeepOut& area,
                                   double reach_m) {
  std::vector<Sighting> seen;
  for (std::size_t i = 0; i < area.outline.size(); ++i) {
    const Point from = area.outline[i];
    const Point side = area.outline[std::min(i + 1, area.outline.size() - 1)] - from;
    const double length = std::max(norm(side), 1e-9);
    for (double along = 0; along < length;) {
      const Point point = from + along / length * side;
      const Projection place = projector.nearest(point);
      const double beyond_m = std::abs(place.offset_m) - reach_m;
      if (beyond_m <= 0) {
        seen.push_back({point, place});
      }
      along += std::max(spacing_m, beyond_m);
    }
  }
  return seen;
}

/// From the first to the last place where the outline crosses the road or comes within the margin.
std::optional<Span> contact_of(const std::vector<Sighting>& seen, double margin_m) {
  std::optional<Span> contact;
  for (std::size_t i = 0; i < seen.size(); ++i) {
    const Projection& here = seen[i].place;
    const Projection& last = seen[i > 0 ? i - 1 : 0].place;
    const bool crosses = here.offset_m * last.offset_m < 0 && (here.square || last.square) &&
                         std::abs(here.offset_m - last.offset_m) <= 1.01 * spacing_m;
    if (crosses || std::abs(here.offset_m) < margin_m - 1e-3) {
      const Span so_far = contact.value_or(Span{here.distance_m, here.distance_m});
      contact = {std::min(so_far.start_m, here.distance_m),
                 std::max(so_far.end_m, here.distance_m)};
    }
  }
  return contact;
}

bool encloses(const KeepOut& area, Point point) {
  bool within = false;
  for (std::size_t i = 1; area.closed() && i < area.outline.size(); ++i) {
    const Point from = area.outline[i - 1];
    const Point to = area.outline[i];
    within = within != ((from.north > point.north) != (to.north > point.north) &&
                        (cross(to - from, point - from) > 0) == (to.north > from.north));
  }
  return within;
}

}  // namespace

std::vector<Post> posts_beside(const Alignment& plan, const std::vector<KeepOut>& areas,
                               double reach_m, bool longer_way) {
  if (areas.empty()) {
    return {};
  }
  const Projector projector(plan);
  std::vector<Post> posts;
  for (const KeepOut& area : areas) {
    const std::vector<Sighting> seen = sightings_of(projector, area, reach_m);
    const std::optional<Span> contact = contact_of(seen, 0);
    const Span entered =
        contact ? Span{contact->start_m - reach_m, contact->end_m + reach_m} : Span{-1, -1};
    double left_m = 0;
    double right_m = 0;
    for (const Sighting& each : seen) {
      if (entered.contains(each.place.distance_m)) {
        left_m = std::max(left_m, each.place.offset_m);
        right_m = std::max(right_m, -each.place.offset_m);
      }
    }
    for (const Sighting& each : seen) {
      const bool on_left = entered.contains(each.place.distance_m)
                               ? (left_m > right_m) != longer_way
                               : each.place.offset_m > 0;
      if (each.place.square) {
        posts.push_back({each.point, each.place.distance_m, on_left ? 1 : -1});
      }
    }
  }
  std::ranges::stable_sort(posts, {}, &Post::foot_m);
  return posts;
}

bool any_area_near(const Alignment& plan, const std::vector<KeepOut>& areas, double reach_m) {
  const Projector projector(plan);
  return std::ranges::any_of(areas, [&](const KeepOut& area) {
    return encloses(area, plan.point_at(0)) || !sightings_of(projector, area, reach_m).empty();
  });
}

std::vector<Intrusion> intrusions_of(const Alignment& plan, const std::vector<KeepOut>& areas,
                                     double margin_m) {
  if (areas.empty()) {
    return {};
  }
  const Projector projector(plan);
  std::vector<Intrusion> intrusions;
  for (const KeepOut& area : areas) {
    std::optional<Span> contact =
        contact_of(sightings_of(projector, area, margin_m + 2 * spacing_m), margin_m);
    if (encloses(area, plan.point_at(0))) {
      contact = {0, contact ? contact->end_m : plan.length()};
    }
    if (contact) {
      intrusions.push_back({area.name, *contact});
    }
  }
  return intrusions;
}

}  // namespace roadlint::core::repair
