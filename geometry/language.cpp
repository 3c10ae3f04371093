#include "geometry/language.h"

#include <cstdlib>
#include <nlohmann/json.hpp>
#include <unordered_map>

namespace roadlint::core {
namespace {

thread_local Language thread_language = Language::english;

using Catalogue = std::unordered_map<std::string, std::string>;

const Catalogue& italian() {
  static const Catalogue catalogue = [] {
    Catalogue all;
    for (const char* file : {
#include "embedded/italian.inc"
         }) {
      all.merge(nlohmann::json::parse(file).get<Catalogue>());
    }
    return all;
  }();
  return catalogue;
}

std::string look_up(const std::string& key, std::string_view english) {
  const auto entry = italian().find(key);
  return entry == italian().end() ? std::string(english) : entry->second;
}

}  // namespace

Language language_of_locale() {
  for (const char* name : {"LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"}) {
    const char* value = std::getenv(name);
    if (const std::string_view locale = value == nullptr ? "" : value; !locale.empty()) {
      return locale.substr(0, locale.find_first_of("_-.@:")) == "it" ? Language::italian
                                                                     : Language::english;
    }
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
