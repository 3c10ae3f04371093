#include <algorithm>

#include "checks/formula.h"
#include "checks/standards/aashto/design.h"
#include "checks/standards/cross_section.h"

namespace roadlint::core::aashto {
namespace {

Text conditions(const Design& design, Speed design_speed) {
  return {"at {}, emax {}", {speed(design_speed), percent(design.emax)}};
}

void check_radius_min(const Design& design, Recorder& out) {
  if (design.skipped(out)) {
    return;
  }
  for (const Segment& arc : design.site.segments()) {
    if (arc.is_arc()) {
      const Speed v = design.speed_on(arc.span);
      out.judge(arc,
                {"R", Measure::length, arc.radius(), design.values.min_radius_m(v, design.emax)},
                Verdict::fail, conditions(design, v))
          .formula = design.values.min_radius_formula(v, design.emax);
    }
  }
}

/// How much of each end of an arc may hold a runoff: its share of the least one, or of the file's.
double runoff_on_arc_m(const Design& design, const Segment& arc, double rate) {
  double runoff_m =
      design.values.runoff_m(std::abs(rate), design.speed_on(arc.span), design.lane_width_m) *
      design.values.cross.runoff_factor(lanes_rotated(design.site.settings));
  for (const SuperelevationZone& zone : design.site.road.superelevation) {
    if (const Span full = zone.full_span(); full.contains(arc.span.middle())) {
      runoff_m = std::max({runoff_m, full.start_m - zone.runoff_start_m.value_or(full.start_m),
                           zone.runoff_end_m.value_or(full.end_m) - full.end_m});
    }
  }
  return std::max(station_slack_m,
                  runoff_m * (1 - design.values.cross.least_on_tangent_percent / 100));
}

void judge_superelevation(const Design& design, const Segment& arc, Recorder& out) {
  const std::optional<double> required = design.required_superelevation(arc);
  const auto provided = design.site.provided_superelevation(arc);
  const Text at = conditions(design, design.speed_on(arc.span));
  // Rates are specified to a tenth of a point.
  const double least = std::round(1000 * required.value_or(-design.limits.crown)) / 10;
  Reading reading{"e", Measure::slope, {}, least, 100 * design.emax};
  Text formula =
      design.values.superelevation_formula(arc.radius(), design.speed_on(arc.span), design.emax);
  if (required.value_or(design.limits.crown) == design.limits.crown) {
    formula = in_turn(std::move(formula),
                      Text("with the crown, e ≥ {}", {Quantity{least, Measure::slope}}));
  }
  if (!provided && !required) {
    out.record(arc, Verdict::pass, Text("the normal crown may stay {}", {at})).formula = formula;
    return;
  }
  if (!provided) {
    out.record(arc, Verdict::skipped, Text("{}; the superelevation provided is not known", {at}),
               reading)
        .formula = formula;
    return;
  }
  reading.value = 100 * provided->value;
  const double shortfall = required.value_or(0) - provided->value;
  const bool doubtful =
      required && shortfall > 0 && shortfall <= design.limits.table_tolerance + slope_tolerance;
  Finding& finding = out.judge(arc, reading, doubtful ? Verdict::advice : Verdict::fail, at);
  finding.formula = formula;
  if (finding.verdict == Verdict::advice) {
    append_note(finding, "the printed tables differ from the formula by this much: check them");
  }
  auto bank = bank_along(design.site, arc, runoff_on_arc_m(design, arc, provided->value));
  if (!bank) {
    return;
  }
  reading.value = 100 * bank->least;
  if (finding.verdict == Verdict::pass && !reading.within_limits()) {
    finding.verdict = Verdict::advice;
    finding.value = reading.value;
    append_note(finding, Text("it reaches {} on only a part of the arc", {percent(bank->most)}));
  }
  // A runoff excuses too little at the ends of the arc, but never too much.
  bank->most =
      std::max(bank->most, bank_along(design.site, arc, station_slack_m).value_or(*bank).most);
  allow_for_rest_of_arc(*bank, finding);
}

void check_superelevation(const Design& design, Recorder& out) {
  if (design.skipped(out)) {
    return;
  }
  for (const Segment& segment : design.site.segments()) {
    if (segment.is_arc()) {
      judge_superelevation(design, segment, out);
    }
  }
}

/// Calls `judge(segment, radius)` for each clothoid, and skips the other spirals. Between two arcs
/// the radius is that of the change in curvature.
template <class Judge>
void for_each_clothoid(const Design& design, Recorder& out, const Judge& judge) {
  for (const Segment& segment : design.site.segments()) {
    if (segment.kind == ElementKind::clothoid) {
      judge(segment, 1 / std::abs(segment.end_curvature - segment.start_curvature));
    } else if (is_spiral(segment.kind)) {
      out.skip(segment, not_a_clothoid(segment));
    }
  }
}

void check_spiral_min_length(const Design& design, Recorder& out) {
  if (design.skipped(out)) {
    return;
  }
  for_each_clothoid(design, out, [&](const Segment& spiral, double radius_m) {
    const Speed v = design.speed_on(spiral.span);
    out.judge(spiral,
              {"Ls", Measure::length, spiral.span.length(),
               design.values.spiral_min_length_m(radius_m, v)},
              Verdict::advice, Text("at {}", {speed(v)}))
        .formula = design.values.spiral_min_formula(radius_m, v);
  });
}

void check_spiral_max_length(const Design& design, Recorder& out) {
  for_each_clothoid(design, out, [&](const Segment& spiral, double radius_m) {
    out.judge(spiral,
              {"Ls",
               Measure::length,
               spiral.span.length(),
               {},
               design.values.spiral_max_length_m(radius_m)},
              Verdict::advice, Text("for R {}", {metres(spiral.radius())}))
        .formula = design.values.spiral_max_formula(radius_m);
  });
}

void check_spiral_missing(const Design& design, Recorder& out) {
  if (design.skipped(out)) {
    return;
  }
  for (const Curve& curve : design.site.layout.curves) {
    for (const std::size_t end : {curve.first, curve.last}) {
      const Segment& arc = design.site.segments()[end];
      const bool bare =
          arc.is_arc() && ((end == curve.first && end > 0) ||
                           (end == curve.last && design.site.neighbour(end, 1) != nullptr));
      if (bare) {
        const Speed v = design.speed_on(arc.span);
        Finding& finding = out.judge(
            arc, {"R", Measure::length, arc.radius(), design.values.spiral_useful_below_m(v)},
            Verdict::advice, Text("to do without a spiral at {}", {speed(v)}));
        finding.formula = design.values.spiral_useful_formula(v);
        if (finding.verdict != Verdict::pass) {
          design.site.doubt_transitions(curve, finding);
        }
      }
      if (curve.first == curve.last) {
        break;
      }
    }
  }
}

}  // namespace

constinit const Rule<Design> radius_min{{"aashto2011/radius-min", "Minimum radius",
                                         "R >= V²/(C (emax + fmax)), with C = 127 for km/h and "
                                         "metres or 15 for mph and feet, rounded as "
                                         "the tables print it."},
                                        check_radius_min};

constinit const Rule<Design> superelevation{
    {"aashto2011/superelevation", "Superelevation by Method 5",
     "Gives the rate that each arc needs, and compares it with the rate provided, which must not "
     "exceed emax. Where none is known the finding is skipped and still gives the rate. A "
     "shortfall "
     "no larger than the difference between the formula and the printed tables is advice. Method "
     "2, "
     "for low-speed urban streets, is not applied."},
    check_superelevation};

constinit const Rule<Design> spiral_min_length{
    {"aashto2011/spiral-min-length", "Shortest spiral",
     "The larger of sqrt(24 p R), which gives a shift that a driver would make unaided, and the "
     "length that keeps the jerk comfortable. Spirals are optional, so this is advice."},
    check_spiral_min_length};

constinit const Rule<Design> spiral_max_length{{"aashto2011/spiral-max-length", "Longest spiral",
                                                "sqrt(24 p R) with the largest shift p: a longer "
                                                "spiral hides how sharp the curve is. Advice."},
                                               check_spiral_max_length};

constinit const Rule<Design> spiral_missing{
    {"aashto2011/spiral-missing", "Radius that would gain from a spiral",
     "Advises a spiral where a curve begins or ends with an arc tight enough for one to help."},
    check_spiral_missing};

}  // namespace roadlint::core::aashto
