#pragma once

#include "geometry/language.h"
#include "geometry/plain_locale.h"
#include "roadlint/roadlint.h"

namespace roadlint {

/// One call of the public API, on this thread. It works in English, and learns from the options
/// that it resolves in which language to report a fault.
class ApiCall {
 public:
  explicit ApiCall(core::Language otherwise);
  ~ApiCall();
  ApiCall(const ApiCall&) = delete;
  ApiCall& operator=(const ApiCall&) = delete;

  static void note(const Options& options);
  /// Throws the exception in hand again, as an Error if the input is at fault. That is in English
  /// inside another call, which may add to the message.
  [[noreturn]] void rethrow() const;

 private:
  core::LanguageScope english_{core::Language::english};
  core::PlainLocale locale_;
  ApiCall* outer_;
  core::Language otherwise_;
  Options options_;
};

/// Runs `work`, turning the layers' errors into the public one. That is in the language of the
/// options that `work` resolves, or else in `language`.
template <class Work>
auto guarded(const Work& work, core::Language language = core::language_of_locale()) {
  ApiCall call(language);
  try {
    return work();
  } catch (const std::runtime_error&) {
    call.rethrow();
  }
}

}  // namespace roadlint
