#include "checks/field/summary.h"

#include <algorithm>
#include <map>

#include "checks/field/trajectory.h"
#include "checks/pack.h"

namespace roadlint::core::field {
namespace {

using Passes = std::vector<const MeasuredPass*>;

std::vector<double> values_of(const Passes& passes, std::string_view key) {
  std::vector<double> values;
  for (const MeasuredPass* pass : passes) {
    if (const std::optional<double> value = pass->value(key); value && pass->counts()) {
      values.push_back(*value);
    }
  }
  return values;
}

void weigh_concerns(const Comparison& comparison, const Passes& passes, CurveSummary& summary) {
  const RoadAssessment& road = comparison.road_of(summary.key);
  const CurveFigures& predicted = road.curves[summary.key.curve];
  const ConcernLimits& limits = road.pack->field.concern;
  const auto weigh = [&](double share_of_limit, Text reason) {
    summary.severity = std::max(summary.severity, share_of_limit);
    if (share_of_limit > 1) {
      summary.concerns.push_back(std::move(reason));
    }
  };
  if (summary.ssc.count > 0) {
    const double ssc = std::max(summary.ssc.best(), 0.01);
    weigh(road.ssc_fail_below / ssc, "drivers exceed the speed at which a car slides");
    weigh(road.ssc_advice_below / ssc,
          {"ssc15 is {}, under {}",
           {Quantity{ssc, Measure::ratio, Rounding::down}, ratio(road.ssc_advice_below)}});
  }
  if (summary.speed_kmh.count > 0) {
    const Speed v85 = Speed::from_kmh(summary.speed_kmh.best());
    if (predicted.design_speed) {
      const Speed excess = v85 - *predicted.design_speed;
      weigh(excess.kmh() / road.pack->speed.design_speed_kmh.good,
            {"V85 is {} over the design speed", {speed(excess)}});
    }
    const Speed unforeseen = v85 - predicted.v85_towards(summary.key.direction);
    weigh(unforeseen.kmh() / limits.over_prediction_kmh,
          {"V85 is {} over the prediction", {speed(unforeseen)}});
  }
  if (const ClassCounts& paths = summary.trajectories; paths.total > 0) {
    const double share = static_cast<double>(paths.groups[2]) / static_cast<double>(paths.total);
    weigh(share / limits.g3_share,
          {"{} of {} trajectories are G3", {count(paths.groups[2]), count(paths.total)}});
  }
  const auto median = [&](std::string_view key) {
    return percentile_of(values_of(passes, key), 0.5, Law::normal).empirical;
  };
  const double accx = median("max_accx_ms2");
  weigh(accx / limits.accx_ms2, {"the median peak of AccX is {} m/s²", {ratio(accx)}});
  const Speed drop = Speed::from_kmh(median("sp_in_kmh"));
  weigh(drop.kmh() / limits.speed_drop_kmh,
        {"the median driver sheds {} on the entry clothoid", {speed(drop)}});
}

CurveSummary summary_of(const Comparison& comparison, const Passes& passes) {
  CurveSummary summary{passes.front()->key};
  for (const MeasuredPass* pass : passes) {
    ++(pass->counts() ? summary.passes : summary.left_out);
    if (pass->counts() && !pass->trajectory.name.empty()) {
      summary.trajectories.add(pass->trajectory.name);
    }
  }
  summary.speed_kmh = percentile_of(values_of(passes, "speed_kmh"), 0.85, Law::normal);
  summary.ssc = percentile_of(values_of(passes, "ssc"), 0.15, Law::gamma);
  summary.lambda_m = percentile_of(values_of(passes, "lambda_m"), 0.85, Law::normal);
  summary.psi_m = percentile_of(values_of(passes, "psi_m"), 0.85, Law::gamma);
  summary.delta_m = percentile_of(values_of(passes, "delta_m"), 0.85, Law::normal);
  if (summary.delta_m.moments.mean < 0) {
    summary.delta_m = percentile_of(values_of(passes, "delta_m"), 0.15, Law::normal);
  }
  weigh_concerns(comparison, passes, summary);
  return summary;
}

}  // namespace

std::optional<double> MeasuredPass::value(std::string_view name) const {
  for (const std::vector<Indicator>* list : {&figures, &indicators}) {
    if (const auto found = std::ranges::find(*list, name, &Indicator::key); found != list->end()) {
      return found->value;
    }
  }
  return std::nullopt;
}

void ClassCounts::add(std::string_view trajectory_class) {
  const std::string_view group = group_of(trajectory_class);
  ++classes[trajectory_class[0] - '1'];
  ++groups[group.empty() ? 3 : group[1] - '1'];
  ++total;
}

void summarise_curves(Comparison& comparison) {
  std::map<CurveKey, Passes> by_curve;
  std::map<std::pair<CurveKey, std::string>, Passes> by_condition;
  for (const MeasuredPass& pass : comparison.passes) {
    by_curve[pass.key].push_back(&pass);
    if (const std::string& condition = comparison.drives[pass.drive].label.condition;
        !condition.empty()) {
      by_condition[{pass.key, condition}].push_back(&pass);
    }
  }
  for (const auto& [key, passes] : by_curve) {
    comparison.curves.push_back(summary_of(comparison, passes));
  }
  std::ranges::stable_sort(comparison.curves, std::greater(), [](const CurveSummary& curve) {
    return std::pair(curve.concerns.size(), curve.severity);
  });
  for (const auto& [key, passes] : by_condition) {
    comparison.curves_by_condition.push_back(summary_of(comparison, passes));
    comparison.curves_by_condition.back().condition = key.second;
  }
}

}  // namespace roadlint::core::field
