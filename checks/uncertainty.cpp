#include "checks/uncertainty.h"

#include <algorithm>
#include <map>

#include "checks/pack.h"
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

/// The same share of the same element, on a plan that has as many.
double moved(double distance_m, const Alignment& from, const Alignment& to) {
  const std::size_t i = from.index_at(distance_m);
  const Span was = from.span_of(i);
  const Span is = to.span_of(i);
  return is.start_m +
         (was.length() > 0 ? (distance_m - was.start_m) / was.length() * is.length() : 0);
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
    distance_m = moved(distance_m, road.plan, variant.road.plan);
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
using Key = std::tuple<std::optional<std::size_t>, std::string_view, Direction, int>;

std::map<Key, const Finding*> index(const std::vector<Finding>& findings) {
  std::map<Key, const Finding*> by_key;
  for (const Finding& finding : findings) {
    // Of those on no element, only a model's index for the whole road is sure to have a twin.
    const bool whole_road = !finding.rule->of_standard && finding.span.start_m == 0;
    if ((finding.element || whole_road) && !finding.rule->of_geometry) {
      for (int place = 0;
           !by_key
                .emplace(Key{finding.element, finding.rule->id, finding.direction, place}, &finding)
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

/// The design speeds of a variant, at their places on the road's own plan.
SpeedProfile speeds_on(const Alignment& plan, const RoadAssessment& variant) {
  std::vector<SpeedProfile::Knot> knots = variant.design_speed.value().knots();
  for (SpeedProfile::Knot& knot : knots) {
    knot.distance_m = moved(knot.distance_m, variant.road->plan, plan);
  }
  return SpeedProfile::through(std::move(knots));
}

/// A profile that moved with the elements would change its shape. So it stays, and is judged at the
/// lowest and at the highest design speeds of any variant.
void doubt_profile(const Site& site, const std::vector<RoadAssessment>& variants,
                   RoadAssessment& road) {
  if (site.road.profiles.empty() || !road.design_speed) {
    return;
  }
  const auto key_of = [](const Finding& finding) {
    return std::tuple(finding.rule, finding.direction, finding.span.start_m, finding.span.end_m,
                      finding.value);
  };
  SpeedProfile lowest = *road.design_speed;
  SpeedProfile highest = lowest;
  for (const RoadAssessment& variant : variants) {
    const SpeedProfile speeds = speeds_on(site.road.plan, variant);
    lowest = SpeedProfile::lower(lowest, speeds);
    highest = SpeedProfile::higher(highest, speeds);
  }
  for (const SpeedProfile* speeds : {&lowest, &highest}) {
    std::map<std::invoke_result_t<decltype(key_of), Finding>, Finding> others;
    for (const Finding& other : road.pack->standard->profile_at(*speeds, site, *road.pack)) {
      others.emplace(key_of(other), other);
    }
    for (Finding& finding : road.findings) {
      const auto other = others.find(key_of(finding));
      if (other != others.end() && other->second.verdict != finding.verdict &&
          finding.verdict != Verdict::skipped) {
        doubt(finding, reason_for_doubt(&other->second, road.units));
      }
    }
  }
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

void mark_uncertain(const Site& site, const std::vector<RoadAssessment>& variants,
                    RoadAssessment& road) {
  doubt_profile(site, variants, road);
  const std::map<Key, const Finding*> own = index(road.findings);
  std::map<Key, Finding> possible;
  for (const RoadAssessment& variant : variants) {
    const std::map<Key, const Finding*> others = index(variant.findings);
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
      if (other->verdict == Verdict::fail && other->element && !own.contains(key)) {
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
