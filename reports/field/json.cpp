#include "checks/field/trajectory.h"
#include "reports/field/writers.h"
#include "reports/json/geometry_json.h"

namespace roadlint::core::field {
namespace {

Json text_or_null(std::string_view text) {
  return text.empty() ? Json(nullptr) : Json(text);
}

Json drive_json(const DriveRecord& drive) {
  constexpr std::array<const char*, 3> provenances{"absent", "measured", "derived"};
  Json channels = Json::object();
  for (const ChannelRecord& channel : drive.channels) {
    channels[std::string(channel.name)] = {
        {"provenance", provenances.at(static_cast<std::size_t>(channel.provenance))},
        {"source", channel.source}};
  }
  Json vehicle;
  if (const std::optional<VehicleFit>& fit = drive.fit) {
    vehicle = {
        {"steering_ratio", fit->vehicle.steering_ratio},
        {"understeer_deg_per_g", to_degrees(fit->vehicle.understeer_rad_per_ms2) * gravity_ms2},
        {"understeer_fitted", fit->understeer_fitted},
        {"zero_deg", fit->zero_deg},
        {"rms_deg", fit->rms_deg}};
  }
  return {{"name", drive.label.name},
          {"driver", text_or_null(drive.label.driver)},
          {"vehicle", text_or_null(drive.label.vehicle)},
          {"condition", text_or_null(drive.label.condition)},
          {"error", text_or_null(drive.error)},
          {"format", drive.format},
          {"samples", drive.samples},
          {"duration_s", drive.duration_s},
          {"matched_m", drive.matched_m},
          {"channels", std::move(channels)},
          {"vehicle_fit", std::move(vehicle)},
          {"notes", drive.notes}};
}

void add_place(Json& object, const Comparison& comparison, CurveKey key) {
  object["alignment"] = comparison.road_of(key).road->name;
  object["curve"] = key.curve + 1;
  object["direction"] = name_of(key.direction);
  object["hand"] = comparison.turns_left(key) ? "left" : "right";
}

void add_figures(Json& object, const std::vector<Indicator>& figures, Json* reasons) {
  for (const Indicator& each : figures) {
    object[each.key] = or_null(each.value);
    if (!each.value && reasons != nullptr) {
      (*reasons)[each.key] = each.reason;
    }
  }
}

Json pass_json(const Comparison& comparison, const MeasuredPass& pass) {
  Json object = Json::object();
  Json reasons = Json::object();
  object["drive"] = comparison.drives[pass.drive].label.name;
  add_place(object, comparison, pass.key);
  object["pass"] = pass.number;
  object["start_time_s"] = pass.start_time_s;
  object["partial"] = pass.partial;
  object["stopped"] = pass.stopped;
  add_figures(object["indicators"], pass.indicators, &reasons);
  add_figures(object["ideal"], *pass.ideal, nullptr);
  add_figures(object, pass.figures, &reasons);
  object["trajectory"] = {{"class", text_or_null(pass.trajectory.name)},
                          {"group", text_or_null(group_of(pass.trajectory.name))}};
  if (pass.trajectory.name.empty()) {
    reasons["trajectory"] = pass.trajectory.reason;
  }
  object["null_because"] = std::move(reasons);
  object["notes"] = pass.notes;
  return object;
}

Json percentile_json(const Percentile& figure) {
  const auto known = [&](double value, std::size_t fewest) {
    return figure.count >= fewest ? Json(value) : Json(nullptr);
  };
  return {{"n", figure.count},
          {"percentile", std::lround(100 * figure.level)},
          {"fitted", or_null(figure.fitted)},
          {"empirical", known(figure.empirical, 1)},
          {"mean", known(figure.moments.mean, 1)},
          {"sd", known(figure.moments.deviation, 2)}};
}

Json counts_json(const ClassCounts& counts) {
  Json object{{"n", counts.total}};
  for (std::size_t i = 0; i < counts.classes.size(); ++i) {
    object["classes"][std::to_string(i + 1)] = counts.classes[i];
  }
  object["groups"] = {{"G1", counts.groups[0]}, {"G2", counts.groups[1]}, {"G3", counts.groups[2]}};
  return object;
}

Json curve_json(const Comparison& comparison, const CurveSummary& curve) {
  const RoadAssessment& road = comparison.road_of(curve.key);
  const CurveFigures& predicted = road.curves[curve.key.curve];
  Json object = Json::object();
  add_place(object, comparison, curve.key);
  object["condition"] = or_null(curve.condition);
  add_span(object, *road.road, comparison.curve_of(curve.key).span);
  object["radius_m"] = comparison.curve_of(curve.key).radius_m;
  object["passes"] = curve.passes;
  object["left_out"] = curve.left_out;
  object["predicted_v85_kmh"] = predicted.v85_towards(curve.key.direction).kmh();
  object["outside_model"] = predicted.outside_model;
  object["design_speed_kmh"] = kmh_or_null(predicted.design_speed);
  object["v85_kmh"] = percentile_json(curve.speed_kmh);
  object["ssc15"] = percentile_json(curve.ssc);
  object["lambda85_m"] = percentile_json(curve.lambda_m);
  object["psi85_m"] = percentile_json(curve.psi_m);
  object["delta_m"] = percentile_json(curve.delta_m);
  object["trajectories"] = counts_json(curve.trajectories);
  object["severity"] = curve.severity;
  Json& concerns = object["concerns"] = Json::array();
  for (const Text& concern : curve.concerns) {
    concerns.push_back(concern.render(UnitSystem::metric));
  }
  return object;
}

Json test_json(const SignificanceTest& test) {
  return {{"test", test.test},
          {"factor", test.factor},
          {"response", test.response},
          {"levels", test.levels},
          {"n", test.result.count},
          {"statistic", or_null(test.result.statistic)},
          {"df", test.result.freedom},
          {"p_value", or_null(test.result.p_value)},
          {"null_because", text_or_null(test.result.reason)}};
}

}  // namespace

std::string write_json(const Comparison& comparison) {
  const Assessment& assessment = *comparison.assessment;
  Json document = document_for(*assessment.file, warnings_of(comparison));
  document["alignments"] = array_of(assessment.roads, [](const RoadAssessment& road) {
    Json object = geometry_of(*road.road, road.layout);
    object["assumptions"] = assumptions_json(road, UnitSystem::metric);
    return object;
  });
  const auto curve = [&](const CurveSummary& each) { return curve_json(comparison, each); };
  document["drives"] = array_of(comparison.drives, drive_json);
  document["curves"] = array_of(comparison.curves, curve);
  document["curves_by_condition"] = array_of(comparison.curves_by_condition, curve);
  document["class_shares"] = array_of(comparison.shares, [](const ClassShare& share) {
    Json object = counts_json(share.counts);
    object["radius"] = share.radius;
    object["hand"] = share.left ? "left" : "right";
    return object;
  });
  document["tests"] = array_of(comparison.tests, test_json);
  document["program_version"] = assessment.program_version;
  document["passes"] = array_of(
      comparison.passes, [&](const MeasuredPass& pass) { return pass_json(comparison, pass); });
  return serialize(document);
}

std::string write_json(const Calibration& calibration) {
  const V85Model& model = calibration.model;
  const Json sites = array_of(calibration.sites, [](const SpeedSite& site) {
    return Json{{"name", site.name},
                {"ccr_gon_km", site.ccr_gon_km},
                {"v85_kmh", site.v85.kmh()},
                {"n", or_null(site.count)}};
  });
  return serialize({{"format_version", V85Model::format_version},
                    {"title", model.title},
                    {model.reciprocal ? "million_over_polynomial_in_ccr" : "polynomial_in_ccr",
                     model.coefficients},
                    {"lowest_ccr_gon_km", model.lowest_ccr},
                    {"highest_ccr_gon_km", model.highest_ccr},
                    {"calibration",
                     {{"rms_kmh", calibration.rms_kmh},
                      {"left_out_rms_kmh", or_null(calibration.left_out_rms_kmh)},
                      {"default_model_rms_kmh", calibration.standard_rms_kmh},
                      {"warnings", calibration.warnings},
                      {"sites", sites}}}});
}

}  // namespace roadlint::core::field
