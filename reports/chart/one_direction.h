#pragma once

#include "reports/chart/strips.h"

namespace roadlint::core {

/// The strips of a two-way road as the drivers of one direction meet it: their V85 alone, and
/// their sight above zero.
std::vector<Strip> strips_towards(const RoadAssessment& road, Span span, Direction direction);

}  // namespace roadlint::core
