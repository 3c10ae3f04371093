#pragma once

#include <optional>

#include "reports/chart/strips.h"

namespace roadlint::core {

/// V85 against the highest speed that stops within sight, over a bar where braking falls short.
/// Nothing if no such speed is known anywhere on the road.
std::optional<Strip> avoidance_strip(const RoadAssessment& road, Span span);

}  // namespace roadlint::core
