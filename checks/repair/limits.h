#pragma once

#include <optional>
#include <string>
#include <vector>

#include "geometry/point.h"

namespace roadlint::core {

/// What must stay as it is.
struct Lock {
  enum class By { element, station, distance };

  std::string text;  ///< as it was typed
  By by = By::element;
  /// Elements count from 1, and stations in the unit of the road's stations. Both ends are in it.
  double from = 0;
  double to = 0;
};

/// An area to stay out of, or with open ends a line not to cross.
struct KeepOut {
  std::string name;
  std::vector<Point> outline;

  bool closed() const { return outline.size() > 3 && outline.front() == outline.back(); }
};

enum class LammTarget { none, fair, good };

/// What a redesign may do, and what it must reach besides the plan rules.
struct RepairLimits {
  double max_shift_m = 100;          ///< of an intersection point
  std::optional<double> corridor_m;  ///< of the line itself
  std::vector<Lock> locks;
  std::vector<KeepOut> keep_out;
  double keep_out_margin_m = 0;
  LammTarget lamm = LammTarget::none;
  std::optional<std::size_t> bend;  ///< the only curve to mend, counting from 1
  bool keep_bends = false;          ///< none may be added, removed or joined
};

}  // namespace roadlint::core
