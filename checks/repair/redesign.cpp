#include "checks/repair/redesign.h"

#include <fmt/core.h>

#include <algorithm>

#include "checks/assess.h"
#include "checks/pack.h"
#include "checks/repair/search.h"
#include "geometry/error.h"

namespace roadlint::core {
namespace {

using namespace repair;

constexpr std::string_view gap_rule = "geometry/gap";
constexpr double touching_m = 0.02;

bool touch(Span a, Span b) {
  return part_within(a, b).length() >= -touching_m;
}

/// The search takes differences of positions, which map coordinates would drown.
Road near_origin(const Road& road, Point origin) {
  std::vector<Element> elements;
  elements.reserve(road.plan.elements().size());
  for (const Element& element : road.plan.elements()) {
    elements.push_back(
        element.placed_at({element.start().point - origin, element.start().heading}));
  }
  Road moved = road;
  moved.plan = Alignment(std::move(elements));
  return moved;
}

double distance_at(const Road& road, const Lock& lock, double station) {
  const double station_m = station * station_unit_m(road.unit);
  const double length = road.plan.length();
  const std::vector<double> places = road.stationing.distances_of(station_m, length);
  if (!places.empty() && places.back() - places.front() < 1e-3) {
    return places.front();
  }
  const double first = road.stationing.station_at(0);
  const double last = road.stationing.station_back_at(length);
  if (places.empty() && (station_m < std::min(first, last) || station_m > std::max(first, last))) {
    return std::abs(station_m - first) < std::abs(station_m - last) ? 0 : length;
  }
  throw InputError(fmt::format(
      "--lock {}: a station equation skips or repeats this station; lock by element or distance",
      lock.text));
}

Span span_of(const Road& road, const Lock& lock) {
  Span span{lock.from, lock.to};
  if (lock.by == Lock::By::element) {
    const std::size_t count = road.plan.elements().size();
    if (lock.to > static_cast<double>(count)) {
      throw InputError(fmt::format("--lock {}: the alignment has {} elements", lock.text, count));
    }
    return {road.plan.span_of(static_cast<std::size_t>(lock.from) - 1).start_m,
            road.plan.span_of(static_cast<std::size_t>(lock.to) - 1).end_m};
  }
  if (lock.by == Lock::By::station) {
    const auto [low, high] =
        std::minmax({distance_at(road, lock, lock.from), distance_at(road, lock, lock.to)});
    span = {low, high};
  }
  span = part_within(span, {0, road.plan.length()});
  if (span.length() <= touching_m) {
    throw InputError(fmt::format("--lock {}: lies off the alignment", lock.text));
  }
  return span;
}

std::vector<double> places_of(const RoadAssessment& road, std::string_view rule, bool waived_too) {
  std::vector<double> places;
  for (const Finding& finding : road.findings) {
    if (finding.rule->id == rule &&
        (finding.verdict == Verdict::fail || (waived_too && finding.deviation))) {
      places.push_back(finding.span.start_m);
    }
  }
  return places;
}

std::vector<Untouched> untouched_of(const RoadAssessment& road, const RepairLimits& limits) {
  std::vector<Untouched> all;
  all.reserve(limits.locks.size());
  for (const Lock& each : limits.locks) {
    all.push_back({Untouched::Why::lock, span_of(*road.road, each)});
  }
  for (const Segment& segment : road.layout.segments) {
    if (is_spiral(segment.kind) && segment.kind != ElementKind::clothoid) {
      all.push_back({Untouched::Why::spiral, segment.span});
    }
  }
  for (const double gap : places_of(road, gap_rule, true)) {
    all.push_back({Untouched::Why::gap, {gap, gap}});
  }
  std::ranges::stable_sort(all, {}, [](const Untouched& each) { return each.span.start_m; });
  return all;
}

Span origin_of(const Chain& chain, Range parts) {
  return {chain[parts.first].origin.value_or(Span{}).start_m,
          chain[parts.last].origin.value_or(Span{}).end_m};
}

/// Whether a margin rests on an arc of the bend, or on nothing but it and its tangents.
bool is_of_bend(const Chain& chain, const PartMargin& margin, Range bend) {
  for (std::size_t i = std::max(margin.parts.first, bend.first);
       i <= std::min(margin.parts.last, bend.last); ++i) {
    if (chain[i].is_arc()) {
      return true;
    }
  }
  return margin.parts.first + 1 >= bend.first && margin.parts.last <= bend.last + 1 &&
         margin.parts.last > bend.first && margin.parts.first < bend.last;
}

/// Waives the margins that the checker does not hold against the road, or that are not asked for.
void mark_faults(Chain& chain, Gauge& gauge, const RoadAssessment& road,
                 const std::vector<const Finding*>& faults, std::optional<Range> only) {
  constexpr double within_tolerance = -1e-4;
  for (const PartMargin& margin : gauge.margins(chain, 0)) {
    const bool skipped = margin.other_is_skipped && margin.other >= 0 && margin.value < 0;
    chain[margin.element].may_skip |= skipped;
    const double value = margin.fork != 0 ? std::max(margin.value, margin.other) : margin.value;
    if (value >= 0) {
      continue;
    }
    chain[margin.element].failed.push_back(margin.rule);
    const Span span = origin_of(chain, margin.parts);
    const auto alike = [&](const Finding& finding) {
      return finding.rule->id == margin.rule && touch(finding.span, span);
    };
    const bool found =
        std::ranges::any_of(faults, [&](const Finding* each) { return alike(*each); });
    const bool near =
        std::ranges::any_of(faults, [&](const Finding* each) { return touch(each->span, span); });
    const bool waived = std::ranges::any_of(
        road.findings, [&](const Finding& each) { return !each.waiver.empty() && alike(each); });
    if ((!found && (waived || !near || value > within_tolerance)) ||
        (only && !is_of_bend(chain, margin, *only))) {
      concede(chain, margin, value, true);
      continue;
    }
    for (std::size_t i = margin.parts.first; i <= margin.parts.last; ++i) {
      chain[i].faulty = true;
    }
  }
}

std::size_t bend_at(const Chain& chain, Span curve) {
  const std::vector<Range> bends = bends_of(chain);
  const auto found = std::ranges::find_if(
      bends, [&](Range bend) { return origin_of(chain, bend).end_m >= curve.middle(); });
  return std::min<std::size_t>(found - bends.begin(), bends.size() - 1);
}

std::vector<BendPlace> bend_places(const Chain& chain) {
  const std::vector<Span> spans = spans_of(chain);
  std::vector<BendPlace> places;
  for (const Range& bend : bends_of(chain)) {
    std::optional<BendPlace> place;
    for (std::size_t i = bend.first; i <= bend.last; ++i) {
      const Part& part = chain[i];
      if (part.is_tangent()) {
        continue;
      }
      BendPlace& here = place ? *place : place.emplace(BendPlace{.after = spans[i]});
      here.after.end_m = spans[i].end_m;
      if (part.origin) {
        here.before = {here.before.value_or(*part.origin).start_m, part.origin->end_m};
      }
      if (part.corner) {
        here.corner_moved_m =
            distance(meeting_of(chain[bend.first].start, chain[bend.last].end), *part.corner);
      }
    }
    if (place && place->after.length() > 0) {
      places.push_back(*place);
    }
  }
  return places;
}

std::size_t unmet_on(const RoadAssessment& road, const RepairLimits& limits) {
  return faults_of(road, limits.lamm).size() +
         intrusions_of(road.road->plan, limits.keep_out, limits.keep_out_margin_m).size();
}

Redesign searched(const RoadAssessment& found, const Settings& settings, const RepairLimits& limits,
                  std::optional<Span> curve, bool longer_way) {
  const Road& road = *found.road;
  const Point origin = road.plan.point_at(0);
  const Road local = near_origin(road, origin);
  Chain chain = chain_of(local, found.layout, places_of(found, kink_rule, false),
                         places_of(found, gap_rule, true));
  for (const Lock& each : limits.locks) {
    lock(chain, span_of(road, each));
  }
  Gauge gauge({local, found.layout, settings, found.units}, found.pack, limits.lamm);
  constexpr double beyond_limit_m = 150;
  Ground ground{
      local.plan, limits, gauge,
      posts_beside(road.plan, limits.keep_out,
                   limits.max_shift_m + limits.keep_out_margin_m + beyond_limit_m, longer_way)};
  for (Post& post : ground.posts) {
    post.point = post.point - origin;
  }
  const std::vector<const Finding*> faults = faults_of(found, limits.lamm);
  if (curve) {
    const std::size_t bend = bend_at(chain, *curve);
    mark_faults(chain, gauge, found, faults, bends_of(chain)[bend]);
    mend_one(chain, bend, ground);
  } else {
    mark_faults(chain, gauge, found, faults, std::nullopt);
    mend_all(chain, ground);
  }
  round_values(chain, ground, station_unit_m(road.unit));
  Redesign result{.road = road,
                  .changed = true,
                  .map = DistanceMap(chain),
                  .bends = bend_places(chain),
                  .effort = gauge.effort()};
  result.road.plan = plan_of(chain, road.plan, origin);
  result.road.contradictions.clear();
  result.carried = carry_over(chain, result.map, result.road);
  return result;
}

}  // namespace

bool is_plan_rule(const RuleInfo& rule, const Pack& pack) {
  if (!rule.of_standard) {
    return rule.id == kink_rule || rule.id == gap_rule;
  }
  return std::ranges::count(plan_rules_of(pack).plan_rules(), rule.id, &RuleWords::id) > 0;
}

std::vector<const Finding*> faults_of(const RoadAssessment& road, LammTarget lamm) {
  std::vector<const Finding*> faults;
  for (const Finding& finding : road.findings) {
    const bool graded_low = (lamm != LammTarget::none && finding.rating == "poor") ||
                            (lamm == LammTarget::good && finding.rating == "fair");
    if (is_failure(finding) ? is_plan_rule(*finding.rule, *road.pack)
                            : graded_low && finding.rule->id.starts_with("lamm/")) {
      faults.push_back(&finding);
    }
  }
  return faults;
}

bool is_of_curve(const RoadAssessment& road, const Finding& finding, Span curve) {
  const bool on_tangent = finding.element && road.road->plan.elements()[*finding.element].kind() ==
                                                 ElementKind::tangent;
  return on_tangent || finding.span.length() == 0
             ? touch(finding.span, curve)
             : part_within(finding.span, curve).length() > touching_m;
}

Redesign redesign(const Road& road, const Settings& settings, const RepairLimits& limits) {
  auto exact = std::make_shared<Road>(road);
  exact->fit.reset();
  const RoadAssessment found = assess_without_sight(exact, settings);
  Redesign best{.road = road, .untouched = untouched_of(found, limits)};
  std::optional<Span> curve;
  if (limits.bend) {
    if (*limits.bend > found.layout.curves.size()) {
      throw InputError(fmt::format("--bend {}: the alignment has {} curves", *limits.bend,
                                   found.layout.curves.size()));
    }
    curve = found.layout.curves[*limits.bend - 1].span;
  }
  const bool fails = std::ranges::any_of(faults_of(found, limits.lamm), [&](const Finding* each) {
    return !curve || is_of_curve(found, *each, *curve);
  });
  const bool intrudes =
      !intrusions_of(road.plan, limits.keep_out, limits.keep_out_margin_m).empty();
  std::size_t least_unmet = unmet_on(found, limits);
  std::size_t effort = 0;
  for (const bool longer_way : {false, true}) {
    if (longer_way ? !intrudes || least_unmet == 0 : !fails && !intrudes) {
      break;
    }
    Redesign candidate = searched(found, settings, limits, curve, longer_way);
    effort += candidate.effort;
    // The search counts margins, and the checker may see its compromise as no gain.
    const std::size_t unmet =
        unmet_on(assess_without_sight(std::make_shared<Road>(candidate.road), settings), limits);
    if (unmet < least_unmet) {
      least_unmet = unmet;
      candidate.untouched = std::move(best.untouched);
      best = std::move(candidate);
    }
  }
  best.effort = effort;
  return best;
}

}  // namespace roadlint::core
