#pragma once

#include "geometry/drive/recording.h"
#include "geometry/drive/series.h"

namespace roadlint::core::logs {

/// Beyond any road vehicle: 540 km/h.
inline constexpr double top_speed_ms = 150;

/// Leaves only positions that are new: one that a logger repeats while the vehicle moves on becomes
/// NaN. Those of a vehicle at rest stay.
void blank_repeated_fixes(const Clock& clock, Recording& log);

/// Blanks positions that leave the path and come back. Where they leave it for good, a run starts.
void blank_jumps(Clock& clock, Recording& log, double noise_m);

}  // namespace roadlint::core::logs
