#pragma once

#include "reports/chart/strips.h"

namespace roadlint::core {

/// Predicted and expected crashes by length. The road must have a prediction.
Strip crash_strip(const RoadAssessment& road, Span span);

}  // namespace roadlint::core
