#include "checks/standards/dm2001/profile_rules.h"

#include <algorithm>
#include <array>
#include <functional>

#include "checks/formula.h"
#include "checks/pack.h"
#include "geometry/data_node.h"

namespace roadlint::core::dm2001 {
namespace {

struct Subject {
  const Design& design;
  const ProfileRules& limits;
  Vertical vertical;

  Speed speed_on(const VerticalCurve& curve) const {
    return design.diagram.highest(on_plan(design.site.road, curve.span));
  }

  const SightRequirements& sight() const {
    return design.road_class.motorway ? *design.limits.motorway_sight : *design.limits.sight;
  }

  SightDemand stopping_on(const VerticalCurve& curve) const {
    const Speed fastest = speed_on(curve);
    const auto line = [&](double grade) {
      return SightLine{sight().stopping_m(fastest, grade),
                       curve.is_crest() ? sight().eye_m : limits.headlight_m, sight().object_m,
                       limits.beam};
    };
    const auto towards = [&](double sign) {
      SightLine longest = line(sign * (curve.grade_in + curve.grade_out) / 2);
      // The mean over a compound curve must not hide a part that is too sharp for its own grades.
      for (const VerticalCurve::Part& part : curve.parts) {
        const SightLine own = line(sign * part.mean_grade);
        if (curve.uneven && own.distance_m > longest.distance_m &&
            !reaches(part.radius_m, radius_within_curve(own, curve.is_crest()))) {
          longest = own;
        }
      }
      return longest;
    };
    return {towards(1), towards(-1), fastest};
  }

  SightDemand passing_on(const VerticalCurve& curve) const {
    const Speed fastest = speed_on(curve);
    const SightLine line{sight().passing_m(fastest), sight().eye_m, sight().oncoming_m};
    return {line, line, fastest, Verdict::advice};
  }

  double comfort_radius_m(const VerticalCurve& curve) const {
    return std::max(std::pow(speed_on(curve).ms(), 2) / limits.vertical_acceleration_ms2,
                    curve.is_crest() ? limits.least_crest_radius_m : limits.least_sag_radius_m);
  }

  Text comfort_formula(const VerticalCurve& curve) const {
    return worked(
        "Rv ≥ max({0}, v² / {2}) = max({0}, {1}² / {2})", least_length(comfort_radius_m(curve)),
        [](double least, double v, double a) { return std::max(least, v * v / a); },
        curve.is_crest() ? limits.least_crest_radius_m : limits.least_sag_radius_m,
        speed_on(curve).ms(), limits.vertical_acceleration_ms2);
  }
};

void check_grades(const Subject& road, Recorder& out) {
  const std::string& name = road.design.road_class.name;
  const auto limit_on = [&](Span) {
    return GradeLimit{road.limits.max_grade.at(name), road.limits.grade_allowance,
                      Text("for class {}", {name})};
  };
  road.vertical.judge_grades(limit_on, road.limits.sampled_over_m, out);
}

template <bool crests>
void check_stopping(const Subject& road, Recorder& out) {
  road.vertical.skip_undesigned(out);
  for (const VerticalCurve& curve : road.vertical.shape().curves) {
    if (curve.is_crest() == crests) {
      const SightDemand demand = road.stopping_on(curve);
      road.vertical.judge_sight(curve, demand, out, std::bind_front(&Subject::stopping_on, &road))
          .unverified = !road.sight().stopping_verified(demand.speed);
    }
  }
}

void check_passing(const Subject& road, Recorder& out) {
  if (!road.design.site.travelled(Direction::reverse) || !road.design.road_class.two_lane_rural) {
    return;
  }
  road.vertical.skip_undesigned(out);
  for (const VerticalCurve& curve : road.vertical.shape().curves) {
    if (curve.is_crest()) {
      Finding& finding = road.vertical.judge_sight(curve, road.passing_on(curve), out,
                                                   std::bind_front(&Subject::passing_on, &road));
      if (finding.verdict == Verdict::advice) {
        append_note(finding, "otherwise forbid passing here");
      }
    }
  }
}

void check_comfort(const Subject& road, Recorder& out) {
  road.vertical.skip_undesigned(out);
  for (const VerticalCurve& curve : road.vertical.shape().curves) {
    if (!curve.is_break()) {
      road.vertical
          .judge_radius(curve, road.comfort_radius_m(curve), Verdict::fail,
                        Text("at {}", {speed(road.speed_on(curve))}), out,
                        std::bind_front(&Subject::comfort_radius_m, &road))
          .formula = road.comfort_formula(curve);
    }
  }
}

/// The sight line that asks for the larger radius, in the directions travelled. Down a grade too
/// steep to stop on there is no radius, and the other direction decides.
SightLine worst_line(const Subject& road, const VerticalCurve& curve) {
  const SightDemand demand = road.stopping_on(curve);
  const auto radius = [&](const SightLine& line) {
    return std::max(0.0, radius_for_sight(line, curve.is_crest(), curve.change()));
  };
  return road.design.site.travelled(Direction::reverse) &&
                 radius(demand.reverse) > radius(demand.forward)
             ? demand.reverse
             : demand.forward;
}

void check_breaks(const Subject& road, Recorder& out) {
  road.vertical.skip_undesigned(out);
  const auto radius_on = [&](const VerticalCurve& curve) {
    return std::max(road.comfort_radius_m(curve),
                    radius_for_sight(worst_line(road, curve), curve.is_crest(), curve.change()));
  };
  for (const VerticalCurve& curve : road.vertical.shape().curves) {
    if (!curve.is_break()) {
      continue;
    }
    const double radius = radius_on(curve);
    Finding& finding = road.vertical.judge_radius(
        curve, radius,
        curve.change() > road.limits.break_fails_above + slope_tolerance ? Verdict::fail
                                                                         : Verdict::advice,
        Text("for comfort and sight at {}", {speed(road.speed_on(curve))}), out, radius_on);
    finding.formula = radius > road.comfort_radius_m(curve)
                          ? road.vertical.sight_formula(worst_line(road, curve), curve.is_crest(),
                                                        curve.change(), radius)
                          : road.comfort_formula(curve);
  }
}

void check_coordination(const Subject& road, Recorder& out) {
  road.vertical.judge_coordination(road.limits.coordination, out);
}

constexpr Rule<Subject> grade_max{
    {"dm2001/grade-max", "Maximum grade",
     "Each grade is at most the maximum of the class. Up to one point more is advice, as the "
     "decree allows it where a study shows that traffic is not unduly slowed. Sampled heights give "
     "only advice, by their mean grade."},
    check_grades};

constexpr Rule<Subject> crest_stopping{
    {"dm2001/crest-stopping", "Crest radius for stopping",
     "Rv >= D²/(2H) where the stopping distance D is within the curve, else Rv >= (2/Δi)(D - "
     "H/Δi), with H = (√h1 + √h2)² for the heights of eye and object. D is for the highest design "
     "speed on the curve and the mean of its grades, in the worse direction."},
    check_stopping<true>};

constexpr Rule<Subject> crest_passing{
    {"dm2001/crest-passing", "Crest radius for passing",
     "On a two-way rural road, a crest that hides an oncoming vehicle within the passing distance "
     "needs a ban on passing. The formulas are those for stopping. Advice only."},
    check_passing};

constexpr Rule<Subject> sag_headlight{
    {"dm2001/sag-headlight", "Sag radius for headlights",
     "The headlights reach the stopping distance D: Rv >= D²/(2H) where D is within the curve, "
     "else Rv >= (2/Δi)(D - H/Δi), with H = h + D sin θ for the height and the spread of the beam. "
     "D is taken as for a crest."},
    check_stopping<false>};

constexpr Rule<Subject> vertical_comfort{
    {"dm2001/vertical-comfort", "Vertical radius for comfort",
     "v²/Rv stays within the limit at the highest design speed on a crest or a sag, and Rv is at "
     "least the radius at which a vehicle would touch the road."},
    check_comfort};

constexpr Rule<Subject> grade_break{
    {"dm2001/grade-break", "Change of grade with no curve",
     "Two grades must be joined by a vertical curve. The finding gives the radius and length that "
     "comfort and stopping need. A very small break is advice."},
    check_breaks};

constexpr Rule<Subject> plan_profile{
    {"dm2001/plan-profile", "Coordination of plan and profile",
     "Advises against a bend that starts near the top of a crest or just after a sag, a sag just "
     "after a bend, a short sharp sag within a long bend, and a sag at an inflection."},
    check_coordination};

constexpr std::array rule_list{&grade_max,        &crest_stopping, &crest_passing, &sag_headlight,
                               &vertical_comfort, &grade_break,    &plan_profile};

DataNode limits_of(const DataNode& pack, const Rule<Subject>& rule) {
  return pack["rules"][rule.words.id]["limits"];
}

}  // namespace

ProfileRules::ProfileRules(const DataNode& pack) : coordination(limits_of(pack, plan_profile)) {
  const DataNode grades = limits_of(pack, grade_max);
  for (const std::string& name : pack["tables"]["classes"].keys()) {
    max_grade[name] = grades["percent_by_class"][name].positive() / 100;
  }
  grade_allowance = grades["allowance_percent"].number() / 100;
  sampled_over_m = std::max(1.0, grades["sampled_over_m"].positive());
  headlight_m = limits_of(pack, sag_headlight)["height_m"].positive();
  beam = std::sin(from_degrees(limits_of(pack, sag_headlight)["beam_deg"].positive()));
  const DataNode comfort = limits_of(pack, vertical_comfort);
  vertical_acceleration_ms2 = comfort["acceleration_ms2"].positive();
  least_crest_radius_m = comfort["crest_radius_m"].positive();
  least_sag_radius_m = comfort["sag_radius_m"].positive();
  break_fails_above = limits_of(pack, grade_break)["fail_above_percent"].number() / 100;
}

std::vector<RuleWords> ProfileRules::words() {
  return words_of(rule_list);
}

void ProfileRules::check(const Design& design, const Pack& pack,
                         std::vector<Finding>& findings) const {
  pack.run(rule_list, Subject{design, *this, Vertical(design.site, {"Rv", 1}, design.stretch)},
           findings);
}

}  // namespace roadlint::core::dm2001
