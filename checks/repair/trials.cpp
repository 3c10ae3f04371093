#include <fmt/core.h>

#include <algorithm>

#include "checks/assess.h"
#include "checks/parallel.h"
#include "checks/repair/repair.h"
#include "checks/standards/plan_rules.h"

namespace roadlint::core {
namespace {

/// Of all trials together, as Gauge counts: some seconds.
constexpr std::size_t most_effort = 6'000'000;

struct Easing {
  std::string eased;
  std::string flags;
  Settings settings;
  RepairLimits limits;
};

std::string flags_for(const Settings& easier, const Settings& given) {
  std::string flags;
  if (easier.road_class.value != given.road_class.value) {
    flags = fmt::format("--class {}", easier.road_class.value);
  }
  const TypedSpeed speed = easier.design_speed.value;
  if (speed.number != given.design_speed.value.number) {
    flags += fmt::format("{}--design-speed {:g}{}", flags.empty() ? "" : " ", speed.number,
                         speed.units == UnitSystem::us ? "mph" : "km/h");
  }
  return flags;
}

std::vector<Easing> wider_limits(const Settings& settings, const RepairLimits& limits) {
  std::vector<Easing> all;
  const auto add = [&](std::string eased, std::string flags = {}) -> RepairLimits& {
    return all.emplace_back(Easing{std::move(eased), std::move(flags), settings, limits}).limits;
  };
  if (!limits.locks.empty()) {
    add("lock").locks.clear();
  }
  if (!limits.keep_out.empty()) {
    add("keep-out").keep_out.clear();
  }
  if (limits.corridor_m) {
    add("corridor").corridor_m.reset();
  }
  if (limits.keep_bends) {
    add("keep-bends").keep_bends = false;
  }
  if (limits.bend) {
    add("bend").bend.reset();
  }
  if (limits.lamm != LammTarget::none) {
    const bool good = limits.lamm == LammTarget::good;
    add("lamm", good ? "--lamm fair" : "").lamm = good ? LammTarget::fair : LammTarget::none;
  }
  const double usual_m = RepairLimits{}.max_shift_m;
  const double more_m = limits.max_shift_m < usual_m ? usual_m : std::round(4 * limits.max_shift_m);
  add("max-shift", fmt::format("--max-shift {:g}", more_m)).max_shift_m = more_m;
  return all;
}

Trial tried(const Easing& easing, const std::shared_ptr<const Road>& road) {
  const Settings& settings = easing.settings;
  RoadRepair repair{.before = assess_without_sight(road, settings_for_redesign(*road, settings)),
                    .design = redesign_for_check(*road, settings, easing.limits)};
  repair.after = assess_without_sight(std::make_shared<Road>(repair.design.road),
                                      settings_for_check(*road, repair.design.road, settings));
  judge_repair(easing.limits, repair);
  return {easing.eased, easing.flags, repair.unmet(), repair.largest_shift_m};
}

}  // namespace

void try_easing(const Settings& settings, const RepairLimits& limits, RoadRepair& repair) {
  const RoadAssessment& before = repair.before;
  const Settings placed = settings_for_redesign(*before.road, settings);
  std::vector<Easing> easings = wider_limits(settings, limits);
  for (const Settings& easier :
       plan_rules_of(*before.pack)
           .easier({*before.road, before.layout, placed, before.units}, *before.pack)) {
    easings.push_back({"standard", flags_for(easier, placed), easier, limits});
    easings.back().settings.sections = settings.sections;
  }
  if (limits.lamm != LammTarget::none) {
    // A lower design speed only widens its difference from V85.
    std::erase_if(easings, [](const Easing& each) {
      return each.flags.find("--design-speed") != std::string::npos;
    });
  }
  const std::size_t affordable = most_effort / (repair.design.effort + 1);
  // In pairs, whatever the number of cores, so that every machine stops at the same trial.
  for (std::size_t done = 0; done < easings.size(); done += 2) {
    if (done >= affordable) {
      repair.trials_cut_short = true;
      return;
    }
    for (Trial& trial :
         in_parallel(std::min<std::size_t>(2, easings.size() - done),
                     [&](std::size_t i) { return tried(easings[done + i], before.road); })) {
      const bool enough = trial.eased == "standard" && trial.faults == 0;
      repair.trials.push_back(std::move(trial));
      if (enough) {
        return;
      }
    }
  }
}

}  // namespace roadlint::core
