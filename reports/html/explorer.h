#pragma once

#include <string>
#include <string_view>

#include "checks/assessment.h"

// The interactive plan, diagrams and list of findings.
namespace roadlint::core {

/// The style, the script and the controls that all roads share, for the head of the page.
std::string explorer_head_html();
/// The place and the data of the explorer of the road whose section has this id. It appears on
/// paper only if `printed`.
std::string explorer_html(const RoadAssessment& road, std::string_view id, bool printed);

}  // namespace roadlint::core
