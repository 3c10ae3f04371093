#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>

// The language of what people read. English text in the source is the key to the catalogues in
// locale/. Reading and checking run in English; only rendering runs in another language.
namespace roadlint::core {

enum class Language { english, italian };

/// That of LANGUAGE, LC_ALL, LC_MESSAGES or LANG; English for one that has no catalogue.
Language language_of_locale();
/// That of this thread.
Language current_language();
/// "en" or "it".
std::string_view code_of(Language language);

/// Sets the language of this thread while it lives.
class LanguageScope {
 public:
  explicit LanguageScope(Language language);
  ~LanguageScope();
  LanguageScope(const LanguageScope&) = delete;
  LanguageScope& operator=(const LanguageScope&) = delete;

 private:
  Language previous_;
};

/// Our own words in the current language; unchanged if the catalogue lacks them. A user's text is
/// never passed here.
std::string tr(std::string_view english);

/// The same for a pattern of fmt. A translation may reorder the arguments with {0} and {1}.
template <class First, class... Rest>
std::string tr(std::string_view english, const First& first, const Rest&... rest) {
  return fmt::vformat(tr(english), fmt::make_format_args(first, rest...));
}

/// For a word with several translations. Its key is "context|english".
std::string tr_as(std::string_view context, std::string_view english);

/// Marks a literal that reaches tr() later, through a variable, so that the tests can find it.
constexpr const char* translatable(const char* english) {
  return english;
}

}  // namespace roadlint::core
