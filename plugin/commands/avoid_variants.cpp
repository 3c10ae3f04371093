#include <fmt/core.h>

#include <charconv>
#include <nlohmann/json.hpp>

#include "commands/avoid_scenario.h"

namespace roadlint::core::avoidance {
namespace {

using Document = nlohmann::ordered_json;

constexpr std::size_t most_variants = 100;

/// The value at a key such as "obstacles[0].zone.shape". Objects on the way are made as needed.
/// Null if the key leads through something else, or past the end of a list.
Document* place_of(Document& document, std::string_view key) {
  Document* place = &document;
  while (!key.empty()) {
    if (key.starts_with('[')) {
      std::size_t index = 0;
      const char* last = key.data() + key.size();
      const auto [end, fault] = std::from_chars(key.data() + 1, last, index);
      if (fault != std::errc{} || end == last || *end != ']' || !place->is_array() ||
          index >= place->size()) {
        return nullptr;
      }
      place = &(*place)[index];
      key.remove_prefix(end + 1 - key.data());
    } else {
      key.remove_prefix(key.starts_with('.') ? 1 : 0);
      const std::string_view name = key.substr(0, key.find_first_of(".["));
      if (name.empty() || !(place->is_object() || place->is_null())) {
        return nullptr;
      }
      place = &(*place)[std::string(name)];
      key.remove_prefix(name.size());
    }
  }
  return place;
}

}  // namespace

std::vector<ScenarioVariant> variants_of(const DataNode& document, const std::string& name) {
  const std::optional<DataNode> vary = document.find("vary");
  if (!vary) {
    return {{{}, document}};
  }
  const std::vector<std::string> keys = vary->keys();
  std::size_t count = 1;
  for (const std::string& key : keys) {
    const std::string group = key.substr(0, key.find_first_of(".["));
    const std::vector<std::string> groups{"road",      "vehicle", "driver",
                                          "obstacles", "step_s",  "duration_s"};
    if (std::ranges::count(groups, group) == 0 || key.size() > 80) {
      throw vary->error(fmt::format("'{}' cannot be varied{}", key, suggestion(group, groups)));
    }
    count *= (*vary)[key].items().size();
    if (count == 0) {
      throw(*vary)[key].error("lists no value");
    }
    if (count > most_variants) {
      throw vary->error(fmt::format("gives more than {} runs", most_variants));
    }
  }
  const Document base = Document::parse(document.dump());
  std::vector<ScenarioVariant> variants;
  variants.reserve(count);
  for (std::size_t number = 0; number < count; ++number) {
    Document changed = base;
    std::vector<std::pair<std::string, std::string>> varied;
    std::size_t period = count;
    for (const std::string& key : keys) {
      const Document& values = base["vary"][key];
      period /= values.size();
      Document* place = place_of(changed, key);
      if (place == nullptr) {
        throw vary->error(fmt::format(
            "'{}' names nothing in the scenario; write a key as in obstacles[0].across_kmh", key));
      }
      *place = values[number / period % values.size()];
      varied.emplace_back(key, place->dump());
    }
    variants.push_back({std::move(varied), DataNode::parse(changed.dump(), name)});
  }
  return variants;
}

}  // namespace roadlint::core::avoidance
