#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "checks/pack.h"
#include "checks/sections.h"
#include "checks/standards/aashto/design.h"
#include "checks/standards/aashto/profile_rules.h"
#include "checks/standards/cross_section.h"
#include "checks/standards/plan_rules.h"
#include "geometry/data_node.h"
#include "geometry/error.h"

namespace roadlint::core {
namespace aashto {
namespace {

constexpr std::array rule_list{
    &radius_min,        &superelevation, &runoff,         &runoff_position, &drainage,
    &resultant_slope,   &widening,       &lane_width,     &shoulder_width,  &spiral_min_length,
    &spiral_max_length, &spiral_missing, &compound_ratio, &curve_length,    &small_deflection,
    &broken_back,       &reverse_curve};

/// The first speed of the file also holds before its own station.
std::vector<SpeedZone> zones_of(const Road& road) {
  const double length = road.plan.length();
  const std::vector<SpeedChange>& changes = road.design_speeds;
  std::vector<SpeedZone> zones;
  for (std::size_t i = 0; i < changes.size(); ++i) {
    const Span span{zones.empty() ? 0 : zones.back().span.end_m,
                    i + 1 < changes.size() ? std::min(changes[i + 1].distance_m, length) : length};
    if (span.length() > 0) {
      zones.push_back({span, changes[i].speed});
    }
  }
  return zones;
}

/// The sections' speeds, laid over the zones. With no zones, the sections must cover the road.
std::vector<SpeedZone> with_sections(const Site& site, const std::vector<SpeedZone>& zones) {
  // 0 stands for no speed from a section.
  const std::vector<Stretch> given = section_values(
      site, Chosen<double>{0, site.settings.design_speed.origin}, [](const Section& section) {
        return section.design_speed ? std::optional(section.design_speed->kmh()) : std::nullopt;
      });
  std::vector<SpeedZone> all;
  for (const Stretch& stretch : given) {
    if (stretch.value > 0) {
      all.push_back({stretch.span, Speed::from_kmh(stretch.value)});
      continue;
    }
    if (zones.empty() && given.size() > 1) {
      throw InputError(
          fmt::format("no section gives a design speed from {:.2f} to {:.2f} m: add design_speed "
                      "for the whole road",
                      stretch.span.start_m, stretch.span.end_m));
    }
    for (const SpeedZone& zone : zones) {
      const Span part = part_within(zone.span, stretch.span);
      if (part.length() > 0) {
        all.push_back({part, zone.speed});
      }
    }
  }
  return all;
}

void choose_speed(Design& design, RoadAssessment& result) {
  const Site& site = design.site;
  Chosen<TypedSpeed> typed = site.settings.design_speed;
  const std::vector<SpeedZone> zones = with_sections(
      site, typed.given()
                ? std::vector<SpeedZone>{{site.whole_road().span, typed.value.in(site.units)}}
                : zones_of(site.road));
  if (std::ranges::any_of(site.settings.sections,
                          [](const Section& each) { return each.design_speed.has_value(); })) {
    typed.origin = std::min(typed.origin, Origin::project);
  }
  const auto stray = std::ranges::find_if(
      zones, [&](const SpeedZone& zone) { return !design.values.covers(zone.speed, design.emax); });
  if (zones.empty()) {
    design.no_speed = "no design speed: give --design-speed";
  } else if (stray != zones.end()) {
    const Text outside(
        "a design speed of {} is outside the tables, which run from {} to {} for emax {}",
        {speed(stray->speed), speed(design.values.lowest_speed()),
         speed(design.values.highest_speed(design.emax)), percent(design.emax)});
    if (typed.given()) {
      throw InputError(outside.render(site.units));
    }
    design.no_speed = Text("in the file, {}: give --design-speed", {outside});
  }
  if (!design.no_speed.empty()) {
    result.assumptions.push_back(
        {"Design speed",
         Text(zones.empty() ? "none, so most rules were skipped; set it with --design-speed"
                            : "the file's is outside the tables, so most rules were skipped; set "
                              "it with --design-speed"),
         Origin::assumed, true});
    result.warnings.push_back(design.no_speed.render(site.units));
    return;
  }
  design.speed = SpeedProfile::steps(zones);
  const auto [slowest, fastest] = std::ranges::minmax(zones, {}, &SpeedZone::speed);
  Text range = slowest.speed == fastest.speed
                   ? Text("{}", {speed(fastest.speed)})
                   : Text("{} to {}", {speed(slowest.speed), speed(fastest.speed)});
  if (!typed.given()) {
    range = Text("{}; it may be a template's value, which --design-speed overrides", {range});
  }
  result.assumptions.push_back(
      {"Design speed", std::move(range), typed.given() ? typed.origin : Origin::road_file, true});
}

/// What a rule holds for one system of units, in its own limits and in the tables that it uses.
std::string values_for(const RuleInfo& rule, std::string_view set) {
  std::string all;
  for (const auto& [key, json] : rule.limits) {
    const DataNode value = DataNode::parse(json, key);
    if (key == set) {
      all += json;
    } else if (const auto part = value.is_object() ? value.find(set) : std::nullopt) {
      all += part->dump();
    }
  }
  return all;
}

/// An agency's pack often changes one system's values alone, and then does nothing in the other.
void warn_of_unused_values(const Site& site, RoadAssessment& result) {
  const Pack& built_in = *built_in_pack("aashto2011");
  const bool us = site.units == UnitSystem::us;
  for (const RuleInfo& rule : result.pack->rules) {
    const RuleInfo& original = built_in.rule(rule.id);
    const auto changes = [&](const char* set) {
      return values_for(rule, set) != values_for(original, set);
    };
    if (rule.limits != original.limits && changes(us ? "metric" : "us") &&
        !changes(us ? "us" : "metric")) {
      result.warnings.push_back(
          fmt::format("the rule pack changes {} only under \"{}\", which is not used for this "
                      "road; --display-units chooses the set of values",
                      rule.id, us ? "metric" : "us"));
      return;
    }
  }
}

class GreenBook : public Standard, public PlanRules {
 public:
  explicit GreenBook(const DataNode& pack) : limits_(pack), profile_(pack) {}

  std::vector<RuleWords> rules() const override {
    std::vector<RuleWords> words = words_of(rule_list);
    std::ranges::copy(ProfileRules::words(), std::back_inserter(words));
    return words;
  }
  bool has_us_units() const override { return true; }

  DesignBasis check(const Site& site, RoadAssessment& result) const override {
    const ValueSet& values = site.units == UnitSystem::us ? limits_.us : limits_.metric;
    const auto width = site.lane_width();
    Design design{site, limits_, values, choose_emax(site, result),
                  width ? width->value : values.lane_width_m()};
    choose_speed(design, result);
    result.assumptions.push_back({"Road type", "two-lane rural"});
    if (site.settings.road_class.given() ||
        std::ranges::any_of(site.settings.sections,
                            [](const Section& each) { return each.road_class.has_value(); })) {
      result.warnings.emplace_back("--class is not used: this standard goes by --design-speed");
    }
    if (site.settings.clothoids_at_arc_speed.value) {
      result.warnings.emplace_back("--clothoid-speed is not used under this standard");
    }
    warn_of_unused_values(site, result);
    state_lanes_rotated(site, result);
    result.pack->run(rule_list, design, result.findings);
    profile_.check(design, result);

    DesignBasis basis{design.speed, {}, values.lane_width_m()};
    for (const Segment& segment : site.segments()) {
      basis.superelevation.emplace_back();
      if (design.speed && segment.is_arc()) {
        basis.superelevation.back() =
            design.required_superelevation(segment).value_or(-limits_.crown);
      }
    }
    basis.sight = values.sight();
    return basis;
  }

  std::vector<RuleWords> plan_rules() const override {
    return words_of(std::array{&radius_min, &spiral_min_length, &spiral_max_length, &spiral_missing,
                               &compound_ratio, &curve_length, &small_deflection, &broken_back,
                               &reverse_curve});
  }
  bool needs_transitions() const override { return false; }

  MarginGauge gauge(const Site& whole, const Pack& pack) const override {
    const Design first = plan_design(whole);
    return [this, &pack, &values = first.values, emax = first.emax, speeds = first.speed](
               const Site& site, std::vector<Margin>& margins) {
      std::vector<Finding> findings;
      pack.run(std::array{&radius_min, &curve_length, &small_deflection},
               Design{site, limits_, values, emax, 0, speeds}, findings);
      for (const Finding& finding : findings) {
        add_margins(finding, margins, finding.rule->id != radius_min.words.id);
      }
    };
  }

  std::vector<Settings> easier(const Site& site, const Pack&) const override {
    const Design design = plan_design(site);
    std::vector<Settings> all;
    if (!design.speed) {
      return all;
    }
    const double step = site.units == UnitSystem::us ? 5 : 10;
    const double top =
        shown_value(design.speed_on(site.whole_road().span).kmh(), Measure::speed, site.units);
    for (TypedSpeed lower{step * std::ceil(top / step - 1.001), site.units};
         design.values.covers(lower.in(site.units), design.emax); lower.number -= step) {
      all.emplace_back(site.settings).design_speed = {lower, Origin::option};
    }
    return all;
  }

 private:
  Design plan_design(const Site& site) const {
    RoadAssessment notes;
    Design design{site, limits_, site.units == UnitSystem::us ? limits_.us : limits_.metric,
                  choose_emax(site, notes)};
    choose_speed(design, notes);
    return design;
  }

  double choose_emax(const Site& site, RoadAssessment& result) const {
    const Chosen<double>& given = site.settings.max_superelevation;
    const double emax = given.given() ? given.value : limits_.default_emax;
    if (emax < limits_.lowest_emax - 1e-9 || emax > limits_.highest_emax + 1e-9) {
      throw InputError(fmt::format("--emax {:g} is outside the tables, {:g} to {:g} percent",
                                   100 * emax, 100 * limits_.lowest_emax,
                                   100 * limits_.highest_emax));
    }
    result.assumptions.push_back(
        {"Maximum superelevation",
         Text(given.given() ? "{}" : "{}, as nothing names one; set it with --emax",
              {percent(emax)}),
         given.origin, true});
    return emax;
  }

  Limits limits_;
  ProfileRules profile_;
};

}  // namespace
}  // namespace aashto

std::unique_ptr<Standard> load_aashto2011(const DataNode& pack) {
  return std::make_unique<aashto::GreenBook>(pack);
}

}  // namespace roadlint::core
