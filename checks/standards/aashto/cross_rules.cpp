#include <algorithm>
#include <cmath>

#include "checks/formula.h"
#include "checks/standards/aashto/design.h"
#include "checks/standards/cross_section.h"
#include "checks/standards/resultant.h"
#include "checks/standards/runoff.h"
#include "geometry/data_node.h"

namespace roadlint::core::aashto {
namespace {

double in_metres(const Design& design, double length) {
  return length / design.native_length(1);
}

double native_speed(const Design& design, Span span) {
  return shown_value(design.speed_on(span).kmh(), Measure::speed, design.site.units);
}

RequiredBank required_bank(const Design& design) {
  return [&design](const Segment& arc) { return design.required_superelevation(arc); };
}

std::vector<Runoff> runoffs_on(const Design& design) {
  return runoffs_of(design.site, design.limits.crown, required_bank(design));
}

TurningLimit turning_limit(const Design& design, const std::vector<Stretch>& lanes,
                           const Runoff& runoff) {
  const std::vector<Segment>& segments = design.site.segments();
  const Speed v =
      std::max({design.speed_on(segments[runoff.arc].span),
                design.speed_on(segments[runoff.other_arc()].span), design.speed_on(runoff.span)});
  const double lane_m = widest_lane(lanes, runoff.span, design.lane_width_m);
  const double rotated = lanes_rotated(design.site.settings);
  const double factor = design.values.cross.runoff_factor(rotated);
  const auto formula = [&values = design.values, v, lane_m, factor](double turned,
                                                                    double /*length_m*/) {
    return values.runoff_formula(turned, v, lane_m, factor);
  };
  return {design.values.runoff_m(1, v, lane_m) * factor,
          rotated * lane_m,
          in_metres(design, 1),
          v,
          formula,
          design.site.units};
}

void check_runoff(const Design& design, Recorder& out) {
  if (design.skipped(out)) {
    return;
  }
  const std::vector<Stretch> lanes = design.site.lane_widths();
  judge_runoffs(
      design.site, runoffs_on(design), design.limits.crown,
      [&](const Runoff& runoff) { return turning_limit(design, lanes, runoff); }, out);
}

void judge_position(const Design& design, const Runoff& runoff, Recorder& out) {
  const auto end_of = [&](std::size_t index) {
    const Span span = design.site.segments()[index].span;
    return runoff.side < 0 ? span.start_m : span.end_m;
  };
  const double length_m = runoff.outwards(*runoff.full_m, *runoff.level_m);
  const double on_tangent_m = runoff.outwards(end_of(runoff.outer), *runoff.level_m);
  const Place place = runoff.place(design.site);
  if (runoff.outer != runoff.arc) {
    const double on_arc_m = runoff.outwards(*runoff.full_m, end_of(runoff.arc));
    const bool late = !at_least(station_slack_m, std::max(on_arc_m, -on_tangent_m));
    Text note("the runoff takes the whole spiral {}", {runoff.where()});
    if (late) {
      note = Text(on_arc_m > -on_tangent_m
                      ? "{}, {} of the arc lacks the full rate; the runoff should take the spiral"
                      : "{}, {} of the spiral is adverse; the runoff should take all of it",
                  {runoff.where(), metres(std::max(on_arc_m, -on_tangent_m))});
    }
    out.record(place, late ? Verdict::advice : Verdict::pass, std::move(note));
  } else if (length_m > 0) {
    const CrossLimits& limits = design.values.cross;
    const double on_tangent = std::clamp(on_tangent_m / length_m, 0.0, 1.0);
    Finding& finding =
        out.judge(place,
                  {"share", Measure::slope, std::round(100 * (on_tangent + slope_tolerance)),
                   limits.least_on_tangent_percent, limits.most_on_tangent_percent},
                  Verdict::advice, Text("of the runoff on the tangent {}", {runoff.where()}));
    const Quantity share = percent(on_tangent);
    finding.formula = rounded_to(worked(
                                     "100 L / Lr = 100 × {} / {}", share,
                                     [](double part, double whole) { return 100 * part / whole; },
                                     design.native_length(std::clamp(on_tangent_m, 0.0, length_m)),
                                     design.native_length(length_m)),
                                 share, Quantity{*finding.value, Measure::slope});
  }
}

void check_runoff_position(const Design& design, Recorder& out) {
  if (design.skipped(out)) {
    return;
  }
  std::size_t unknown = 0;
  for (const Runoff& runoff : runoffs_on(design)) {
    if (runoff.between_arcs) {
      continue;
    }
    if (runoff.level_m) {
      judge_position(design, runoff, out);
    } else {
      ++unknown;
    }
  }
  if (unknown > 0) {
    out.skip(design.site.whole_road(),
             Text("the file gives no runoff stations at {} of the curve ends", {count(unknown)}));
  }
}

void check_drainage(const Design& design, Recorder& out) {
  const Site& site = design.site;
  if (design.skipped(out)) {
    return;
  }
  const std::vector<Stretch> lanes = site.lane_widths();
  for (const Runoff& runoff : runoffs_on(design)) {
    if (site.road.profiles.empty()) {
      out.skip(site.whole_road(), "the road has no profile");
      return;
    }
    if (runoff.from * runoff.rate > 0) {
      continue;
    }
    Place place = runoff.place(site);
    if (!runoff.given()) {
      // All that a transition of the least length could take, wherever it is put.
      const double per_slope = turning_limit(design, lanes, runoff).metres_per_slope;
      const bool bare = place.span.length() == 0;
      const double outer_m = per_slope * (design.limits.crown + (bare ? runoff.turned() : 0));
      const double on_arc = bare ? 1 - design.values.cross.least_on_tangent_percent / 100 : 0;
      const double inner_m = runoff.between_arcs ? outer_m : per_slope * runoff.turned() * on_arc;
      place.span = {std::max(0.0, place.span.start_m - (runoff.side < 0 ? outer_m : inner_m)),
                    std::min(site.road.plan.length(),
                             place.span.end_m + (runoff.side < 0 ? inner_m : outer_m))};
    }
    const std::optional<GradeRange> grades = grades_on(site.road.profiles[0], place.span);
    const Reading reading{"grade", Measure::slope, grades ? 100 * grades->flattest : 0,
                          design.values.cross.drainage_grade_percent};
    if (!grades || (!grades->whole && reading.within_limits())) {
      out.skip(place, "the profile does not cover the runoff");
    } else {
      out.judge(place, reading, Verdict::advice,
                Text(runoff.given() ? "through the runoff {}" : "where the runoff would lie {}",
                     {runoff.where()}));
    }
  }
}

/// Records one skip and returns true if no pack has given the rule its limit.
bool lacks(const Design& design, const std::optional<LookupTable>& limit, const char* reason,
           Recorder& out) {
  if (!limit) {
    out.skip(design.site.whole_road(), reason);
    return true;
  }
  return design.skipped(out);
}

void check_resultant(const Design& design, Recorder& out) {
  const std::optional<LookupTable>& table = design.values.cross.resultant_percent_by_speed;
  if (lacks(design, table, "no limit is built in: give your agency's in a rule pack", out)) {
    return;
  }
  const auto limit_on = [&](Span span) {
    return ResultantLimit{table->at(native_speed(design, span)) / 100, design.emax};
  };
  judge_resultant(design.site, design.limits.crown, required_bank(design), limit_on, out);
}

/// Wc = N (U + C) + (N - 1) FA + Z for two lanes, in the limits' units.
double width_on_curve(const CrossLimits& limits, double radius, double speed, double lane) {
  double squares = 0;
  for (const double wheelbase : limits.wheelbases) {
    squares += wheelbase * wheelbase;
  }
  const double track =
      limits.track_width + radius - std::sqrt(std::max(0.0, radius * radius - squares));
  const double front = limits.front_overhang;
  const double overhang =
      std::sqrt(radius * radius + front * (2 * limits.wheelbases[0] + front)) - radius;
  return 2 * (track + limits.clearance_by_lane_width->at(lane)) + overhang +
         limits.allowance_factor * speed / std::sqrt(radius);
}

void check_widening(const Design& design, Recorder& out) {
  const CrossLimits& limits = design.values.cross;
  if (design.site.layout.curves.empty() ||
      lacks(design, limits.clearance_by_lane_width,
            "no design vehicle is built in: give your agency's in a rule pack", out)) {
    return;
  }
  const std::vector<Stretch> lanes = design.site.lane_widths();
  const std::vector<Stretch> widenings = design.site.widenings();
  for (const Segment& arc : design.site.segments()) {
    if (!arc.is_arc()) {
      continue;
    }
    const std::optional<double> lane_m = least_on(lanes, arc.span);
    if (!lane_m) {
      out.skip(arc, "the width of the lanes is not known: give --lane-width");
      continue;
    }
    const double lane = design.native_length(*lane_m);
    const double both = width_on_curve(limits, design.native_length(arc.radius()),
                                       native_speed(design, arc.span), lane) -
                        2 * lane;
    const Text context("for R {} and lanes of {} at {}",
                       {metres(arc.radius()), metres(*lane_m), speed(design.speed_on(arc.span))});
    const Reading reading{"w", Measure::length, least_on(widenings, arc.span),
                          in_metres(design, both / 2)};
    const Text formula = worked(
        "w ≥ (Wc - 2 W) / 2 = ({} - 2 × {}) / 2", least_length(*reading.min, design.site.units),
        [](double curved, double one) { return curved / 2 - one; }, both + 2 * lane, lane);
    if (both < limits.least_widening) {
      out.record(arc, Verdict::pass, Text("none is needed {}", {context}));
    } else if (reading.value) {
      out.judge(arc, reading, Verdict::fail, Text("on each lane, {}", {context})).formula = formula;
    } else {
      out.record(
             arc, Verdict::skipped,
             Text("on each lane, {}; give widening_m over the arc in the project file", {context}),
             reading)
          .formula = formula;
    }
  }
}

void check_width(const Design& design, const std::optional<LookupTable>& table,
                 const std::vector<Stretch>& widths, const char* option, Recorder& out) {
  if (lacks(design, table, "no width is built in: give your agency's in a rule pack", out)) {
    return;
  }
  const auto limit_at = [&](double distance_m) {
    const Span point{distance_m, distance_m};
    return WidthLimit{in_metres(design, table->at(native_speed(design, point))),
                      Text("at {}", {speed(design.speed_on(point))})};
  };
  judge_widths(design.site, design.site.whole_road().span, widths, option, limit_at, out);
}

void check_lane_width(const Design& design, Recorder& out) {
  check_width(design, design.values.cross.lane_by_speed, design.site.lane_widths(), "--lane-width",
              out);
}

void check_shoulder_width(const Design& design, Recorder& out) {
  check_width(design, design.values.cross.shoulder_by_speed, design.site.shoulder_widths(),
              "--shoulder-width", out);
}

std::optional<LookupTable> table_if_any(const DataNode& rows) {
  return rows.items().empty() ? std::nullopt : std::optional(LookupTable(rows));
}

}  // namespace

CrossLimits::CrossLimits(const DataNode& pack, UnitSystem units) {
  const std::string_view set = units == UnitSystem::us ? "us" : "metric";
  const auto of = [&](const std::string& rule) {
    return pack["rules"]["aashto2011/" + rule]["limits"];
  };
  further_lane_factor = of("runoff")["further_lane_factor"].positive();
  least_on_tangent_percent = of("runoff-position")["least_on_tangent_percent"].number();
  most_on_tangent_percent = of("runoff-position")["most_on_tangent_percent"].positive();
  drainage_grade_percent = of("drainage")["min_grade_percent"].number();
  resultant_percent_by_speed = table_if_any(of("resultant-slope")[set]["max_percent_by_speed"]);
  lane_by_speed = table_if_any(of("lane-width")[set]["width_by_speed"]);
  shoulder_by_speed = table_if_any(of("shoulder-width")[set]["width_by_speed"]);

  const DataNode vehicle = of("widening")[set];
  for (const DataNode& wheelbase : vehicle["wheelbases"].items()) {
    wheelbases.push_back(wheelbase.positive());
  }
  clearance_by_lane_width = table_if_any(vehicle["clearance_by_lane_width"]);
  if (wheelbases.empty() == clearance_by_lane_width.has_value()) {
    throw vehicle.error("give both wheelbases and clearance_by_lane_width, or neither");
  }
  if (!wheelbases.empty()) {
    track_width = vehicle["track_width"].positive();
    front_overhang = vehicle["front_overhang"].positive();
  }
  allowance_factor = vehicle["allowance_factor"].positive();
  least_widening = vehicle["ignored_below"].number();
}

constinit const Rule<Design> runoff{
    {"aashto2011/runoff", "Superelevation runoff and runout",
     "Lr = w n1 bw e/Δ from a level outer lane to the full rate, and Lt = Lr eNC/e from the crown "
     "to level. Δ is the greatest slope of the edge against the axis, and n1 is --lanes-rotated. A "
     "length rounded as the tables print it passes. Without stations in the road file the finding "
     "is skipped and gives the lengths."},
    check_runoff};

constinit const Rule<Design> runoff_position{
    {"aashto2011/runoff-position", "Position of the runoff",
     "Without a spiral, 60 to 90% of the runoff should lie on the tangent. With one, the runoff "
     "should take all of the spiral and none of the arc. Advice."},
    check_runoff_position};

constinit const Rule<Design> drainage{
    {"aashto2011/drainage", "Drainage where the cross slope changes sign",
     "Where the outer lane passes through level only the grade drains it, so the profile should "
     "keep 0.5% through the runoff and runout. The grade of the edge is not examined. Advice."},
    check_drainage};

constinit const Rule<Design> resultant_slope{
    {"aashto2011/resultant-slope", "Resultant of grade and cross slope",
     "J = sqrt(i² + e²) on each curve, against a limit by design speed. It is skipped until a rule "
     "pack gives one."},
    check_resultant};

constinit const Rule<Design> widening{
    {"aashto2011/widening", "Widening on a curve",
     "Two lanes need Wc = 2 (U + C) + FA + Z: the design vehicle's track with its offtracking, a "
     "clearance, its front overhang, and an allowance for speed. A shortfall under 2 ft (0.6 m) is "
     "disregarded; otherwise each lane needs half of it. It is skipped until a rule pack gives the "
     "vehicle and the clearances."},
    check_widening};

constinit const Rule<Design> lane_width{
    {"aashto2011/lane-width", "Width of a lane",
     "The least width by design speed. The Green Book's also depend on function and traffic, and "
     "are not built in, so the rule is skipped until a rule pack gives those of the road."},
    check_lane_width};

constinit const Rule<Design> shoulder_width{
    {"aashto2011/shoulder-width", "Width of the outer shoulder",
     "The least width by design speed. It is skipped until a rule pack gives those of the road."},
    check_shoulder_width};

}  // namespace roadlint::core::aashto
