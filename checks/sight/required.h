#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "checks/text.h"

namespace roadlint::core {

class DataNode;

/// How far a standard wants a driver to see, from the table "sight" of its pack.
struct SightRequirements {
  /// The grade is positive uphill. NaN on a descent too steep to stop on.
  std::function<double(Speed, double grade)> stopping_m;
  /// Each is empty if the standard has no such distance, and NaN outside its table.
  std::function<double(Speed)> passing_m;
  std::function<double(Speed)> lane_change_m;
  std::function<double(Speed)> reappearance_m;  ///< of a road that is hidden in a dip

  /// The same with their numbers, wherever the distance is known.
  std::function<Text(Speed, double grade)> stopping_formula;
  std::function<Text(Speed)> passing_formula;
  std::function<Text(Speed)> lane_change_formula;
  std::function<Text(Speed)> reappearance_formula;

  /// Heights above the road.
  double eye_m = 0;
  double object_m = 0;
  double oncoming_m = 0;
  std::optional<double> least_passing_share;  ///< of a two-way rural road's length

  /// Up to this speed, the values behind `stopping_m` were seen in a source.
  Speed stopping_verified_to;

  bool stopping_verified(Speed speed) const { return (speed - stopping_verified_to).kmh() < 1e-6; }
};

std::shared_ptr<const SightRequirements> dm2001_sight(const DataNode& pack, bool motorway);
std::shared_ptr<const SightRequirements> aashto_sight(const DataNode& pack, UnitSystem units);

}  // namespace roadlint::core
