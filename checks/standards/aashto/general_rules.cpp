#include <algorithm>

#include "checks/formula.h"
#include "checks/standards/aashto/design.h"
#include "checks/standards/cross_section.h"

namespace roadlint::core::aashto {
namespace {

void check_compound_ratio(const Design& design, Recorder& out) {
  const std::vector<Segment>& segments = design.site.segments();
  for (std::size_t i = 1; i < segments.size(); ++i) {
    const Segment& first = segments[i - 1];
    const Segment& second = segments[i];
    if (first.is_arc() && second.is_arc() && first.hand() == second.hand()) {
      const double flatter = std::max(first.radius(), second.radius());
      const double sharper = std::min(first.radius(), second.radius());
      Finding& finding =
          out.judge({second.element, {first.span.start_m, second.span.end_m}},
                    {"R1/R2", Measure::ratio, flatter / sharper, {}, design.limits.compound_ratio},
                    Verdict::advice, Text("({}, {})", {metres(flatter), metres(sharper)}));
      finding.formula =
          quotient("R1/R2", design.native_length(flatter), design.native_length(sharper), finding);
    }
  }
}

void check_curve_length(const Design& design, Recorder& out) {
  if (design.skipped(out)) {
    return;
  }
  for (const Curve& curve : design.site.layout.curves) {
    const Speed v = design.speed_on(curve.span);
    out.judge(design.site.place_of(curve),
              {"L", Measure::length, curve.span.length(), design.values.curve_min_length_m(v)},
              Verdict::advice, Text("at {}", {speed(v)}))
        .formula = design.values.curve_min_formula(v);
  }
}

void check_small_deflection(const Design& design, Recorder& out) {
  for (const Curve& curve : design.site.layout.curves) {
    const double short_by =
        design.limits.small_deflection_deg - to_degrees(std::abs(curve.deflection));
    if (short_by > -1e-3) {
      out.judge(design.site.place_of(curve),
                {"L", Measure::length, curve.span.length(),
                 design.values.small_deflection_min_length_m(std::max(short_by, 0.0))},
                Verdict::advice,
                Text("for a deflection of {}", {degrees(std::abs(curve.deflection))}))
          .formula = design.values.small_deflection_formula(to_degrees(std::abs(curve.deflection)),
                                                            design.limits.small_deflection_deg);
    }
  }
}

/// Calls `judge(first, second, place)` for successive curves of the same or of opposite hands.
template <class Judge>
void for_each_pair(const Design& design, bool same_hand, Recorder& out, const Judge& judge) {
  if (design.skipped(out)) {
    return;
  }
  const std::vector<Curve>& curves = design.site.layout.curves;
  for (std::size_t i = 1; i < curves.size(); ++i) {
    if ((curves[i - 1].radius_m * curves[i].radius_m > 0) == same_hand) {
      judge(curves[i - 1], curves[i],
            Place{design.site.segments()[curves[i - 1].last + 1].element,
                  {curves[i - 1].span.end_m, curves[i].span.start_m}});
    }
  }
}

void check_broken_back(const Design& design, Recorder& out) {
  for_each_pair(design, true, out, [&](const Curve&, const Curve&, const Place& tangent) {
    const Speed v = design.speed_on(tangent.span);
    out.judge(tangent,
              {"L", Measure::length, tangent.span.length(), design.values.broken_back_tangent_m(v)},
              Verdict::advice, Text("between curves of one hand at {}", {speed(v)}))
        .formula = design.values.broken_back_formula(v);
  });
}

/// The tangent takes a share of a runoff, less the spirals that hold it.
struct RunoffPart {
  double share = 0;
  double runoff_m = 0;
  double spirals_m = 0;

  double length_m() const { return std::max(0.0, share * runoff_m - spirals_m); }
};

/// How much of the tangent the runoff of a curve takes, at its start (-1) or end (+1).
RunoffPart runoff_on_tangent(const Design& design, const std::vector<Stretch>& lanes,
                             const Curve& curve, int side, Span tangent) {
  const std::vector<Segment>& segments = design.site.segments();
  std::size_t index = side < 0 ? curve.first : curve.last;
  double spirals_m = 0;
  for (; !segments[index].is_arc(); index -= side) {
    spirals_m += segments[index].span.length();
  }
  const Segment& arc = segments[index];
  const std::optional<ArcBank> bank = bank_along(design.site, arc, station_slack_m);
  const double rate =
      std::max(design.required_superelevation(arc).value_or(0), bank ? bank->most : 0);
  // The runoff lies somewhere from the middle of the arc to that of the tangent.
  const Span reach = side < 0 ? Span{tangent.middle(), arc.span.middle()}
                              : Span{arc.span.middle(), tangent.middle()};
  const double runoff =
      design.values.runoff_m(rate, std::max(design.speed_on(arc.span), design.speed_on(reach)),
                             widest_lane(lanes, reach, design.lane_width_m)) *
      design.values.cross.runoff_factor(lanes_rotated(design.site.settings));
  return {spirals_m > 0 ? 1 : design.limits.runoff_on_tangent, runoff, spirals_m};
}

Text part_formula(const Design& design, const char* symbol, const RunoffPart& part) {
  const Answer length(metres(part.length_m()), design.site.units);
  const double runoff = design.native_length(part.runoff_m);
  return {"{} = {}",
          {Text(symbol),
           part.spirals_m > 0
               ? worked(
                     "max(0, Lr - Ls) = max(0, {} - {})", length,
                     [](double whole, double spiral) { return std::max(0.0, whole - spiral); },
                     runoff, design.native_length(part.spirals_m))
               : worked("{0} Lr = {0} × {1}", length, std::multiplies(), part.share, runoff)}};
}

void check_reverse_curve(const Design& design, Recorder& out) {
  const std::vector<Stretch> lanes = design.site.lane_widths();
  for_each_pair(
      design, false, out, [&](const Curve& first, const Curve& second, const Place& tangent) {
        const RunoffPart one = runoff_on_tangent(design, lanes, first, 1, tangent.span);
        const RunoffPart other = runoff_on_tangent(design, lanes, second, -1, tangent.span);
        Finding& finding = out.judge(
            tangent,
            {"L", Measure::length, tangent.span.length(), one.length_m() + other.length_m()},
            Verdict::advice, "between reverse curves, for both runoffs");
        finding.formula =
            in_turn(in_turn(part_formula(design, "L1", one), part_formula(design, "L2", other)),
                    worked("L ≥ L1 + L2 = {} + {}", least_length(*finding.min, design.site.units),
                           std::plus(), design.native_length(one.length_m()),
                           design.native_length(other.length_m())));
      });
}

}  // namespace

constinit const Rule<Design> compound_ratio{
    {"aashto2011/compound-ratio", "Radii of a compound curve",
     "Where two arcs of one hand touch, the flatter radius should be at most 1.5 times the "
     "sharper."},
    check_compound_ratio};

constinit const Rule<Design> curve_length{{"aashto2011/curve-length", "Length of a curve",
                                           "On main roads a curve, spirals included, should be at "
                                           "least 3 V metres (V in km/h) or 15 V feet "
                                           "(V in mph) long."},
                                          check_curve_length};

constinit const Rule<Design> small_deflection{
    {"aashto2011/small-deflection", "Length of a slight curve",
     "A curve that turns 5° or less looks like a kink unless it is long: 150 m (500 ft) at 5°, and "
     "30 m (100 ft) more for each degree less."},
    check_small_deflection};

constinit const Rule<Design> broken_back{{"aashto2011/broken-back", "Broken-back curves",
                                          "Drivers do not expect a short tangent between two "
                                          "curves of one hand. AASHTO gives no length; "
                                          "the one used is that of the Texas manual."},
                                         check_broken_back};

constinit const Rule<Design> reverse_curve{
    {"aashto2011/reverse-curve", "Tangent between reverse curves",
     "The tangent should hold its share of both superelevation runoffs, Lr = w n1 bw e/Δ. "
     "Where there is a spiral, the tangent takes only what the spiral cannot."},
    check_reverse_curve};

}  // namespace roadlint::core::aashto
