#include "checks/screening/screening.h"

#include <algorithm>
#include <map>

#include "checks/assess.h"
#include "checks/screening/packing.h"
#include "checks/screening/speeds.h"
#include "geometry/error.h"

namespace roadlint::core {
namespace {

/// The standard is asked about a class by checking a long straight and a bend of it.
RoadAssessment trial_of(const std::string& road_class, LengthUnit unit, const Settings& settings) {
  Road road{.plan = AlignmentBuilder().tangent(5000).arc(300, 100).build(), .unit = unit};
  if (!road_class.empty()) {
    road.road_class = road_class;
  }
  return assess_plan(std::make_shared<const Road>(std::move(road)), settings);
}

/// The ceiling on a variant of the route's plan, which has the same elements at other lengths.
SpeedProfile ceiling_on(const Alignment& variant, const Alignment& plan,
                        const ScreenedRoute& route) {
  std::vector<SpeedProfile::Knot> knots;
  knots.reserve(route.ceiling.size());
  for (const auto& [distance_m, kmh] : route.ceiling) {
    const std::size_t i = plan.index_at(distance_m);
    const Span was = plan.span_of(i);
    const Span is = variant.span_of(i);
    const double part = was.length() > 0 ? (distance_m - was.start_m) / was.length() : 0;
    knots.push_back({std::lerp(is.start_m, is.end_m, part), Speed::from_kmh(kmh)});
  }
  return SpeedProfile::through(std::move(knots));
}

}  // namespace

std::string_view name_of(Standing standing) {
  constexpr std::array names{"ranked", "junction", "corner"};
  return names.at(static_cast<std::size_t>(standing));
}

std::string_view name_of(SpeedBasis basis) {
  constexpr std::array names{"model", "limit", "kind", "town"};
  return names.at(static_cast<std::size_t>(basis));
}

std::string_view name_of(Rating rating) {
  constexpr std::array names{"good", "fair", "poor"};
  return names.at(static_cast<std::size_t>(rating));
}

ScreeningBasis basis_for(NetworkSource source, ScoreModel score, const Settings& settings) {
  std::map<std::string, RoadAssessment> trials;
  const RoadAssessment& plain = trials[""] = trial_of("", source.unit, settings);
  for (RoadTraits& traits : source.traits) {
    if (settings.road_class.given()) {
      traits.road_class = settings.road_class.value;
    }
    if (settings.speed_limit.given()) {
      traits.limit_kmh = settings.speed_limit.value.in(plain.units).kmh();
    }
    if (settings.aadt.given()) {
      traits.aadt = settings.aadt.value;
    }
    traits.one_way = traits.one_way || settings.one_way.value;
    const auto [entry, added] = trials.try_emplace(traits.road_class);
    try {
      if (added) {
        entry->second = trial_of(traits.road_class, source.unit, settings);
      }
    } catch (const InputError& cause) {
      throw InputError(fmt::format("the mapping of '{}': {}", traits.kind, cause.what()));
    }
    const RoadAssessment& trial = entry->second;
    traits.outside_model = trial.curves.front().outside_model;
    if (traits.outside_model && trial.design_speed && !traits.top_speed_kmh) {
      traits.top_speed_kmh = trial.design_speed->at(0).kmh();
    }
  }
  source.warnings.insert(source.warnings.end(), plain.warnings.begin(), plain.warnings.end());
  return {std::move(source), std::move(score), plain.units, plain.speed_model,
          plain.speed_model_verified};
}

void rank_curves(Screening& screening) {
  for (const ScreenedRoute& route : screening.routes) {
    for (const ScreenedCurve& curve : route.curves) {
      if (curve.standing == Standing::ranked) {
        screening.ranking.push_back({&route, &curve});
      }
    }
  }
  std::ranges::stable_sort(screening.ranking, std::greater{},
                           [](const RankedCurve& each) { return each.curve->score; });
}

RoadAssessment assess_route(const Screening& screening, const ScreenedRoute& route) {
  const NetworkSource& source = screening.basis.source;
  const auto road = std::make_shared<Road>(Road{.name = route.name,
                                                .description = route.description,
                                                .unit = source.unit,
                                                .crs = source.planes.at(route.plane)});
  if (const std::string& name = source.traits.at(route.traits).road_class; !name.empty()) {
    road->road_class = name;
  }
  unpack_plan(route, *road);
  Settings settings = screening.settings;
  if (!settings.one_way.value && route.one_way.size() == 1 &&
      route.one_way[0].direction == Direction::forward &&
      route.one_way[0].span.length() == route.length_m) {
    settings.one_way = {true, Origin::road_file};
  }
  RoadAssessment result =
      assess_plan(road, settings, [&](const Site& site, SpeedPrediction& speeds) {
        const SpeedProfile ceiling = ceiling_on(site.road.plan, road->plan, route);
        hold_under(ceiling, speeds);
        speeds.desired = std::min(speeds.desired, ceiling.highest(site.whole_road().span));
        for (SpeedFeature& feature : speeds.features) {
          const Speed highest = ceiling.highest(feature.place.span);
          feature.forward = std::min(feature.forward, highest);
          feature.reverse = std::min(feature.reverse, highest);
        }
      });
  std::erase_if(result.findings, [&](const Finding& finding) {
    const double middle_m = finding.span.middle();
    const auto stretch = std::ranges::lower_bound(
        route.one_way, middle_m, {}, [](const OneWayStretch& each) { return each.span.end_m; });
    return finding.element && finding.direction != Direction::both &&
           stretch != route.one_way.end() && stretch->span.contains(middle_m) &&
           stretch->direction != finding.direction;
  });
  result.assumptions.push_back(
      {translatable("Highest V85"),
       "held under the limits, the kinds of road, the towns and the junctions of the network",
       Origin::assumed, true});
  return result;
}

}  // namespace roadlint::core
