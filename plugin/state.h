#pragma once

#include <functional>

#include "geometry/error.h"
#include "geometry/language.h"
#include "geometry/road.h"
#include "importers/ledger.h"
#include "reports/terminal/page.h"
#include "roadlint/roadlint.h"
#include "speech.h"

namespace roadlint {

struct Result::State {
  struct Writer {
    std::string format;
    std::function<std::string()> render;
    /// If there is one, it makes a file without holding its bytes, and ticks as it goes.
    std::function<void(const std::filesystem::path&, const std::function<void(double)>&)> fill = {};
  };

  std::function<std::string(core::TerminalStyle)> text;
  std::vector<Writer> writers;
  std::vector<std::filesystem::path> inputs;
  std::vector<std::string> warnings;
  bool failed = false;
  std::function<std::map<std::string, std::vector<double>>(std::size_t)> profiles;
  std::vector<std::string> errors;
  core::Language language = core::Language::english;
  std::vector<std::string> spoken_warnings;  ///< in that language, by make_result()
  std::vector<std::string> spoken_errors;
};

struct Roads::State {
  std::shared_ptr<const core::RoadFile> file;
  Options options;
  std::vector<std::filesystem::path> inputs;
  std::string source_wkt;  ///< as in SourceTies
  core::Language language = core::Language::english;
  core::Ledger ledger;
};

/// Runs `work`, turning the layers' errors into the public one. That is in the language of the
/// options that `work` resolves, or else in `language`.
template <class Work>
auto guarded(const Work& work, core::Language language = core::language_of_locale()) {
  ApiCall call(language);
  try {
    return work();
  } catch (const core::InputError& failure) {
    throw call.error(core::printable(failure.what()));
  } catch (const Error& failure) {
    throw call.error(english_of(failure));
  }
}

/// Warnings quote the user's file, and hosts print them as they are.
Result make_result(Result::State state, core::Language language);

}  // namespace roadlint
