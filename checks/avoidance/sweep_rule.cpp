#include "checks/avoidance/sweep_rule.h"

#include <algorithm>
#include <array>
#include <span>

#include "checks/avoidance/coefficients.h"
#include "checks/avoidance/sweep.h"
#include "checks/pack.h"
#include "checks/vertical/shape.h"

namespace roadlint::core {
namespace avoidance {
namespace {

constexpr RuleWords obstacle_rule{
    "avoidance/obstacle", "Obstacle at the limit of sight",
    "Every 10 m, in each direction, an obstacle stands in the lane at the available stopping sight "
    "distance and the driver arrives at V85. The rule tells where braking suffices, where only a "
    "swerve into the opposing lane does and where neither does, and gives the highest speed from "
    "which the car stops. Curvature, grade and superelevation share the friction. It passes only "
    "where the view is known to be free, and it never fails."};

using Stations = std::span<const SweptStation>;

Text why_sight_is_unknown(SightLimit gap) {
  switch (gap) {
    case SightLimit::no_profile:
      return "the sight distance is not known, as no profile covers the view";
    case SightLimit::terrain_edge:
      return "the sight distance is not known, as the view leaves the terrain";
    case SightLimit::reach:
      return "the view was not followed as far as a stop from V85 takes";
    default:
      return "sight in plan is not known: give --clearance, --obstacles or --terrain";
  }
}

struct Judge {
  const Site& site;
  const AvoidanceSweep& sweep;
  Recorder& out;
  bool rough_heights;

  std::string station(std::size_t index) const {
    return format_station(site.road.stationing.station_at(sweep.stations_m[index]), site.road.unit,
                          0);
  }

  Text remedy(Stations run, std::size_t first) const {
    const auto hopeless = [](const SweptStation& each) { return each.escape == Escape::neither; };
    const auto from = std::ranges::find_if(run, hopeless);
    if (from != run.end()) {
      const auto to = std::find_if(run.rbegin(), run.rend(), hopeless);
      return {sweep.opposing_lane
                  ? "neither braking nor swerving suffices from {} to {}"
                  : "braking does not suffice from {} to {}, and no lane to swerve into is known",
              {station(first + (from - run.begin())), station(first + (run.rend() - to) - 1)}};
    }
    const bool proven = std::ranges::all_of(
        run, [](const SweptStation& each) { return each.escape == Escape::swerving; });
    return proven ? "only swerving suffices, and it uses the opposing lane"
                  : "braking does not suffice, and too little is known of the view to rely on a "
                    "swerve into the opposing lane";
  }

  void judge_run(Stations run, std::size_t first, Place place) const {
    // Of a pass, the least margin, but not from a view that the end of the road cuts short. Of
    // advice, the speed that would be safe all along.
    const SweptStation& worst = *std::ranges::min_element(run, {}, [](const SweptStation& each) {
      return std::pair(each.limit == SightLimit::road_end,
                       each.braking->kmh() / (each.escape == Escape::braking ? each.v85.kmh() : 1));
    });
    const std::size_t index = first + (&worst - run.data());
    const Reading reading{"V85", Measure::speed, worst.v85.kmh(), std::nullopt,
                          worst.braking->kmh()};
    constexpr std::array by_bound{"to stop within the sight of {} from {}",
                                  "to stop within the sight of at least {} from {}",
                                  "to stop within the sight of at most {} from {}"};
    const Text where(by_bound.at(static_cast<std::size_t>(worst.bound)),
                     {metres(worst.sight_m), station(index)});
    if (worst.escape == Escape::braking) {
      out.record(place, Verdict::pass, {"{}; braking suffices", {where}}, reading);
      return;
    }
    place.element = site.road.plan.index_at(sweep.stations_m[index]);
    Finding& finding = out.record(place, Verdict::advice, where, reading);
    append_note(finding, remedy(run, first));
    if (std::ranges::any_of(run, &SweptStation::slides)) {
      append_note(finding, "at V85 the bend alone takes all the friction");
    }
    if (site.road.profiles.empty()) {
      append_note(finding, "the road is taken as level");
    }
    if (rough_heights && worst.limit == SightLimit::profile) {
      doubt(finding, "the heights are those of points, not of a design");
    }
  }

  /// One finding for each run of stations that fare alike.
  void judge_pass(const SweepPass& pass, bool list_unknown) const {
    const auto alike = [](const SweptStation& a, const SweptStation& b) {
      return braking_falls_short(a.escape)
                 ? braking_falls_short(b.escape)
                 : a.escape == b.escape && (a.escape != Escape::unknown || a.limit == b.limit);
    };
    const Stations all = pass.stations;
    for (std::size_t first = 0, end = 0; first < all.size(); first = end) {
      while (end < all.size() && alike(all[first], all[end])) {
        ++end;
      }
      const Place place(std::nullopt, {sweep.stations_m[first], sweep.stations_m[end - 1]},
                        pass.direction);
      if (all[first].escape < Escape::unknown) {
        judge_run(all.subspan(first, end - first), first, place);
      } else if (all[first].escape == Escape::unknown && list_unknown) {
        out.skip(place, why_sight_is_unknown(all[first].limit));
      }
    }
  }
};

void state_sweep(const AvoidanceSetup& setup, RoadAssessment& result) {
  const Coefficients& car = defaults("vehicle");
  const Coefficients& swerve = defaults("swerve");
  result.assumptions.push_back(
      {"Obstacle avoidance",
       Text("friction {}, reaction time {} s, an obstacle {} wide",
            {ratio(setup.friction.value), ratio(setup.reaction_s.value),
             metres(setup.obstacle_width_m.value)}),
       std::min({setup.friction.origin, setup.reaction_s.origin, setup.obstacle_width_m.origin})});
  result.assumptions.push_back(
      {"Avoidance model",
       Text("not validated against crashes. The car of {} by {} is from the paper of Jurecki and "
            "Stańczyk (2023). The rest is roadlint's own: the defaults for friction, reaction time "
            "and obstacle, and a swerve that uses {} of the spare grip to pass {} clear",
            {metres(car["length_m"]), metres(car["width_m"]), percent(swerve["grip_share"]),
             metres(swerve["reserve_m"])})});
}

bool any_view_known(const SightTable& sight) {
  return (sight.has_profile && sight.has_roadside) ||
         std::ranges::any_of(sight.passes, [](const SightPass& pass) {
           return std::ranges::any_of(pass.stopping, &View::blocked);
         });
}

}  // namespace
}  // namespace avoidance

std::vector<RuleWords> avoidance_rules() {
  return {avoidance::obstacle_rule};
}

void check_avoidance(const Site& site, const DesignBasis& design, RoadAssessment& result) {
  Recorder out(result.pack->rule(avoidance::obstacle_rule.id), result.findings);
  const std::size_t before = result.findings.size();
  if (!result.sight) {
    out.skip(site.whole_road(), "no design speed: give --design-speed");
    return;
  }
  if (!design.two_lane_rural && !site.settings.v85_model.value) {
    out.skip(site.whole_road(),
             "the built-in V85 models are for two-lane rural roads: give a local --speed-model");
    return;
  }
  const SightTable& sight = *result.sight;
  const bool provable = sight.has_profile && sight.has_roadside;
  if (!provable) {
    out.skip(site.whole_road(),
             avoidance::why_sight_is_unknown(sight.has_roadside ? SightLimit::no_profile
                                                                : SightLimit::no_roadside));
  }
  if (!avoidance::any_view_known(sight)) {
    return;
  }
  result.avoidance = std::make_shared<const AvoidanceSweep>(
      sweep_road(site, result, design.two_lane_rural && !site.settings.one_way.value));
  avoidance::state_sweep(result.avoidance->setup, result);
  const avoidance::Judge judge{site, *result.avoidance, out, has_rough_heights(site.road)};
  for (const SweepPass& pass : result.avoidance->passes) {
    judge.judge_pass(pass, provable);
  }
  if (result.findings.size() == before) {
    out.skip(site.whole_road(), "the road is shorter than the distance to be seen");
  }
}

}  // namespace roadlint::core
