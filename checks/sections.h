#pragma once

#include <functional>

#include "checks/site.h"

namespace roadlint::core {

/// The road, or `range` of it, cut wherever a value of the sections changes. `whole` holds outside
/// them, and beats them if it is an option. Those `from_file` rank below the project's. Stretches
/// with no value are left out.
std::vector<Stretch> section_values(
    const Site& site, std::optional<Chosen<double>> whole,
    const std::function<std::optional<double>(const Section&)>& value_of,
    std::optional<Span> range = {}, const std::vector<Section>& from_file = {});

/// The settings with only the sections that are meant for this road, each by distance. Throws
/// InputError for a station that the road skips or has twice.
Settings placed_on(const Road& road, Settings settings);

/// A warning for each section that lies on none of the roads.
std::vector<std::string> unused_sections(const std::vector<Road>& roads, const Settings& settings);

}  // namespace roadlint::core
