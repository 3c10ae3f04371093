#pragma once

#include <vector>

#include "geometry/drive/recording.h"
#include "geometry/drive/series.h"

namespace roadlint::core::logs {

/// The length travelled, by a distance that may fall, or start again each lap.
Values travelled(const Clock& clock, const Values& distance);

/// The speed integrated over time, with an estimate for its gaps. `positions` may be empty.
Values distance_by_speed(const Clock& clock, const Values& speed,
                         const std::vector<Point>& positions, Recording& log);

void note_stops(const Clock& clock, const Values& speed, Recording& log);

}  // namespace roadlint::core::logs
