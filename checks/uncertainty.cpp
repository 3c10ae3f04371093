#include "checks/uncertainty.h"

#include <algorithm>
#include <map>

#include "checks/phrases.h"
#include "checks/rule.h"

namespace roadlint::core {
namespace {

// An interval may reach zero or infinity, but a variant must keep every element as one.
constexpr double shortest_m = 0.02;
constexpr double widest_radius_m = 2e5;
constexpr double tightest_radius_m = 0.5;

/// Which end of each kind of interval to take.
struct Corner {
  bool high_radius;
  bool high_parameter;
  bool high_length;
  bool alternate;
};

double end_of(const Interval& interval, bool high) {
  return high ? interval.high : interval.low;
}

Alignment plan_at(const Road& road, const Corner& corner) {
  const std::vector<Element>& elements = road.plan.elements();
  const std::vector<std::optional<ElementBounds>>& bounds = road.fit->bounds;
  std::vector<double> arc_curvatures(elements.size());
  bool high = corner.high_radius;
  for (std::size_t i = 0; i < elements.size(); ++i) {
    arc_curvatures[i] = elements[i].start_curvature();
    if (bounds[i] && bounds[i]->radius_m) {
      const double radius =
          std::clamp(end_of(*bounds[i]->radius_m, high), tightest_radius_m, widest_radius_m);
      arc_curvatures[i] = std::copysign(1 / radius, arc_curvatures[i]);
      high = high != corner.alternate;
    }
  }
  const auto following = [&](double own, std::size_t neighbour) {
    const bool touches_arc = neighbour < elements.size() &&
                             elements[neighbour].kind() == ElementKind::arc &&
                             same_curvature(own, elements[neighbour].start_curvature());
    return touches_arc ? arc_curvatures[neighbour] : own;
  };
  AlignmentBuilder plan;
  high = corner.high_parameter;
  for (std::size_t i = 0; i < elements.size(); ++i) {
    const Element& element = elements[i];
    if (!bounds[i]) {
      plan.add(element.kind(), element.length(), element.start_curvature(),
               element.end_curvature());
      continue;
    }
    const bool spiral = is_spiral(element.kind());
    const double from = spiral ? following(element.start_curvature(), i - 1) : arc_curvatures[i];
    const double to = spiral ? following(element.end_curvature(), i + 1) : from;
    double length = end_of(bounds[i]->length_m, corner.high_length);
    if (spiral && bounds[i]->a_m) {
      length = std::pow(end_of(*bounds[i]->a_m, high), 2) * std::abs(to - from);
      high = high != corner.alternate;
    }
    const double longest =
        std::min(4 * element.length() + 300, 20 / std::max(std::abs(from), std::abs(to)));
    plan.add(element.kind(), std::max(shortest_m, std::min(longest, length)), from, to);
  }
  return plan.build();
}

Variant variant_at(const Road& road, const Settings& settings, const Corner& corner) {
  Variant variant{{.name = road.name,
                   .plan = plan_at(road, corner),
                   .superelevation = road.superelevation,
                   .design_speeds = road.design_speeds,
                   .road_class = road.road_class,
                   .lane_width_m = road.lane_width_m,
                   .unit = road.unit},
                  settings};
  const auto move = [&](double& distance_m) {
    const std::size_t i = road.plan.index_at(distance_m);
    const Span was = road.plan.span_of(i);
    const Span is = variant.road.plan.span_of(i);
    distance_m = is.start_m +
                 (was.length() > 0 ? (distance_m - was.start_m) / was.length() * is.length() : 0);
  };
  for (SuperelevationZone& zone : variant.road.superelevation) {
    move(zone.span.start_m);
    move(zone.span.end_m);
    for (std::optional<double>* at :
         {&zone.runout_start_m, &zone.runoff_start_m, &zone.full_start_m, &zone.full_end_m,
          &zone.runoff_end_m, &zone.runout_end_m}) {
      if (*at) {
        move(**at);
      }
    }
  }
  for (LaneWidthZone zone : road.lane_widths) {
    move(zone.span.start_m);
    move(zone.span.end_m);
    variant.road.lane_widths.push_back(zone);
  }
  for (SpeedChange& change : variant.road.design_speeds) {
    move(change.distance_m);
  }
  for (Section& section : variant.settings.sections) {
    move(section.span.start_m);
    move(section.span.end_m);
  }
  // These speed models go by grades and K, which stay as they are while the vertices move.
  const std::string& model = settings.speed_model.value;
  if (!road.profiles.empty() && (model == "ihsdm" || model == "lamm")) {
    const Profile& profile = road.profiles[0];
    std::vector<ProfileVertex> vertices = profile.vertices();
    move(vertices[0].distance_m);
    for (std::size_t i = 1; i < vertices.size(); ++i) {
      move(vertices[i].distance_m);
      const double run = std::max(vertices[i].distance_m - vertices[i - 1].distance_m, 0.0);
      vertices[i].distance_m = vertices[i - 1].distance_m + run;
      vertices[i].height_m = vertices[i - 1].height_m + profile.grade_after(i - 1) * run;
    }
    variant.road.profiles.emplace_back(profile.name(), std::move(vertices));
  }
  return variant;
}

/// What makes two findings the same one: rule, element, direction, and the place among their like.
using Key = std::tuple<std::size_t, std::string_view, Direction, int>;

std::map<Key, const Finding*> index(const std::vector<Finding>& findings) {
  std::map<Key, const Finding*> by_key;
  for (const Finding& finding : findings) {
    if (finding.element && !finding.rule->of_geometry) {
      for (int place = 0;
           !by_key
                .emplace(Key{*finding.element, finding.rule->id, finding.direction, place},
                         &finding)
                .second;) {
        ++place;
      }
    }
  }
  return by_key;
}

Text reason_for_doubt(const Finding* other, UnitSystem units) {
  if (other == nullptr || !other->value || other->verdict == Verdict::skipped) {
    return "the points do not settle whether the rule applies";
  }
  return {"the points also allow {}", {reading_phrase(*other, units)}};
}

}  // namespace

std::vector<Variant> variants_of(const Road& road, const Settings& settings) {
  std::vector<Variant> variants;
  variants.reserve(16);
  for (unsigned bits = 0; bits < 16; ++bits) {
    variants.push_back(variant_at(
        road, settings, {(bits & 1U) != 0, (bits & 2U) != 0, (bits & 4U) != 0, (bits & 8U) != 0}));
  }
  return variants;
}

void mark_uncertain(RoadAssessment& road, const std::vector<std::vector<Finding>>& in_variants) {
  const std::map<Key, const Finding*> own = index(road.findings);
  std::map<Key, Finding> possible;
  for (const std::vector<Finding>& findings : in_variants) {
    const std::map<Key, const Finding*> others = index(findings);
    for (const auto& [key, found] : own) {
      const auto match = others.find(key);
      const Finding* other = match == others.end() ? nullptr : match->second;
      const bool differs =
          other != nullptr ? other->verdict != found->verdict : found->verdict == Verdict::fail;
      if (differs && !found->uncertain &&
          (found->verdict != Verdict::skipped ||
           (other != nullptr && other->verdict == Verdict::fail))) {
        doubt(road.findings[found - road.findings.data()], reason_for_doubt(other, road.units));
      }
    }
    for (const auto& [key, other] : others) {
      if (other->verdict == Verdict::fail && !own.contains(key)) {
        possible.try_emplace(
            key, Finding{.rule = other->rule,
                         .element = other->element,
                         .span = road.road->plan.span_of(*other->element),
                         .direction = other->direction,
                         .note = Text("uncertain: the points allow a geometry that fails, with {}",
                                      {message_phrase(*other, road.units)}),
                         .uncertain = true});
      }
    }
  }
  for (auto& [key, finding] : possible) {
    road.findings.push_back(std::move(finding));
  }
  for (Finding& finding : road.findings) {
    finding.verdict = finding.uncertain ? Verdict::advice : finding.verdict;
  }
}

}  // namespace roadlint::core
