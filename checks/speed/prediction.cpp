#include "checks/speed/prediction.h"

#include <algorithm>
#include <cmath>

#include "checks/pack.h"
#include "geometry/data_node.h"

namespace roadlint::core {
namespace {

SpeedFeature feature_of(const Site& site, std::size_t index, const V85Model& model) {
  const Curve& curve = site.layout.curves[index];
  const double ccr = curve.ccr_gon_km();
  const Speed v85 = model.at(ccr);
  SpeedFeature feature{site.place_of(curve), v85, v85, index};
  if (!model.covers(ccr)) {
    feature.outside =
        Text(ccr > model.highest_ccr
                 ? "gon/km: the curve is outside the V85 model, so V85 is held at {}"
                 : "gon/km: the curve is outside the V85 model, so V85 is extrapolated to {}",
             {speed(v85)});
    feature.outside_reading = {
        "CCRs", Measure::count, ccr,
        model.lowest_ccr > 0 ? std::optional(model.lowest_ccr) : std::nullopt, model.highest_ccr};
  }
  return feature;
}

SpeedPrediction predict_by(const Site& site, const Regression& model, double acceleration_ms2) {
  SpeedPrediction result{.name = model.name,
                         .title = model.level.title,
                         .verified = model.verified,
                         .desired = model.level.at(0),
                         .uses_profile = model.steep.has_value()};
  const auto is_steep = [&](double percent) {
    return model.steep && std::abs(percent) > model.steep_above_percent;
  };
  std::vector<SpeedZone> zones;
  for (std::size_t i = 0; i < site.layout.curves.size(); ++i) {
    const Curve& curve = site.layout.curves[i];
    const bool steep = model.steep && is_steep(grade_on(site, curve).value_or(0));
    result.features.push_back(feature_of(site, i, steep ? *model.steep : model.level));
    zones.push_back({curve.span, result.features.back().forward});
  }
  const double length = site.road.plan.length();
  result.forward = SpeedProfile::envelope(length, result.desired, zones, acceleration_ms2);
  if (model.steep) {
    zones.clear();
    for (const Stretch& grade : straight_grades(site.road)) {
      if (is_steep(grade.value)) {
        zones.push_back({grade.span, model.steep->at(0)});
      }
    }
    result.forward = SpeedProfile::lower(
        result.forward, SpeedProfile::envelope(length, result.desired, zones, acceleration_ms2));
  }
  result.reverse = result.forward;
  return result;
}

}  // namespace

SpeedChoices::SpeedChoices(const DataNode& pack) : ihsdm(pack["tables"]["ihsdm"]) {
  const DataNode table = pack["tables"]["v85_regressions"];
  for (const std::string& name : table.keys()) {
    const DataNode node = table[name];
    Regression model{name, read_v85_model(node, node["title"].text()), node["verified"].flag()};
    if (const std::optional<DataNode> steep = node.find("steep")) {
      model.steep = read_v85_model(*steep, model.level.title);
      model.steep_above_percent = (*steep)["above_percent"].positive();
    }
    regressions.push_back(std::move(model));
  }
  const DataNode inertial = pack["rules"]["garcia/inertial-consistency"]["limits"];
  inertial_reach_m = inertial["reach_m"].positive();
  inertial_kmh = {inertial["good"].number(), inertial["fair"].number()};
  const DataNode whole = pack["rules"]["polus/consistency"]["limits"];
  polus_scale = whole["scale"].positive();
  polus_decay = whole["decay"].positive();
  polus = {whole["good"].number(), whole["fair"].number()};
}

std::vector<std::string> SpeedChoices::names() const {
  std::vector<std::string> all{"bordin", "ihsdm"};
  for (const Regression& model : regressions) {
    all.push_back(model.name);
  }
  return all;
}

SpeedPrediction predict_speeds(const Site& site, const Pack& pack) {
  const Settings& settings = site.settings;
  const double acceleration = pack.speed.acceleration_ms2;
  if (settings.v85_model.value) {
    return predict_by(site, {"local", *settings.v85_model.value}, acceleration);
  }
  const std::string& name = settings.speed_model.value;
  if (name.empty() || name == "bordin") {
    return predict_by(site, {"bordin", pack.speed.v85}, acceleration);
  }
  const SpeedChoices& choices = *pack.speed_choices;
  if (name == "ihsdm") {
    return predict_ihsdm(site, choices.ihsdm);
  }
  const auto found = std::ranges::find(choices.regressions, name, &Regression::name);
  if (found == choices.regressions.end()) {
    throw InputError("the rule pack has no speed model '" + name + "'");
  }
  return predict_by(site, *found, acceleration);
}

double grade_percent(double grade) {
  return std::round(grade * 1e5) / 1e3;
}

std::optional<double> grade_on(const Site& site, const Curve& curve) {
  if (site.road.profiles.empty()) {
    return std::nullopt;
  }
  const auto point = site.road.profiles[0].at(site.segments()[curve.tightest].span.middle());
  return point ? std::optional(grade_percent(point->grade)) : std::nullopt;
}

std::vector<Stretch> straight_grades(const Road& road) {
  std::vector<Stretch> grades;
  if (road.profiles.empty()) {
    return grades;
  }
  const Profile& profile = road.profiles[0];
  const std::vector<ProfileVertex>& vertices = profile.vertices();
  for (std::size_t i = 0; i + 1 < vertices.size(); ++i) {
    const Span span =
        part_within({vertices[i].distance_m, vertices[i + 1].distance_m}, {0, road.plan.length()});
    if (span.length() > 0) {
      grades.push_back({span, grade_percent(profile.grade_after(i))});
    }
  }
  return grades;
}

}  // namespace roadlint::core
