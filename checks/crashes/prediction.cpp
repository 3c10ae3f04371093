#include "checks/crashes/prediction.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "checks/pack.h"
#include "checks/speed/prediction.h"
#include "checks/standards/cross_section.h"

namespace roadlint::core {
namespace {

double length_of(const std::vector<Stretch>& stretches) {
  double sum = 0;
  for (const Stretch& stretch : stretches) {
    sum += stretch.span.length();
  }
  return sum;
}

/// What the method needs to know along a road.
struct Traffic {
  const Site& site;
  const DesignBasis& design;
  const CrashModel& model;
  std::vector<Stretch> aadt;
  std::vector<Stretch> lanes;
  std::vector<Stretch> shoulders;
  std::vector<Stretch> grades;
  std::vector<Stretch> driveways;
  std::vector<Stretch> roadside;

  bool suits_method() const { return design.two_lane_rural && !site.settings.one_way.value; }

  /// Every place where one of the values changes, in order.
  std::vector<double> cuts() const {
    std::vector<double> all;
    for (const auto* list : {&aadt, &lanes, &shoulders, &grades, &driveways, &roadside}) {
      for (const Stretch& stretch : *list) {
        all.insert(all.end(), {stretch.span.start_m, stretch.span.end_m});
      }
    }
    std::ranges::sort(all);
    return all;
  }

  /// Nothing unless the arc's superelevation is given and the standard's is known.
  std::optional<double> shortfall(std::size_t arc) const {
    const std::optional<double> required = design.superelevation[arc];
    const auto provided = site.provided_superelevation(site.segments()[arc]);
    if (!required || !provided) {
      return std::nullopt;
    }
    return *required > 0 ? *required - provided->value : 0;
  }

  /// Those that hold all along a segment. A spiral takes after the tighter arc that it touches.
  CrashConditions on_segment(std::size_t index, const Curve* curve) const {
    CrashConditions conditions{.shoulder_surface = site.settings.shoulder_surface.value};
    if (curve == nullptr) {
      return conditions;
    }
    const std::vector<Segment>& all = site.segments();
    std::size_t arc = index;
    if (!all[index].is_arc()) {
      const bool tightens =
          std::abs(all[index].end_curvature) > std::abs(all[index].start_curvature);
      arc = tightens ? index + 1 : index - 1;
      arc = arc >= curve->first && arc <= curve->last && all[arc].is_arc() ? arc : curve->tightest;
    }
    conditions.bend = {all[arc].radius(), curve->span.length(),
                       (all[curve->first].is_arc() ? 0 : 1) + (all[curve->last].is_arc() ? 0 : 1)};
    conditions.superelevation_shortfall = shortfall(arc);
    return conditions;
  }
};

/// Adds a stretch on which nothing changes to the last site, or as a new one. The site's AADT and
/// factors are left as sums.
void add_piece(const Traffic& road, Span piece, std::optional<std::size_t> curve,
               CrashConditions conditions, CrashPrediction& result) {
  const double middle = piece.middle();
  const std::optional<double> aadt = value_at(road.aadt, middle);
  if (!aadt || piece.length() <= 0) {
    return;
  }
  conditions.aadt = *aadt;
  conditions.lane_width_m = value_at(road.lanes, middle);
  conditions.shoulder_width_m = value_at(road.shoulders, middle);
  conditions.grade_percent = value_at(road.grades, middle);
  conditions.driveways_per_km = value_at(road.driveways, middle);
  conditions.roadside_rating = value_at(road.roadside, middle);
  if (result.sites.empty() || result.sites.back().curve != curve ||
      result.sites.back().span.end_m < piece.start_m - 1e-6) {
    result.sites.push_back({piece, curve});
  }
  CrashSite& site = result.sites.back();
  const double base = road.model.base_per_year(*aadt, piece.length());
  const CrashFactors factors = road.model.factors(conditions);
  site.span.end_m = piece.end_m;
  site.aadt += *aadt * piece.length();
  site.outside_model = site.outside_model || *aadt > road.model.highest_aadt;
  site.base_per_year += base;
  site.predicted_per_year += std::accumulate(factors.begin(), factors.end(),
                                             base * result.calibration, std::multiplies<>());
  for (std::size_t i = 0; i < factors.size(); ++i) {
    site.factors.at(i) += base * factors.at(i);
  }
}

void add_sites(const Traffic& road, CrashPrediction& result) {
  const std::vector<double> cuts = road.cuts();
  const std::vector<Curve>& curves = road.site.layout.curves;
  std::size_t next = 0;
  for (std::size_t i = 0; i < road.site.segments().size(); ++i) {
    next += next < curves.size() && curves[next].last < i ? 1 : 0;
    const bool curved = next < curves.size() && curves[next].first <= i;
    const std::optional<std::size_t> curve = curved ? std::optional(next) : std::nullopt;
    const CrashConditions conditions = road.on_segment(i, curved ? &curves[next] : nullptr);
    const Span span = road.site.segments()[i].span;
    double from = span.start_m;
    for (auto cut = std::ranges::upper_bound(cuts, from); cut != cuts.end() && *cut < span.end_m;
         ++cut) {
      add_piece(road, {from, *cut}, curve, conditions, result);
      from = *cut;
    }
    add_piece(road, {from, span.end_m}, curve, conditions, result);
  }
  for (CrashSite& site : result.sites) {
    site.aadt /= site.span.length();
    for (double& factor : site.factors) {
      factor /= site.base_per_year;
    }
  }
}

/// The base conditions that stand in for what nobody gave.
Text base_conditions(const Traffic& road) {
  const CrashModel& model = road.model;
  Text list;
  const auto add = [&](Text item) {
    list = list.empty() ? std::move(item) : Text("{}, {}", {std::move(list), std::move(item)});
  };
  const auto unless_given = [&](const std::vector<Stretch>& given, Text item) {
    if (given.empty()) {
      add(std::move(item));
    } else if (length_of(given) < road.site.road.plan.length() - station_slack_m) {
      add(Text("{} where nothing else is given", {std::move(item)}));
    }
  };
  const double foot = units::foot.metres;
  unless_given(road.lanes, Text("lanes of {}", {metres(model.base_lane_ft * foot)}));
  unless_given(road.shoulders, Text("shoulders of {}", {metres(model.base_shoulder_ft * foot)}));
  if (!road.site.settings.shoulder_surface.given()) {
    add(Text("{:ours} shoulders", {model.base_surface}));
  }
  unless_given(road.grades, "a level road");
  unless_given(road.driveways, Text("{} driveways a mile", {ratio(model.base_driveways_per_mile)}));
  unless_given(road.roadside, Text("roadside rating {}", {ratio(model.base_roadside_rating)}));
  const std::vector<Curve>& curves = road.site.layout.curves;
  const auto unknown = static_cast<std::size_t>(std::ranges::count_if(
      curves, [&](const Curve& curve) { return !road.shortfall(curve.tightest); }));
  if (unknown > 0) {
    add(Text("no lack of superelevation on {} of {} curves",
             {count(unknown), count(curves.size())}));
  }
  add("no intersections, passing or turning lanes, rumble strips, lighting or speed cameras");
  return list;
}

void state_inputs(const Traffic& road, std::vector<Assumption>& list) {
  const Settings& settings = road.site.settings;
  const bool uniform =
      settings.aadt.given() && road.aadt.size() == 1 && road.aadt[0].value == settings.aadt.value;
  list.push_back(
      {"AADT",
       uniform ? Text("{}", {Quantity{settings.aadt.value, Measure::count}}) : Text("by section"),
       uniform ? settings.aadt.origin : Origin::project});
  const Chosen<double>& calibration = settings.crash_calibration;
  list.push_back({"Crash calibration",
                  calibration.given() ? Text("{}", {ratio(calibration.value)})
                                      : Text("none, so crash figures are relative"),
                  calibration.origin});
  list.push_back({"Crash base conditions", base_conditions(road)});
}

void check_range(const Traffic& road, Recorder& out) {
  if (!road.suits_method()) {
    out.skip(road.site.whole_road(),
             "the crash prediction is for rural two-lane, two-way roads, and this road is not one");
    return;
  }
  const double unknown_m = road.site.road.plan.length() - length_of(road.aadt);
  if (road.aadt.empty()) {
    out.skip(road.site.whole_road(), "no traffic to predict crashes from: give --aadt");
  } else if (unknown_m > station_slack_m) {
    out.skip(road.site.whole_road(),
             Text("{} of the road has no AADT, and no crashes are predicted there",
                  {metres(unknown_m)}));
  }
  for (const Stretch& stretch : road.aadt) {
    if (stretch.value > road.model.highest_aadt) {
      out.record({std::nullopt, stretch.span}, Verdict::advice,
                 ": the traffic is outside the method, so its crashes are extrapolated",
                 {"AADT", Measure::count, stretch.value, {}, road.model.highest_aadt});
    }
  }
}

constinit const Rule<Traffic> range{
    {"hsm/range", "Road outside the crash prediction",
     "With an AADT, crashes are predicted for each curve and tangent of a rural two-lane, two-way "
     "road. No number of crashes passes or fails. This rule says where the method does not reach: "
     "another kind of road or a stretch without an AADT gets no figures, and traffic above the "
     "method's range gets extrapolated ones."},
    check_range};

constexpr std::array rules{&range};

}  // namespace

double CrashPrediction::predicted_per_year() const {
  double sum = 0;
  for (const CrashSite& site : sites) {
    sum += site.predicted_per_year;
  }
  return sum;
}

std::vector<RuleWords> crash_rules() {
  return words_of(rules);
}

void predict_crashes(const Site& site, const DesignBasis& design, RoadAssessment& result) {
  const Settings& settings = site.settings;
  Traffic road{site, design, *result.pack->crash_model, site.along(settings.aadt, &Section::aadt)};
  result.pack->run(rules, road, result.findings);
  if (road.aadt.empty() || !road.suits_method()) {
    return;
  }
  road.lanes = site.lane_widths();
  road.shoulders = site.shoulder_widths();
  road.grades = straight_grades(site.road);
  road.driveways = site.along(settings.driveways_per_km, &Section::driveways_per_km);
  road.roadside = site.along(settings.roadside_rating, &Section::roadside_rating);
  CrashPrediction prediction{.calibration = settings.crash_calibration.value,
                             .relative = !settings.crash_calibration.given(),
                             .verified = result.pack->rule(range.words.id).verified};
  add_sites(road, prediction);
  state_inputs(road, result.assumptions);
  result.crashes = std::make_shared<const CrashPrediction>(std::move(prediction));
}

}  // namespace roadlint::core
