#include "reports/avoidance/columns.h"
#include "reports/avoidance/summary.h"
#include "reports/avoidance/writers.h"
#include "reports/json/geometry_json.h"

namespace roadlint::core::avoidance {
namespace {

Json incident_json(const std::optional<Incident>& incident) {
  if (!incident) {
    return nullptr;
  }
  Json object{{"time_s", incident->time_s},
              {"ahead_m", incident->ahead_m},
              {"speed_kmh", Speed::from_ms(incident->speed_ms).kmh()}};
  if (incident->obstacle) {
    object["obstacle"] = *incident->obstacle + 1;
    object["closing_speed_kmh"] = Speed::from_ms(incident->closing_ms).kmh();
  }
  return object;
}

Json outline_json(const Outline& outline) {
  return {{"shape", name_of(outline.form)},
          {"length_m", outline.length_m},
          {"width_m", outline.width_m}};
}

Json coefficients_json(const Case& each) {
  Json object = Json::object();
  for (const Coefficients* group :
       {&each.scenario.driver, &each.scenario.vehicle, &each.outlines}) {
    for (const Coefficient& one : group->list) {
      object[one.name] = {{"value", one.value}, {"source", name_of(one.source)}};
    }
  }
  return object;
}

Json start_json(const Case& each) {
  const Track& track = *each.scenario.track;
  const Patch patch = track.patch(0);
  Json object{{"file", nullptr},
              {"radius_m", std::abs(patch.curvature) < 1e-9 ? Json() : Json(1 / patch.curvature)},
              {"grade", each.start && !each.start->has_grade ? Json() : Json(patch.grade)},
              {"bank", patch.bank},
              {"lanes", track.lanes()},
              {"lane_width_m", track.lane_width_m()},
              {"left_edge_m", track.edges(0).left_m},
              {"right_edge_m", track.edges(0).right_m}};
  if (const std::optional<Start>& start = each.start) {
    object["file"] = start->file;
    object["alignment"] = start->road->road->name;
    object["distance_m"] = start->distance_m;
    object["direction"] = name_of(start->direction);
    object["superelevation_origin"] =
        start->bank_origin ? Json(name_of(*start->bank_origin)) : Json();
  }
  return object;
}

Json case_json(const Case& each, std::size_t index) {
  const Scenario& scenario = each.scenario;
  const Run& run = each.run;
  Json object{{"index", index + 1}, {"varied", Json::object()}};
  for (const auto& [key, value] : each.varied) {
    object["varied"][key] = Json::parse(value);
  }
  object["outcome"] = name_of(run.outcome);
  object["message"] = outcome_sentence(each, UnitSystem::metric);
  object["collision"] = incident_json(run.collision);
  object["departure"] = incident_json(run.departure);
  object["violation"] = incident_json(run.violation);
  object["stop"] = incident_json(run.stop);
  object["left_lane"] = run.left_lane;
  object["slid"] = run.slid;
  object["least_zone_gap_m"] = run.violation ? 0 : extremes_of(run, &Instant::zone_gap_m).least;
  object["least_body_gap_m"] = run.collision ? 0 : extremes_of(run, &Instant::body_gap_m).least;
  object["road"] = start_json(each);
  object["vehicle"] = {{"speed_kmh", Speed::from_ms(scenario.speed_ms).kmh()},
                       {"zone", outline_json(scenario.zone)}};
  Json& obstacles = object["obstacles"] = Json::array();
  for (const Obstacle& obstacle : scenario.obstacles) {
    obstacles.push_back({{"name", obstacle.name},
                         {"ahead_m", obstacle.ahead_m},
                         {"lateral_m", obstacle.lateral_m},
                         {"body", outline_json(obstacle.body)},
                         {"zone", outline_json(obstacle.zone)}});
  }
  object["model"] = name_of(scenario.model);
  object["coefficients"] = coefficients_json(each);
  Json& history = object["history"] = Json::object();
  for (const Column& column : columns_of(each, scenario.obstacles.size())) {
    history[column.name] = column.values;
  }
  return object;
}

Json estimates_json(const std::vector<Estimate>& estimates) {
  Json object = Json::object();
  for (const Estimate& each : estimates) {
    const bool known = each.status == Estimate::Status::determined;
    object[each.name] = {{"status", name_of(each.status)},
                         {"estimate", known ? Json(each.value) : Json()},
                         {"interval", known ? Json::array({each.low, each.high}) : Json()}};
  }
  return object;
}

Json identification_json(const Study& study) {
  const Identification& fit = *study.identification;
  Json driver{{"model", name_of(study.cases.front().scenario.model)}};
  for (const Coefficient& each : fit.driver.list) {
    driver[each.name] = each.value;
  }
  Json channels = Json::object();
  for (const Trace& trace : fit.traces) {
    constexpr std::array factors{3.6, 1.0, to_degrees(1), 1.0};
    constexpr std::array units{"km/h", "m/s2", "deg", "m"};
    const auto kind = static_cast<std::size_t>(trace.kind);
    channels[std::string(name_of(trace.kind))] = {
        {"source", trace.source},
        {"samples", trace.values.size()},
        {"residual_rms", factors.at(kind) * trace.residual},
        {"unit", units.at(kind)}};
  }
  return {{"log", study.log},
          {"estimates", estimates_json(fit.estimates)},
          {"combinations", estimates_json(fit.combinations)},
          {"channels", std::move(channels)},
          {"driver", std::move(driver)}};
}

}  // namespace

std::string write_json(const Study& study) {
  Json document{{"schema", 1},
                {"source", study.path},
                {"title", study.title},
                {"warnings", study.warnings},
                {"validated", false},
                {"caveat", caveat()},
                {"identification", study.identification ? identification_json(study) : Json()}};
  Json& runs = document["runs"] = Json::array();
  for (std::size_t i = 0; i < study.cases.size(); ++i) {
    runs.push_back(case_json(study.cases[i], i));
  }
  return serialize(document);
}

}  // namespace roadlint::core::avoidance
