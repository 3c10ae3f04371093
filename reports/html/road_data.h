#pragma once

#include <string>

#include "checks/assessment.h"

// What the script of the report displays, as JSON that is safe inside a <script> element.
namespace roadlint::core {

/// The pens, the verdicts and the script's own words.
std::string shared_script_data();
/// The plan, the strips of each direction and every finding.
std::string road_script_data(const RoadAssessment& road);

}  // namespace roadlint::core
