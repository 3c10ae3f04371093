#pragma once

#include <string>
#include <string_view>

#include "checks/assessment.h"

// The tables of the HTML report. The finding with index i has the id `prefix` followed by i.
namespace roadlint::core {

/// A verdict in words, on the colour of the class `style`.
std::string badge_html(std::string_view style, std::string_view words);

/// Nothing if no element has a failure or advice.
std::string worst_places_html(const RoadAssessment& road, std::string_view prefix);
/// Failures and advice, then what was skipped, then the passes: folded if they are few, and else
/// only counted.
std::string findings_html(const RoadAssessment& road, std::string_view prefix);
/// With its heading: each rule, and how many findings of each verdict it gave.
std::string rules_html(const RoadAssessment& road, std::string_view id);
/// With its heading: each reason given, and the failures that it covers. Nothing without one.
std::string waivers_html(const RoadAssessment& road, std::string_view prefix);
std::string curves_html(const RoadAssessment& road);
/// With its heading. The road must have a prediction.
std::string crashes_html(const RoadAssessment& road);
std::string assumptions_html(const RoadAssessment& road);

}  // namespace roadlint::core
