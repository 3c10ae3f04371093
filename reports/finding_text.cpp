#include "reports/finding_text.h"

#include <fmt/core.h>

#include "geometry/diagnostics.h"
#include "reports/wording.h"

namespace roadlint::core {

std::string_view headline_verdict(const Tally& tally) {
  if (tally.fail > 0) {
    return "fail";
  }
  if (tally.deviation + tally.waived > 0) {
    return "deviation";
  }
  return tally.incomplete ? "skipped" : "pass";
}

const char* arrow_of(Direction direction) {
  return direction == Direction::both ? "" : (direction == Direction::forward ? "→" : "←");
}

std::string starred_id(const Finding& finding) {
  return finding.rule->id + (finding.verified() ? "" : "*");
}

std::string cited_clause(const RuleInfo& rule) {
  const bool numbered = !rule.clause.empty() && rule.clause[0] >= '0' && rule.clause[0] <= '9';
  return (numbered ? "§ " : "") + clause_text(rule);
}

std::string value_with_origin(const Assumption& assumption, UnitSystem units) {
  return fmt::format("{} ({})", assumption.value.render(units), tr(name_of(assumption.origin)));
}

std::string assumption_line(const Assumption& assumption, UnitSystem units) {
  return tr(assumption.subject) + ": " + value_with_origin(assumption, units);
}

std::string assumption_item(const Assumption& assumption, UnitSystem units) {
  return fmt::format("{} ({}): {}", tr(assumption.subject), tr(name_of(assumption.origin)),
                     assumption.value.render(units));
}

std::string shown_message(const std::string& message, const Dossier& dossier) {
  return tr_message(without_folders(message, dossier));
}

std::vector<std::string> shown_messages(const std::vector<std::string>& messages,
                                        const Dossier& dossier) {
  std::vector<std::string> shown;
  shown.reserve(messages.size());
  for (const std::string& message : messages) {
    shown.push_back(shown_message(message, dossier));
  }
  return shown;
}

}  // namespace roadlint::core
