#include <algorithm>
#include <cmath>

#include "checks/formula.h"
#include "checks/standards/cross_section.h"
#include "checks/standards/dm2001/design.h"
#include "checks/standards/resultant.h"
#include "checks/standards/runoff.h"
#include "geometry/data_node.h"

namespace roadlint::core::dm2001 {
namespace {

RequiredBank required_bank(const Design& design) {
  return [&design](const Segment& arc) {
    return design.road_class.superelevation(arc.radius(), design.limits.crown);
  };
}

/// The part of the abacus on which a radius lies, and the rate that it gives there.
Text abacus_formula(const Design& design, double radius_m, double least_percent) {
  const RoadClass& row = design.road_class;
  const Quantity least{least_percent, Measure::slope};
  if (at_least(radius_m, row.normal_crown_radius_m)) {
    return {"R ≥ R' = {}: q ≥ {}", {metres(row.normal_crown_radius_m), least}};
  }
  if (at_least(radius_m, row.least_bank_radius_m)) {
    return {"R ≥ R2.5 = {}: q ≥ {}", {metres(row.least_bank_radius_m), least}};
  }
  if (at_least(row.full_speed_radius_m, radius_m)) {
    return {"R ≤ R* = {}: q ≥ qmax = {}", {metres(row.full_speed_radius_m), least}};
  }
  const double exponent = std::log(row.max_superelevation / design.limits.crown) /
                          std::log(row.least_bank_radius_m / row.full_speed_radius_m);
  return worked(
      "q ≥ qmax (R* / R)^n = {} × ({} / {})^{}",
      Quantity{least_percent, Measure::slope, Rounding::down},
      [](double most, double full, double r, double n) { return most * std::pow(full / r, n); },
      100 * row.max_superelevation, row.full_speed_radius_m, radius_m, exponent);
}

void check_superelevation(const Design& design, Recorder& out) {
  for (const Segment& arc : design.site.segments()) {
    if (!arc.is_arc()) {
      continue;
    }
    const std::optional<double> required = required_bank(design)(arc);
    const std::optional<ArcBank> bank = bank_along(design.site, arc, station_slack_m);
    const Text radius("for R {}", {metres(arc.radius())});
    // The abacus cannot be read to better than a tenth of a point.
    Reading reading{"q",
                    Measure::slope,
                    {},
                    std::floor(1000 * required.value_or(-design.limits.crown) + 2e-4) / 10,
                    100 * design.road_class.max_superelevation};
    const Text formula = abacus_formula(design, arc.radius(), *reading.min);
    if (bank) {
      reading.value = 100 * bank->least;
      Finding& finding = out.judge(arc, reading, Verdict::fail, radius);
      finding.formula = formula;
      if (finding.verdict == Verdict::fail && bank->most > bank->least + 5e-4) {
        append_note(finding,
                    Text("it reaches {} on only a part of the arc", {percent(bank->most)}));
      }
      allow_for_rest_of_arc(*bank, finding);
    } else if (required) {
      out.record(arc, Verdict::skipped,
                 Text("{}; the superelevation provided is not known", {radius}), reading)
          .formula = formula;
    } else {
      out.record(arc, Verdict::pass, Text("the normal crown may stay {}", {radius})).formula =
          formula;
    }
  }
}

/// B: from the axis of rotation to the edge of the carriageway.
double edge_offset(const Design& design, const std::vector<Stretch>& lanes, Span span) {
  return lanes_rotated(design.site.settings) *
         widest_lane(lanes, span, design.road_class.lane_width_m);
}

void check_runoff(const Design& design, Recorder& out) {
  const Site& site = design.site;
  const double crown = design.limits.crown;
  const std::vector<Stretch> lanes = site.lane_widths();
  // B cancels against the B in the greatest edge slope.
  const auto metres_per_slope = [&](Speed v) {
    return 100 * v.kmh() / design.limits.cross.max_edge_slope_factor;
  };
  const auto limit_of = [&](const Runoff& runoff) {
    const Segment& arc = std::ranges::min(
        site.segments()[runoff.arc], site.segments()[runoff.other_arc()], {}, &Segment::radius);
    Span span = runoff.span;
    if (!runoff.given() && span.length() == 0) {
      // With no clothoid the pavement has to turn outside the arc, where the speed is higher.
      const double reach_m = (runoff.turned() + crown) * metres_per_slope(design.top_speed);
      span = {std::max(0.0, span.start_m - reach_m),
              std::min(site.road.plan.length(), span.end_m + reach_m)};
    }
    const Speed v = site.settings.clothoids_at_arc_speed.value ? design.speed_on(arc)
                                                               : design.diagram.highest(span);
    const auto formula = [v, factor = design.limits.cross.max_edge_slope_factor](double turned,
                                                                                 double length_m) {
      return worked(
          "100 Δq V / {2} = 100 × {0} × {1} / {2}", least_length(length_m),
          [](double dq, double kmh, double k) { return 100 * dq * kmh / k; }, turned, v.kmh(),
          factor);
    };
    return TurningLimit{metres_per_slope(v), edge_offset(design, lanes, runoff.span), 0, v,
                        formula};
  };
  judge_runoffs(site, runoffs_of(site, crown, required_bank(design)), crown, limit_of, out);
}

/// The slowest turning, per metre, beside the level point. Without stations, along the spirals.
std::optional<double> turning_at_level(const Runoff& runoff, double crown) {
  const double whole = runoff.turned() + (runoff.has_runout ? crown : 0);
  double length_m = runoff.span.length();
  double turned = whole;
  if (runoff.given()) {
    length_m = runoff.outwards(*runoff.full_m, runoff.level_m.value_or(runoff.crown_m.value_or(0)));
    turned = runoff.level_m ? runoff.turned() : whole;
  }
  if (length_m <= 0) {
    return std::nullopt;
  }
  const double runout_m = runoff.has_runout && runoff.level_m && runoff.crown_m
                              ? runoff.outwards(*runoff.level_m, *runoff.crown_m)
                              : 0;
  return runout_m > 0 ? std::min(turned / length_m, crown / runout_m) : turned / length_m;
}

void check_drainage(const Design& design, Recorder& out) {
  const Site& site = design.site;
  const double crown = design.limits.crown;
  const double per_metre = design.limits.cross.min_edge_slope_percent_per_m;
  const std::vector<Stretch> lanes = site.lane_widths();
  std::size_t unknown = 0;
  for (const Runoff& runoff : runoffs_of(site, crown, required_bank(design))) {
    if (runoff.from * runoff.rate > 0) {
      continue;
    }
    const std::optional<double> turning = turning_at_level(runoff, crown);
    if (!turning) {
      ++unknown;
      continue;
    }
    const double edge_m = edge_offset(design, lanes, runoff.span);
    Finding& finding = out.judge(
        runoff.place(site), {"Δi", Measure::slope, 100 * edge_m * *turning, per_metre * edge_m},
        Verdict::advice,
        Text(runoff.given() ? "{}, for B {}" : "{}, for B {}, turning evenly along the spiral",
             {runoff.where(), metres(edge_m)}));
    finding.formula = in_turn(
        worked(
            "Δi = 100 B (Δq / L) = 100 × {} × {}", value_of(finding),
            [](double b, double rate) { return 100 * b * rate; }, edge_m, *turning),
        worked("Δi ≥ {0} B = {0} × {1}", Quantity{*finding.min, Measure::slope, Rounding::up},
               std::multiplies(), per_metre, edge_m));
    if (finding.verdict != Verdict::pass) {
      append_note(finding,
                  Text("turn the outer lane from -{} to {} within {}, and then more slowly",
                       {percent(crown), percent(crown), metres(200 * crown / per_metre)}));
    }
  }
  if (unknown > 0) {
    out.skip(
        site.whole_road(),
        Text("no spiral and no runoff stations at {} of the curve ends; there the outer lane "
             "should turn from -{} to {} within {}",
             {count(unknown), percent(crown), percent(crown), metres(200 * crown / per_metre)}));
  }
}

const CrossLimits::OfClass& of_class(const Design& design) {
  return design.limits.cross.classes.at(design.road_class.name);
}

void check_resultant(const Design& design, Recorder& out) {
  const auto limit_on = [&](Span) {
    return ResultantLimit{of_class(design).max_resultant, design.road_class.max_superelevation};
  };
  judge_resultant(design.site, design.limits.crown, required_bank(design), limit_on, out);
}

void check_widening(const Design& design, Recorder& out) {
  const CrossLimits& limits = design.limits.cross;
  const std::vector<Stretch> lanes = design.site.lane_widths();
  const std::vector<Stretch> widenings = design.site.widenings();
  for (const Segment& arc : design.site.segments()) {
    if (!arc.is_arc()) {
      continue;
    }
    const double needed_m = limits.widening_m2 / arc.radius();
    const auto exact = [&](const char* pattern) {
      return worked(pattern, least_length(needed_m), std::divides(), limits.widening_m2,
                    arc.radius());
    };
    if (needed_m < limits.least_widening_m - 1e-6) {
      out.record(arc, Verdict::pass, Text("none is needed for R {}", {metres(arc.radius())}))
          .formula =
          Text("{} < {:m}", {exact("E = {0} / R = {0} / {1}"), metres(limits.least_widening_m)});
      continue;
    }
    const double lane_m = design.road_class.lane_width_m;
    const double spare_m = std::max(0.0, least_on(lanes, arc.span).value_or(0) - lane_m);
    const std::optional<double> added_m = least_on(widenings, arc.span);
    // Widths are drawn to the centimetre. A half, as for R 200, always goes up.
    Reading reading{"E", Measure::length, added_m.value_or(0) + spare_m,
                    std::min(needed_m, std::round(100 * needed_m + 1e-3) / 100)};
    const Text radius("on each lane for R {}", {metres(arc.radius())});
    const Text formula = rounded_to(exact("E ≥ {0} / R = {0} / {1}"), least_length(needed_m),
                                    least_length(*reading.min));
    if (added_m || reading.within_limits()) {
      Finding& finding = out.judge(arc, reading, Verdict::fail, radius);
      finding.formula = formula;
      if (spare_m > 0) {
        append_note(finding, Text("this counts what the lanes have beyond {}", {metres(lane_m)}));
      }
    } else {
      reading.value.reset();
      out.record(arc, Verdict::skipped,
                 Text("{}; give widening_m over the arc in the project file", {radius}), reading)
          .formula = formula;
    }
  }
}

void check_lane_width(const Design& design, Recorder& out) {
  const auto limit_at = [&](double) {
    const RoadClass& road_class = design.road_class;
    return WidthLimit{road_class.lane_width_m, Text("for a lane in class {}", {road_class.name})};
  };
  judge_widths(design.site, design.stretch, design.site.lane_widths(), "--lane-width", limit_at,
               out);
}

void check_shoulder_width(const Design& design, Recorder& out) {
  const auto limit_at = [&](double) {
    const CrossLimits::OfClass& row = of_class(design);
    return WidthLimit{row.shoulder_m,
                      Text("for the outer shoulder in class {}", {design.road_class.name}),
                      !row.shoulder_verified};
  };
  judge_widths(design.site, design.stretch, design.site.shoulder_widths(), "--shoulder-width",
               limit_at, out);
}

}  // namespace

CrossLimits::CrossLimits(const DataNode& pack) {
  const auto of = [&](const std::string& rule) {
    return pack["rules"]["dm2001/" + rule]["limits"];
  };
  const DataNode shoulders = of("shoulder-width");
  const std::vector<DataNode> unverified = shoulders["unverified_classes"].items();
  for (const std::string& name : pack["tables"]["classes"].keys()) {
    classes[name] = {shoulders["width_m_by_class"][name].positive(),
                     std::ranges::find(unverified, name, &DataNode::text) == unverified.end(),
                     of("resultant-slope")["max_percent_by_class"][name].positive() / 100};
  }
  max_edge_slope_factor = of("runoff")["factor"].positive();
  min_edge_slope_percent_per_m = of("drainage")["percent_per_m"].positive();
  widening_m2 = of("widening")["k_m2"].positive();
  least_widening_m = of("widening")["ignored_below_m"].number();
}

constinit const Rule<Design> superelevation{
    {"dm2001/superelevation", "Superelevation of an arc",
     "All along an arc, the superelevation must be at least what the abacus requires for the "
     "radius, and at most q max. The design speeds presume it. Where none is known the finding is "
     "skipped and still gives the rate."},
    check_superelevation};

constinit const Rule<Design> runoff{
    {"dm2001/runoff", "Length in which the cross slope turns",
     "The edge may slope against the axis by at most 18 B/V percent, so a change of cross slope dq "
     "needs 100 dq V/18 metres. This is applied to the runoff Lr, from a level outer lane to the "
     "full rate, and to the runout Lt, from the crown to level, as the road file stations them. "
     "Without stations the finding is skipped and gives the lengths."},
    check_runoff};

constinit const Rule<Design> drainage{
    {"dm2001/drainage", "Drainage where the cross slope changes sign",
     "Where the outer lane passes through level, the edge should slope against the axis by at "
     "least 0.1 B percent. The rate comes from the file's runoff stations, or else from turning "
     "evenly along the spiral. A slower one is advice, as the cure is to turn in two stages, which "
     "the stations cannot show."},
    check_drainage};

constinit const Rule<Design> resultant_slope{
    {"dm2001/resultant-slope", "Resultant of grade and cross slope",
     "J = sqrt(i² + q²) may be at most 10% in classes A and B, and 12% in the others. A curve "
     "whose superelevation is not given passes only if it would at q max. A tangent is listed only "
     "when it fails."},
    check_resultant};

constinit const Rule<Design> widening{
    {"dm2001/widening", "Widening on a curve",
     "Each lane needs E = 45/R more on an arc, unless that is under 0.20 m. What is provided is "
     "the project's widening_m, plus whatever the lanes there have beyond the width of the class. "
     "The halving that is allowed where heavy vehicles seldom meet is left to a rule pack."},
    check_widening};

constinit const Rule<Design> lane_width{
    {"dm2001/lane-width", "Width of a lane",
     "A lane needs the width of its class. A finding gives the narrowest width on its stretch."},
    check_lane_width};

constinit const Rule<Design> shoulder_width{
    {"dm2001/shoulder-width", "Width of the outer shoulder",
     "The shoulder on the near side needs the width of its class. Inner shoulders, medians, "
     "emergency lanes and footways are not examined."},
    check_shoulder_width};

}  // namespace roadlint::core::dm2001
