#include "checks/screening/speeds.h"

#include <algorithm>
#include <cmath>

#include "checks/pack.h"

namespace roadlint::core {
namespace {

/// Above every speed model, so that it holds nobody back.
constexpr Speed unhindered = Speed::from_kmh(400);

/// Where drivers begin to brake without a break for `entry_m`, and their speed there.
SpeedProfile::Knot start_of_braking(const SpeedProfile& profile, double entry_m,
                                    Direction direction) {
  constexpr double same_place_m = 1e-3;
  const std::vector<SpeedProfile::Knot>& knots = profile.knots();
  const bool forward = direction == Direction::forward;
  const auto beyond =
      std::ranges::lower_bound(knots, entry_m + (forward ? -same_place_m : same_place_m), {},
                               &SpeedProfile::Knot::distance_m);
  SpeedProfile::Knot top{entry_m, profile.at(entry_m)};
  const std::size_t step = forward ? -1 : 1;  // the index wraps to a huge value before the start
  for (std::size_t i = beyond - knots.begin() - (forward ? 1 : 0); i < knots.size(); i += step) {
    if ((knots[i].speed - top.speed).kmh() > 1e-6) {
      top = knots[i];
    } else if (std::abs(knots[i].distance_m - top.distance_m) > same_place_m) {
      break;
    }
  }
  return top;
}

Rating rating_of(double kmh, const Grading& limits) {
  return kmh <= limits.good ? Rating::good : (kmh <= limits.fair ? Rating::fair : Rating::poor);
}

/// The radius of the gentlest path that keeps within `leeway_m` of an arc.
double eased_radius(double radius_m, double deflection, double leeway_m) {
  // The circle that touches both tangents and passes `leeway_m` inside the apex.
  const double half = std::min(std::abs(deflection), pi) / 2;
  return radius_m + leeway_m * std::cos(half) / std::max(1 - std::cos(half), 1e-9);
}

}  // namespace

RouteContext::RouteContext(const RouteLinks& links, const std::vector<double>& distances_m,
                           double length_m, const ScreeningBasis& basis)
    : links_(links), basis_(basis), length_m_(length_m) {
  spans_.reserve(links.reaches.size());
  for (const Reach& reach : links.reaches) {
    const double start_m =
        spans_.empty() ? 0 : std::max(distances_m[reach.first_point], spans_.back().start_m);
    if (!spans_.empty()) {
      spans_.back().end_m = start_m;
    }
    spans_.push_back({start_m, length_m});
  }
  junctions_m_.reserve(links.junctions.size());
  for (const std::uint32_t point : links.junctions) {
    junctions_m_.push_back(distances_m[point]);
  }
  std::ranges::sort(junctions_m_);
  find_towns();
}

void RouteContext::find_towns() {
  const auto run = static_cast<std::size_t>(score().town_junctions);
  std::vector<Span> dense;
  for (std::size_t i = 0; i + run <= junctions_m_.size(); ++i) {
    const Span span{junctions_m_[i], junctions_m_[i + run - 1]};
    if (span.length() > score().town_reach_m) {
      continue;
    }
    if (!dense.empty() && span.start_m <= dense.back().end_m + score().town_reach_m) {
      dense.back().end_m = span.end_m;
    } else {
      dense.push_back(span);
    }
  }
  for (const Span town : dense) {
    for (std::size_t i = &reach_at(town.start_m) - links_.reaches.data();
         i < spans_.size() && spans_[i].start_m < town.end_m; ++i) {
      const RoadTraits& traits = traits_of(links_.reaches[i]);
      // Slip roads meet a motorway as closely as streets meet a high street.
      const bool motorway = traits.outside_model && traits.one_way;
      if (const Span part = part_within(town, spans_[i]);
          !traits.limit_kmh && !motorway && part.length() > 0) {
        towns_.push_back(part);
      }
    }
  }
}

const Reach& RouteContext::reach_at(double distance_m) const {
  const auto after =
      std::ranges::upper_bound(spans_.begin() + 1, spans_.end(), distance_m, {}, &Span::start_m);
  return links_.reaches[after - spans_.begin() - 1];
}

bool RouteContext::has_junction(Span span) const {
  const auto first = std::ranges::lower_bound(junctions_m_, span.start_m);
  return first != junctions_m_.end() && *first <= span.end_m;
}

std::optional<double> RouteContext::highest_kmh(const RoadTraits& traits) const {
  if (!traits.limit_kmh) {
    return traits.top_speed_kmh;
  }
  return std::min(*traits.limit_kmh + score().over_limit_kmh,
                  traits.top_speed_kmh.value_or(unhindered.kmh()));
}

SpeedProfile RouteContext::ceiling(const std::vector<double>& corners_m,
                                   double acceleration_ms2) const {
  std::array<std::vector<SpeedZone>, 3> kinds;
  auto& [posted, towns, stops] = kinds;
  for (const Reach& reach : links_.reaches) {
    const std::optional<double> kmh = highest_kmh(traits_of(reach));
    const Span span = span_of(reach);
    if (kmh && !posted.empty() && posted.back().speed.kmh() == *kmh &&
        posted.back().span.end_m == span.start_m) {
      posted.back().span.end_m = span.end_m;
    } else if (kmh) {
      posted.push_back({span, Speed::from_kmh(*kmh)});
    }
  }
  towns.reserve(towns_.size());
  for (const Span town : towns_) {
    towns.push_back({town, Speed::from_kmh(score().town_kmh)});
  }
  const Speed slow = Speed::from_kmh(score().stop_kmh);
  if (links_.start == Ending::stop) {
    stops.push_back({{0, 0}, slow});
  }
  for (const double corner_m : corners_m) {
    stops.push_back({{corner_m, corner_m}, slow});
  }
  if (links_.end == Ending::stop) {
    stops.push_back({{length_m_, length_m_}, slow});
  }
  SpeedProfile profile = SpeedProfile::envelope(length_m_, unhindered, posted, acceleration_ms2);
  for (const std::vector<SpeedZone>* zones : {&towns, &stops}) {
    if (!zones->empty()) {
      profile = SpeedProfile::lower(
          profile, SpeedProfile::envelope(length_m_, unhindered, *zones, acceleration_ms2));
    }
  }
  return profile;
}

SpeedBasis RouteContext::basis_at(double distance_m, Speed speed) const {
  const auto is = [&](std::optional<double> kmh) {
    return kmh && std::abs(*kmh - speed.kmh()) < 0.5;
  };
  const RoadTraits& traits = traits_of(reach_at(distance_m));
  if (is(highest_kmh(traits))) {
    return traits.limit_kmh && is(*traits.limit_kmh + score().over_limit_kmh)
               ? SpeedBasis::limit
               : SpeedBasis::road_kind;
  }
  const auto town = std::ranges::lower_bound(towns_, distance_m, {}, &Span::end_m);
  return town != towns_.end() && town->contains(distance_m) && is(score().town_kmh)
             ? SpeedBasis::town
             : SpeedBasis::model;
}

void hold_under(const SpeedProfile& ceiling, SpeedPrediction& speeds) {
  speeds.forward = SpeedProfile::lower(speeds.forward, ceiling);
  speeds.reverse =
      speeds.by_direction ? SpeedProfile::lower(speeds.reverse, ceiling) : speeds.forward;
}

Layout eased(Layout layout, double leeway_m) {
  const std::vector<Segment>& segments = layout.segments;
  for (Curve& curve : layout.curves) {
    const double radius_m = eased_radius(std::abs(curve.radius_m), curve.deflection, leeway_m);
    double mean_radius_m =
        eased_radius(curve.span.length() / std::abs(curve.deflection), curve.deflection, leeway_m);
    // A mean over a compound curve would hide a tight arc at the end of a long, gentle one.
    double tightest_m = curve.kind == CurveKind::compound ? mean_radius_m : radius_m;
    for (std::size_t i = curve.first; curve.kind == CurveKind::compound && i <= curve.last; ++i) {
      if (!segments[i].is_arc()) {
        continue;
      }
      double length_m = 0;
      double turn = 0;
      for (std::size_t j = std::max(i, curve.first + 1) - 1; j <= std::min(i + 1, curve.last);
           ++j) {
        if (j == i || is_spiral(segments[j].kind)) {
          length_m += segments[j].span.length();
          turn += segments[j].span.length() *
                  std::abs(segments[j].start_curvature + segments[j].end_curvature) / 2;
        }
      }
      if (turn > 0) {
        mean_radius_m = std::min(mean_radius_m, eased_radius(length_m / turn, turn, leeway_m));
        tightest_m = std::min(tightest_m, eased_radius(segments[i].radius(), turn, leeway_m));
      }
    }
    curve.radius_m = std::copysign(tightest_m, curve.radius_m);
    curve.deflection = std::copysign(curve.span.length() / mean_radius_m, curve.deflection);
  }
  return layout;
}

CurveApproach approach_to(std::size_t feature, Span arc, Direction direction,
                          const SpeedPrediction& speeds, const SpeedProfile& ceiling,
                          const RouteContext& route, const Pack& pack) {
  const bool forward = direction == Direction::forward;
  const Span span = speeds.features[feature].place.span;
  const double entry_m = forward ? span.start_m : span.end_m;
  const auto behind = [&](double reach_m) {
    return part_within(
        forward ? Span{entry_m - reach_m, entry_m} : Span{entry_m, entry_m + reach_m},
        {0, route.length_m()});
  };
  const SpeedProfile& profile = speeds.towards(direction);
  const SpeedProfile::Knot top = start_of_braking(profile, entry_m, direction);
  const Span braking = behind(std::abs(top.distance_m - entry_m));
  // Braking for a town or a junction ahead is no surprise, and is not laid to the curve.
  const Speed allowed = ceiling.highest(
      part_within(forward ? Span{arc.start_m - route.score().approach_m, arc.start_m}
                          : Span{arc.end_m, arc.end_m + route.score().approach_m},
                  {0, route.length_m()}));
  Speed from = std::min(top.speed, allowed);
  // Nor is the part of it that an earlier curve calls for.
  const std::size_t step = forward ? -1 : 1;
  for (std::size_t i = feature + step;
       i < speeds.features.size() &&
       part_within(speeds.features[i].place.span, braking).length() > 0;
       i += step) {
    from = std::min(from, speeds.features[i].towards(direction));
  }
  const Span memory = behind(pack.speed_choices->inertial_reach_m);
  const Speed used_to = std::min(memory.length() > 1e-3 ? profile.mean(memory) : from, allowed);
  const Speed own = speeds.features[feature].towards(direction);
  // A curve that calls for no braking is taken at the speed of the road.
  const Speed v85 = own < from ? own : std::min(own, profile.highest(span));
  const double drop_kmh = std::max(0.0, (from - own).kmh());
  const double inertial_kmh = std::max(0.0, (used_to - own).kmh());
  const bool at_end = forward ? top.distance_m < 1e-2 : top.distance_m > route.length_m() - 1e-2;
  return {static_cast<float>(v85.kmh() + drop_kmh),
          static_cast<float>(v85.kmh()),
          static_cast<float>(inertial_kmh),
          0,
          rating_of(drop_kmh, pack.speed.speed_change_kmh),
          rating_of(inertial_kmh, pack.speed_choices->inertial_kmh),
          route.basis_at(top.distance_m + (forward ? -0.5 : 0.5), from),
          at_end && from == top.speed && from < std::min(speeds.desired, allowed)};
}

}  // namespace roadlint::core
