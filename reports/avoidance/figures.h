#pragma once

#include <functional>
#include <vector>

#include "checks/avoidance/study.h"
#include "reports/chart/drawing.h"

namespace roadlint::core::avoidance {

/// A quantity against time, with a line for each run that leads to that run's index.
struct Plot {
  Drawing drawing;
  double left = 0;  ///< on the page: the place of time zero, and the length of a second
  double per_second = 0;
  double top = 0;
  double bottom = 0;
  std::function<double(const Instant&)> value_of;  ///< in the unit shown
  int decimals = 0;
};

std::vector<Plot> plots_of(const Study& study);

/// The road and the paths of one run from above, with travel from left to right.
struct PlanView {
  Drawing drawing;
  Pose frame;  ///< the place on the map of the page's top left corner, and the heading of its x
  double per_metre = 0;

  Xy on_page(Point point) const;
};

PlanView plan_of(const Case& each, UnitSystem units);

}  // namespace roadlint::core::avoidance
