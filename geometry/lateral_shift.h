#pragma once

#include <vector>

#include "geometry/alignment.h"

namespace roadlint::core {

/// A place on the second of two lines, and the nearest place on the first.
struct ShiftSample {
  double distance_m = 0;  ///< along the second
  double from_m = 0;      ///< along the first
  double offset_m = 0;    ///< positive where the second lies to the left of the first
};

/// How far apart two lines are.
struct LateralShift {
  std::vector<ShiftSample> samples;  ///< evenly along the second, with both its ends
  /// The furthest that a point of either line is from the other line. It can exceed every sample,
  /// as where a hairpin is cut short.
  double largest_m = 0;
  double largest_at_m = 0;  ///< along the second
  double mean_m = 0;        ///< of the samples' sizes
  double rms_m = 0;
};

/// Both lines need an element. They are sampled at most `step_m` apart.
LateralShift lateral_shift(const Alignment& first, const Alignment& second, double step_m = 2);

}  // namespace roadlint::core
