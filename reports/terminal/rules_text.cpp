#include <fmt/core.h>

#include "reports/terminal/terminal.h"
#include "reports/wording.h"

namespace roadlint::core {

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
      rows.push_back({name, value});
    }
    page.table(rows, "ll");
    return page.take();
  }
  std::vector<Line> rows{
      {{tr("Rule"), Tint::bold}, {tr("Clause"), Tint::bold}, {tr("Checks"), Tint::bold}}};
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
