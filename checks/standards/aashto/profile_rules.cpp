#include "checks/standards/aashto/profile_rules.h"

#include <algorithm>
#include <array>

#include "checks/formula.h"
#include "checks/pack.h"
#include "geometry/data_node.h"

namespace roadlint::core::aashto {
namespace {

constexpr double k_per_radius = 0.01;  // K is the length for one percent of change

struct Subject {
  const Design& design;
  const ProfileRules& limits;
  const ProfileValues& values;
  Vertical vertical;

  const Settings& settings() const { return design.site.settings; }
  const SightRequirements& sight() const { return *design.values.sight(); }
  double native(Speed speed) const {
    return shown_value(speed.kmh(), Measure::speed, values.units);
  }
  double radius_of(double k) const { return k * values.metres / k_per_radius; }
  /// The K that gives a sight distance within the curve. The tables for crests were worked with a
  /// whole divisor, such as 658.
  double k_for(const SightLine& line, bool crest) const {
    const double square = std::pow(line.distance_m / values.metres, 2);
    const double divisor =
        square / (radius_within_curve(line, crest) * k_per_radius / values.metres);
    return square / (crest ? std::round(divisor) : divisor) + 1e-9;
  }

  /// How the design K comes from that.
  Text k_formula(const SightLine& line, bool crest, double design_radius_m) const {
    const double distance = line.distance_m / values.metres;
    const double k = k_for(line, crest);
    const Answer exact(metres(k * values.metres), values.units);
    Text formula =
        crest ? worked(
                    "K ≥ S² / {1} = {0}² / {1}", exact,
                    [](double s, double divisor) { return s * s / divisor; }, distance,
                    std::round(distance * distance / k))
              : worked(
                    "K ≥ S² / (200 (h + S tan θ)) = {0}² / (200 × ({1} + {0} × {2}))", exact,
                    [](double s, double h, double beam) { return s * s / (200 * (h + s * beam)); },
                    distance, line.from_height_m / values.metres, line.beam);
    return rounded_to(std::move(formula), exact,
                      least_length(k_per_radius * design_radius_m, values.units));
  }

  /// Records what cannot be checked, and visits each vertical curve with its design speed.
  template <class Visit>
  void each_curve(Recorder& out, const Visit& visit) const {
    if (vertical.present() && design.skipped(out)) {
      return;
    }
    vertical.skip_undesigned(out);
    for (const VerticalCurve& curve : vertical.shape().curves) {
      visit(curve, design.speed_on(on_plan(design.site.road, curve.span)));
    }
  }
};

void check_max_grade(const Subject& road, Recorder& out) {
  const Chosen<std::string>& kind = road.settings().functional_class;
  const Chosen<std::string>& terrain = road.settings().terrain_type;
  if (road.vertical.present() && road.design.skipped(out)) {
    return;
  }
  if (road.vertical.present() && (!kind.given() || !terrain.given())) {
    out.skip(road.design.site.whole_road(),
             "the maximum grade depends on --functional-class and --terrain-type: give both");
    return;
  }
  const auto limit_on = [&](Span span) {
    const LookupTable& table = road.values.max_grade_percent.at({kind.value, terrain.value});
    const Speed fastest = road.design.speed_on(span);
    const Text basis("for a rural {:ours} road in {:ours} terrain at {}",
                     {kind.value, terrain.value, speed(fastest)});
    // Between two columns the faster one holds.
    const double native = road.native(fastest);
    const auto column = std::ranges::lower_bound(table.arguments(), native - 1e-6);
    if (column == table.arguments().end() || native < table.first_argument() - 1e-6) {
      return GradeLimit{0, 0, Text("the table has no maximum {}", {basis})};
    }
    return GradeLimit{table.at(*column) / 100, 0, basis};
  };
  road.vertical.judge_grades(limit_on, road.limits.sampled_over_m, out);
}

void check_min_grade(const Subject& road, Recorder& out) {
  if (!road.settings().kerbed.value) {
    return;
  }
  road.vertical.skip_undesigned(out);
  const double least = road.limits.least_kerbed_grade;
  for (const Grade& grade : road.vertical.shape().grades) {
    const double steepness = std::abs(grade.value);
    out.record({std::nullopt, grade.span},
               steepness + grade.noise >= least - 1e-9 ? Verdict::pass : Verdict::advice,
               "to drain along a kerb", {"grade", Measure::slope, 100 * steepness, 100 * least});
  }
}

template <bool crests>
void check_stopping(const Subject& road, Recorder& out) {
  road.each_curve(out, [&](const VerticalCurve& curve, Speed fastest) {
    if (curve.is_crest() != crests) {
      return;
    }
    const SightRequirements& sight = road.sight();
    const SightLine line{sight.stopping_m(fastest, 0),
                         crests ? sight.eye_m : road.values.headlight * road.values.metres,
                         sight.object_m, road.limits.beam};
    // The tables print K to one decimal, and round that up.
    const double design_radius =
        road.radius_of(std::ceil(std::round(10 * road.k_for(line, crests)) / 10));
    const Text context("the design value for {}", {speed(fastest)});
    if (reaches(curve.radius_m, design_radius)) {
      road.vertical.judge_radius(curve, design_radius, Verdict::fail, context, out).formula =
          road.k_formula(line, crests, design_radius);
      return;
    }
    Finding& finding = road.vertical.judge_sight(curve, {line, line, fastest}, out);
    const Quantity length = metres(curve.length_for(design_radius), Rounding::up);
    if (finding.verdict == Verdict::fail) {
      append_note(finding, Text("the design K of {} takes {}",
                                {metres(k_per_radius * design_radius), length}));
    } else if (finding.verdict == Verdict::pass && !curve.is_break()) {
      finding.verdict = Verdict::advice;
      finding.min = k_per_radius * design_radius;
      finding.formula = road.k_formula(line, crests, design_radius);
      finding.note =
          Text("{}, {}, which takes a length of {}; the stopping distance of {} is there",
               {name_of(curve), context, length, metres(line.distance_m)});
    }
  });
}

void check_passing(const Subject& road, Recorder& out) {
  if (!road.design.site.travelled(Direction::reverse)) {
    return;
  }
  road.each_curve(out, [&](const VerticalCurve& curve, Speed fastest) {
    if (!curve.is_crest()) {
      return;
    }
    const SightRequirements& sight = road.sight();
    const SightLine line{sight.passing_m(fastest), sight.eye_m, sight.oncoming_m};
    const double design_radius = road.radius_of(std::round(road.k_for(line, true)));
    if (design_radius > 0 && reaches(curve.radius_m, design_radius)) {
      road.vertical
          .judge_radius(curve, design_radius, Verdict::advice,
                        Text("the design value for passing at {}", {speed(fastest)}), out)
          .formula = road.k_formula(line, true, design_radius);
      return;
    }
    Finding& finding =
        road.vertical.judge_sight(curve, {line, line, fastest, Verdict::advice}, out);
    if (finding.verdict == Verdict::advice) {
      append_note(finding, "otherwise forbid passing here");
    }
  });
}

void check_comfort(const Subject& road, Recorder& out) {
  road.each_curve(out, [&](const VerticalCurve& curve, Speed fastest) {
    if (!curve.is_crest() && !curve.is_break()) {
      const double k = std::pow(road.native(fastest), 2) / road.values.comfort_divisor;
      Finding& finding = road.vertical.judge_radius(curve, road.radius_of(k), Verdict::advice,
                                                    Text("at {}", {speed(fastest)}), out);
      finding.formula = worked(
          "K ≥ V² / {1} = {0}² / {1}", least_length(*finding.min, road.values.units),
          [](double v, double divisor) { return v * v / divisor; }, road.native(fastest),
          road.values.comfort_divisor);
    }
  });
}

double least_length_m(const Subject& road, Speed fastest) {
  return road.values.metres * road.values.length_per_speed * road.native(fastest);
}

void check_length(const Subject& road, Recorder& out) {
  road.each_curve(out, [&](const VerticalCurve& curve, Speed fastest) {
    if (!curve.is_break()) {
      Finding& finding = out.judge(
          road.vertical.place_of(curve),
          {"L", Measure::length, curve.span.length(), least_length_m(road, fastest)},
          Verdict::advice,
          Text(curve.is_crest() ? "for a crest at {}" : "for a sag at {}", {speed(fastest)}));
      finding.formula =
          worked("L ≥ {0} V = {0} × {1}", least_length(*finding.min, road.values.units),
                 std::multiplies(), road.values.length_per_speed, road.native(fastest));
    }
  });
}

void check_breaks(const Subject& road, Recorder& out) {
  road.each_curve(out, [&](const VerticalCurve& curve, Speed fastest) {
    if (!curve.is_break()) {
      return;
    }
    const bool slow = road.native(fastest) < road.values.low_speed + 1e-6;
    const double most = slow ? road.limits.low_speed_break : road.limits.high_speed_break;
    Finding& finding = out.judge(
        road.vertical.place_of(curve), {"A", Measure::slope, 100 * curve.change(), {}, 100 * most},
        Verdict::advice, Text("{}, at {}", {name_of(curve), speed(fastest)}));
    finding.formula = worked(
        "A = |G2 - G1| = |{} - {}|", value_of(finding),
        [](double after, double before) { return std::abs(after - before); }, 100 * curve.grade_out,
        100 * curve.grade_in);
    if (finding.verdict == Verdict::advice) {
      append_note(finding, Text("give it a curve at least {} long",
                                {metres(least_length_m(road, fastest), Rounding::up)}));
    }
  });
}

/// The mean radius of the 30 m around the level point, over which the Green Book wants a fall.
double radius_where_level(const Profile& profile, const VerticalCurve& curve) {
  constexpr double reach_m = 15;
  double level = turning_point(profile, curve);
  if (curve.grade_in * curve.grade_out == 0) {
    level = curve.grade_in == 0 ? curve.span.start_m : curve.span.end_m;
  }
  const Span part{std::max(level - reach_m, curve.span.start_m),
                  std::min(level + reach_m, curve.span.end_m)};
  const auto grade = [&](double at) { return profile.at(at).value_or(ProfilePoint{}).grade; };
  return part.length() / std::max(1e-9, std::abs(grade(part.end_m) - grade(part.start_m)));
}

void check_drainage(const Subject& road, Recorder& out) {
  if (!road.settings().kerbed.value) {
    return;
  }
  road.vertical.skip_undesigned(out);
  for (const VerticalCurve& curve : road.vertical.shape().curves) {
    if (!curve.is_break() && curve.grade_in * curve.grade_out <= 0) {
      const Profile& profile = road.design.site.road.profiles[0];
      const double radius = curve.uneven ? radius_where_level(profile, curve) : curve.radius_m;
      const double most = road.radius_of(road.values.drainage_k);
      out.record(road.vertical.place_of(curve),
                 reaches(most, radius) ? Verdict::pass : Verdict::advice,
                 curve.is_crest() ? "for a kerb to drain at the top of a crest"
                                  : "for a kerb to drain at the bottom of a sag",
                 {"K", Measure::length, k_per_radius * radius, {}, k_per_radius * most});
    }
  }
}

void check_coordination(const Subject& road, Recorder& out) {
  road.vertical.judge_coordination(road.limits.coordination, out);
}

constexpr Rule<Subject> grade_max{
    {"aashto2011/grade-max", "Maximum grade",
     "Each grade is at most the maximum for the functional class, the terrain type and the design "
     "speed of a rural road. Sampled heights give only advice, by their mean grade."},
    check_max_grade};

constexpr Rule<Subject> grade_min{
    {"aashto2011/grade-min", "Minimum grade",
     "On a kerbed road, each grade is steep enough for the gutter to drain. Advice only."},
    check_min_grade};

constexpr Rule<Subject> crest_stopping{
    {"aashto2011/crest-stopping", "Crest curve for stopping",
     "K = L/A reaches the design value for the stopping distance S of a level road. A lower K is "
     "advice if the curve still gives S, as it may where S is longer than the curve (L >= 2S - "
     "200H/A, with H = (√h1 + √h2)²), and fails if it does not."},
    check_stopping<true>};

constexpr Rule<Subject> crest_passing{
    {"aashto2011/crest-passing", "Crest curve for passing",
     "On a two-way road, a crest that hides an oncoming vehicle within the passing distance needs "
     "a ban on passing. Advice only."},
    check_passing};

constexpr Rule<Subject> sag_headlight{
    {"aashto2011/sag-headlight", "Sag curve for headlights",
     "As for a crest, with H = h + S tan 1° for the height of the headlights. Street lighting is "
     "not taken into account."},
    check_stopping<false>};

constexpr Rule<Subject> sag_comfort{
    {"aashto2011/sag-comfort", "Sag curve for comfort",
     "K is at least V² over the divisor, which limits the vertical acceleration. Advice only."},
    check_comfort};

constexpr Rule<Subject> vertical_length{
    {"aashto2011/vertical-length", "Minimum length of a vertical curve",
     "A crest or a sag is long enough for its design speed. Advice only."},
    check_length};

constexpr Rule<Subject> vertical_drainage{
    {"aashto2011/vertical-drainage", "Drainage of a vertical curve",
     "On a kerbed road, a curve with a level point and a high K stays nearly flat for so long that "
     "its drainage needs a design of its own. Advice only."},
    check_drainage};

constexpr Rule<Subject> grade_break{
    {"aashto2011/grade-break", "Change of grade with no curve",
     "Only a small change of grade may do without a vertical curve. Advice only: the rules for "
     "crests and sags fail a break that cuts the stopping distance."},
    check_breaks};

constexpr Rule<Subject> plan_profile{
    {"aashto2011/plan-profile", "Coordination of plan and profile",
     "Advises against a sharp bend that starts near the top of a pronounced crest, or just after a "
     "pronounced sag."},
    check_coordination};

constexpr std::array rule_list{&grade_max,     &grade_min,   &crest_stopping,  &crest_passing,
                               &sag_headlight, &sag_comfort, &vertical_length, &vertical_drainage,
                               &grade_break,   &plan_profile};

DataNode limits_of(const DataNode& pack, const Rule<Subject>& rule) {
  return pack["rules"][rule.words.id]["limits"];
}

}  // namespace

ProfileValues::ProfileValues(const DataNode& pack, UnitSystem system)
    : units(system), metres(1 / shown_value(1, Measure::length, system)) {
  const auto of = [&](const Rule<Subject>& rule) {
    return limits_of(pack, rule)[system == UnitSystem::us ? "us" : "metric"];
  };
  for (const char* kind :
       {translatable("arterial"), translatable("collector"), translatable("local")}) {
    for (const char* terrain :
         {translatable("level"), translatable("rolling"), translatable("mountainous")}) {
      max_grade_percent[{kind, terrain}] = LookupTable(of(grade_max)[kind][terrain]);
    }
  }
  headlight = of(sag_headlight)["height"].positive();
  comfort_divisor = of(sag_comfort)["divisor"].positive();
  length_per_speed = of(vertical_length)["length_per_speed"].positive();
  low_speed = of(grade_break)["low_speed"].positive();
  drainage_k = of(vertical_drainage)["max_k"].positive();
}

ProfileRules::ProfileRules(const DataNode& pack)
    : metric(pack, UnitSystem::metric),
      us(pack, UnitSystem::us),
      sampled_over_m(std::max(1.0, limits_of(pack, grade_max)["sampled_over_m"].positive())),
      least_kerbed_grade(limits_of(pack, grade_min)["percent"].positive() / 100),
      beam(limits_of(pack, sag_headlight)["beam_slope"].positive()),
      low_speed_break(limits_of(pack, grade_break)["low_speed_percent"].number() / 100),
      high_speed_break(limits_of(pack, grade_break)["high_speed_percent"].number() / 100),
      coordination(limits_of(pack, plan_profile)) {}

std::vector<RuleWords> ProfileRules::words() {
  return words_of(rule_list);
}

void ProfileRules::check(const Design& design, RoadAssessment& result) const {
  const Subject road{design, *this, design.site.units == UnitSystem::us ? us : metric,
                     Vertical(design.site, {"K", k_per_radius, design.site.units})};
  if (road.vertical.present()) {
    const Settings& settings = road.settings();
    for (const auto& [subject, choice] : {std::pair{"Functional class", &settings.functional_class},
                                          {"Terrain type", &settings.terrain_type}}) {
      if (choice->given()) {
        result.assumptions.push_back({subject, Text("{:ours}", {choice->value}), choice->origin});
      }
    }
    result.assumptions.push_back(
        {"Kerbs", settings.kerbed.value ? "yes" : "none, so the profile's drainage is not checked",
         settings.kerbed.origin});
  }
  result.pack->run(rule_list, road, result.findings);
}

}  // namespace roadlint::core::aashto
