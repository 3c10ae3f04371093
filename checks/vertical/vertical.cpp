#include "checks/vertical/vertical.h"

#include <algorithm>

#include "checks/formula.h"

namespace roadlint::core {
namespace {

using Outcome = CurveSight::Outcome;

bool falls_short(const CurveSight& sight) {
  return sight.outcome == Outcome::too_sharp || sight.outcome == Outcome::neighbour_too_sharp;
}

auto severity(const CurveSight& sight) {
  return std::tuple(sight.outcome == Outcome::too_sharp, falls_short(sight),
                    sight.outcome == Outcome::enough_as_measured, sight.radius_m,
                    -sight.measured_m.value_or(0));
}

/// Lengthens the curve about its vertex until its radius is enough for all that it then covers.
double settled_radius(const VerticalCurve& curve, double radius_m, const RadiusOn& needed_on) {
  VerticalCurve longer{{}, curve.vertex_m, curve.grade_in, curve.grade_out};
  for (int round = 0; needed_on && round < 200; ++round) {
    const double half_m = curve.length_for(radius_m) / 2 + 0.05;  // with room to round it up
    longer.span = {curve.vertex_m - half_m, curve.vertex_m + half_m};
    longer.radius_m = radius_m;
    const double needed_m = needed_on(longer);
    if (!(needed_m > 1.00001 * radius_m)) {
      break;
    }
    radius_m = needed_m;
  }
  return radius_m;
}

Text length_to_pass(const VerticalCurve& curve, double radius_m, const RadiusOn& if_longer) {
  const double settled_m = settled_radius(curve, radius_m, if_longer);
  const Text remedy(curve.is_break() || curve.uneven ? "a plain parabola {} long would pass"
                                                     : "a length of {} would pass",
                    {metres(curve.length_for(settled_m), Rounding::up)});
  return settled_m > radius_m ? Text("{} at the higher speed that it reaches", {remedy}) : remedy;
}

}  // namespace

Text name_of(const VerticalCurve& curve) {
  const Text kind(curve.is_crest() ? "crest" : "sag");
  const char* pattern =
      curve.uneven ? "at the sharpest part of the {} from {} to {}" : "on the {} from {} to {}";
  return {curve.is_break() ? "on the {} with no curve from {} to {}" : pattern,
          {kind, percent(curve.grade_in), percent(curve.grade_out)}};
}

void Vertical::skip_undesigned(Recorder& out) const {
  for (const Span stretch : shape_.missing) {
    out.skip({std::nullopt, stretch}, site_.road.profiles.empty()
                                          ? "no profile: give a file that has one"
                                          : "the profile does not cover this stretch");
  }
  for (const Span stretch : shape_.sampled) {
    out.skip({std::nullopt, stretch},
             "the heights are sampled points, not grades and vertical curves: give a design "
             "profile");
  }
}

void Vertical::judge_grades(const std::function<GradeLimit(Span)>& limit_on, double sampled_over_m,
                            Recorder& out) const {
  skip_undesigned(out);
  for (const Grade& grade : shape_.grades) {
    const GradeLimit limit = limit_on(grade.span);
    const double steepness = std::abs(grade.value);
    Reading reading{"grade", Measure::slope, 100 * steepness};
    const Place place{std::nullopt, grade.span};
    if (limit.max == 0) {
      out.record(place, Verdict::skipped, Text("; {}", {limit.basis}), reading);
      continue;
    }
    reading.max = 100 * limit.max;
    const double excess = steepness - grade.noise - 1e-9 - limit.max;
    if (excess <= 0) {
      out.record(place, Verdict::pass, limit.basis, reading);
    } else if (excess <= limit.allowance) {
      out.record(place, Verdict::advice,
                 Text("{}; up to {} is allowed if a study shows that traffic is not unduly slowed",
                      {limit.basis, percent(limit.max + limit.allowance)}),
                 reading);
    } else {
      out.record(place, Verdict::fail, limit.basis, reading);
    }
  }
  for (const Span stretch : shape_.sampled) {
    judge_sampled_grades(stretch, limit_on, sampled_over_m, out);
  }
}

// Noise in the heights swamps the grade between two samples, so it is taken over a longer base.
// Steep bases that overlap make one finding.
void Vertical::judge_sampled_grades(Span stretch, const std::function<GradeLimit(Span)>& limit_on,
                                    double over_m, Recorder& out) const {
  if (stretch.length() < over_m) {
    return;
  }
  const auto height = [&](double distance_m) {
    return site_.road.profiles[0].at(distance_m).value_or(ProfilePoint{}).height_m;
  };
  const double room = stretch.length() - over_m;
  const int steps = 1 + static_cast<int>(5 * room / over_m);
  Finding* last = nullptr;
  for (int i = 0; i <= steps; ++i) {
    const double start = stretch.start_m + room * i / steps;
    const Span base{start, start + over_m};
    const double grade = 100 * std::abs(height(base.end_m) - height(start)) / over_m;
    const GradeLimit limit = limit_on(base);
    const Reading reading{"mean grade", Measure::slope, grade, {}, 100 * limit.max};
    if (limit.max == 0 || reading.within_limits()) {
      continue;
    }
    if (last != nullptr && last->span.end_m >= start && last->max == reading.max) {
      last->span.end_m = base.end_m;
      last->value = std::max(last->value, reading.value);
    } else {
      last = &out.record({std::nullopt, base}, Verdict::advice,
                         Text("{}; over the steepest {} of sampled heights, which may be those of "
                              "the ground and not of the road",
                              {limit.basis, metres(over_m)}),
                         reading);
    }
  }
}

Reading Vertical::reading_of(const VerticalCurve& curve,
                             std::optional<double> least_radius_m) const {
  Reading reading{sharpness_.symbol, Measure::length, sharpness_.per_radius * curve.radius_m};
  if (least_radius_m) {
    reading.min = sharpness_.per_radius * *least_radius_m;
  }
  return reading;
}

Finding& Vertical::judge_radius(const VerticalCurve& curve, double least_radius_m,
                                Verdict otherwise, Text context, Recorder& out,
                                const RadiusOn& if_longer) const {
  const bool wide = reaches(curve.radius_m, least_radius_m);
  Finding& finding = out.record(place_of(curve), wide ? Verdict::pass : otherwise,
                                Text("{}, {}", {name_of(curve), std::move(context)}),
                                reading_of(curve, least_radius_m));
  if (!wide) {
    append_note(finding, length_to_pass(curve, least_radius_m, if_longer));
  }
  return finding;
}

Text Vertical::sight_formula(const SightLine& line, bool crest, double change,
                             double radius_m) const {
  const UnitSystem units = sharpness_.units;
  const auto native = [&](double length_m) {
    return shown_value(length_m, Measure::length, units);
  };
  const bool as_k = sharpness_.per_radius != 1;
  const double distance = native(line.distance_m);
  const double height_m = height_term(line, crest);
  const Answer height(metres(height_m), units);
  Text first =
      crest ? worked(
                  "H = (√h1 + √h2)² = (√{} + √{})²", height,
                  [](double h1, double h2) { return std::pow(std::sqrt(h1) + std::sqrt(h2), 2); },
                  native(line.from_height_m), native(line.to_height_m))
            : worked(
                  as_k ? "H = h + S tan θ = {} + {} × {}" : "H = h + D sin θ = {} + {} × {}",
                  height, [](double h, double d, double beam) { return h + d * beam; },
                  native(line.from_height_m), distance, line.beam);
  const Answer least = least_length(sharpness_.per_radius * radius_m, units);
  // K is for a change of grade in percent.
  const double scale = 1 / sharpness_.per_radius;
  if (radius_m == radius_within_curve(line, crest)) {
    return in_turn(
        std::move(first),
        worked(
            as_k ? "K ≥ S² / (200 H) = {}² / (200 × {})" : "Rv ≥ D² / (2 H) = {}² / (2 × {})",
            least, [&](double d, double h) { return d * d / (2 * scale * h); }, distance,
            native(height_m)));
  }
  const char* pattern = as_k ? "K ≥ (2 / A) (S - 100 H / A) = (2 / {2}) × ({0} - 100 × {1} / {2})"
                             : "Rv ≥ (2 / Δi) (D - H / Δi) = (2 / {2}) × ({0} - {1} / {2})";
  if (radius_m == 0) {
    pattern = as_k ? "K ≥ (2 / A) max(0, S - 100 H / A) = (2 / {2}) × max(0, {0} - 100 × {1} / {2})"
                   : "Rv ≥ (2 / Δi) max(0, D - H / Δi) = (2 / {2}) × max(0, {0} - {1} / {2})";
  }
  return in_turn(std::move(first), worked(
                                       pattern, least,
                                       [&](double d, double h, double a) {
                                         return 2 / a * std::max(0.0, d - scale * h / a);
                                       },
                                       distance, native(height_m), scale * change));
}

Finding& Vertical::judge_sight(const VerticalCurve& curve, const SightDemand& demand, Recorder& out,
                               const DemandOn& if_longer) const {
  const bool two_way = site_.travelled(Direction::reverse);
  if (std::isnan(demand.forward.distance_m + (two_way ? demand.reverse.distance_m : 0))) {
    return out.record(place_of(curve), Verdict::skipped,
                      Text("the standard has no sight distance for {} {}",
                           {speed(demand.speed), name_of(curve)}));
  }
  const Profile& profile = site_.road.profiles[0];
  const CurveSight forward = sight_on(profile, shape_, curve, demand.forward, Direction::forward);
  const CurveSight reverse =
      two_way ? sight_on(profile, shape_, curve, demand.reverse, Direction::reverse) : forward;
  const bool back = severity(reverse) > severity(forward);
  const CurveSight& sight = back ? reverse : forward;
  Direction direction = Direction::both;
  if (falls_short(forward) != falls_short(reverse)) {
    direction = back ? Direction::reverse : Direction::forward;
  }

  const SightLine& line = back ? demand.reverse : demand.forward;
  Text note(curve.is_crest() ? "{}, to see {} at {}" : "{}, to light {} at {}",
            {name_of(curve), metres(line.distance_m), speed(demand.speed)});
  if (two_way && demand.forward.distance_m != demand.reverse.distance_m) {
    note = Text(back ? "{} in reverse" : "{} going forward", {note});
  }
  if (sight.outcome == Outcome::enough_as_measured) {
    return out.record(place_of(curve), Verdict::pass,
                      Text("{}; measured on the profile, the distance is there", {note}),
                      reading_of(curve, std::nullopt));
  }
  if (sight.outcome == Outcome::neighbour_too_sharp) {
    return out.record(place_of(curve, direction), Verdict::advice,
                      Text("{}; a sharper bend of the profile beside it leaves only {}",
                           {note, metres(sight.measured_m.value_or(0), Rounding::down)}),
                      reading_of(curve, std::nullopt));
  }
  if (sight.with_neighbours) {
    note = Text("{}, together with the bends of the profile beside it", {note});
  }
  if (sight.measured_m) {
    note = Text("{}; it gives {}", {note, metres(*sight.measured_m, Rounding::down)});
  }
  if (falls_short(sight)) {
    const auto radius_on = [&](const VerticalCurve& longer) {
      const SightDemand then = if_longer ? if_longer(longer) : demand;
      const auto radius = [&](const SightLine& each) {
        return radius_for_sight(each, curve.is_crest(), sight.change);
      };
      return then.speed > demand.speed
                 ? std::max(radius(then.forward), two_way ? radius(then.reverse) : 0)
                 : 0;
    };
    note = Text("{}; {}", {note, length_to_pass(curve, sight.radius_m, radius_on)});
  }
  Finding& finding =
      out.record(place_of(curve, direction), falls_short(sight) ? demand.otherwise : Verdict::pass,
                 note, reading_of(curve, sight.radius_m));
  finding.formula = sight_formula(line, curve.is_crest(), sight.change, sight.radius_m);
  return finding;
}

}  // namespace roadlint::core
