#pragma once

#include "reports/json/geometry_json.h"

namespace roadlint::core {

/// Null if the road was not swept.
Json sweep_json(const RoadAssessment& road);

}  // namespace roadlint::core
