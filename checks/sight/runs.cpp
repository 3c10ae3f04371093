#include "checks/sight/runs.h"

#include <algorithm>
#include <span>
#include <utility>

namespace roadlint::core::sight {
namespace {

constexpr const char* give_roadside = "give --clearance, --obstacles or --terrain";

Text why_unknown(SightLimit gap) {
  switch (gap) {
    case SightLimit::no_profile:
      return "the profile does not cover the view from here";
    case SightLimit::terrain_edge:
      return "the view from here leaves the terrain";
    case SightLimit::no_roadside:
      return {"the view from here leaves the roadway, and nothing tells what stands beside it: {}",
              {Text(give_roadside)}};
    default:
      return "the standard gives no distance for this speed and grade";
  }
}

Text blocker(const Subject& subject, const View& view) {
  const std::string station = subject.station(subject.table.stations_m[view.block_station]);
  if (view.limit == SightLimit::profile) {
    return {"the crest at {}", {station}};
  }
  const Text where("{} {} of the alignment at {}",
                   {metres(std::abs(view.block_offset_m)),
                    Text(view.block_offset_m > 0 ? "left" : "right"), station});
  if (view.limit == SightLimit::clearance) {
    return {"the side clearance, {}", {where}};
  }
  if (view.limit == SightLimit::obstacle) {
    return {"{}, {}", {subject.table.names[view.block_name], where}};
  }
  const double cut_m = subject.corridor.ground_above(view.block_station);
  return cut_m > 0.5 ? Text(
                           "the terrain, {}, where the road is {} below it and no cut slope is "
                           "known",
                           {where, metres(cut_m)})
                     : Text("the terrain, {}", {where});
}

/// The widest that the stopping sight lines reach over the places that block a run.
Text clearance_needed(const Subject& subject, std::span<const View> run, const View& worst) {
  const std::size_t side = worst.block_offset_m > 0 ? 0 : 1;
  double needed = 0;
  for (const View& view : run) {
    if (view.limit > SightLimit::profile && (view.block_offset_m > 0) == (side == 0)) {
      needed = std::max(needed, subject.table.envelope_m[side][view.block_station]);
    }
  }
  if (worst.limit == SightLimit::profile) {
    return "";
  }
  return {"; the sight lines need {} clear on that side", {metres(needed, Rounding::up)}};
}

/// One finding for each run of stations that fare alike. Those whose view would have to pass the
/// end of the road get none. `describe` words a run that is too short.
template <class Describe>
void judge_runs(const Subject& subject, std::vector<View> SightPass::*kind, Verdict otherwise,
                Recorder& out, const Describe& describe) {
  const Text missing = what_is_missing(subject.table);
  bool said = !missing.empty();
  if (said) {
    out.skip(subject.site.whole_road(), missing);
  }
  for (const SightPass& pass : subject.table.passes) {
    const std::vector<View>& views = pass.*kind;
    for (std::size_t first = 0, end = 0; first < views.size(); first = end) {
      const Sufficiency state = views[first].sufficiency();
      while (end < views.size() && views[end].sufficiency() == state &&
             (state != Sufficiency::unknown || views[end].gap == views[first].gap)) {
        ++end;
      }
      if (state == Sufficiency::past_road_end ||
          (state == Sufficiency::unknown && !missing.empty())) {
        continue;
      }
      said = true;
      const std::span run = std::span(views).subspan(first, end - first);
      const View& worst = *std::ranges::min_element(run, {}, [](const View& view) {
        return std::pair(!view.blocked(), view.available_m / view.required_m);
      });
      const std::size_t index = &worst - views.data();
      const Place place = subject.place(first, end - 1, pass.direction);
      if (state == Sufficiency::unknown) {
        out.skip(place, why_unknown(worst.gap));
        continue;
      }
      const double at_m = subject.table.stations_m[index];
      const Text where("at {} from {}", {speed(subject.speed_at(at_m)), subject.station(at_m)});
      const bool enough = state == Sufficiency::enough;
      Finding& finding = out.record(
          place, enough ? Verdict::pass : otherwise,
          enough
              ? where
              : Text("{}; blocked by {}{}", {where, blocker(subject, worst), describe(run, worst)}),
          {"sight", Measure::length, enough ? worst.proven_m : worst.available_m,
           worst.required_m});
      finding.unverified = kind == &SightPass::stopping && !subject.stopping_verified(place.span);
      const SightRequirements& wanted = *subject.design.sight;
      finding.formula = kind == &SightPass::stopping
                            ? wanted.stopping_formula(subject.speed_at(at_m), worst.grade)
                            : wanted.lane_change_formula(subject.speed_at(at_m));
      allow_for_recovery(subject, worst, finding);
    }
  }
  if (!said) {
    out.skip(subject.site.whole_road(), "the road is shorter than the distance to be seen");
  }
}

}  // namespace

Text what_is_missing(const SightTable& table) {
  if (!table.has_roadside) {
    return {table.has_profile ? "checked over the profile only, as there is no roadside data: {}"
                              : "there is no profile and no roadside data: {}",
            {Text(give_roadside)}};
  }
  return table.has_profile ? Text() : "checked in plan only, as there is no profile";
}

// Sight in plan goes with the square root of the radius, which points give only roughly.
void allow_for_recovery(const Subject& subject, const View& view, Finding& finding) {
  if (view.limit == SightLimit::profile && finding.verdict != Verdict::pass &&
      subject.rough_heights) {
    doubt(finding, "the heights are those of points, not of a design");
  } else if (view.limit > SightLimit::profile && subject.site.road.fit) {
    const Road& road = subject.site.road;
    const double at_m = subject.table.stations_m[view.block_station];
    for (const Curve& curve : subject.site.layout.curves) {
      const auto& bounds = road.fit->bounds[subject.site.segments()[curve.tightest].element];
      const double enough =
          std::abs(curve.radius_m) * std::pow(view.required_m / view.available_m, 2);
      if (curve.span.contains(at_m) && bounds && bounds->radius_m &&
          bounds->radius_m->low < enough && enough < bounds->radius_m->high) {
        doubt(finding, "the points allow radii on both sides of the limit");
      }
    }
  }
  finding.verdict = finding.uncertain ? Verdict::advice : finding.verdict;
}

void check_stopping(const Subject& subject, Recorder& out) {
  judge_runs(subject, &SightPass::stopping, Verdict::fail, out,
             [&](std::span<const View> run, const View& worst) {
               return clearance_needed(subject, run, worst);
             });
}

void check_lane_change(const Subject& subject, Recorder& out) {
  if (!subject.table.passes[0].lane_change.empty()) {
    judge_runs(subject, &SightPass::lane_change, Verdict::advice, out,
               [](std::span<const View> /*run*/, const View& /*worst*/) {
                 return Text("; an exit or a junction should not follow");
               });
  }
}

}  // namespace roadlint::core::sight
