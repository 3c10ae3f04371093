#include "reports/markdown/rules_page.h"

#include <fmt/core.h>

#include <algorithm>

#include "reports/terminal/page.h"
#include "reports/wording.h"

namespace roadlint::core {
namespace {

/// Longer values, such as the table of classes, are left to `roadlint rules ID`.
constexpr std::size_t longest_value = 520;

std::string markdown_text(std::string_view given) {
  const std::string text = printable(given);
  std::string safe;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool opens_tag = text[i] == '<' && text.compare(i, 2, "<=") != 0;
    safe += opens_tag || std::string_view("\\`*_[|").find(text[i]) != std::string_view::npos ? "\\"
                                                                                             : "";
    safe += text[i];
  }
  return safe;
}

/// A grave accent in a pack's text would end the span.
std::string code_span(std::string_view given) {
  std::string text = printable(given);
  std::ranges::replace(text, '`', '\'');
  return '`' + text + '`';
}

std::string anchor_of(std::string id) {
  std::erase(id, '/');
  return id;
}

template <class Belongs>
std::string table_of(std::string_view title, const std::vector<const RuleInfo*>& rules,
                     const Belongs& belongs, const std::vector<std::string>& not_covered) {
  std::string rows;
  for (const RuleInfo* rule : rules) {
    if (belongs(*rule)) {
      rows += fmt::format("| {} | [{}](#{}) | {} | {} |\n", markdown_text(clause_text(*rule)),
                          rule->id, anchor_of(rule->id), markdown_text(tr(rule->title)),
                          rule->verified ? tr("yes") : "**" + tr("no") + "**");
    }
  }
  if (rows.empty()) {
    return "";
  }
  for (const std::string& subject : not_covered) {
    rows += fmt::format("| | {} | {} | |\n", tr("not covered"), markdown_text(tr(subject)));
  }
  return fmt::format("\n## {}\n\n| {} | {} | {} | {} |\n|---|---|---|---|\n{}",
                     markdown_text(title), tr("Clause"), tr("Rule"), tr("Checks"), tr("Verified"),
                     rows);
}

}  // namespace

std::string write_rules_markdown(const std::vector<std::shared_ptr<const Pack>>& packs,
                                 const std::vector<const RuleInfo*>& rules) {
  std::string page = fmt::format(
      "# {}\n\n{}\n\n{}\n", tr("Rules"),
      tr("Written by `roadlint rules -o docs/rules.md`. To change it, edit the rule or its pack."),
      tr("The texts of the decree and of the Green Book were not at hand. *Verified* means that "
         "the limits were seen in the source named, which is usually another program or a "
         "manual."));
  for (const std::shared_ptr<const Pack>& pack : packs) {
    page += table_of(
        standard_text(pack->title), rules,
        [&](const RuleInfo& rule) {
          return rule.of_standard && std::ranges::any_of(pack->rules, [&](const RuleInfo& own) {
                   return &own == &rule;
                 });
        },
        pack->not_covered);
  }
  page += table_of(tr("Under every standard"), rules,
                   [](const RuleInfo& rule) { return !rule.of_standard; }, {});
  for (const RuleInfo* rule : rules) {
    page += fmt::format("\n## {}\n\n{}\n\n- {}: {}\n- {}: {}\n", rule->id,
                        markdown_text(tr(rule->explanation)), tr("Clause"),
                        markdown_text(clause_text(*rule)),
                        tr(rule->verified ? "Source" : "Source (**not verified**)"),
                        markdown_text(source_text(*rule)));
    for (const auto& [name, value] : rule->limits) {
      page +=
          value.size() <= longest_value
              ? fmt::format("- {}: {}\n", code_span(name), code_span(value))
              : fmt::format("- {}: {}\n", code_span(name), tr("see `roadlint rules {}`", rule->id));
    }
  }
  return page;
}

}  // namespace roadlint::core
