#pragma once

#include "reports/chart/strips.h"

namespace roadlint::core {

/// Required against available sight if anything can limit it, and the clearance envelope if the
/// road has curves. Their axes are not yet fitted.
std::vector<Strip> sight_strips(const RoadAssessment& road, Span span);

/// A strip for each kind of sight and each direction, with its axis fitted. That of stopping marks
/// where the view is too short, and is drawn even if only the required distance is known.
std::vector<Strip> sight_strips_by_direction(const RoadAssessment& road, Span span);

}  // namespace roadlint::core
