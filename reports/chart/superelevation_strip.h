#pragma once

#include <optional>

#include "reports/chart/strips.h"

namespace roadlint::core {

/// What the findings on superelevation require and found, with the runoffs that the file gives.
/// Nothing if no superelevation is given anywhere.
std::optional<Strip> superelevation_strip(const RoadAssessment& road, Span span);

}  // namespace roadlint::core
