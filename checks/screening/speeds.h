#pragma once

#include "checks/screening/screening.h"
#include "checks/speed/prediction.h"

namespace roadlint::core {

/// A route's attributes and junctions, by distance along its recovered plan.
class RouteContext {
 public:
  /// `distances_m` has one for each point. The arguments must outlive it.
  RouteContext(const RouteLinks& links, const std::vector<double>& distances_m, double length_m,
               const ScreeningBasis& basis);

  const RouteLinks& links() const { return links_; }
  const ScoreModel& score() const { return basis_.score; }
  double length_m() const { return length_m_; }
  Span span_of(const Reach& reach) const { return spans_[&reach - links_.reaches.data()]; }
  const Reach& reach_at(double distance_m) const;
  const RoadTraits& traits_of(const Reach& reach) const {
    return basis_.source.traits[reach.traits];
  }
  bool has_junction(Span span) const;

  /// The speed that nothing but a curve would lower: from limits, kinds of road and towns, and with
  /// drivers slowing for the route's stops and for these corners.
  SpeedProfile ceiling(const std::vector<double>& corners_m, double acceleration_ms2) const;
  /// What holds drivers to this speed at this place, if anything but the speed model does.
  SpeedBasis basis_at(double distance_m, Speed speed) const;

 private:
  std::optional<double> highest_kmh(const RoadTraits& traits) const;
  void find_towns();

  const RouteLinks& links_;
  const ScreeningBasis& basis_;
  double length_m_;
  std::vector<Span> spans_;  ///< of the reaches
  std::vector<double> junctions_m_;
  std::vector<Span> towns_;  ///< only where no limit is known
};

/// Lowers the profiles to `ceiling`, and leaves the speed of each curve as the model gives it.
void hold_under(const SpeedProfile& ceiling, SpeedPrediction& speeds);

/// The layout with each curve as sharp as its sharpest arc is to a driver who has that leeway.
Layout eased(Layout layout, double leeway_m);

/// How drivers come to the feature of this index, whose tightest arc is `arc`.
CurveApproach approach_to(std::size_t feature, Span arc, Direction direction,
                          const SpeedPrediction& speeds, const SpeedProfile& ceiling,
                          const RouteContext& route, const Pack& pack);

}  // namespace roadlint::core
