#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "geometry/recovery/fit.h"

namespace roadlint::core {

/// How well the points fix a curve.
enum class Sureness : std::uint8_t { sure, fair, unsure };
/// A band of scores. The lowest is not a pass.
enum class Priority : std::uint8_t { low, medium, high, highest };

std::string_view name_of(Sureness sureness);
std::string_view name_of(Priority priority);

/// The values of score.json, all roadlint's own: docs/screening.md says what each does.
struct ScoreModel {
  double over_limit_kmh = 0;
  double stop_kmh = 0;
  double town_kmh = 0;
  double town_junctions = 0;
  double town_reach_m = 0;
  double approach_m = 0;
  double leeway_m = 0;
  double least_turn = 0;
  double hairpin_turn = 0;
  double junction_reach_m = 0;
  double corner_radius_m = 0;
  double astray_m = 0;
  std::array<double, 2> least_points{};  ///< by Sureness
  std::array<double, 2> widest_ratio{};
  std::array<double, 3> weights{};
  double reference_aadt = 0;
  double aadt_exponent = 0;
  std::array<double, 3> priority_from{};  ///< medium, high and highest
  std::string json;                       ///< all of them

  Sureness sureness(std::size_t points, const Interval& radius_m, double farthest_m) const;
  double geometry_weight(Sureness each) const { return weights.at(static_cast<std::size_t>(each)); }
  double traffic_weight(std::optional<double> aadt) const;
  Priority priority(double score) const;
};

/// The built-in values, as changed by the "score" of a mapping file, if `name` is not empty.
ScoreModel read_score_model(std::string_view mapping_json, const std::string& name);

}  // namespace roadlint::core
