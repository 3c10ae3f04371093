#include "checks/standards/dm2001/categories.h"

#include <algorithm>
#include <set>

#include "checks/sections.h"

namespace roadlint::core::dm2001 {
namespace {

/// A class is held as its index among the pack's.
std::vector<Stretch> classes_along(const Design& whole) {
  const auto index_of = [&](const RoadClass& each) {
    return static_cast<double>(&each - whole.limits.classes.data());
  };
  return section_values(
      whole.site, Chosen<double>{index_of(whole.road_class), whole.site.settings.road_class.origin},
      [&](const Section& section) {
        return section.road_class
                   ? std::optional(index_of(whole.limits.road_class(*section.road_class)))
                   : std::nullopt;
      });
}

/// In km/h; 0 where nobody gave one.
std::vector<Stretch> top_speeds_along(const Site& site) {
  const Chosen<TypedSpeed>& typed = site.settings.design_speed;
  return section_values(site, Chosen<double>{typed.value.in(site.units).kmh(), typed.origin},
                        [](const Section& section) {
                          return section.design_speed ? std::optional(section.design_speed->kmh())
                                                      : std::nullopt;
                        });
}

}  // namespace

Categories::Categories(const Design& whole, RoadAssessment& result) {
  const Site& site = whole.site;
  const std::vector<Stretch> speeds = top_speeds_along(site);
  for (const Stretch& category : classes_along(whole)) {
    const RoadClass& road_class = whole.limits.classes[static_cast<std::size_t>(category.value)];
    for (const Stretch& given : speeds) {
      if (const Span span = part_within(category.span, given.span); span.length() > 0) {
        const Speed top = given.value > 0 ? Speed::from_kmh(given.value) : road_class.top_speed;
        require_in_range(road_class, top);
        designs_.emplace_back(site, whole.limits, road_class, top).stretch = span;
      }
    }
  }
  if (designs_.size() == 1 && &designs_[0].road_class == &whole.road_class &&
      designs_[0].top_speed == whole.top_speed) {
    return;
  }
  std::erase_if(result.assumptions, [](const Assumption& each) {
    return each.subject == "Design speeds" || each.subject == "Vp max";
  });
  std::vector<SpeedZone> zones;
  std::vector<std::string> names;
  for (const Design& design : designs_) {
    for (const Segment& segment : site.segments()) {
      const Span part = part_within(segment.span, design.stretch);
      if (part.length() > 0 || (segment.is_apex() && part.length() == 0)) {
        zones.push_back(
            {part, segment.is_arc() ? design.arc_speed(segment.radius()) : design.top_speed});
      }
    }
    const auto station = [&](double station_m) {
      return format_station(station_m, site.road.unit);
    };
    result.assumptions.push_back(
        {"Section",
         Text("{} to {}: class {}, Vp max {}",
              {station(site.road.stationing.station_at(design.stretch.start_m)),
               station(site.road.stationing.station_back_at(design.stretch.end_m)),
               design.road_class.name, speed(design.top_speed)}),
         Origin::project, true});
    if (std::ranges::find(names, design.road_class.name) == names.end()) {
      result.road_class = names.empty() ? design.road_class.name
                                        : *result.road_class + " / " + design.road_class.name;
      names.push_back(design.road_class.name);
    }
  }
  if (std::ranges::find(names, whole.road_class.name) == names.end()) {
    std::erase_if(result.assumptions,
                  [](const Assumption& each) { return each.subject == "Road class"; });
  }
  const SpeedProfile diagram = SpeedProfile::envelope(
      site.road.plan.length(), std::ranges::max(zones, {}, &SpeedZone::speed).speed, zones,
      whole.limits.acceleration_ms2);
  for (Design& design : designs_) {
    design.diagram = diagram;
    design.stretches = &designs_;
  }
}

const Design& Categories::at(double distance_m) const {
  const auto found = std::ranges::lower_bound(
      designs_, distance_m, {}, [](const Design& each) { return each.stretch.end_m; });
  return found == designs_.end() ? designs_.back() : *found;
}

void Categories::run(const std::function<void(const Design&, std::vector<Finding>&)>& rules,
                     std::vector<Finding>& findings) const {
  if (designs_.size() == 1) {
    rules(designs_[0], findings);
    return;
  }
  std::set<std::tuple<const RuleInfo*, double, double, Direction, std::string>> seen;
  for (const Design& design : designs_) {
    std::vector<Finding> found;
    rules(design, found);
    for (Finding& finding : found) {
      // A finding that only touches the stretch is not on it, unless it is a point.
      const double overlap = part_within(finding.span, design.stretch).length();
      const bool on_it =
          overlap >= (finding.span.length() > 4 * station_hair_m ? 2 : -1) * station_hair_m;
      if (on_it && seen.emplace(finding.rule, finding.span.start_m, finding.span.end_m,
                                finding.direction, message_of(finding, UnitSystem::metric))
                       .second) {
        findings.push_back(std::move(finding));
      }
    }
  }
}

}  // namespace roadlint::core::dm2001
