#include "checks/speed/consistency.h"

#include <algorithm>
#include <array>

#include "checks/formula.h"
#include "checks/pack.h"

namespace roadlint::core {
namespace {

constexpr std::array rules_on_v85{
    &lamm::design_speed, &lamm::speed_change, &lamm::side_friction, &garcia::inertial_consistency,
    &polus::consistency, &bordin::stability,  &bordin::model_range};
constexpr std::array other_rules{&bordin::transition, &bordin::small_radius, &bordin::long_tangent,
                                 &bordin::uniform_carriageway};

/// A new road is taken to get the superelevation that its standard asks for. An existing one gets
/// no such credit: unless it is given, it is taken as flat.
Chosen<double> superelevation_of(const Site& site, const DesignBasis& design, std::size_t arc) {
  if (const auto provided = site.provided_superelevation(site.segments()[arc])) {
    return *provided;
  }
  const std::optional<double> required = design.superelevation[arc];
  if (required && (!site.settings.existing.value || *required < 0)) {
    return {*required, Origin::standard};
  }
  return {0, Origin::assumed};
}

struct ArcStability {
  double radius_m = 0;
  double superelevation = 0;
  double ssc = 0;
};

/// In a compound curve a wider arc with less bank can be the less stable one.
ArcStability least_stable_arc(const Site& site, const DesignBasis& design, const SpeedModel& model,
                              const Curve& curve, Speed v85) {
  const auto stability = [&](std::size_t arc, double radius_m) {
    const double bank = superelevation_of(site, design, arc).value;
    return ArcStability{radius_m, bank,
                        model.ssc(radius_m, bank, v85, site.settings.point_mass_stability.value)};
  };
  ArcStability least = stability(curve.tightest, std::abs(curve.radius_m));
  for (std::size_t i = curve.first; i <= curve.last; ++i) {
    if (site.segments()[i].is_arc()) {
      least = std::ranges::min(least, stability(i, site.segments()[i].radius()), {},
                               &ArcStability::ssc);
    }
  }
  return least;
}

CurveFigures figures_of(const Site& site, const DesignBasis& design, const SpeedModel& model,
                        const Curve& curve, const SpeedFeature& speeds) {
  const Chosen<double> superelevation = superelevation_of(site, design, curve.tightest);
  CurveFigures figures{.v85 = site.travelled(Direction::reverse)
                                  ? std::max(speeds.forward, speeds.reverse)
                                  : speeds.forward,
                       .outside_model = !speeds.outside.empty() || !design.two_lane_rural,
                       .superelevation = superelevation.value,
                       .superelevation_origin = superelevation.origin,
                       .v85_forward = speeds.forward,
                       .v85_reverse = speeds.reverse};
  if (design.speed) {
    figures.design_speed = design.speed->highest(site.segments()[curve.tightest].span);
  }
  figures.ssc = least_stable_arc(site, design, model, curve, figures.v85).ssc;
  return figures;
}

void state_model(const Site& site, const SpeedPrediction& speeds, RoadAssessment& result) {
  const Settings& settings = site.settings;
  const Origin origin =
      settings.v85_model.value ? settings.v85_model.origin : settings.speed_model.origin;
  result.assumptions.push_back(
      {"V85 model",
       Text(speeds.verified ? "{:ours}"
                            : "{:ours}; its coefficients were not verified at their source",
            {speeds.title}),
       origin, origin != Origin::assumed});
  if (!speeds.uses_profile) {
    return;
  }
  double level_m = site.road.plan.length();
  for (const Stretch& grade : straight_grades(site.road)) {
    level_m -= grade.span.length();
  }
  if (level_m > 1) {
    result.assumptions.push_back(
        {"Grade for V85", Text("level over the {} that no profile covers", {metres(level_m)}),
         Origin::assumed, true});
  }
}

void state_assumptions(const Site& site, RoadAssessment& result) {
  const Chosen<bool>& point_mass = site.settings.point_mass_stability;
  result.assumptions.push_back(
      {"Stability formula",
       point_mass.value ? "point mass, 1 - f e" : "as Bordin prints it, 1 + f e",
       point_mass.origin});
  std::array<std::size_t, 5> by_origin{};
  for (const CurveFigures& curve : result.curves) {
    ++by_origin.at(static_cast<std::size_t>(curve.superelevation_origin));
  }
  constexpr std::array<const char*, 5> patterns{
      "as given, on {} of {} curves", "as given, on {} of {} curves",
      "as given, on {} of {} curves",
      "not given on {} of {} curves: taken as what the standard requires",
      "not given on {} of {} curves: taken as zero"};
  for (std::size_t i = 0; i < by_origin.size(); ++i) {
    if (by_origin.at(i) > 0) {
      result.assumptions.push_back(
          {"Superelevation",
           Text(patterns.at(i), {count(by_origin.at(i)), count(result.curves.size())}),
           std::min(static_cast<Origin>(i), Origin::assumed)});
    }
  }
}

}  // namespace

std::vector<RuleWords> consistency_rules() {
  std::vector<RuleWords> words = words_of(rules_on_v85);
  std::ranges::copy(words_of(other_rules), std::back_inserter(words));
  return words;
}

void check_consistency(const Site& site, const DesignBasis& design, const SpeedPrediction& speeds,
                       RoadAssessment& result) {
  const SpeedModel& model = result.pack->speed;
  state_model(site, speeds, result);
  for (const SpeedFeature& feature : speeds.features) {
    if (feature.curve) {
      result.curves.push_back(
          figures_of(site, design, model, site.layout.curves[*feature.curve], feature));
    }
  }
  result.v85 = speeds.by_direction && site.travelled(Direction::reverse)
                   ? SpeedProfile::higher(speeds.forward, speeds.reverse)
                   : speeds.forward;
  result.v85_forward = speeds.forward;
  result.v85_reverse = speeds.reverse;
  result.v85_by_direction = speeds.by_direction;
  result.speed_model = speeds.name;
  result.speed_model_verified = speeds.verified;
  result.ssc_fail_below = model.ssc_fail_below;
  result.ssc_advice_below = model.ssc_advice_below;
  state_assumptions(site, result);
  const Operation road{site, model, design, *result.pack->speed_choices, speeds, result.curves};
  const std::size_t first = result.findings.size();
  result.pack->run(rules_on_v85, road, result.findings);
  for (std::size_t i = first; i < result.findings.size() && !speeds.verified; ++i) {
    result.findings[i].unverified = true;
  }
  result.pack->run(other_rules, road, result.findings);
}

std::vector<Direction> distinct_directions(const Operation& road) {
  if (!road.speeds.by_direction) {
    return {Direction::both};
  }
  if (!road.site.travelled(Direction::reverse)) {
    return {Direction::forward};
  }
  return {Direction::forward, Direction::reverse};
}

Finding& grade(Recorder& out, const Place& place, const Reading& good, const Reading& fair,
               Text context) {
  const char* rating = good.within_limits() ? translatable("good")
                                            : translatable(fair.within_limits() ? "fair" : "poor");
  Finding& finding = out.judge(place, good, Verdict::advice,
                               Text(": {} ({})", {Text(rating), std::move(context)}));
  finding.rating = rating;
  return finding;
}

void withhold(Finding& finding, Text reason) {
  append_note(finding, std::move(reason));
  if (finding.verdict == Verdict::pass) {
    finding.verdict = Verdict::skipped;
    finding.rating = {};
  }
}

bool skipped_for_road_type(const Operation& road, Recorder& out) {
  if (!road.design.two_lane_rural) {
    out.skip(road.site.whole_road(),
             "the V85 model is for two-lane rural roads, and this road is not one");
  }
  return !road.design.two_lane_rural;
}

void withhold_outside_model(const CurveFigures& curve, Finding& finding) {
  if (curve.outside_model) {
    withhold(finding, "the curve is outside the V85 model");
  }
}

Text stability_formula(const Operation& road, std::size_t curve, const Finding& finding) {
  const Speed v85 = road.curves[curve].v85;
  const ArcStability arc =
      least_stable_arc(road.site, road.design, road.model, road.site.layout.curves[curve], v85);
  if (arc.ssc <= 0) {
    return {};
  }
  const double sign = road.site.settings.point_mass_stability.value ? -1 : 1;
  return worked(
      sign > 0 ? "ssc = √({0} R (f + e) / (1 + f e)) / V85 = √({0} × {1} × ({2} + {3}) / (1 + {2} "
                 "× {3})) / {4}"
               : "ssc = √({0} R (f + e) / (1 - f e)) / V85 = √({0} × {1} × ({2} + {3}) / (1 - {2} "
                 "× {3})) / {4}",
      value_of(finding),
      [&](double k, double r, double f, double e, double v) {
        return std::sqrt(k * r * (f + e) / (1 + sign * f * e)) / v;
      },
      road.model.stability_constant, arc.radius_m, road.model.dry_friction(v85), arc.superelevation,
      v85.kmh());
}

Text superelevation_text(const CurveFigures& curve) {
  return {curve.superelevation_origin <= Origin::road_file ? "e = {}" : "assumed e = {}",
          {percent(curve.superelevation)}};
}

}  // namespace roadlint::core
