#include <algorithm>

#include "checks/formula.h"
#include "checks/standards/dm2001/approach.h"
#include "checks/standards/dm2001/margins.h"

namespace roadlint::core::dm2001 {
namespace {

Reading drop(Speed from, Speed to, double limit_kmh) {
  return {"ΔV", Measure::speed, (from - to).kmh(), {}, limit_kmh};
}

void show_drop(Speed from, Speed to, Finding& finding) {
  finding.formula = speed_difference("ΔV = V1 - V2", from, to, finding);
}

const SpeedStepLimits& step_limits(const Design& design) {
  return design.top_speed.kmh() >= design.limits.fast_road_from_kmh ? design.limits.fast_road
                                                                    : design.limits.slow_road;
}

/// The lowest speed of an arc that may follow a stretch at Vp max.
Speed least_after_top(const Design& design) {
  return design.top_speed - Speed::from_kmh(step_limits(design).from_top_speed_kmh);
}

/// `wanted`, unless the diagram would then reach Vp max on the approach: the stricter step from
/// Vp max decides in that case.
Speed speed_to_pass(const Approach& approach, Speed wanted) {
  const Design& origin = *approach.origin;
  const double top = std::pow(origin.top_speed.ms(), 2);
  const double margin = 1;  // m²/s², for rounding the radius up
  const double peak = (std::pow(approach.previous_speed.value_or(origin.top_speed).ms(), 2) +
                       std::pow(wanted.ms(), 2)) /
                          2 +
                      origin.limits.acceleration_ms2 * approach.between.length();
  return peak + margin >= top ? std::max(wanted, least_after_top(origin)) : wanted;
}

void judge_step(const Design& design, const Approach& approach, Speed from, double limit_kmh,
                Verdict otherwise, const char* pattern, Recorder& out) {
  Finding& finding = out.judge(approach.place(), drop(from, approach.arc_speed, limit_kmh),
                               otherwise, Text(pattern, {speed(from), speed(approach.arc_speed)}));
  show_drop(from, approach.arc_speed, finding);
  if (finding.verdict == Verdict::pass) {
    return;
  }
  const Speed wanted = speed_to_pass(approach, from - Speed::from_kmh(limit_kmh));
  append_note(finding, wanted <= design.top_speed
                           ? Text("R of at least {} would do",
                                  {metres(design.road_class.radius_for(wanted), Rounding::up)})
                           : Text("Vp max falls too near the arc for the diagram to level off"));
}

void check_between_curves(const Design& design, const Approach& approach,
                          const SpeedStepLimits& limits, Recorder& out) {
  const Speed previous = *approach.previous_speed;
  const auto within = [&](Speed from, double limit) {
    return drop(from, approach.arc_speed, limit).within_limits();
  };
  if (!within(previous, limits.between_curves_kmh)) {
    judge_step(design, approach, previous, limits.between_curves_kmh, Verdict::fail,
               "from curve to curve ({} to {})", out);
  } else if (within(previous, limits.between_curves_advised_kmh) &&
             !within(approach.peak, limits.between_curves_kmh)) {
    // The letter of the decree is met, but only because the diagram stops short of Vp max.
    Finding& finding = out.record(
        approach.place(), Verdict::advice,
        Text("from the peak between the curves ({} to {}); the decree limits only the step "
             "from curve to curve, which passes",
             {speed(approach.peak), speed(approach.arc_speed)}),
        drop(approach.peak, approach.arc_speed, limits.between_curves_kmh));
    show_drop(approach.peak, approach.arc_speed, finding);
  } else if ((approach.arc_speed - previous).kmh() < speed_tolerance_kmh) {
    judge_step(design, approach, previous, limits.between_curves_advised_kmh, Verdict::advice,
               "from curve to curve ({} to {})", out);
  }
}

void check_speed_step(const Design& design, Recorder& out) {
  for (const Approach& approach : approaches(design)) {
    if (!design.site.travelled(approach.direction)) {
      continue;
    }
    const auto safe_from = [&](const Design& stretch) {
      return drop(stretch.top_speed, approach.arc_speed, step_limits(stretch).from_top_speed_kmh)
          .within_limits();
    };
    const auto reaches_top_of = [&](const Design& stretch) {
      return (stretch.top_speed - approach.peak).kmh() < speed_tolerance_kmh;
    };
    // A faster section before the arc never excuses a drop from the arc's own Vp max.
    const Design& origin =
        reaches_top_of(*approach.origin) || !reaches_top_of(design) || safe_from(design)
            ? *approach.origin
            : design;
    const Speed top = origin.top_speed;
    const double limit_kmh = step_limits(origin).from_top_speed_kmh;
    if (reaches_top_of(origin) || (!approach.previous_speed && safe_from(origin))) {
      // The decree sets no limit on the step from one Vp max to another.
      judge_step(design, approach, top, limit_kmh,
                 safe_from(design) ? Verdict::advice : Verdict::fail, "from Vp max ({} to {})",
                 out);
    } else if (approach.previous_speed) {
      check_between_curves(design, approach, step_limits(design), out);
    } else {
      out.skip(approach.place(),
               Text("the approach lies beyond the end of the alignment; from Vp max the drop to {} "
                    "would be {}, and at most {} is allowed",
                    {speed(approach.arc_speed), speed(top - approach.arc_speed),
                     speed(Speed::from_kmh(limit_kmh))}));
    }
  }
}

Text slowing_formula(const Design& design, Speed from, Speed to, const Finding& finding) {
  return worked(
      "DT = (V1² - V2²) / (25.92 a) = ({}² - {}²) / (25.92 × {})", value_of(finding),
      [](double v1, double v2, double a) { return (v1 * v1 - v2 * v2) / (25.92 * a); }, from.kmh(),
      to.kmh(), design.limits.acceleration_ms2);
}

Text recognition_formula(const Design& design, Speed from, const Finding& finding) {
  return worked(
      "DT ≤ Dr = {0} V1 / 3.6 = {0} × {1} / 3.6", most_of(finding),
      [](double t, double v) { return t * v / 3.6; }, design.limits.recognition_time_s, from.kmh());
}

void check_transition_distance(const Design& design, Recorder& out) {
  for (const Approach& approach : approaches(design)) {
    // From an end of the road, the worst that can come is Vp max.
    const Speed from = approach.previous_speed ? approach.peak : approach.origin->top_speed;
    if ((from - approach.arc_speed).kmh() < speed_tolerance_kmh) {
      continue;
    }
    const double needed =
        (from.ms() * from.ms() - approach.arc_speed.ms() * approach.arc_speed.ms()) /
        (2 * design.limits.acceleration_ms2);
    const double recognition = design.limits.recognition_time_s * from.ms();
    const bool room_decides = approach.previous_speed && approach.between.length() < recognition;
    const Reading reading{
        "DT", Measure::length, needed, {}, room_decides ? approach.between.length() : recognition};

    if (!design.site.travelled(approach.direction)) {
      // Driven the other way, this is where the speed must rise before the next arc begins.
      const Reading room{"DT", Measure::length, needed, {}, approach.between.length()};
      if (approach.previous_speed && !room.within_limits()) {
        Finding& finding = out.judge({approach.arc, Direction::forward}, room, Verdict::fail,
                                     Text("(the room between the arcs) to speed up from {} to {}",
                                          {speed(approach.arc_speed), speed(from)}));
        finding.formula = slowing_formula(design, from, approach.arc_speed, finding);
      }
      continue;
    }
    const bool approach_unknown = !approach.previous_speed && approach.peak < from;
    if (approach_unknown && !reading.within_limits()) {
      out.skip(approach.place(),
               Text("the approach lies beyond the end of the alignment; from Vp max, slowing would "
                    "take {}, and at most {} is allowed",
                    {metres(needed), metres(recognition, Rounding::down)}));
      continue;
    }
    Finding& finding =
        out.judge(approach.place(), reading, Verdict::fail,
                  Text(room_decides ? "(the room between the arcs) to slow from {} to {}"
                                    : "(the recognition distance) to slow from {} to {}",
                       {speed(from), speed(approach.arc_speed)}));
    finding.formula = in_turn(slowing_formula(design, from, approach.arc_speed, finding),
                              room_decides ? Text() : recognition_formula(design, from, finding));
  }
}

}  // namespace

void add_speed_margins(const Design& design, std::vector<Margin>& margins) {
  const SpeedStepLimits& limits = step_limits(design);
  const double gain = 2 * design.limits.acceleration_ms2;
  const auto square = [](Speed v) { return v.ms() * v.ms(); };
  for (const Approach& approach : approaches(design)) {
    const Segment& arc = approach.arc;
    const Design& origin = *approach.origin;
    const int way = approach.direction == Direction::forward ? 0 : 1;
    const Span span = approach.previous_speed
                          ? Span{std::min(arc.span.start_m, approach.between.start_m - 0.01),
                                 std::max(arc.span.end_m, approach.between.end_m + 0.01)}
                          : arc.span;
    const auto add = [&](const Rule<Design>& rule, int aspect, double value) -> Margin& {
      return margins.emplace_back(
          Margin{rule.words.id, arc.element, span, 2 * aspect + way, value});
    };
    const double own = square(approach.arc_speed);
    const double room = gain * approach.between.length();
    const double previous = square(approach.previous_speed.value_or(origin.top_speed));
    const double recognition = design.limits.recognition_time_s * approach.peak.ms();
    if (approach.previous_speed) {
      add(transition_distance, 0, (own + room - previous) / own);
    }
    if (!design.site.travelled(approach.direction)) {
      continue;
    }
    const Speed enough = std::min(least_after_top(design), least_after_top(origin));
    Margin& from_top =
        add(speed_step, 0, margin_over(arc.radius(), design.road_class.radius_for(enough)));
    // The peak as if there were no Vp max, which shows how far it is from staying below it.
    const double peak = approach.previous_speed ? (previous + own + room) / 2 : own + room;
    from_top.fork = 1 + way;
    from_top.other = 1 - 1e-4 -
                     std::max(peak, approach.previous_speed ? previous : 0) /
                         square(std::min(origin.top_speed, design.top_speed));
    from_top.other_is_skipped = !approach.previous_speed;
    if (approach.previous_speed) {
      const double step_kmh = (*approach.previous_speed - approach.arc_speed).kmh();
      add(speed_step, 1, 2 * (limits.between_curves_kmh - step_kmh) / approach.arc_speed.kmh());
    }
    if (approach.previous_speed || approach.peak >= origin.top_speed) {
      add(transition_distance, 1, 1 - (square(approach.peak) - own) / gain / recognition);
    }
  }
}

constinit const Rule<Design> speed_step{
    {"dm2001/speed-step", "Drop of design speed into a curve",
     "In each direction, limits the drop from a stretch at Vp max into an arc, or from one arc to "
     "the next where the diagram does not reach Vp max between them. Where the diagram peaks just "
     "short of Vp max and then drops by more than the curve-to-curve limit, roadlint adds advice. "
     "An approach from beyond an end of the alignment is skipped unless it would pass from Vp "
     "max."},
    check_speed_step};

constinit const Rule<Design> transition_distance{
    {"dm2001/transition-distance", "Distance to slow down",
     "Slowing at 0.8 m/s² takes DT = (V1² - V2²)/(25.92 a). DT may exceed neither the recognition "
     "distance, 12 s at the higher speed, nor the room between the two arcs, since the speed is "
     "constant on arcs tighter than R2.5. DT is not compared with the sight distance."},
    check_transition_distance};

}  // namespace roadlint::core::dm2001
