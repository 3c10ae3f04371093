#include "reports/json/json_report.h"

#include "checks/crashes/prediction.h"
#include "checks/driving/indicators.h"
#include "checks/waivers.h"
#include "reports/json/geometry_json.h"
#include "reports/json/sight_json.h"
#include "reports/json/sweep_json.h"
#include "reports/wording.h"

namespace roadlint::core {
namespace {

Json tally_json(const Tally& tally) {
  return {{"fail", tally.fail},     {"deviation", tally.deviation},
          {"waived", tally.waived}, {"uncertain", tally.uncertain},
          {"advice", tally.advice}, {"skipped", tally.skipped},
          {"pass", tally.pass},     {"incomplete", tally.incomplete}};
}

Json diagram_json(const SpeedProfile& profile) {
  Json knots = Json::array();
  for (const SpeedProfile::Knot& knot : profile.knots()) {
    knots.push_back({{"distance_m", knot.distance_m}, {"speed_kmh", knot.speed.kmh()}});
  }
  return knots;
}

Json crashes_json(const Road& road, const CrashPrediction& crashes) {
  Json sites = Json::array();
  for (const CrashSite& site : crashes.sites) {
    Json object{{"curve", ordinal_json(site.curve)}};
    add_span(object, road, site.span);
    object["aadt"] = site.aadt;
    object["outside_model"] = site.outside_model;
    object["base_per_year"] = site.base_per_year;
    for (std::size_t i = 0; i < site.factors.size(); ++i) {
      object["cmf"][std::string(crash_factor_names.at(i))] = site.factors.at(i);
    }
    object["predicted_per_year"] = site.predicted_per_year;
    object["observed"] = site.record ? Json(site.record->observed) : Json(nullptr);
    object["weight"] = site.record ? Json(site.record->weight) : Json(nullptr);
    object["expected_per_year"] =
        site.record ? Json(site.record->expected_per_year) : Json(nullptr);
    sites.push_back(std::move(object));
  }
  return {{"relative", crashes.relative},
          {"verified", crashes.verified},
          {"calibration", crashes.calibration},
          {"predicted_per_year", crashes.predicted_per_year()},
          {"years", or_null(crashes.years)},
          {"observed", crashes.years ? Json(crashes.observed()) : Json(nullptr)},
          {"expected_per_year", crashes.years ? Json(crashes.expected_per_year()) : Json(nullptr)},
          {"sites", std::move(sites)}};
}

void add_models(Json& object, const RoadAssessment& road) {
  object["speed_model"] = {{"name", road.speed_model}, {"verified", road.speed_model_verified}};
  object["v85_forward_diagram"] =
      road.v85_by_direction ? diagram_json(road.v85_forward) : Json(nullptr);
  object["v85_reverse_diagram"] =
      road.v85_by_direction && !road.one_way ? diagram_json(road.v85_reverse) : Json(nullptr);
  object["crashes"] = road.crashes ? crashes_json(*road.road, *road.crashes) : Json(nullptr);
}

Json pass_json(const RoadAssessment& road, std::size_t curve, Direction direction) {
  Json values = Json::object();
  Json reasons = Json::object();
  for (const Indicator& each :
       ideal_indicators(road, road.ideal, road.layout.curves[curve], direction)) {
    values[std::string(each.key)] = or_null(each.value);
    if (!each.value) {
      reasons[std::string(each.key)] = each.reason;
    }
  }
  return {{"curve", curve + 1},
          {"direction", name_of(direction)},
          {"indicators", std::move(values)},
          {"null_because", std::move(reasons)}};
}

Json ideal_json(const RoadAssessment& road, Direction direction, double step_m) {
  Json object = geometry_of(*road.road, road.layout);
  object["assumptions"] = assumptions_json(road, UnitSystem::metric);
  Json& passes = object["passes"] = Json::array();
  for (std::size_t i = 0; i < road.curves.size(); ++i) {
    passes.push_back(pass_json(road, i, Direction::forward));
    if (!road.one_way) {
      passes.push_back(pass_json(road, i, Direction::reverse));
    }
  }
  object["direction"] = name_of(direction);
  const IdealDriver driver(road.road->plan, road.ideal, direction);
  Json& jumps = object["steering_jumps"] = Json::array();
  for (const SteeringJump& jump : driver.jumps()) {
    jumps.push_back({{"distance_m", jump.distance_m}, {"angle_deg", jump.angle_deg}});
  }
  Json& samples = object["samples"] = Json::array();
  for (const DriveState& state : driver.sample(step_m)) {
    samples.push_back({{"distance_m", state.distance_m},
                       {"curvature_per_m", state.curvature_per_m},
                       {"speed_kmh", state.speed.kmh()},
                       {"accel_long_ms2", state.accel_long_ms2},
                       {"accel_lat_ms2", state.accel_lat_ms2},
                       {"steering_angle_deg", state.steering_angle_deg},
                       {"steering_speed_deg_s", state.steering_speed_deg_s}});
  }
  return object;
}

}  // namespace

Json alignment_json(const RoadAssessment& road) {
  Json object = geometry_of(*road.road, road.layout);
  for (std::size_t i = 0; i < road.road->plan.elements().size(); ++i) {
    const Span span = road.road->plan.span_of(i);
    Json& element = object["elements"][i];
    element["design_speed_kmh"] =
        road.design_speed ? Json(road.design_speed->highest(span).kmh()) : Json(nullptr);
    element["v85_kmh"] = road.v85.highest(span).kmh();
  }
  for (std::size_t i = 0; i < road.curves.size(); ++i) {
    const CurveFigures& figures = road.curves[i];
    Json& curve = object["curves"][i];
    curve["design_speed_kmh"] = kmh_or_null(figures.design_speed);
    curve["v85_kmh"] = figures.v85.kmh();
    curve["v85_forward_kmh"] = figures.v85_forward.kmh();
    curve["v85_reverse_kmh"] = road.one_way ? Json(nullptr) : Json(figures.v85_reverse.kmh());
    curve["outside_model"] = figures.outside_model;
    curve["superelevation"] = figures.superelevation;
    curve["superelevation_origin"] = name_of(figures.superelevation_origin);
    curve["ssc"] = figures.ssc;
  }
  object["standard"] = road.standard_id;
  object["class"] = or_null(road.road_class);
  object["assumptions"] = assumptions_json(road, UnitSystem::metric);
  object["not_covered"] = road.not_covered;
  object["design_speed_diagram"] =
      road.design_speed ? diagram_json(*road.design_speed) : Json(nullptr);
  object["v85_diagram"] = diagram_json(road.v85);
  add_models(object, road);
  object["sight"] = sight_json(road);
  object["avoidance"] = sweep_json(road);
  object["summary"] = tally_json(tally_of(road));
  Json& findings = object["findings"] = Json::array();
  for (const Finding& finding : road.findings) {
    findings.push_back(finding_json(*road.road, finding));
  }
  return object;
}

std::string write_check_json(const Assessment& assessment) {
  Json document = document_for(*assessment.file, assessment.warnings);
  for (const RoadAssessment& road : assessment.roads) {
    document["alignments"].push_back(alignment_json(road));
  }
  document["summary"] = tally_json(tally_of(assessment));
  document["program_version"] = assessment.program_version;
  return serialize(document);
}

std::string write_waivers_json(const Assessment& assessment) {
  Json waivers = Json::array();
  for (const RoadAssessment& road : assessment.roads) {
    for (const Finding& finding : road.findings) {
      if (finding.verdict != Verdict::fail && !(finding.deviation && finding.waiver.empty())) {
        continue;
      }
      Json waiver{{"rule", finding.rule->id},
                  {"reason", ""},
                  {"about", station_text(*road.road, finding.span.start_m) + ": " +
                                message_of(finding, road.units)}};
      if (assessment.roads.size() > 1) {
        waiver["alignment"] = road.road->name;
      }
      if (const std::optional<Point> at = anchor_of(*road.road, finding)) {
        waiver["at"] = {std::round(at->east * 100) / 100, std::round(at->north * 100) / 100};
      }
      waiver["direction"] = name_of(finding.direction);
      if (!finding.symbol.empty()) {
        waiver["symbol"] = finding.symbol;
      }
      if (finding.value) {
        waiver["value"] = std::round(*finding.value * 1e5) / 1e5;
      }
      waivers.push_back(std::move(waiver));
    }
  }
  return serialize({{"format_version", 1}, {"waivers", std::move(waivers)}});
}

std::string write_ideal_json(const Assessment& assessment, Direction direction, double step_m) {
  Json document = document_for(*assessment.file, warnings_with_irregularities(assessment));
  for (const RoadAssessment& road : assessment.roads) {
    document["alignments"].push_back(ideal_json(road, direction, step_m));
  }
  return serialize(document);
}

std::string write_rules_json(const std::vector<const RuleInfo*>& rules) {
  Json list = Json::array();
  for (const RuleInfo* rule : rules) {
    Json limits = Json::object();
    for (const auto& [name, value] : rule->limits) {
      limits[name] = Json::parse(value);
    }
    list.push_back({{"id", rule->id},
                    {"title", rule->title},
                    {"explanation", rule->explanation},
                    {"clause", rule->clause},
                    {"source", rule->source},
                    {"verified", rule->verified},
                    {"limits", std::move(limits)}});
  }
  return serialize({{"schema", 1}, {"rules", std::move(list)}});
}

}  // namespace roadlint::core
