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
      .over_limit_kmh = table["over_limit_kmh"].within(0, 200),
      .stop_kmh = table["stop_kmh"].positive(),
      .town_kmh = table["town_kmh"].positive(),
      .town_junctions = std::max(2.0, table["town_junctions"].within(0, 1000)),
      .town_reach_m = table["town_reach_m"].within(0, 10000),
      .approach_m = table["approach_m"].positive(),
      .leeway_m = table["leeway_m"].within(0, 20),
      .least_turn = from_degrees(table["least_turn_deg"].within(0, 180)),
      .hairpin_turn = from_degrees(table["hairpin_deg"].within(0, 360)),
      .junction_reach_m = table["junction_reach_m"].within(0, 1000),
      .corner_radius_m = table["corner_radius_m"].within(0, 1000),
      .astray_m = table["astray_m"].positive(),
      .least_points = {sure["points"].within(0, 1000), fair["points"].within(0, 1000)},
      .widest_ratio = {sure["radius_ratio"].positive(), fair["radius_ratio"].positive()},
      .weights = {sure["weight"].within(0, 10), fair["weight"].within(0, 10),
                  table["unsure"]["weight"].within(0, 10)},
      .reference_aadt = table["reference_aadt"].positive(),
      .aadt_exponent = table["aadt_exponent"].within(0, 2),
      .priority_from = {bands["medium"].positive(), bands["high"].positive(),
                        bands["highest"].positive()},
      .json = table.dump()};
  if (!std::ranges::is_sorted(model.priority_from)) {
    throw bands.error("medium, high and highest must rise");
  }
  return model;
}

}  // namespace roadlint::core
