#include <algorithm>

#include "checks/formula.h"
#include "checks/standards/dm2001/transition.h"

namespace roadlint::core::dm2001 {
namespace {

/// Calls `judge(segment, transition, speed)` for each clothoid, and skips the other spirals.
template <class Judge>
void for_each_clothoid(const Design& design, Recorder& out, const Judge& judge) {
  for (std::size_t i = 0; i < design.site.segments().size(); ++i) {
    const Segment& segment = design.site.segments()[i];
    if (segment.kind == ElementKind::clothoid) {
      judge(segment, transition_of(design, i), clothoid_speed(design, segment));
    } else if (is_spiral(segment.kind)) {
      out.skip(segment, not_a_clothoid(segment));
    }
  }
}

/// Meeting one minimum is no use if the longer clothoid then misses it again, or misses another.
void add_remedy(const Design& design, const Transition& transition, Finding& finding) {
  if (finding.verdict != Verdict::fail || *finding.value > *finding.min) {
    return;
  }
  const double settled = settled_parameter(design, transition);
  if (settled > transition.max_optical(design.limits)) {
    append_note(finding, "a longer clothoid is driven faster, and then needs A above R: enlarge R");
  } else if (exceeds_minimum(settled, finding)) {
    append_note(finding, Text("{} meets every minimum at the speed it then allows",
                              {metres(settled, Rounding::up)}));
  }
}

Reading parameter_of(const Segment& clothoid, double min, std::optional<double> max = {}) {
  return {"A", Measure::length, clothoid.parameter(), min, max};
}

void check_jerk(const Design& design, Recorder& out) {
  for_each_clothoid(
      design, out, [&](const Segment& segment, const Transition& transition, Speed v) {
        Finding& finding =
            out.judge(segment, parameter_of(segment, transition.min_for_jerk(v, design.limits)),
                      Verdict::fail, Text("at {}", {speed(v)}));
        finding.formula = transition.jerk_formula(v, design.limits, finding);
        add_remedy(design, transition, finding);
      });
}

void check_jerk_simple(const Design& design, Recorder& out) {
  for_each_clothoid(design, out, [&](const Segment& segment, const Transition&, Speed v) {
    Finding& finding = out.judge(
        segment, parameter_of(segment, design.limits.simple_jerk_factor * v.kmh() * v.kmh()),
        Verdict::advice, Text("at {}", {speed(v)}));
    finding.formula = worked(
        "A ≥ {0} V² = {0} × {1}²", least_of(finding),
        [](double factor, double kmh) { return factor * kmh * kmh; },
        design.limits.simple_jerk_factor, v.kmh());
  });
}

void check_edge_slope(const Design& design, Recorder& out) {
  for_each_clothoid(
      design, out, [&](const Segment& segment, const Transition& transition, Speed v) {
        Finding& finding = out.judge(
            segment, parameter_of(segment, transition.min_for_edge_slope(v, design.limits)),
            Verdict::fail,
            Text("to turn the cross slope by {} at {}",
                 {percent(transition.bank_turned), speed(v)}));
        finding.formula = transition.edge_slope_formula(v, design.limits, finding);
        add_remedy(design, transition, finding);
      });
}

void check_optical(const Design& design, Recorder& out) {
  for_each_clothoid(design, out, [&](const Segment& segment, const Transition& transition, Speed) {
    Text radii("for R {}", {metres(segment.radius())});
    if (transition.flat_curvature > 0) {
      radii = Text("between R {} and {}",
                   {metres(1 / transition.flat_curvature), metres(segment.radius())});
    }
    Finding& finding = out.judge(segment,
                                 parameter_of(segment, transition.min_optical(design.limits),
                                              transition.max_optical(design.limits)),
                                 Verdict::fail, std::move(radii));
    finding.formula = in_turn(transition.min_optical_formula(design.limits, finding),
                              transition.max_optical_formula(design.limits, finding));
    add_remedy(design, transition, finding);
  });
}

void judge_ratio(const Design& design, const Segment& first, const Segment& second,
                 std::size_t element, const char* where, Recorder& out) {
  const Place place{element, {first.span.start_m, second.span.end_m}};
  if (first.kind != ElementKind::clothoid || second.kind != ElementKind::clothoid) {
    out.skip(place, not_a_clothoid(first.kind == ElementKind::clothoid ? second : first));
    return;
  }
  const double most = design.limits.max_parameter_ratio;
  Finding& finding = out.judge(
      place, {"A1/A2", Measure::ratio, first.parameter() / second.parameter(), 1 / most, most},
      Verdict::fail,
      Text("{} ({}, {})", {Text(where), metres(first.parameter()), metres(second.parameter())}));
  finding.formula = quotient("A1/A2", first.parameter(), second.parameter(), finding);
}

void check_ratio(const Design& design, Recorder& out) {
  const std::vector<Segment>& segments = design.site.segments();
  for (std::size_t i = 1; i < segments.size(); ++i) {
    const Segment& before = segments[i - 1];
    const Segment& here = segments[i];
    const Segment* after = design.site.neighbour(i, 1);
    if (!is_spiral(before.kind)) {
      continue;
    }
    if (here.is_arc() && after != nullptr && is_spiral(after->kind)) {
      judge_ratio(design, before, *after, here.element, "across the arc", out);
    } else if (is_spiral(here.kind) && here.hand() != before.hand()) {
      judge_ratio(design, before, here, here.element, "across the inflection", out);
    } else if (after != nullptr && design.is_inflection_tangent(i)) {
      judge_ratio(design, before, *after, here.element, "across the inflection", out);
    }
  }
}

Text side_text(const Segment& segment, double curvature) {
  if (curvature == 0) {
    return segment.is_tangent() ? "the tangent" : "the straight end of the spiral";
  }
  return {curvature > 0 ? "R {} left" : "R {} right", {metres(1 / std::abs(curvature))}};
}

void report_jump(const Design& design, std::size_t index, Recorder& out) {
  const Segment& before = design.site.segments()[index - 1];
  const Segment& after = design.site.segments()[index];
  const bool tighter_after = std::abs(after.start_curvature) > std::abs(before.end_curvature);
  const Transition lacking = tighter_after ? missing_transition(design, index, -1)
                                           : missing_transition(design, index - 1, 1);
  Reading range{"A",
                Measure::length,
                {},
                settled_parameter(design, lacking),
                lacking.max_optical(design.limits)};
  Transition deciding = lacking;
  if (before.end_curvature * after.start_curvature < 0) {
    // One A serves both branches of the inflection.
    const Transition other = tighter_after ? missing_transition(design, index - 1, 1)
                                           : missing_transition(design, index, -1);
    if (const double least = settled_parameter(design, other); least > *range.min) {
      range.min = least;
      deciding = other;
    }
  }
  Finding& finding = out.record(
      {(tighter_after ? after : before).element, {after.span.start_m, after.span.start_m}},
      Verdict::fail,
      Text(": no transition between {} and {}",
           {side_text(before, before.end_curvature), side_text(after, after.start_curvature)}),
      range);
  finding.formula = in_turn(settled_formula(design, deciding, finding),
                            lacking.max_optical_formula(design.limits, finding));
  if (*range.min > *range.max) {
    append_note(finding, "change the radius as well");
  }
  // A clothoid under the optical minimum is no transition worth the name.
  const double hidden = design.site.hidden_parameter(after.span.start_m);
  if (hidden >= lacking.min_optical(design.limits)) {
    doubt(finding,
          hidden < *range.min
              ? Text("the points could hide a clothoid of A up to {}, which would fail too",
                     {metres(hidden)})
              : Text("the points could hide such a clothoid"));
  }
}

void check_missing(const Design& design, Recorder& out) {
  const std::vector<Segment>& segments = design.site.segments();
  for (std::size_t i = 1; i < segments.size(); ++i) {
    if (!same_curvature(segments[i - 1].end_curvature, segments[i].start_curvature)) {
      report_jump(design, i, out);
    }
  }
  for (std::size_t i = 0; i < segments.size(); ++i) {
    // The clothoid rules skip other spirals, so a token one would otherwise go unremarked.
    if (is_spiral(segments[i].kind) && segments[i].kind != ElementKind::clothoid) {
      const Transition transition = transition_of(design, i);
      const double parameter = settled_parameter(design, transition);
      const double length = std::pow(parameter, 2) / transition.equivalent_radius();
      Finding& finding =
          out.judge(segments[i], {"L", Measure::length, segments[i].span.length(), length},
                    Verdict::advice, "to be as long as a clothoid would have to be");
      finding.formula = worked(
          "L ≥ A² / R = {}² / {}", least_of(finding), [](double a, double r) { return a * a / r; },
          parameter, transition.equivalent_radius());
    }
  }
  for (const Curve& curve : design.site.layout.curves) {
    if (curvature_jumps(design.site.layout, curve) == 0) {
      design.site.doubt_transitions(
          curve, out.record(design.site.place_of(curve), Verdict::pass, "curvature is continuous"));
    }
  }
}

}  // namespace

constinit const Rule<Design> transition_missing{
    {"dm2001/transition-missing", "Missing transition",
     "Curvature may not jump: a transition is needed between a tangent and an arc, and between two "
     "arcs. The finding gives the range of A that would meet the jerk, edge-slope and optical "
     "limits there. Another kind of spiral gets advice if it is shorter than that clothoid. It "
     "does not say whether such a clothoid fits between the neighbouring "
     "elements."},
    check_missing};

constinit const Rule<Design> clothoid_jerk{
    {"dm2001/clothoid-jerk", "Jerk on a clothoid",
     "A >= sqrt((v³ - g v R dq)/c), with c = 50.4/V. V is the highest speed of the diagram on the "
     "clothoid (or the arc's, with --clothoid-speed arc), dq the superelevation gained on the lane "
     "that gains least, and R = 1/|1/R1 - 1/R2|."},
    check_jerk};

constinit const Rule<Design> clothoid_jerk_simple{
    {"dm2001/clothoid-jerk-simple", "Jerk on a clothoid, approximate form",
     "A >= 0.021 V², which leaves out the help of superelevation. Many offices design to it, so "
     "missing it is advice; the exact form decides."},
    check_jerk_simple};

constinit const Rule<Design> clothoid_edge_slope{
    {"dm2001/clothoid-edge-slope", "Slope of the carriageway edge",
     "The edge may rise against the axis by at most 18 B/V percent, which gives "
     "A >= sqrt(100 R dq V/18). dq is the change of cross slope on the lane that turns most: from "
     "the adverse crown of a tangent, or from zero at an inflection."},
    check_edge_slope};

constinit const Rule<Design> clothoid_optical{
    {"dm2001/clothoid-optical", "Optical limits of a clothoid",
     "R/3 <= A <= R, so that both the clothoid and the arc can be seen. Between two arcs of one "
     "hand the larger radius sets the minimum and the smaller the maximum."},
    check_optical};

constinit const Rule<Design> clothoid_ratio{
    {"dm2001/clothoid-ratio", "Ratio of neighbouring clothoids",
     "2/3 <= A1/A2 <= 3/2 for the two clothoids of one arc, and for the two of an inflection."},
    check_ratio};

}  // namespace roadlint::core::dm2001
