#include <cmath>

#include "checks/speed/consistency.h"
#include "checks/tolerance.h"

namespace roadlint::core::bordin {
namespace {

void check_stability(const Operation& road, Recorder& out) {
  if (skipped_for_road_type(road, out)) {
    return;
  }
  for (std::size_t i = 0; i < road.curves.size(); ++i) {
    const CurveFigures& figures = road.curves[i];
    const bool slides =
        !Reading{"ssc", Measure::ratio, figures.ssc, road.model.ssc_fail_below}.within_limits();
    const double least = slides ? road.model.ssc_fail_below : road.model.ssc_advice_below;
    Finding& finding = out.judge(
        road.site.place_of(road.site.layout.curves[i]), {"ssc", Measure::ratio, figures.ssc, least},
        slides ? Verdict::fail : Verdict::advice,
        Text("(V85 {}, {})", {speed(figures.v85), superelevation_text(figures)}));
    finding.formula = stability_formula(road, i, finding);
    withhold_outside_model(figures, finding);
  }
}

void check_model_range(const Operation& road, Recorder& out) {
  for (const SpeedFeature& feature : road.speeds.features) {
    if (!feature.outside.empty()) {
      out.record(feature.place, Verdict::advice, feature.outside, feature.outside_reading);
    }
  }
}

void check_transition(const Operation& road, Recorder& out) {
  for (const Curve& curve : road.site.layout.curves) {
    const std::size_t jumps = curvature_jumps(road.site.layout, curve);
    road.site.doubt_transitions(
        curve, out.record(road.site.place_of(curve), jumps > 0 ? Verdict::advice : Verdict::pass,
                          jumps > 0 ? "curvature jumps at this curve: add transitions"
                                    : "curvature is continuous"));
  }
}

/// The curvature change rate of the road that a driver covers before reaching curve `index`.
double approach_ccr(const Operation& road, std::size_t index, Span approach, int step) {
  const std::vector<Curve>& curves = road.site.layout.curves;
  double turned = 0;
  for (std::size_t i = index + step; i < curves.size(); i += step) {
    const double shared = part_within(curves[i].span, approach).length();
    if (shared <= 0) {
      break;
    }
    turned += curves[i].ccr_gon_km() * shared;
  }
  return turned / approach.length();
}

void check_small_radius(const Operation& road, Recorder& out) {
  const double reach = road.model.easy_approach_m;
  const std::vector<Curve>& curves = road.site.layout.curves;
  for (std::size_t i = 0; i < curves.size(); ++i) {
    const Span span = curves[i].span;
    // Road beyond the ends of the file counts as straight, which errs towards giving the advice.
    const bool forward =
        approach_ccr(road, i, {span.start_m - reach, span.start_m}, -1) <= road.model.easy_ccr;
    const bool reverse =
        road.site.travelled(Direction::reverse) &&
        approach_ccr(road, i, {span.end_m, span.end_m + reach}, 1) <= road.model.easy_ccr;
    if (forward || reverse) {
      const Direction one = forward ? Direction::forward : Direction::reverse;
      out.judge(road.site.place_of(curves[i], forward && reverse ? Direction::both : one),
                {"R", Measure::length, std::abs(curves[i].radius_m), road.model.small_radius_m},
                Verdict::advice, "in an easy section");
    }
  }
}

void check_long_tangent(const Operation& road, Recorder& out) {
  for (const Segment& segment : road.site.segments()) {
    if (segment.is_tangent()) {
      out.judge(segment,
                {"L", Measure::length, segment.span.length(), {}, road.model.long_tangent_m},
                Verdict::advice);
    }
  }
}

void check_uniform_carriageway(const Operation& road, Recorder& out) {
  const std::vector<Stretch> widths = road.site.lane_widths();
  double covered = 0;
  bool uniform = true;
  for (std::size_t i = 0; i < widths.size(); ++i) {
    covered += widths[i].span.length();
    if (i > 0 && std::abs(widths[i].value - widths[i - 1].value) > length_tolerance_m) {
      uniform = false;
      const double at = widths[i].span.start_m;
      out.record({road.site.road.plan.index_at(at), {at, at}}, Verdict::advice,
                 Text(": it changes here from {}", {metres(widths[i - 1].value)}),
                 {"lane width", Measure::length, widths[i].value});
    }
  }
  if (widths.empty() || !at_least(covered, road.site.road.plan.length())) {
    out.skip(
        road.site.whole_road(),
        "lane widths are not known all along: give --lane-width, or sections in a project file");
  } else if (uniform) {
    out.record(road.site.whole_road(), Verdict::pass, "all along, as given",
               {"lane width", Measure::length, widths[0].value});
  }
}

}  // namespace

constinit const Rule<Operation> stability{
    {"bordin/stability", "Speed safety coefficient",
     "ssc is the speed at which a car slides on a dry curve, over the predicted V85: "
     "Vst = sqrt(127.138 R (f + e)/(1 + f e)), with f = 1.016 - 0.09995 ln V85. Below 1 fails. The "
     "advice threshold is roadlint's own: Bordin measured a 15th percentile of 1.37 and 1.39 at a "
     "curve with frequent crashes."},
    check_stability};

constinit const Rule<Operation> model_range{
    {"bordin/v85-range", "Curve outside the V85 model",
     "Each V85 model has a range: Bordin's polynomial, for one, turns upward for very sharp "
     "curves. Beyond the range of the model in use V85 is held, this advice is given, and no rule "
     "passes on that speed."},
    check_model_range};

constinit const Rule<Operation> transition{
    {"bordin/transition", "Transitions, for the path that drivers take",
     "Where curvature jumps, drivers steer a transition of their own and leave the axis of their "
     "lane. Advises a transition curve at every such place."},
    check_transition};

constinit const Rule<Operation> small_radius{
    {"bordin/small-radius", "Small radius in an easy section",
     "Drivers keep the speed of the road behind them. Advises against a small radius after an easy "
     "approach. Bordin does not define easy: roadlint takes a mean curvature change rate over the "
     "approach, with any road beyond the ends of the file counted as straight."},
    check_small_radius};

constinit const Rule<Operation> long_tangent{
    {"bordin/long-tangent", "Very long tangent",
     "Advises against tangents so long that drivers settle at a speed the next curve cannot take."},
    check_long_tangent};

constinit const Rule<Operation> uniform_carriageway{
    {"bordin/uniform-carriageway", "Uniformity of the carriageway",
     "Advises at each change of lane width. It is skipped unless widths are given for the whole "
     "road."},
    check_uniform_carriageway};

}  // namespace roadlint::core::bordin
