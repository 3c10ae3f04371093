#include <algorithm>
#include <cmath>

#include "checks/formula.h"
#include "checks/speed/consistency.h"
#include "checks/tolerance.h"

namespace roadlint::core {
namespace {

/// Whether a speed within the stretch comes from outside the model's range.
bool rests_outside(const Operation& road, Span span) {
  const std::vector<SpeedFeature>& features = road.speeds.features;
  span = {span.start_m + length_tolerance_m, span.end_m - length_tolerance_m};
  auto each = std::ranges::upper_bound(features, span.start_m, {}, [](const SpeedFeature& feature) {
    return feature.place.span.end_m;
  });
  for (; each != features.end() && each->place.span.start_m < span.end_m; ++each) {
    if (!each->outside.empty()) {
      return true;
    }
  }
  return false;
}

void check_inertia_at(const Operation& road, const Curve& curve, Direction direction,
                      Recorder& out) {
  const SpeedProfile& profile = road.speeds.towards(direction);
  const double reach = road.choices.inertial_reach_m;
  const bool forward = direction == Direction::forward;
  const double entry = forward ? curve.span.start_m : curve.span.end_m;
  const Span behind = forward ? Span{std::max(entry - reach, 0.0), entry}
                              : Span{entry, std::min(entry + reach, road.site.road.plan.length())};
  const Speed own = profile.at(entry);
  const Speed inertial = behind.length() > 1e-6 ? profile.mean(behind) : own;
  // Beyond the end of the alignment, drivers may have kept any speed up to that of a long tangent.
  const double known = behind.length() / reach;
  const double worst = std::lerp(road.speeds.desired.kmh(), inertial.kmh(), known) - own.kmh();
  const Grading& limits = road.choices.inertial_kmh;
  const Reading good{"ICI", Measure::speed, (inertial - own).kmh(), {}, limits.good};
  const Place place = road.site.place_of(curve, direction);
  const Text unseen("only {} of the approach is known, and the rest could raise ICI to {}",
                    {metres(behind.length()), speed(Speed::from_kmh(worst))});
  const bool partial = !at_least(behind.length(), reach);
  if (partial && good.within_limits() && worst > limits.good) {
    out.skip(place, unseen);
    return;
  }
  Reading fair = good;
  fair.max = limits.fair;
  Finding& finding = grade(out, place, good, fair,
                           Text("used to {}, entering at {}", {speed(inertial), speed(own)}));
  finding.formula = speed_difference("ICI = Vi - V85", inertial, own, finding);
  if (partial) {
    append_note(finding, unseen);
  }
  if (rests_outside(road, {std::min(behind.start_m, curve.span.start_m),
                           std::max(behind.end_m, curve.span.end_m)})) {
    withhold(finding, "it rests on a speed from outside the V85 model");
  }
}

void check_inertia(const Operation& road, Recorder& out) {
  if (skipped_for_road_type(road, out)) {
    return;
  }
  for (const Curve& curve : road.site.layout.curves) {
    for (const Direction direction : {Direction::forward, Direction::reverse}) {
      if (road.site.travelled(direction)) {
        check_inertia_at(road, curve, direction, out);
      }
    }
  }
}

/// The root mean square, about `mean`, of the speeds of the curves, crests and tangents.
double spread_kmh(const Operation& road, Direction direction, Speed mean) {
  double squares = 0;
  double elements = 0;
  const auto add = [&](Speed speed) {
    squares += std::pow((speed - mean).kmh(), 2);
    ++elements;
  };
  double reached = 0;
  const auto add_tangent = [&](double end_m) {
    if (!at_least(reached, end_m)) {
      add(road.speeds.towards(direction).highest({reached, end_m}));
    }
  };
  for (const SpeedFeature& feature : road.speeds.features) {
    add_tangent(feature.place.span.start_m);
    add(feature.towards(direction));
    reached = feature.place.span.end_m;
  }
  add_tangent(road.site.road.plan.length());
  return std::sqrt(squares / elements);
}

void check_polus(const Operation& road, Recorder& out) {
  if (skipped_for_road_type(road, out) || road.speeds.features.empty()) {
    return;
  }
  const Span whole = road.site.whole_road().span;
  for (const Direction direction : distinct_directions(road)) {
    const SpeedProfile& profile = road.speeds.towards(direction);
    const Speed mean = profile.mean(whole);
    // As much area lies under the mean as over it.
    const SpeedProfile above = SpeedProfile::higher(profile, SpeedProfile::steps({{whole, mean}}));
    const double area_ms = 2 * (above.mean(whole) - mean).ms();
    const Speed spread = Speed::from_kmh(spread_kmh(road, direction, mean));
    const SpeedChoices& model = road.choices;
    const double index = model.polus_scale * std::exp(-model.polus_decay * area_ms * spread.ms());
    const Reading good{"C", Measure::ratio, index, model.polus.good};
    Reading fair = good;
    fair.min = model.polus.fair;
    Finding& finding =
        grade(out, {std::nullopt, whole, direction}, good, fair,
              Text("Ra {} m/s, σ {}, mean V85 {}", {ratio(area_ms), speed(spread), speed(mean)}));
    finding.formula = worked(
        "C = {0} exp(-{1} Ra σ / 3.6) = {0} × exp(-{1} × {2} × {3} / 3.6)", value_of(finding),
        [](double scale, double decay, double ra, double sigma) {
          return scale * std::exp(-decay * ra * sigma / 3.6);
        },
        model.polus_scale, model.polus_decay, area_ms, spread.kmh());
    if (rests_outside(road, whole)) {
      withhold(finding, "it rests on a speed from outside the V85 model");
    }
  }
}

}  // namespace

constinit const Rule<Operation> garcia::inertial_consistency{
    {"garcia/inertial-consistency", "Inertial consistency index",
     "Drivers expect the speed of the road behind them. ICI is the mean V85 over the kilometre "
     "before a curve, less V85 at its start, in each direction of travel. Near an end of the "
     "alignment it passes only if it would pass after an approach at the highest speed. Fair and "
     "poor are advice."},
    check_inertia};

constinit const Rule<Operation> polus::consistency{
    {"polus/consistency", "Consistency of the whole alignment (Polus)",
     "C = 2.808 exp(-0.278 Ra σ/3.6). Ra is the mean distance of the V85 profile from its own "
     "mean, in m/s; σ is the spread of the speeds of the curves and tangents about that mean, in "
     "km/h. The alignment is one section, so C changes with where it is cut. Fair and poor are "
     "advice."},
    check_polus};

}  // namespace roadlint::core
