#pragma once

#include "checks/repair/chain.h"
#include "checks/repair/limits.h"
#include "checks/standards/plan_rules.h"

namespace roadlint::core::repair {

inline constexpr std::string_view kink_rule = "geometry/kink";

/// A margin whose `element` is an index into a chain, with the parts that it depends on.
struct PartMargin : Margin {
  Range parts;
};

/// Measures stretches of a redesign against the standard. For one thread.
class Gauge {
 public:
  /// `site` is the original, with its sections placed on it.
  Gauge(const Site& site, std::shared_ptr<const Pack> pack, LammTarget lamm);

  /// `chain` begins `start_m` along the road, and is judged as if the road ended with it. Throws
  /// InputError for a shape that no road has.
  const std::vector<PartMargin>& margins(const Chain& chain, double start_m);

  bool needs_transitions() const { return needs_transitions_; }
  /// The number of parts measured so far: a clock that runs alike on every machine.
  std::size_t effort() const { return effort_; }

 private:
  void lay(const Chain& chain, double start_m);
  void add_lamm(const Site& site);

  Road road_;
  const Settings& settings_;
  UnitSystem units_;
  std::shared_ptr<const Pack> pack_;
  LammTarget lamm_;
  MarginGauge of_standard_;
  bool needs_transitions_;
  std::size_t effort_ = 0;
  std::vector<std::size_t> part_of_;  ///< by element
  std::vector<Margin> found_;
  std::vector<PartMargin> margins_;
};

}  // namespace roadlint::core::repair
