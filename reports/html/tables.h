#pragma once

#include <array>
#include <string>
#include <string_view>

#include "checks/assessment.h"
#include "reports/chart/ink.h"

// The tables of the HTML report. The finding with index i has the id `prefix` followed by i.
namespace roadlint::core {

struct VerdictStyle {
  std::string_view key;  ///< as verdict_key() gives it
  Ink ink;
};

/// Worst first.
inline constexpr std::array<VerdictStyle, 7> verdict_styles{{{"fail", Ink::fail},
                                                             {"deviation", Ink::deviation},
                                                             {"waived", Ink::deviation},
                                                             {"uncertain", Ink::advice},
                                                             {"advice", Ink::advice},
                                                             {"skipped", Ink::skipped},
                                                             {"pass", Ink::pass}}};

/// Its index in `verdict_styles`.
std::size_t verdict_rank(const Finding& finding);
/// "§ 5.2.2", or a clause that has no number as it is.
std::string cited_clause(const RuleInfo& rule);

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
