#include "checks/assess.h"

#include <fmt/core.h>

#include <algorithm>

#include "checks/avoidance/sweep_rule.h"
#include "checks/crashes/prediction.h"
#include "checks/driving/ideal_setup.h"
#include "checks/pack.h"
#include "checks/sections.h"
#include "checks/sight/sight.h"
#include "checks/speed/consistency.h"
#include "checks/uncertainty.h"
#include "checks/waivers.h"

namespace roadlint::core {
namespace {

/// Unless chosen, a standard with US values shows them for a speed given in mph or a road in feet.
Chosen<UnitSystem> report_units(const Road& road, const Settings& settings, const Pack& pack) {
  if (settings.display_units.given()) {
    return settings.display_units;
  }
  if (!pack.standard->has_us_units()) {
    return {UnitSystem::metric, Origin::standard};
  }
  if (settings.design_speed.value.units) {
    return {*settings.design_speed.value.units, settings.design_speed.origin};
  }
  return {road.unit.imperial ? UnitSystem::us : UnitSystem::metric, Origin::road_file};
}

void state_conditions(const Site& site, Origin units_origin, RoadAssessment& result) {
  const Settings& settings = site.settings;
  std::vector<Assumption>& list = result.assumptions;
  list.push_back({"Road",
                  settings.existing.value ? "existing: failures are listed as deviations" : "new",
                  settings.existing.origin, settings.existing.value});
  list.push_back({"Travel", settings.one_way.value ? "one way, forward" : "both directions",
                  settings.one_way.origin, settings.one_way.value});
  list.push_back({"Units", site.units == UnitSystem::us ? "US customary" : "metric", units_origin});
  const auto limit = site.speed_limit();
  if (limit && result.speed_limits.size() == 1 && result.speed_limits[0].speed == limit->value) {
    list.push_back({"Speed limit", Text("{}", {speed(limit->value)}), limit->origin});
  } else if (!result.speed_limits.empty()) {
    list.push_back({"Speed limit", "by section", Origin::project});
  }
  if (const std::vector<Stretch> shoulders = site.shoulder_widths(); !shoulders.empty()) {
    const Chosen<double>& whole = settings.shoulder_width_m;
    const bool uniform =
        whole.given() && shoulders.size() == 1 && shoulders[0].value == whole.value;
    list.push_back({"Shoulder width",
                    uniform ? Text("{}", {metres(whole.value)}) : Text("by section"),
                    uniform ? whole.origin : Origin::project});
  }
  if (!site.road.profiles.empty()) {
    list.push_back({"Profile", Text("{}", {site.road.profiles[0].name()}), Origin::road_file});
  }
}

struct Ruled {
  RoadAssessment result;
  DesignBasis design;
};

/// The rules of integrity, of the standard but for sight, and of consistency.
Ruled run_rules(std::shared_ptr<const Road> road, const Settings& settings,
                const SpeedAdjustment& adjust) {
  RoadAssessment result{.road = std::move(road)};
  result.pack = settings.standard.value ? settings.standard.value : built_in_pack("dm2001");
  const Pack& pack = *result.pack;
  const Chosen<UnitSystem> units = report_units(*result.road, settings, pack);
  result.layout = lay_out(result.road->plan);
  result.standard_id = pack.id;
  result.standard_title = pack.title;
  result.not_covered = pack.not_covered;
  result.units = units.value;
  result.existing = settings.existing.value;
  result.one_way = settings.one_way.value;
  result.assumptions.push_back({"Standard", Text("{}", {pack.title}), settings.standard.origin});

  const Site site{*result.road, result.layout, settings, units.value};
  result.speed_limits = site.speed_limits();
  check_integrity(site, result);
  DesignBasis design = pack.standard->check(site, result);
  result.design_speed = design.speed;
  state_conditions(site, units.origin, result);
  SpeedPrediction speeds = predict_speeds(site, pack);
  if (adjust) {
    adjust(site, speeds);
  }
  check_consistency(site, design, speeds, result);
  return {std::move(result), std::move(design)};
}

Site site_of(const RoadAssessment& result, const Settings& settings) {
  return {*result.road, result.layout, settings, result.units};
}

/// run_rules(), with the crashes and the ideal driver.
Ruled run_rules_and_models(std::shared_ptr<const Road> road, const Settings& settings) {
  Ruled ruled = run_rules(std::move(road), settings, {});
  predict_crashes(site_of(ruled.result, settings), ruled.design, ruled.result);
  set_up_ideal_driver(site_of(ruled.result, settings), ruled.design, ruled.result);
  return ruled;
}

/// On a recovered plan, doubts each verdict that `run` does not give on every variant too.
template <class Run>
void allow_for_recovery(const Settings& settings, const Run& run, RoadAssessment& result) {
  if (!result.road->fit) {
    return;
  }
  const Fit& fit = *result.road->fit;
  result.assumptions.push_back(
      {"Geometry",
       Text("recovered from {} points, which lie {} (rms) from it; a verdict that its 95% "
            "intervals cannot settle is marked uncertain",
            {count(fit.residuals.size()), metres(fit.rms_m())}),
       Origin::road_file, true});
  std::vector<RoadAssessment> variants;
  for (Variant& variant : variants_of(*result.road, settings)) {
    variants.push_back(
        run(std::make_shared<Road>(std::move(variant.road)), variant.settings).result);
  }
  mark_uncertain(site_of(result, settings), variants, result);
}

void waive_and_order(const Settings& settings, RoadAssessment& result) {
  apply_waivers(settings.waivers, result);
  std::ranges::stable_sort(result.findings, {},
                           [](const Finding& finding) { return finding.span.start_m; });
}

/// After the waivers, which cover only failures.
void excuse_existing(RoadAssessment& result) {
  for (Finding& finding : result.findings) {
    if (result.existing && finding.verdict == Verdict::fail) {
      finding.verdict = Verdict::advice;
      finding.deviation = true;
    }
  }
}

}  // namespace

RoadAssessment assess_road(std::shared_ptr<const Road> road, const Settings& settings) {
  const Settings placed = placed_on(*road, settings);
  Ruled ruled = run_rules_and_models(std::move(road), placed);
  RoadAssessment& result = ruled.result;
  allow_for_recovery(placed, run_rules_and_models, result);
  // These are too costly to run on the variants.
  check_sight(site_of(result, placed), ruled.design, result);
  check_avoidance(site_of(result, placed), ruled.design, result);
  waive_and_order(placed, result);
  excuse_existing(result);
  return std::move(result);
}

RoadAssessment assess_plan(std::shared_ptr<const Road> road, const Settings& settings,
                           const SpeedAdjustment& adjust) {
  const auto run = [&](std::shared_ptr<const Road> each, const Settings& own) {
    return run_rules(std::move(each), own, adjust);
  };
  const Settings placed = placed_on(*road, settings);
  RoadAssessment result = run(std::move(road), placed).result;
  allow_for_recovery(placed, run, result);
  waive_and_order(placed, result);
  excuse_existing(result);
  return result;
}

RoadAssessment assess_without_sight(std::shared_ptr<const Road> road, const Settings& settings) {
  RoadAssessment result = run_rules_and_models(std::move(road), settings).result;
  waive_and_order(settings, result);
  return result;
}

std::vector<Finding> integrity_findings(const Road& road) {
  RoadAssessment result{.layout = lay_out(road.plan), .pack = built_in_pack("dm2001")};
  check_integrity({road, result.layout, Settings{}, UnitSystem::metric}, result);
  return std::move(result.findings);
}

Assessment assess(const std::shared_ptr<const RoadFile>& file, const Settings& settings) {
  Assessment assessment{ROADLINT_VERSION, file, {}, file->warnings};
  for (const Road& road : file->roads) {
    assessment.roads.push_back(assess_road(std::shared_ptr<const Road>(file, &road), settings));
    for (const std::string& warning : assessment.roads.back().warnings) {
      assessment.warnings.push_back(fmt::format("alignment '{}': {}", road.name, warning));
    }
  }
  weigh_crash_history(settings, assessment);
  for (const auto& unused :
       {unused_sections(file->roads, settings), unused_waivers(settings.waivers, assessment)}) {
    assessment.warnings.insert(assessment.warnings.end(), unused.begin(), unused.end());
  }
  return assessment;
}

}  // namespace roadlint::core
