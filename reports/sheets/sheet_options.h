#pragma once

#include <optional>

namespace roadlint::core {

struct SheetOptions {
  std::optional<double> scale;  ///< 2000 for 1:2000; without one, each alignment gets its own
  double width_mm = 400;        ///< fits within the margins of A3
};

}  // namespace roadlint::core
