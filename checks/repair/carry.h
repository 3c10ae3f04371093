#pragma once

#include "checks/repair/chain.h"

namespace roadlint::core {

/// From a distance along the original to the one beside it on the redesign. It never decreases.
class DistanceMap {
 public:
  DistanceMap() = default;
  explicit DistanceMap(const repair::Chain& chain);

  double operator()(double original_m) const;

 private:
  std::vector<std::pair<double, double>> knots_{{0, 0}};
};

/// What had to give when the rest of a road followed its plan.
struct Carried {
  std::size_t vertical_curves_shortened = 0;
  std::size_t zones_dropped = 0;  ///< of superelevation, with their bends
};

namespace repair {

/// Where each part lies along the redesign.
std::vector<Span> spans_of(const Chain& chain);

/// Moves all that `road` has by distance from the original plan to that of `chain`. Heights and
/// stations stay with the ground, and superelevation with its arc.
Carried carry_over(const Chain& chain, const DistanceMap& map, Road& road);

}  // namespace repair
}  // namespace roadlint::core
