#include "checks/repair/repair.h"

#include <algorithm>
#include <array>

#include "checks/assess.h"
#include "checks/diff/diff.h"
#include "checks/pack.h"
#include "checks/sections.h"
#include "checks/waivers.h"
#include "geometry/error.h"
#include "geometry/lateral_shift.h"

namespace roadlint::core {
namespace {

constexpr double unmoved_m = 0.005;
/// A finding that was this near a place is the same finding.
constexpr double nearby_m = 30;

/// Nothing can be called compliant while the standard lacks what its plan rules go by.
void require_plan_rules(const RoadAssessment& road) {
  if (!road.design_speed) {
    throw InputError("the standard needs a design speed to redesign for: give --design-speed");
  }
}

std::vector<std::size_t> curves_within(const Layout& layout, Span span) {
  std::vector<std::size_t> curves;
  for (std::size_t i = 0; i < layout.curves.size(); ++i) {
    if (span.contains(layout.curves[i].span.middle())) {
      curves.push_back(i);
    }
  }
  return curves;
}

bool is_same_curve(const RoadAssessment& old_road, const Curve& old_curve,
                   const RoadAssessment& road, const Curve& curve) {
  if (old_curve.last - old_curve.first != curve.last - curve.first) {
    return false;
  }
  for (std::size_t i = 0; i <= curve.last - curve.first; ++i) {
    const Segment& was = old_road.layout.segments[old_curve.first + i];
    const Segment& is = road.layout.segments[curve.first + i];
    if (std::abs(was.span.length() - is.span.length()) > unmoved_m ||
        std::abs(was.radius() - is.radius()) > unmoved_m ||
        distance(old_road.road->plan.point_at(was.span.middle()),
                 road.road->plan.point_at(is.span.middle())) > unmoved_m) {
      return false;
    }
  }
  return true;
}

double largest_within(const LateralShift& shift, Span span) {
  double largest_m = span.contains(shift.largest_at_m) ? shift.largest_m : 0;
  const auto first =
      std::ranges::lower_bound(shift.samples, span.start_m, {}, &ShiftSample::distance_m);
  for (auto sample = first; sample != shift.samples.end() && sample->distance_m <= span.end_m;
       ++sample) {
    largest_m = std::max(largest_m, std::abs(sample->offset_m));
  }
  return largest_m;
}

std::vector<BendChange> changes_of(const RoadRepair& repair, const LateralShift& shift) {
  const Layout& old_layout = repair.before.layout;
  const DistanceMap& map = repair.design.map;
  std::vector<BendChange> changes;
  std::vector<bool> kept(old_layout.curves.size());
  for (const BendPlace& place : repair.design.bends) {
    const Span old_span = place.before.value_or(Span{-1, -1});
    BendChange change{curves_within(old_layout, old_span),
                      curves_within(repair.after.layout, place.after),
                      old_span,
                      place.after,
                      largest_within(shift, place.after),
                      place.corner_moved_m};
    for (const std::size_t curve : change.before) {
      kept[curve] = true;
    }
    if (!std::ranges::equal(change.before, change.after, [&](std::size_t was, std::size_t is) {
          return is_same_curve(repair.before, old_layout.curves[was], repair.after,
                               repair.after.layout.curves[is]);
        })) {
      changes.push_back(std::move(change));
    }
  }
  for (std::size_t i = 0; i < kept.size(); ++i) {
    if (!kept[i]) {
      const Span was = old_layout.curves[i].span;
      const Span now{map(was.start_m), map(was.end_m)};
      changes.push_back({{i}, {}, was, now, largest_within(shift, now)});
    }
  }
  std::ranges::stable_sort(changes, {},
                           [](const BendChange& each) { return each.new_span.start_m; });
  return changes;
}

/// Whether the original had no such failure there.
bool is_new(const RoadRepair& repair, const Finding& finding) {
  return std::ranges::none_of(repair.before.findings, [&](const Finding& old) {
    const DistanceMap& map = repair.design.map;
    const Span now{map(old.span.start_m) - nearby_m, map(old.span.end_m) + nearby_m};
    return old.rule == finding.rule &&
           (is_failure(old) || (!old.rating.empty() && old.verdict != Verdict::pass)) &&
           old.direction == finding.direction && part_within(now, finding.span).length() >= 0;
  });
}

/// The checker gives advice on a short first or last element, and skips an approach from outside.
bool is_open_end(const RoadAssessment& road, const Finding& finding) {
  const bool at_end = finding.span.start_m == 0 || finding.span.end_m == road.road->plan.length();
  const std::string& id = finding.rule->id;
  if (finding.verdict == Verdict::skipped) {
    return finding.direction != Direction::both && is_plan_rule(*finding.rule, *road.pack);
  }
  return finding.verdict == Verdict::advice && at_end && !finding.deviation && !finding.uncertain &&
         (id.ends_with("/tangent-min-length") || id.ends_with("/arc-min-length"));
}

/// The curve that was asked for, before and after.
std::pair<Span, Span> places_of_bend(const RoadRepair& repair, std::size_t bend) {
  const Span was = repair.before.layout.curves[bend - 1].span;
  for (const BendPlace& place : repair.design.bends) {
    if (place.before && place.before->contains(was.middle())) {
      return {was, place.after};
    }
  }
  return {was, {repair.design.map(was.start_m), repair.design.map(was.end_m)}};
}

void list_faults(const RepairLimits& limits, RoadRepair& repair) {
  const auto [was, now] =
      limits.bend ? places_of_bend(repair, *limits.bend) : std::pair<Span, Span>{};
  for (const Finding* fault : faults_of(repair.before, limits.lamm)) {
    if (!limits.bend || is_of_curve(repair.before, *fault, was)) {
      repair.faults_before.push_back(*fault);
    }
  }
  for (const Finding* fault : faults_of(repair.after, limits.lamm)) {
    if (!limits.bend || is_of_curve(repair.after, *fault, now) || is_new(repair, *fault)) {
      repair.faults.push_back(*fault);
    } else {
      ++repair.faults_elsewhere;
    }
  }
}

/// A faster plan asks more of the profile, so its failures can grow while their count stays.
std::vector<Finding> worse_failures_of(const RoadRepair& repair) {
  const auto is_old_failure = [&](const Finding& finding) {
    return is_failure(finding) && !is_plan_rule(*finding.rule, *repair.after.pack) &&
           !is_new(repair, finding);
  };
  std::vector<Finding> worse;
  if (std::ranges::none_of(repair.after.findings, is_old_failure)) {
    return worse;
  }
  const Alignment& was = repair.before.road->plan;
  const Alignment& is = repair.after.road->plan;
  const diff::RoadDiff both{&repair.before, &repair.after, {was, is}, {is, was}};
  if (!both.a_on_b.any()) {
    return worse;
  }
  const std::vector<diff::FindingChange> changes = diff::finding_changes(both);
  for (const Finding& finding : repair.after.findings) {
    if (is_old_failure(finding) && std::ranges::any_of(changes, [&](const auto& change) {
          return change.b == &finding && change.outcome == diff::Outcome::worse;
        })) {
      worse.push_back(finding);
    }
  }
  return worse;
}

std::vector<MovedSection> moved_sections_of(const Road& road, const Settings& settings,
                                            const DistanceMap& map) {
  constexpr double worth_saying_m = 0.5;
  std::vector<MovedSection> moved;
  for (const Section& section : placed_on(road, settings).sections) {
    const Span was = part_within(section.span, {0, road.plan.length()});
    const Span now{map(was.start_m), map(was.end_m)};
    const bool still_to_end =
        was.end_m >= road.plan.length() - 0.01 && section.span.end_m >= now.end_m;
    if (std::abs(now.start_m - was.start_m) > worth_saying_m ||
        (!still_to_end && (std::abs(now.end_m - was.end_m) > worth_saying_m ||
                           was.end_m >= road.plan.length() - 0.01))) {
      moved.push_back({was, now});
    }
  }
  return moved;
}

}  // namespace

std::string_view name_of(RepairStatus status) {
  constexpr std::array<std::string_view, 5> names{"compliant", "fixed", "uncertain", "unresolved",
                                                  "left-out"};
  return names.at(static_cast<std::size_t>(status));
}

Settings settings_for_redesign(const Road& road, const Settings& settings) {
  constexpr double beyond_any_end_m = 1e8;
  Settings placed = placed_on(road, settings);
  for (Section& section : placed.sections) {
    if (section.span.end_m >= road.plan.length() - 0.01) {
      section.span.end_m = beyond_any_end_m;
    }
  }
  return placed;
}

Settings settings_for_check(const Road& road, const Road& redesigned, const Settings& settings) {
  try {
    return placed_on(redesigned, settings);
  } catch (const InputError&) {
    // An equation now skips or repeats the station of a section, so `check` will give no verdict.
    return settings_for_redesign(road, settings);
  }
}

Redesign redesign_for_check(const Road& road, const Settings& settings,
                            const RepairLimits& limits) {
  const auto faults_with = [&](const Redesign& design, const Settings& placed) {
    return faults_of(assess_without_sight(std::make_shared<Road>(design.road), placed), limits.lamm)
        .size();
  };
  Settings planned = settings_for_redesign(road, settings);
  Redesign last = redesign(road, planned, limits);
  if (!last.changed || planned.sections.empty()) {
    return last;
  }
  // A longer road outgrows a section, and a station beyond an equation moves with the equation.
  // Each new design may move them again.
  constexpr int most_searches = 4;
  Redesign best = last;
  std::size_t fewest = SIZE_MAX;
  for (int searches = 1;; ++searches) {
    const Settings found = settings_for_check(road, last.road, settings);
    const std::size_t faults = faults_with(last, found);
    if (faults < fewest) {
      fewest = faults;
      best = last;
    }
    if (searches == most_searches || faults <= faults_with(last, planned)) {
      best.effort = last.effort;
      return best;
    }
    planned = settings_for_redesign(last.road, found);
    const auto effort = last.effort;
    last = redesign(road, planned, limits);
    last.effort += effort;
  }
}

void judge_repair(const RepairLimits& limits, RoadRepair& repair) {
  list_faults(limits, repair);
  const Alignment& plan = repair.after.road->plan;
  repair.intrusions_before =
      repair::intrusions_of(repair.before.road->plan, limits.keep_out, limits.keep_out_margin_m)
          .size();
  repair.intrusions = repair::intrusions_of(plan, limits.keep_out, limits.keep_out_margin_m);
  if (repair.design.changed) {
    const LateralShift shift = lateral_shift(repair.before.road->plan, repair.design.road.plan);
    repair.largest_shift_m = shift.largest_m;
    repair.largest_shift_at_m = shift.largest_at_m;
    repair.mean_shift_m = shift.mean_m;
    repair.beyond_corridor = limits.corridor_m && shift.largest_m > *limits.corridor_m + unmoved_m;
    repair.changes = changes_of(repair, shift);
  }
  const bool uncertain = std::ranges::any_of(repair.after.findings, [&](const Finding& finding) {
    return finding.uncertain && is_plan_rule(*finding.rule, *repair.after.pack);
  });
  if (repair.unmet() > 0) {
    repair.status = RepairStatus::unresolved;
  } else if (uncertain) {
    repair.status = RepairStatus::uncertain;
  } else {
    repair.status = repair.design.changed ? RepairStatus::fixed : RepairStatus::compliant;
  }
}

RoadRepair repair_road(const std::shared_ptr<const Road>& road, const Settings& settings,
                       const RepairLimits& limits, const ReadBack& read_back) {
  RoadRepair repair{.before = assess_road(road, settings)};
  require_plan_rules(repair.before);
  repair.design = redesign_for_check(*road, settings, limits);
  const auto written = std::make_shared<const Road>(read_back(repair.design.road));
  repair.after = assess_road(written, settings_for_check(*road, *written, settings));
  judge_repair(limits, repair);
  for (const Finding& finding : repair.after.findings) {
    if (is_failure(finding) && !is_plan_rule(*finding.rule, *repair.after.pack) &&
        is_new(repair, finding)) {
      repair.new_failures.push_back(finding);
    }
    if (is_open_end(repair.after, finding)) {
      repair.open_ends.push_back(finding);
    }
  }
  if (repair.design.changed) {
    repair.worse_failures = worse_failures_of(repair);
    repair.moved_sections = moved_sections_of(*road, settings, repair.design.map);
  }
  return repair;
}

}  // namespace roadlint::core
