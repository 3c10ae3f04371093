#pragma once

#include <string>

#include "checks/assessment.h"

// Phrases that every report words the same way, in the current language. The name_of() a verdict,
// direction, origin or kind is English, for programs: show it as tr(name_of(...)).
namespace roadlint::core {

/// The station as drawn at a distance along the road.
std::string station_text(const Road& road, double distance_m, int decimals = 2);
/// The same for the end of a stretch, which takes the station behind an equation.
std::string end_station_text(const Road& road, double distance_m, int decimals = 2);

/// That of a recovered curve's tightest arc.
std::optional<Interval> radius_interval(const Road& road, const Layout& layout, const Curve& curve);
/// "180 to 215", or "over 180" when it has no upper end, in lengths of `unit_m` metres.
std::string interval_text(const Interval& interval, double unit_m);

/// "1 curve", "2 curves". The catalogue needs "{} curve" and "{} curves".
std::string counted(std::size_t number, std::string_view noun);

/// The warnings, and one more for each gap, kink and contradiction: for the commands that list no
/// findings, where those would otherwise go unseen.
std::vector<std::string> warnings_with_irregularities(const Assessment& assessment);
std::vector<std::string> warnings_with_irregularities(const RoadFile& file);

Tally tally_of(const Assessment& assessment);
Tally tally_of(const RoadAssessment& road);

/// "FAIL", "DEVIATIONS", "INCOMPLETE" or "NO FAILURES". Never "pass": no report covers a whole
/// standard.
std::string headline(const Tally& tally);
/// The counts that are not zero, worst first: "9 fail, 6 advice, 2 skipped, 20 pass".
std::string counts_text(const Tally& tally);
/// The verdict's name, or "deviation", "waived" or "uncertain": always English, for programs.
std::string_view verdict_key(const Finding& finding);
/// The same for people.
std::string verdict_label(const Finding& finding);

/// A rule's clause and source, and a pack's title, for people. Those of a user's pack are kept.
std::string clause_text(const RuleInfo& rule);
std::string source_text(const RuleInfo& rule);
std::string standard_text(const std::string& title);
/// "Not checked: grades in tunnels (5.3.1); ...".
std::string not_checked_text(const RoadAssessment& road);

}  // namespace roadlint::core
