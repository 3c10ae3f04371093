#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checks/repair/limits.h"

namespace roadlint::core {

struct FixRequest {
  RepairLimits limits;                ///< but for the areas, which are read with the road
  std::vector<std::string> keep_out;  ///< paths
  std::vector<std::string> keep_out_layers;
  std::optional<std::string> only;
  bool with_trials = true;
};

}  // namespace roadlint::core
