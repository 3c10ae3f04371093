#include "checks/screening/score_model.h"

#include <algorithm>
#include <cmath>

#include "geometry/data_node.h"
#include "geometry/language.h"
#include "geometry/units.h"

namespace roadlint::core {
namespace {

constexpr std::string_view built_in_score =
#include "embedded/score.json.inc"
    ;

double score_value(const DataNode& node, double greatest) {
  if (node.number() < 0 || node.number() > greatest) {
    throw node.error(fmt::format("{:g} is outside {:g} to {:g}", node.number(), 0.0, greatest));
  }
  return node.number();
}

}  // namespace

std::string_view name_of(Sureness sureness) {
  constexpr std::array names{"sure", "fair", "unsure"};
  return names.at(static_cast<std::size_t>(sureness));
}

std::string_view name_of(Priority priority) {
  constexpr std::array names{"low", "medium", "high", "highest"};
  return names.at(static_cast<std::size_t>(priority));
}

Sureness ScoreModel::sureness(std::size_t points, const Interval& radius_m,
                              double farthest_m) const {
  for (std::size_t i = 0; i < least_points.size() && farthest_m <= astray_m; ++i) {
    if (static_cast<double>(points) >= least_points.at(i) &&
        radius_m.high <= widest_ratio.at(i) * radius_m.low) {
      return static_cast<Sureness>(i);
    }
  }
  return Sureness::unsure;
}

double ScoreModel::traffic_weight(std::optional<double> aadt) const {
  return aadt ? std::pow(*aadt / reference_aadt, aadt_exponent) : 1;
}

Priority ScoreModel::priority(double score) const {
  return static_cast<Priority>(
      std::ranges::count_if(priority_from, [&](double from) { return score >= from; }));
}

ScoreModel read_score_model(std::string_view mapping_json, const std::string& name) {
  DataNode table = DataNode::parse(built_in_score, "the built-in score");
  if (!name.empty()) {
    if (const std::optional<DataNode> changes = DataNode::parse(mapping_json, name).find("score")) {
      changes->require_keys_of(table);
      table = table.merged_with(*changes);
    }
  }
  const DataNode sure = table["sure"];
  const DataNode fair = table["fair"];
  const DataNode bands = table["priority_from"];
  ScoreModel model{
      .over_limit_kmh = score_value(table["over_limit_kmh"], 200),
      .stop_kmh = table["stop_kmh"].positive(),
      .town_kmh = table["town_kmh"].positive(),
      .town_junctions = std::max(2.0, score_value(table["town_junctions"], 1000)),
      .town_reach_m = score_value(table["town_reach_m"], 10000),
      .approach_m = table["approach_m"].positive(),
      .leeway_m = score_value(table["leeway_m"], 20),
      .least_turn = from_degrees(score_value(table["least_turn_deg"], 180)),
      .hairpin_turn = from_degrees(score_value(table["hairpin_deg"], 360)),
      .junction_reach_m = score_value(table["junction_reach_m"], 1000),
      .corner_radius_m = score_value(table["corner_radius_m"], 1000),
      .astray_m = table["astray_m"].positive(),
      .least_points = {score_value(sure["points"], 1000), score_value(fair["points"], 1000)},
      .widest_ratio = {sure["radius_ratio"].positive(), fair["radius_ratio"].positive()},
      .weights = {score_value(sure["weight"], 10), score_value(fair["weight"], 10),
                  score_value(table["unsure"]["weight"], 10)},
      .reference_aadt = table["reference_aadt"].positive(),
      .aadt_exponent = score_value(table["aadt_exponent"], 2),
      .priority_from = {bands["medium"].positive(), bands["high"].positive(),
                        bands["highest"].positive()},
      .json = table.dump()};
  if (!std::ranges::is_sorted(model.priority_from)) {
    throw bands.error("medium, high and highest must rise");
  }
  return model;
}

}  // namespace roadlint::core
