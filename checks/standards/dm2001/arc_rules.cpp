#include "checks/standards/dm2001/design.h"

#include <algorithm>

#include "checks/formula.h"

namespace roadlint::core::dm2001 {
namespace {

void check_radius_min(const Design& design, Recorder& out) {
  for (const Segment& segment : design.site.segments()) {
    if (segment.is_arc()) {
      out.judge(segment, {"R", Measure::length, segment.radius(), design.road_class.min_radius_m},
                Verdict::fail, Text("in class {}", {design.road_class.name}))
          .formula =
          Text("R ≥ Rmin({}) = {}",
               {design.road_class.name, metres(design.road_class.min_radius_m, Rounding::up)});
    }
  }
}

void check_radius_after_tangent(const Design& design, Recorder& out) {
  const Limits& limits = design.limits;
  for (std::size_t i = 0; i < design.site.segments().size(); ++i) {
    const Segment& tangent = design.site.segments()[i];
    if (!tangent.is_tangent()) {
      continue;
    }
    const double length = tangent.span.length();
    const bool is_long = at_least(length, limits.long_tangent_m);
    for (const int step : {-1, 1}) {
      const Segment* arc = design.arc_beside(i, step);
      if (arc == nullptr) {
        continue;
      }
      Finding& finding = out.judge(
          *arc,
          {"R", Measure::length, arc->radius(),
           is_long ? limits.radius_after_long_tangent_m : length},
          Verdict::fail,
          Text(step > 0 ? "after the {} tangent" : "before the {} tangent", {metres(length)}));
      finding.formula = Text(is_long ? "Lr ≥ {}: R ≥ {}" : "Lr < {}: R ≥ Lr = {}",
                             {metres(limits.long_tangent_m), least_of(finding).quantity});
      if (finding.verdict == Verdict::pass && design.site.at_road_end(i) &&
          !at_least(arc->radius(), limits.radius_after_long_tangent_m)) {
        append_note(finding, "any length beyond the end of the alignment is not counted");
      }
    }
  }
}

/// Even-odd test on the logarithmic axes of the abacus.
bool inside(const std::vector<Point>& zone, double r1, double r2) {
  const auto logarithmic = [](Point p) { return Point{std::log(p.east), std::log(p.north)}; };
  const Point point = logarithmic({r1, r2});
  bool within = false;
  Point from = logarithmic(zone.back());
  for (const Point corner : zone) {
    const Point to = logarithmic(corner);
    if ((from.north > point.north) != (to.north > point.north) &&
        (cross(to - from, point - from) > 0) == (to.north > from.north)) {
      within = !within;
    }
    from = to;
  }
  return within;
}

Finding& judge_pair(const Design& design, const Segment& first, const Segment& second,
                    Recorder& out) {
  const Limits& limits = design.limits;
  const Place place{second.element, {first.span.start_m, second.span.end_m}};
  const double r1 = first.radius();
  const double r2 = second.radius();
  const Reading reading{"R1/R2", Measure::ratio, r1 / r2};
  if (limits.good_zone.empty() && design.arc_speed(std::min(r1, r2)) == design.top_speed) {
    return out.record(
        place, Verdict::advice,
        Text("({}, {}): both allow Vp max; the abacus is not built in, so check it by hand",
             {metres(r1), metres(r2)}),
        reading);
  }
  if (limits.good_zone.empty()) {
    const double step = std::abs((design.arc_speed(r1) - design.arc_speed(r2)).kmh());
    const char* grade = step <= limits.stand_in_good_kmh
                            ? translatable("good")
                            : (step <= limits.stand_in_acceptable_kmh ? translatable("acceptable")
                                                                      : "to be avoided");
    return out.record(
        place, Verdict::advice,
        Text("({}, {}): {} by their design speeds, {} apart, which only stand in for the "
             "abacus; check it by hand",
             {metres(r1), metres(r2), Text(grade), speed(Speed::from_kmh(step))}),
        reading);
  }
  const auto both_ways = [&](const std::vector<Point>& zone) {
    return inside(zone, r1, r2) && inside(zone, r2, r1);
  };
  const bool good = both_ways(limits.good_zone);
  const bool acceptable = good || both_ways(limits.acceptable_zone);
  const bool passes = design.road_class.needs_good_zone ? good : acceptable;
  const char* where = good
                          ? "in the good zone"
                          : (acceptable ? "in the acceptable zone" : "outside the acceptable zone");
  return out.record(
      place, passes ? Verdict::pass : Verdict::fail,
      Text(acceptable && !passes ? "({}, {}): {}; this class needs the good zone" : "({}, {}): {}",
           {metres(r1), metres(r2), Text(where)}),
      reading);
}

void check_successive_radii(const Design& design, Recorder& out) {
  const Segment* previous = nullptr;
  for (const Segment& segment : design.site.segments()) {
    if (segment.is_arc()) {
      if (previous != nullptr) {
        Finding& finding = judge_pair(design, *previous, segment, out);
        finding.formula = quotient("R1/R2", previous->radius(), segment.radius(), finding);
      }
      previous = &segment;
    }
  }
}

Finding& judge_arc_length(const Design& design, const Place& place, Speed v, Recorder& out) {
  const double length = place.span.length();
  Finding& finding = out.judge(
      place, {"L", Measure::length, length, design.limits.arc_min_time_s * v.ms()}, Verdict::fail,
      Text(length == 0 ? "at {}: the spiral reaches its radius with no arc" : "at {}", {speed(v)}));
  finding.formula = worked(
      "L ≥ t V / 3.6 = {} × {} / 3.6", least_of(finding),
      [](double t, double kmh) { return t * kmh / 3.6; }, design.limits.arc_min_time_s, v.kmh());
  return finding;
}

/// The diagram goes on rising along an arc that does not hold the speed. This length is enough even
/// if it rises on all that is added: it solves L² = t² (v² + 2 a (L - L0)).
double settled_arc_length(const Design& design, const Segment& arc) {
  const double time_s = design.limits.arc_min_time_s;
  const double half_m = design.limits.acceleration_ms2 * time_s * time_s;
  const double now_m = time_s * design.speed_on(arc).ms();
  return std::min(
      time_s * design.top_speed.ms(),
      half_m + std::sqrt(half_m * half_m + now_m * now_m - 2 * half_m * arc.span.length()));
}

/// Whether a spiral opens out to a radius from which the next one tightens again.
bool meet_at_widest(const Segment& before, const Segment& after) {
  return after.start_curvature != 0 &&
         same_curvature(before.end_curvature, after.start_curvature) &&
         std::abs(before.start_curvature) > std::abs(before.end_curvature) &&
         std::abs(after.end_curvature) > std::abs(after.start_curvature);
}

void check_arc_min_length(const Design& design, Recorder& out) {
  const std::vector<Segment>& segments = design.site.segments();
  for (std::size_t i = 0; i < segments.size(); ++i) {
    const Segment& segment = segments[i];
    if (segment.is_arc()) {
      Finding& finding = judge_arc_length(design, segment, design.speed_held_on(segment), out);
      excuse_at_road_end(design, i, finding);
      if (finding.verdict == Verdict::fail && !design.holds_speed(segment) &&
          exceeds_minimum(settled_arc_length(design, segment), finding)) {
        append_note(finding, Text("{} passes at the speed it then allows",
                                  {metres(settled_arc_length(design, segment), Rounding::up)}));
      }
    } else if (i > 0 && meet_at_widest(segments[i - 1], segment)) {
      judge_arc_length(design,
                       {segments[i - 1].element, {segment.span.start_m, segment.span.start_m}},
                       design.arc_speed(1 / std::abs(segment.start_curvature)), out);
    }
  }
}

}  // namespace

constinit const Rule<Design> radius_min{
    {"dm2001/radius-min", "Smallest radius",
     "Every arc, and every apex between two spirals, needs the radius tabulated for the class. The "
     "table decides, not the speed computed from the radius: the two differ by rounding."},
    check_radius_min};

constinit const Rule<Design> radius_after_tangent{
    {"dm2001/radius-after-tangent", "Radius beside a tangent",
     "The arc at either end of a tangent of length Lr, across any clothoid, needs R >= Lr when Lr "
     "is under 300 m, and R >= 400 m otherwise."},
    check_radius_after_tangent};

constinit const Rule<Design> successive_radii{
    {"dm2001/successive-radii", "Ratio of successive radii",
     "The decree grades each pair of successive radii on an abacus whose coordinates roadlint does "
     "not have. Each pair therefore gets advice, never a pass: its ratio, and a grade from the "
     "difference of the two design speeds. A rule pack that supplies the two zones as polygons of "
     "[R1, R2] turns this into pass or fail."},
    check_successive_radii};

constinit const Rule<Design> arc_min_length{
    {"dm2001/arc-min-length", "Shortest arc",
     "The circular part of a curve must take 2.5 s to drive at its design speed, so two clothoids "
     "that meet with no arc fail. A short arc at an end of the alignment is advice."},
    check_arc_min_length};

}  // namespace roadlint::core::dm2001
