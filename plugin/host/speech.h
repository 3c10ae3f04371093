#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "geometry/language.h"
#include "roadlint/roadlint.h"

// What the hosts in this repository need to speak the user's language. It is not installed.
namespace roadlint {

/// That of the option "lang", or else of the project file. Faults in either are left for the call
/// that uses them to report.
core::Language language_of(const Options& options,
                           core::Language otherwise = core::language_of_locale());

/// tr() and tr_message() in a given language. A host must not leave a LanguageScope open around a
/// call to the library.
template <class... Arguments>
std::string tr_in(core::Language language, std::string_view english,
                  const Arguments&... arguments) {
  const core::LanguageScope scope(language);
  return core::tr(english, arguments...);
}
std::string message_in(core::Language language, std::string_view english);

/// An Error in the user's language, which keeps its English for JSON.
class SpokenError : public Error {
 public:
  SpokenError(core::Language language, const std::string& english)
      : Error(message_in(language, english)), english_(english) {}

  const char* english() const { return english_.what(); }

 private:
  Error english_;
};

const char* english_of(const std::exception& failure);
const std::vector<std::string>& english_warnings(const Result& result);
const std::vector<std::string>& english_errors(const Result& result);

}  // namespace roadlint
