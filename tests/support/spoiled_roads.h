#pragma once

#include <cstdint>

#include "checks/settings.h"
#include "geometry/road.h"

namespace roadlint::test {

/// A road that the checker passes, and the same with radii and clothoids spoiled so that it fails.
/// The two have the same intersection points, so the first is a redesign of the second.
struct SpoiledRoad {
  core::Settings settings;
  core::Road known;
  core::Road spoiled;
};

/// Synthetic, and the same on every machine. The seed picks the class, or AASHTO with a speed and a
/// unit, unless `road_class` names one. The road is at least `length_m` long.
SpoiledRoad spoiled_road(std::uint32_t seed, double length_m, const char* road_class = nullptr);

/// By the ordinary checker.
std::size_t plan_failures(const core::Road& road, const core::Settings& settings);

}  // namespace roadlint::test
