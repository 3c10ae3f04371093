#include <nlohmann/json.hpp>

#include "reports/terminal/lines.h"
#include "reports/terminal/terminal.h"
#include "reports/wording.h"

namespace roadlint::core {
namespace {

/// `value` is JSON. An object too long for a line gets a row for each of its members.
void add_limit(const std::string& name, const std::string& value, std::vector<Line>& rows) {
  constexpr std::size_t longest = 300;
  if (value.size() <= longest || !value.starts_with('{')) {
    rows.push_back({name, value});
    return;
  }
  const auto members = nlohmann::ordered_json::parse(value);
  for (const auto& [key, member] : members.items()) {
    add_limit(std::string(name).append(".").append(key), member.dump(), rows);
  }
}

}  // namespace

std::string write_rules_text(const std::vector<const RuleInfo*>& rules, TerminalStyle style) {
  Page page(style);
  if (rules.size() == 1) {
    const RuleInfo& rule = *rules.front();
    page.line({{rule.id + ":", Tint::bold}, tr(rule.title)});
    page.line();
    page.paragraph(tr(rule.explanation));
    page.line();
    std::vector<Line> rows{{tr("Clause"), clause_text(rule)},
                           {tr("Source"), source_text(rule)},
                           {tr("Verified"), rule.verified ? Phrase(tr("yes, in that source"))
                                                          : Phrase(tr("no"), Tint::yellow)}};
    for (const auto& [name, value] : rule.limits) {
      add_limit(name, value, rows);
    }
    page.table(rows, "ll");
    return page.take();
  }
  std::vector<Line> rows{header_line({tr("Rule"), tr("Clause"), tr("Checks")})};
  for (const RuleInfo* rule : rules) {
    rows.push_back({rule->id + (rule->verified ? "" : "*"), clause_text(*rule), tr(rule->title)});
  }
  page.table(rows, "lll");
  page.line();
  page.paragraph(
      {tr("* rests on a value not verified at its source. `roadlint rules ID` explains one rule."),
       Tint::dim});
  return page.take();
}

}  // namespace roadlint::core
