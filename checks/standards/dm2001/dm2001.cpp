#include <algorithm>
#include <array>

#include "checks/pack.h"
#include "checks/standards/cross_section.h"
#include "checks/standards/dm2001/categories.h"
#include "checks/standards/dm2001/margins.h"
#include "checks/standards/dm2001/profile_rules.h"

namespace roadlint::core {
namespace dm2001 {
namespace {

constexpr std::array rule_list{&tangent_min_length,
                               &tangent_max_length,
                               &radius_min,
                               &radius_after_tangent,
                               &successive_radii,
                               &arc_min_length,
                               &superelevation,
                               &runoff,
                               &drainage,
                               &resultant_slope,
                               &widening,
                               &lane_width,
                               &shoulder_width,
                               &transition_missing,
                               &clothoid_jerk,
                               &clothoid_jerk_simple,
                               &clothoid_edge_slope,
                               &clothoid_optical,
                               &clothoid_ratio,
                               &inflection_tangent,
                               &speed_step,
                               &transition_distance};

/// The class sets Vp max. A user may lower it, but a speed in the road file may not: such values
/// are often a template's, and a lower speed would let more pass.
Speed choose_top_speed(const Site& site, const RoadClass& road_class, RoadAssessment& result) {
  const Chosen<TypedSpeed>& typed = site.settings.design_speed;
  if (!site.road.design_speeds.empty()) {
    result.assumptions.push_back(
        {"Design speed in the file",
         Text("{}, not used: the class sets the speeds", {speed(site.road.design_speeds[0].speed)}),
         Origin::road_file});
  }
  if (!typed.given()) {
    result.assumptions.push_back(
        {"Design speeds",
         Text("{} to {}", {speed(road_class.lowest_speed), speed(road_class.top_speed)}),
         Origin::standard});
    return road_class.top_speed;
  }
  const Speed top = typed.value.in(site.units);
  require_in_range(road_class, top);
  const bool lowered = top < road_class.top_speed;
  result.assumptions.push_back(
      {"Vp max",
       lowered ? Text("{}, lowered from the decree's {}", {speed(top), speed(road_class.top_speed)})
               : Text("{}", {speed(top)}),
       typed.origin, lowered});
  return top;
}

class Decree : public Standard, public PlanRules {
 public:
  explicit Decree(const DataNode& pack) : limits_(pack), profile_(pack) {}

  std::vector<RuleWords> rules() const override {
    std::vector<RuleWords> words = words_of(rule_list);
    std::ranges::copy(ProfileRules::words(), std::back_inserter(words));
    return words;
  }
  bool has_us_units() const override { return false; }

  DesignBasis check(const Site& site, RoadAssessment& result) const override {
    const Categories categories(whole_road(site, result), result);
    const Settings& settings = site.settings;
    result.assumptions.push_back({"Speed on clothoids",
                                  settings.clothoids_at_arc_speed.value
                                      ? "that of the arc, which is more lenient than the diagram"
                                      : "the highest of the diagram on the clothoid",
                                  settings.clothoids_at_arc_speed.origin,
                                  settings.clothoids_at_arc_speed.value});
    if (settings.max_superelevation.given()) {
      result.warnings.emplace_back("--emax is not used: under this standard the class sets it");
    }
    if (settings.functional_class.given() || settings.terrain_type.given() ||
        settings.kerbed.value) {
      result.warnings.emplace_back(
          "--functional-class, --terrain-type and --kerbed are not used under this standard");
    }
    state_lanes_rotated(site, result);
    categories.run(
        [&](const Design& design, std::vector<Finding>& findings) {
          result.pack->run(rule_list, design, findings);
          profile_.check(design, *result.pack, findings);
        },
        result.findings);

    const auto everywhere = [&](bool RoadClass::*property) {
      return std::ranges::all_of(categories.designs(),
                                 [&](const Design& each) { return each.road_class.*property; });
    };
    const Design& middle = categories.at(site.whole_road().span.middle());
    DesignBasis basis{
        middle.diagram, {}, middle.road_class.lane_width_m, everywhere(&RoadClass::two_lane_rural)};
    for (const Segment& segment : site.segments()) {
      basis.superelevation.emplace_back(
          categories.at(segment.span.middle())
              .road_class.superelevation(segment.radius(), limits_.crown)
              .value_or(-limits_.crown));
    }
    basis.sight = everywhere(&RoadClass::motorway) ? limits_.motorway_sight : limits_.sight;
    return basis;
  }

  std::vector<Finding> profile_at(const SpeedProfile& speeds, const Site& site,
                                  const Pack& pack) const override {
    RoadAssessment notes;
    Categories(whole_road(site, notes), notes)
        .run(
            [&](Design design, std::vector<Finding>& findings) {
              design.diagram = speeds;
              profile_.check(design, pack, findings);
            },
            notes.findings);
    return std::move(notes.findings);
  }

  std::vector<RuleWords> plan_rules() const override {
    return words_of(std::array{&tangent_min_length, &tangent_max_length, &radius_min,
                               &radius_after_tangent, &successive_radii, &arc_min_length,
                               &transition_missing, &clothoid_jerk, &clothoid_jerk_simple,
                               &clothoid_edge_slope, &clothoid_optical, &clothoid_ratio,
                               &inflection_tangent, &speed_step, &transition_distance});
  }
  bool needs_transitions() const override { return true; }
  MarginGauge gauge(const Site& site, const Pack& pack) const override {
    RoadAssessment notes;
    return plan_gauge(whole_road(site, notes), pack);
  }
  std::vector<Settings> easier(const Site& site, const Pack&) const override {
    RoadAssessment notes;
    return easier_than(whole_road(site, notes));
  }

 private:
  /// The design where no section of the project says otherwise.
  Design whole_road(const Site& site, RoadAssessment& result) const {
    const RoadClass& road_class = choose_class(site, result);
    return {site, limits_, road_class, choose_top_speed(site, road_class, result)};
  }

  const RoadClass& choose_class(const Site& site, RoadAssessment& result) const {
    Chosen<std::string> name = site.settings.road_class;
    if (!name.given()) {
      name = {site.road.road_class.value_or(limits_.default_class),
              site.road.road_class ? Origin::road_file : Origin::assumed};
    }
    const RoadClass& road_class = limits_.road_class(name.value);
    result.road_class = road_class.name;
    result.assumptions.push_back(
        {"Road class",
         Text(name.given() ? "{}" : "{}, as nothing names one; set it with --class",
              {road_class.name}),
         name.origin, name.origin >= Origin::road_file});
    return road_class;
  }

  Limits limits_;
  ProfileRules profile_;
};

}  // namespace
}  // namespace dm2001

std::unique_ptr<Standard> load_dm2001(const DataNode& pack) {
  return std::make_unique<dm2001::Decree>(pack);
}

}  // namespace roadlint::core
