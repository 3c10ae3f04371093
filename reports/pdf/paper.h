#pragma once

#include "reports/pdf/flow.h"

namespace roadlint::core::pdf {

inline constexpr double points_per_metre = 72 / 0.0254;

inline Xy size_of(Paper paper) {
  return points_per_metre * (paper == Paper::sheet ? Xy{0.420, 0.297} : Xy{0.210, 0.297});
}

/// What the margins leave. The left one is 20 mm, for binding.
inline Box body_of(Paper paper) {
  const Xy size = size_of(paper);
  return {0.020 * points_per_metre, 58, size.x - 0.013 * points_per_metre, size.y - 50};
}

}  // namespace roadlint::core::pdf
