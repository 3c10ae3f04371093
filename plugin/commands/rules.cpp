#include <fmt/core.h>

#include "checks/pack.h"
#include "geometry/data_node.h"
#include "options/request.h"
#include "reports/json/json_report.h"
#include "reports/markdown/rules_page.h"
#include "reports/terminal/terminal.h"
#include "state.h"

namespace roadlint {
namespace {

struct RuleList {
  std::vector<std::shared_ptr<const core::Pack>> packs;
  std::vector<const core::RuleInfo*> rules;
};

/// The standards' own rules first, then those they share. An id may leave out its prefix.
RuleList select_rules(std::string_view id, const core::Settings& settings) {
  RuleList list;
  if (settings.standard.given()) {
    list.packs.push_back(settings.standard.value);
  } else {
    for (const std::string& name : core::built_in_pack_ids()) {
      list.packs.push_back(core::built_in_pack(name));
    }
  }
  std::vector<std::string> known;
  for (const auto& pack : list.packs) {
    for (const core::RuleInfo& rule : pack->rules) {
      if (!rule.of_standard && pack != list.packs.back()) {
        continue;
      }
      known.push_back(rule.id);
      const std::size_t slash = rule.id.find('/');
      if (id.empty() || id == rule.id || id == rule.id.substr(0, slash) ||
          id == rule.id.substr(slash + 1)) {
        list.rules.push_back(&rule);
      }
    }
  }
  if (list.rules.empty()) {
    throw core::InputError(fmt::format("unknown rule '{}'{}", id, core::suggestion(id, known)));
  }
  return list;
}

}  // namespace

Result rules(std::string_view id, const Options& options) {
  return guarded([&] {
    const core::Request request = core::resolve(options);
    const auto list = std::make_shared<const RuleList>(select_rules(id, request.settings));
    return make_result(
        {[list](core::TerminalStyle style) { return core::write_rules_text(list->rules, style); },
         {{"json", [list] { return core::write_rules_json(list->rules); }},
          {"md", [list] { return core::write_rules_markdown(list->packs, list->rules); }}},
         request.inputs,
         request.warnings},
        request.language);
  });
}

}  // namespace roadlint
