#pragma once

#include "checks/field/comparison.h"
#include "reports/chart/strips.h"

namespace roadlint::core::field {

/// A curve with the road that leads to it and from it.
Span span_around(const Comparison& comparison, CurveKey key);

/// Measured over ideal on a stretch of one alignment, driven one way: a strip for each channel
/// that some log has, with the boundaries of the elements. Each drive gets about `points` points.
std::vector<Strip> measured_strips(const Comparison& comparison, std::size_t road, Span span,
                                   Direction direction, std::size_t points);

}  // namespace roadlint::core::field
