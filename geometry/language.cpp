#include "geometry/language.h"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <nlohmann/json.hpp>
#include <optional>
#include <unordered_map>

#include "geometry/message_pattern.h"

namespace roadlint::core {
namespace {

thread_local Language thread_language = Language::english;

using Catalogue = std::unordered_map<std::string, std::string>;

/// The format of each argument that a pattern takes; nothing if fmt would refuse its braces.
std::optional<std::multimap<std::string, std::string_view>> slots_of(std::string_view pattern) {
  std::multimap<std::string, std::string_view> slots;
  std::size_t unnumbered = 0;
  for (std::size_t at = pattern.find_first_of("{}"); at != std::string_view::npos;
       at = pattern.find_first_of("{}", at + 1)) {
    if (at + 1 < pattern.size() && pattern[at + 1] == pattern[at]) {
      ++at;
      continue;
    }
    const std::size_t close = pattern.find('}', at);
    if (close == at || close == std::string_view::npos) {
      return std::nullopt;
    }
    const std::string_view slot = pattern.substr(at + 1, close - at - 1);
    const std::string_view name = slot.substr(0, slot.find(':'));
    slots.emplace(name.empty() ? std::to_string(unnumbered++) : std::string(name),
                  slot.substr(name.size()));
    at = close;
  }
  return unnumbered == 0 || unnumbered == slots.size() ? std::optional(slots) : std::nullopt;
}

/// Whether a translation would lose one of the English pattern's arguments, or make fmt throw.
bool mismatched(const Catalogue::value_type& entry) {
  const auto english = slots_of(entry.first);
  const auto other = slots_of(entry.second);
  if (!english || !other) {
    return english.has_value();
  }
  const auto is_lost = [&](const auto& slot) { return !other->contains(slot.first); };
  const auto is_foreign = [&](const auto& slot) {
    const auto own = english->find(slot.first);
    return own == english->end() || (!slot.second.empty() && slot.second != own->second);
  };
  return entry.second.empty() || std::ranges::any_of(*english, is_lost) ||
         std::ranges::any_of(*other, is_foreign);
}

const Catalogue& italian() {
  static const Catalogue catalogue = [] {
    Catalogue all;
    for (const char* file : {
#include "embedded/italian.inc"
         }) {
      all.merge(nlohmann::json::parse(file).get<Catalogue>());
    }
    std::erase_if(all, mismatched);
    return all;
  }();
  return catalogue;
}

std::string look_up(const std::string& key, std::string_view english) {
  const auto entry = italian().find(key);
  if (entry == italian().end()) {
    return std::string(english);
  }
  std::string text = entry->second;
  for (std::size_t mark = text.find("~{"); mark != std::string::npos; mark = text.find("~{")) {
    text.erase(mark, 1);  // only tr_message() has a use for it
  }
  return text;
}

}  // namespace

const Catalogue& italian_entries() {
  return italian();
}

// As in gettext: LANGUAGE is a list of preferences that beats the locale, unless that is set to C.
Language language_of_locale() {
  const auto variable = [](const char* name) {
    const char* value = std::getenv(name);
    return std::string_view(value == nullptr ? "" : value);
  };
  std::string_view wanted;
  for (const char* name : {"LC_ALL", "LC_MESSAGES", "LANG"}) {
    wanted = wanted.empty() ? variable(name) : wanted;
  }
  if (wanted != "C" && wanted != "POSIX" && !variable("LANGUAGE").empty()) {
    wanted = variable("LANGUAGE");
  }
  while (!wanted.empty()) {
    const std::string_view code = wanted.substr(0, wanted.find_first_of("_-.@:"));
    if (code == "it" || code == "en" || code == "C" || code == "POSIX") {
      return code == "it" ? Language::italian : Language::english;
    }
    wanted.remove_prefix(std::min(wanted.find(':'), wanted.size() - 1) + 1);
  }
  return Language::english;
}

Language current_language() {
  return thread_language;
}

std::string_view code_of(Language language) {
  return language == Language::italian ? "it" : "en";
}

LanguageScope::LanguageScope(Language language) : previous_(thread_language) {
  thread_language = language;
}

LanguageScope::~LanguageScope() {
  thread_language = previous_;
}

std::string tr(std::string_view english) {
  return thread_language == Language::english ? std::string(english)
                                              : look_up(std::string(english), english);
}

std::string tr_as(std::string_view context, std::string_view english) {
  return thread_language == Language::english
             ? std::string(english)
             : look_up(fmt::format("{}|{}", context, english), english);
}

}  // namespace roadlint::core
