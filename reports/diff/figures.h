#pragma once

#include <string>
#include <vector>

#include "checks/diff/diff.h"
#include "reports/chart/drawing.h"

namespace roadlint::core::diff {

struct Figure {
  std::string caption;
  Drawing drawing;
};

/// The two plans overlaid, enlargements where they differ most, and the diagrams of both along the
/// stations of B, for each sheet on which something differs.
std::vector<Figure> figures_of(const RoadDiff& diff, double width);

}  // namespace roadlint::core::diff
