#include "checks/site.h"

#include <algorithm>

#include "checks/sections.h"

namespace roadlint::core {

const Segment* Site::neighbour(std::size_t index, int offset) const {
  const std::size_t other = index + offset;  // wraps to a huge value before the start
  return other < segments().size() ? &segments()[other] : nullptr;
}

std::optional<Chosen<double>> Site::provided_superelevation(const Segment& arc) const {
  // A section typed to the nearest metre may lap onto the next arc; that much is ignored.
  const double middle = arc.span.middle();
  const double reach = std::max(arc.span.length() / 2 - 1, 1e-3);
  std::optional<Chosen<double>> least;
  const auto consider = [&](double rate, Origin origin) {
    if (!least || rate < least->value) {
      least = {rate, origin};
    }
  };
  bool middle_given = false;
  for (const Stretch& stretch :
       section_values(*this, {}, &Section::superelevation, Span{middle - reach, middle + reach})) {
    consider(stretch.value, Origin::project);
    middle_given = middle_given || stretch.span.contains(middle);
  }
  if (const std::optional<double> bank = bank_at(road.superelevation, middle);
      bank && !middle_given) {
    consider(*bank * arc.hand(), Origin::road_file);
  }
  return least;
}

double Site::hidden_parameter(double distance_m) const {
  if (!road.fit) {
    return 0;
  }
  const std::optional<ElementBounds>& bounds = road.fit->bounds[road.plan.index_at(distance_m)];
  return bounds ? bounds->hidden_a_m : 0;
}

void Site::doubt_transitions(const Curve& curve, Finding& finding) const {
  bool unsure = false;
  bool surely_bare = false;
  for (std::size_t i = curve.first;
       road.fit && i <= std::min(curve.last + 1, segments().size() - 1); ++i) {
    const Segment& segment = segments()[i];
    const std::optional<ElementBounds>& bounds = road.fit->bounds[segment.element];
    // Points feel a clothoid through the fourth power of A, so one whose interval is this wide is
    // within about three and a half deviations of none at all.
    unsure = unsure || (i <= curve.last && bounds && bounds->a_m &&
                        bounds->a_m->low < 0.75 * bounds->a_m->high);
    if (i > 0 && !same_curvature(segments()[i - 1].end_curvature, segment.start_curvature)) {
      // A clothoid under a third of the radius is too short to serve as a transition.
      (hidden_parameter(segment.span.start_m) < std::abs(curve.radius_m) / 3 ? surely_bare
                                                                             : unsure) = true;
    }
  }
  if (unsure && !surely_bare) {
    doubt(finding, "the points cannot tell whether there is a transition");
  }
}

std::optional<Chosen<double>> Site::lane_width() const {
  if (settings.lane_width_m.given()) {
    return settings.lane_width_m;
  }
  if (road.lane_width_m) {
    return Chosen<double>{*road.lane_width_m, Origin::road_file};
  }
  return std::nullopt;
}

std::optional<Chosen<Speed>> Site::speed_limit() const {
  if (settings.speed_limit.given()) {
    return Chosen<Speed>{settings.speed_limit.value.in(units), settings.speed_limit.origin};
  }
  if (road.speed_limit) {
    return Chosen<Speed>{*road.speed_limit, Origin::road_file};
  }
  return std::nullopt;
}

std::vector<Stretch> Site::lane_widths() const {
  std::vector<Section> from_file;
  if (!settings.lane_width_m.given()) {
    for (const LaneWidthZone& zone : road.lane_widths) {
      from_file.push_back({.span = zone.span, .lane_width_m = zone.width_m});
    }
  }
  return section_values(*this, lane_width(), &Section::lane_width_m, std::nullopt, from_file);
}

std::vector<Stretch> Site::shoulder_widths() const {
  return along(settings.shoulder_width_m, &Section::shoulder_width_m);
}

std::vector<Stretch> Site::widenings() const {
  return along({}, &Section::widening_m);
}

std::vector<Stretch> Site::along(const Chosen<double>& whole,
                                 std::optional<double> Section::*member) const {
  return section_values(*this, whole.given() ? std::optional(whole) : std::nullopt, member);
}

std::vector<SpeedZone> Site::speed_limits() const {
  std::optional<Chosen<double>> whole;
  if (const auto limit = speed_limit()) {
    whole = {limit->value.kmh(), limit->origin};
  }
  const auto kmh_of = [](const Section& section) {
    return section.speed_limit ? std::optional(section.speed_limit->kmh()) : std::nullopt;
  };
  std::vector<SpeedZone> zones;
  for (const Stretch& stretch : section_values(*this, whole, kmh_of)) {
    zones.push_back({stretch.span, Speed::from_kmh(stretch.value)});
  }
  return zones;
}

}  // namespace roadlint::core
