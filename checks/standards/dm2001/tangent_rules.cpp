#include <algorithm>

#include "checks/formula.h"
#include "checks/standards/dm2001/design.h"

namespace roadlint::core::dm2001 {
namespace {

Reading against_min_length(const Design& design, Span span) {
  return {"L", Measure::length, span.length(),
          design.limits.tangent_min_length_m.at(design.diagram.highest(span).kmh())};
}

Text min_length_formula(const Design& design, const Finding& finding) {
  return from_table("L ≥", design.limits.tangent_min_length_m, design.diagram.highest(finding.span),
                    least_of(finding));
}

/// The shortest length that passes at the speed that the longer tangent itself then allows.
double settled_length(const Design& design, std::size_t index) {
  const Span span = design.site.segments()[index].span;
  const double gain = 2 * design.limits.acceleration_ms2;
  const double top = std::pow(design.top_speed.ms(), 2);
  const auto square_at_end = [&](int step) {
    const Segment* arc = design.arc_beside(index, step);
    if (arc == nullptr) {
      return top;
    }
    const double apart = step < 0 ? span.start_m - arc->span.end_m : arc->span.start_m - span.end_m;
    return std::pow(design.arc_speed(arc->radius()).ms(), 2) + gain * apart;
  };
  const double behind = square_at_end(-1);
  const double ahead = square_at_end(1);
  double length = span.length();
  for (int round = 0; round < 100; ++round) {
    const double gained = gain * (length + 0.1);  // with room to round the answer up
    const double peak =
        std::min({top, behind + gained, ahead + gained, (behind + ahead + gained) / 2});
    length = design.limits.tangent_min_length_m.at(Speed::from_ms(std::sqrt(peak)).kmh());
  }
  return length;
}

void check_min_length(const Design& design, Recorder& out) {
  const std::vector<Segment>& segments = design.site.segments();
  for (std::size_t i = 0; i < segments.size(); ++i) {
    const Segment& segment = segments[i];
    if (segment.is_tangent() && !design.is_inflection_tangent(i)) {
      Finding& finding = out.judge(segment, against_min_length(design, segment.span), Verdict::fail,
                                   Text("at {}", {speed(design.speed_on(segment))}));
      finding.formula = min_length_formula(design, finding);
      excuse_at_road_end(design, i, finding);
      if (finding.verdict == Verdict::fail && exceeds_minimum(settled_length(design, i), finding)) {
        append_note(finding, Text("{} passes at the speed it then allows",
                                  {metres(settled_length(design, i), Rounding::up)}));
      }
    } else if (i > 0 && !segment.is_tangent() && segment.hand() == segments[i - 1].hand() &&
               (segment.start_curvature == 0 || segments[i - 1].end_curvature == 0)) {
      // Two curves of one hand that straighten out between them have a tangent of no length.
      const Span point{segment.span.start_m, segment.span.start_m};
      Finding& finding =
          out.judge({segment.element, point}, against_min_length(design, point), Verdict::fail,
                    Text("at {} between curves of one hand; or join the arcs with one clothoid",
                         {speed(design.diagram.highest(point))}));
      finding.formula = min_length_formula(design, finding);
    }
  }
}

void check_max_length(const Design& design, Recorder& out) {
  const double longest = design.limits.tangent_max_m_per_kmh * design.top_speed.kmh();
  const Text formula = worked("L ≤ {0} Vp max = {0} × {1}", most_length(longest), std::multiplies(),
                              design.limits.tangent_max_m_per_kmh, design.top_speed.kmh());
  for (const Segment& segment : design.site.segments()) {
    if (segment.is_tangent()) {
      out.judge(segment, {"L", Measure::length, segment.span.length(), {}, longest}, Verdict::fail)
          .formula = formula;
    }
  }
}

void check_inflection(const Design& design, Recorder& out) {
  for (std::size_t i = 0; i < design.site.segments().size(); ++i) {
    if (!design.between_reverse_spirals(i)) {
      continue;
    }
    const Segment& tangent = design.site.segments()[i];
    const Reading ordinary = against_min_length(design, tangent.span);
    const std::optional<double> allowance = design.inflection_allowance(i);
    if (ordinary.within_limits() && !design.is_inflection_tangent(i)) {
      continue;
    }
    if (!allowance) {
      out.skip(tangent, "the limit is for clothoids, and a spiral beside this tangent is not one");
      continue;
    }
    Finding& finding = out.judge(
        tangent, {"L", Measure::length, tangent.span.length(), {}, allowance}, Verdict::fail,
        Text("within an inflection, or at least {} as an ordinary tangent",
             {metres(settled_length(design, i), Rounding::up)}));
    finding.formula = worked(
        "L ≤ (A1 + A2) / {2} = ({0} + {1}) / {2}", most_of(finding),
        [](double a1, double a2, double divisor) { return (a1 + a2) / divisor; },
        design.site.segments()[i - 1].parameter(), design.site.segments()[i + 1].parameter(),
        design.limits.inflection_divisor);
  }
}

}  // namespace

constinit const Rule<Design> tangent_min_length{
    {"dm2001/tangent-min-length", "Shortest tangent",
     "A tangent must be long enough to be seen as one, at the highest speed of the diagram on it. "
     "The short tangent within an inflection is exempt. A short first or last tangent is advice, "
     "since it may go on beyond the alignment."},
    check_min_length};

constinit const Rule<Design> tangent_max_length{
    {"dm2001/tangent-max-length", "Longest tangent",
     "L <= 22 Vp max, against speeding, monotony and glare. Collinear tangents count as one."},
    check_max_length};

constinit const Rule<Design> inflection_tangent{
    {"dm2001/inflection-tangent", "Tangent within an inflection",
     "Between two clothoids of opposite hands a tangent may be at most (A1 + A2)/12.5 long, unless "
     "it is long enough to be an ordinary tangent."},
    check_inflection};

}  // namespace roadlint::core::dm2001
