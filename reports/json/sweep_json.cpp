#include "reports/json/sweep_json.h"

#include "checks/avoidance/sweep.h"

namespace roadlint::core {
namespace {

Json swept_pass_json(const SweepPass& pass) {
  const auto column = [&](const auto& value_of) {
    Json values = Json::array();
    for (const SweptStation& station : pass.stations) {
      values.push_back(value_of(station));
    }
    return values;
  };
  const auto short_number = [](double value) { return Json(std::round(100 * value) / 100); };
  const auto kmh = [&](const std::optional<Speed>& speed) {
    return speed ? short_number(speed->kmh()) : Json(nullptr);
  };
  using Station = const SweptStation&;
  return {{"escape", column([](Station each) { return name_of(each.escape); })},
          {"v85_kmh", column([&](Station each) { return kmh(each.v85); })},
          {"sight_m", column([&](Station each) { return short_number(each.sight_m); })},
          {"bound", column([](Station each) { return name_of(each.bound); })},
          {"safe_kmh", column([&](Station each) { return kmh(each.braking); })},
          {"swerving_kmh", column([&](Station each) { return kmh(each.swerving); })}};
}

}  // namespace

Json sweep_json(const RoadAssessment& road) {
  if (!road.avoidance) {
    return nullptr;
  }
  const AvoidanceSweep& sweep = *road.avoidance;
  Json object{{"validated", false},
              {"friction", sweep.setup.friction.value},
              {"reaction_s", sweep.setup.reaction_s.value},
              {"obstacle_width_m", sweep.setup.obstacle_width_m.value},
              {"opposing_lane", sweep.opposing_lane},
              {"distance_m", sweep.stations_m},
              {"forward", nullptr},
              {"reverse", nullptr}};
  for (const SweepPass& pass : sweep.passes) {
    object[std::string(name_of(pass.direction))] = swept_pass_json(pass);
  }
  return object;
}

}  // namespace roadlint::core
