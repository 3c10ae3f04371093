#include "checks/screening/packing.h"

namespace roadlint::core {
namespace {

std::array<float, 2> packed_interval(const Interval& interval) {
  return {static_cast<float>(interval.low), static_cast<float>(interval.high)};
}

}  // namespace

void pack_plan(const Road& road, ScreenedRoute& route) {
  const Fit& fit = road.fit.value();
  const std::vector<Element>& elements = road.plan.elements();
  route.elements.reserve(elements.size());
  for (std::size_t i = 0; i < elements.size(); ++i) {
    const ElementBounds& bounds = fit.bounds[i].value();
    route.elements.push_back(
        {elements[i].start(),
         elements[i].length(),
         {elements[i].start_curvature(), elements[i].end_curvature()},
         packed_interval(bounds.length_m),
         packed_interval(bounds.radius_m.value_or(bounds.a_m.value_or(Interval{-1, -1}))),
         static_cast<float>(bounds.hidden_a_m)});
  }
  route.noise_m = fit.noise_m;
  route.residuals.reserve(fit.residuals.size());
  for (const Residual& each : fit.residuals) {
    if (each.outlier) {
      route.outliers.push_back(static_cast<std::uint32_t>(route.residuals.size()));
    }
    route.residuals.push_back(
        {static_cast<float>(each.distance_m), static_cast<float>(each.offset_m)});
  }
}

void unpack_plan(const ScreenedRoute& route, Road& road) {
  Fit& fit = road.fit.emplace(Fit{route.noise_m});
  std::vector<Element> elements;
  elements.reserve(route.elements.size());
  fit.bounds.reserve(route.elements.size());
  for (const PackedElement& each : route.elements) {
    const auto [from, to] = each.curvatures;
    const ElementKind kind =
        from != to ? ElementKind::clothoid : (from == 0 ? ElementKind::tangent : ElementKind::arc);
    elements.emplace_back(kind, each.start, each.length_m, from, to);
    ElementBounds bounds{.length_m = {each.length_interval_m[0], each.length_interval_m[1]},
                         .hidden_a_m = each.hidden_a_m};
    if (!(each.size_interval_m[1] < 0)) {
      (from != to ? bounds.a_m : bounds.radius_m) = {each.size_interval_m[0],
                                                     each.size_interval_m[1]};
    }
    fit.bounds.emplace_back(bounds);
  }
  road.plan = Alignment(std::move(elements));
  fit.residuals.reserve(route.residuals.size());
  for (const PackedResidual& each : route.residuals) {
    fit.residuals.push_back({each.distance_m, each.offset_m});
  }
  for (const std::uint32_t point : route.outliers) {
    fit.residuals.at(point).outlier = true;
  }
}

}  // namespace roadlint::core
