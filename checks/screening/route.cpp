#include <algorithm>
#include <cmath>
#include <map>

#include "checks/pack.h"
#include "checks/screening/packing.h"
#include "checks/screening/speeds.h"
#include "geometry/recovery/recovery.h"

namespace roadlint::core {
namespace {

constexpr double line_tolerance_m = 0.25;
/// A corner has no length of its own, so this much is drawn to each side of it.
constexpr double corner_arm_m = 10;
/// Recovery leaves a kink only at a corner, which turns by more than this.
constexpr double least_corner = from_degrees(20);

/// Inside the turning circle of a car, an arc on one point is a corner, or a stray vertex.
constexpr double tightest_drivable_m = 5.5;
/// A point at an end of a curve counts as on it.
constexpr double end_slack_m = 0.5;

float bearing_of(double heading) {
  return static_cast<float>(180 - to_degrees(wrap_angle(heading + pi / 2)));
}

class RouteScreener {
 public:
  RouteScreener(const Road& road, const RouteContext& context, const Settings& settings)
      : road_(road),
        context_(context),
        settings_(settings),
        pack_(*settings.standard.value),
        layout_(lay_out(road.plan)),
        residuals_(road.fit->residuals) {
    std::ranges::stable_sort(residuals_, {}, &Residual::distance_m);
  }

  void run(ScreenedRoute& result) const {
    std::vector<double> corners_m;
    for (const Joint& joint : joints_of(road_.plan)) {
      if (std::abs(joint.kink) > least_corner) {
        corners_m.push_back(joint.distance_m);
        const Span span =
            part_within({joint.distance_m - corner_arm_m, joint.distance_m + corner_arm_m},
                        {0, road_.plan.length()});
        keep({.standing = Standing::corner, .span = span, .deflection = joint.kink},
             joint.distance_m, result);
      }
    }
    const SpeedProfile ceiling = context_.ceiling(corners_m, pack_.speed.acceleration_ms2);
    result.ceiling.reserve(ceiling.knots().size());
    for (const SpeedProfile::Knot& knot : ceiling.knots()) {
      result.ceiling.push_back({knot.distance_m, knot.speed.kmh()});
    }
    const Layout driven = eased(layout_, score_.leeway_m);
    SpeedPrediction speeds = predict_speeds({road_, driven, settings_, UnitSystem::metric}, pack_);
    hold_under(ceiling, speeds);
    for (std::size_t i = 0; i < speeds.features.size(); ++i) {
      const std::optional<std::size_t> index = speeds.features[i].curve;
      if (!index || std::abs(layout_.curves[*index].deflection) < score_.least_turn) {
        continue;
      }
      const Span arc = layout_.segments[layout_.curves[*index].tightest].span;
      const double middle_m = arc.middle();
      ScreenedCurve curve = describe(*index);
      if (curve.standing == Standing::ranked) {
        const Reach& reach = context_.reach_at(middle_m);
        const RoadTraits& traits = context_.traits_of(reach);
        if (!traits.one_way || reach.as_drawn) {
          curve.forward = approach_to(i, arc, Direction::forward, speeds, ceiling, context_, pack_);
          curve.forward->bearing_deg = bearing_of(road_.plan.pose_at(curve.span.start_m).heading);
        }
        if (!traits.one_way || !reach.as_drawn) {
          curve.reverse = approach_to(i, arc, Direction::reverse, speeds, ceiling, context_, pack_);
          curve.reverse->bearing_deg =
              bearing_of(road_.plan.pose_at(curve.span.end_m).heading + pi);
        }
        curve.outside_model = traits.outside_model || !speeds.features[i].outside.empty();
        add_score(std::abs(driven.curves[*index].radius_m), traits, curve);
      }
      keep(std::move(curve), middle_m, result);
    }
    result.curves.shrink_to_fit();
  }

 private:
  /// Roads flare as they meet a junction, and turn tightly within one. A hairpin is a bend even so.
  bool is_of_junction(const Curve& curve) const {
    if (std::abs(curve.deflection) >= score_.hairpin_turn) {
      return false;
    }
    const Span arc = layout_.segments[curve.tightest].span;
    const double radius_m = std::abs(curve.radius_m);
    const RouteLinks& links = context_.links();
    // A road's name often changes some metres past the junction at which it really ends.
    const bool crossed = context_.has_junction(arc);
    return ((crossed || links.start != Ending::open) && arc.middle() < score_.junction_reach_m) ||
           ((crossed || links.end != Ending::open) &&
            arc.middle() > road_.plan.length() - score_.junction_reach_m) ||
           (radius_m < score_.corner_radius_m &&
            context_.has_junction({arc.start_m - radius_m / 2, arc.end_m + radius_m / 2}));
  }

  ScreenedCurve describe(std::size_t index) const {
    const Curve& curve = layout_.curves[index];
    const std::optional<ElementBounds>& bounds =
        road_.fit->bounds[layout_.segments[curve.tightest].element];
    const Interval radius_m =
        bounds && bounds->radius_m ? *bounds->radius_m : Interval{0, INFINITY};
    std::uint32_t points = 0;
    double farthest_m = 0;
    for (auto each = std::ranges::lower_bound(residuals_, curve.span.start_m - end_slack_m, {},
                                              &Residual::distance_m);
         each != residuals_.end() && each->distance_m <= curve.span.end_m + end_slack_m; ++each) {
      points += each->outlier ? 0 : 1;
      farthest_m = std::max(farthest_m, std::abs(each->offset_m));
    }
    const bool corner = points <= 1 && std::abs(curve.radius_m) < tightest_drivable_m;
    return {.index = static_cast<std::uint32_t>(index),
            .standing = is_of_junction(curve) ? Standing::junction
                                              : (corner ? Standing::corner : Standing::ranked),
            .sureness = score_.sureness(points, radius_m, farthest_m),
            .span = curve.span,
            .radius_m = curve.radius_m,
            .radius_interval_m = radius_m,
            .deflection = curve.deflection,
            .points = points};
  }

  void add_score(double driven_radius_m, const RoadTraits& traits, ScreenedCurve& curve) const {
    const CurveApproach& worse = curve.worse();
    // A map does not give the superelevation, so as on any existing road there is no credit for it.
    curve.ssc = pack_.speed.ssc(driven_radius_m, 0, Speed::from_kmh(worse.v85_kmh),
                                settings_.point_mass_stability.value);
    curve.slides = curve.ssc < pack_.speed.ssc_fail_below;
    curve.score = std::round(100 * worse.severity_kmh() * score_.geometry_weight(curve.sureness) *
                             score_.traffic_weight(traits.aadt)) /
                  100;
  }

  void keep(ScreenedCurve curve, double middle_m, ScreenedRoute& result) const {
    const Reach& reach = context_.reach_at(middle_m);
    if (reach.shared || context_.traits_of(reach).slip_road) {
      return;
    }
    curve.traits = reach.traits;
    curve.feature = reach.feature;
    curve.degrees = road_.plan.point_at(middle_m);
    const std::vector<double> distances_m = road_.plan.sample(curve.span, line_tolerance_m);
    curve.line.reserve(distances_m.size());
    for (const double distance_m : distances_m) {
      curve.line.push_back(road_.plan.point_at(distance_m));
    }
    result.curves.push_back(std::move(curve));
  }

  const Road& road_;
  const RouteContext& context_;
  const Settings& settings_;
  const Pack& pack_;
  const ScoreModel& score_ = context_.score();
  Layout layout_;
  std::vector<Residual> residuals_;  ///< by distance
};

void add_attributes(const RouteContext& context, ScreenedRoute& result) {
  std::map<std::string_view, double> by_kind_m;
  double longest_m = -1;
  for (const Reach& reach : context.links().reaches) {
    const RoadTraits& traits = context.traits_of(reach);
    const Span span = context.span_of(reach);
    if (const double total_m = by_kind_m[traits.kind] += span.length(); total_m > longest_m) {
      longest_m = total_m;
      result.traits = reach.traits;
    }
    const std::array known{true, !traits.road_class.empty() || traits.top_speed_kmh.has_value(),
                           traits.limit_kmh.has_value(), traits.aadt.has_value()};
    for (std::size_t i = 0; i < known.size(); ++i) {
      result.known_m.at(i) += known.at(i) && !reach.shared ? span.length() : 0;
    }
    const Direction direction = reach.as_drawn ? Direction::forward : Direction::reverse;
    std::vector<OneWayStretch>& one_way = result.one_way;
    if (traits.one_way && !one_way.empty() && one_way.back().direction == direction &&
        one_way.back().span.end_m == span.start_m) {
      one_way.back().span.end_m = span.end_m;
    } else if (traits.one_way) {
      one_way.push_back({span, direction});
    }
  }
}

}  // namespace

ScreenedRoute screen_route(NetworkRoute route, const ScreeningBasis& basis,
                           const Settings& settings) {
  ScreenedRoute result;
  try {
    Recovered recovered = recover(route.points);
    const Road road{.plan = std::move(recovered.plan), .fit = std::move(recovered.fit)};
    result.length_m = road.plan.length();
    const RouteContext context(route.links, recovered.distances_m, result.length_m, basis);
    add_attributes(context, result);
    RouteScreener(road, context, settings).run(result);
    pack_plan(road, result);
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& cause) {
    result = {.failure = cause.what(), .traits = route.links.reaches.front().traits};
    for (std::size_t i = 1; i < route.points.size(); ++i) {
      result.length_m += distance(route.points[i - 1], route.points[i]);
    }
  }
  result.name = std::move(route.name);
  result.description = std::move(route.description);
  result.plane = route.plane;
  result.line = std::move(route.points);
  return result;
}

}  // namespace roadlint::core
