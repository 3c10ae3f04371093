#pragma once

#include <optional>

#include "reports/chart/strips.h"

namespace roadlint::core {

/// The design-speed diagram as an Italian design shows it: the ends of the elements, the speed of
/// each level and peak, the transition distance DT of each change, and the drops that break a
/// rule. Nothing without a design speed.
std::optional<Strip> design_speed_strip(const RoadAssessment& road, Span span);

}  // namespace roadlint::core
