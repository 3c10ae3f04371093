#include "checks/pack.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "checks/avoidance/sweep_rule.h"
#include "checks/crashes/prediction.h"
#include "checks/pack_scale.h"
#include "checks/sight/sight.h"
#include "checks/speed/consistency.h"
#include "geometry/data_node.h"
#include "geometry/json_syntax.h"

namespace roadlint::core {
namespace {

constexpr int format_version = 1;

constexpr std::string_view common_json =
#include "embedded/common.json.inc"
    ;
constexpr std::string_view dm2001_json =
#include "embedded/dm2001.json.inc"
    ;
constexpr std::string_view aashto2011_json =
#include "embedded/aashto2011.json.inc"
    ;

struct BuiltIn {
  std::string_view id;
  std::string_view json;
  std::unique_ptr<Standard> (*load)(const DataNode&);

  DataNode document() const {
    return DataNode::parse(common_json, "common")
        .merged_with(DataNode::parse(json, std::string(id)));
  }
};

constexpr std::array built_ins{BuiltIn{"dm2001", dm2001_json, load_dm2001},
                               BuiltIn{"aashto2011", aashto2011_json, load_aashto2011}};

RuleInfo describe(const RuleWords& words, const DataNode& document) {
  const DataNode entry = document["rules"][words.id];
  RuleInfo rule{std::string(words.id),  std::string(words.title), std::string(words.explanation),
                entry["clause"].text(), entry["source"].text(),   entry["verified"].flag()};
  if (const std::optional<DataNode> limits = entry.find("limits")) {
    for (const std::string& key : limits->keys()) {
      rule.limits.emplace_back(key, (*limits)[key].dump());
    }
  }
  if (const std::optional<DataNode> uses = entry.find("uses")) {
    for (const DataNode& name : uses->items()) {
      rule.limits.emplace_back(name.text(), document["tables"][name.text()].dump());
    }
  }
  return rule;
}

std::shared_ptr<Pack> load(const BuiltIn& base, const DataNode& document) {
  auto pack = std::make_shared<Pack>(Pack{.id = document["id"].text(),
                                          .title = document["title"].text(),
                                          .standard = base.load(document),
                                          .speed = SpeedModel(document),
                                          .integrity = IntegrityLimits(document),
                                          .field = FieldLimits(document)});
  pack->speed_choices = std::make_shared<const SpeedChoices>(document);
  pack->crash_model = std::make_shared<const CrashModel>(document["tables"]["hsm"]);
  for (const DataNode& item : document["not_covered"].items()) {
    pack->not_covered.push_back(item.text());
  }
  const auto add = [&](const std::vector<RuleWords>& group, bool of_standard, bool of_geometry) {
    for (const RuleWords& words : group) {
      pack->rules.push_back(describe(words, document));
      pack->rules.back().of_standard = of_standard;
      pack->rules.back().of_geometry = of_geometry;
    }
  };
  add(pack->standard->rules(), true, false);
  add(sight_rules(base.id), true, false);
  add(consistency_rules(), false, false);
  add(crash_rules(), false, false);
  add(avoidance_rules(), false, false);
  add(integrity_rules(), false, true);
  return pack;
}

/// A changed limit is no longer the one that the built-in source vouches for.
void disown_changes(Pack& pack, const Pack& base, const DataNode& changes,
                    const std::string& name) {
  const std::optional<DataNode> changed_rules = changes.find("rules");
  for (RuleInfo& rule : pack.rules) {
    if (rule.limits == base.rule(rule.id).limits) {
      continue;
    }
    const auto entry = changed_rules ? changed_rules->find(rule.id) : std::nullopt;
    if (!entry || !entry->find("source")) {
      rule.source = fmt::format("Limits changed by {}", name);
    }
    rule.verified = rule.verified && entry && entry->find("verified");
  }
}

}  // namespace

const RuleInfo& Pack::rule(std::string_view rule_id) const {
  const auto found = std::ranges::find(rules, rule_id, &RuleInfo::id);
  if (found == rules.end()) {
    throw std::logic_error(fmt::format("the pack {} has no rule {}", id, rule_id));
  }
  return *found;
}

std::vector<std::string> built_in_pack_ids() {
  std::vector<std::string> ids;
  ids.reserve(built_ins.size());
  for (const BuiltIn& each : built_ins) {
    ids.emplace_back(each.id);
  }
  return ids;
}

std::shared_ptr<const Pack> built_in_pack(std::string_view id) {
  static const std::vector<std::shared_ptr<const Pack>> packs = [] {
    std::vector<std::shared_ptr<const Pack>> all;
    all.reserve(built_ins.size());
    for (const BuiltIn& each : built_ins) {
      all.push_back(load(each, each.document()));
    }
    return all;
  }();
  const auto found = std::ranges::find(packs, id, &Pack::id);
  return found == packs.end() ? nullptr : *found;
}

std::shared_ptr<const Pack> parse_pack(std::string_view json, const std::string& name) {
  const DataNode changes = DataNode::parse(json, name);
  changes.require_version(format_version);
  const std::string extends = changes["extends"].text();
  const auto* base = std::ranges::find(built_ins, extends, &BuiltIn::id);
  if (base == built_ins.end()) {
    throw changes["extends"].error(fmt::format("no built-in pack '{}'{}", excerpt_of(extends),
                                               suggestion(extends, built_in_pack_ids())));
  }
  const DataNode original = base->document();
  changes.require_keys_of(original);
  require_same_scale(changes, original);
  const std::shared_ptr<Pack> pack = load(*base, original.merged_with(changes));
  const std::shared_ptr<const Pack> parent = built_in_pack(extends);
  // Reports print this, and must not depend on where they were made.
  const std::string file_name = name.substr(name.find_last_of('/') + 1);
  disown_changes(*pack, *parent, changes, file_name);
  // A report must never pass off an agency's limits as a standard's own.
  for (const BuiltIn& each : built_ins) {
    if (pack->title == built_in_pack(each.id)->title || pack->title.empty()) {
      pack->title = fmt::format("{}, as changed by {}", parent->title, file_name);
    }
    if (pack->id == each.id || pack->id.empty()) {
      pack->id = parent->id + "+custom";
    }
  }
  return pack;
}

}  // namespace roadlint::core
