#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "checks/assessment.h"
#include "reports/dossier.h"

// How reports cite a finding and what it rests on, in the current language.
namespace roadlint::core {

/// The verdict_key() whose colour goes with headline().
std::string_view headline_verdict(const Tally& tally);
/// "→", "←", or nothing for both directions.
const char* arrow_of(Direction direction);
/// The id of its rule, with "*" if it rests on a value that was not verified.
std::string starred_id(const Finding& finding);
/// "§ 5.2.2", or a clause that has no number as it is.
std::string cited_clause(const RuleInfo& rule);

/// "C1 (assumed)".
std::string value_with_origin(const Assumption& assumption, UnitSystem units);
/// "Road class: C1 (assumed)", for a line of its own.
std::string assumption_line(const Assumption& assumption, UnitSystem units);
/// "Road class (assumed): C1", for a list.
std::string assumption_item(const Assumption& assumption, UnitSystem units);

/// A warning or an error as it was raised, translated and without the folders of the inputs.
std::string shown_message(const std::string& message, const Dossier& dossier);
std::vector<std::string> shown_messages(const std::vector<std::string>& messages,
                                        const Dossier& dossier);

}  // namespace roadlint::core
