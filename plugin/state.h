#pragma once

#include <functional>

#include "api_call.h"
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
  std::vector<std::string> warnings;  ///< in English, as are the errors
  bool failed = false;
  std::function<std::map<std::string, std::vector<double>>(std::size_t)> profiles;
  std::vector<std::string> errors;
  core::Language language = core::Language::english;
};

struct Roads::State {
  std::shared_ptr<const core::RoadFile> file;
  Options options;
  std::vector<std::filesystem::path> inputs;
  std::string source_wkt;  ///< as in SourceTies
  core::Language language = core::Language::english;
  core::Ledger ledger;
};

/// The library's way into the public classes.
struct Internals {
  using ResultState = Result::State;
  using RoadsState = Roads::State;

  static Result wrap(std::shared_ptr<const ResultState> state) { return Result(std::move(state)); }
  static const ResultState& of(const Result& result) { return *result.state_; }
  static const RoadsState& of(const Roads& roads) { return *roads.state_; }
};

using ResultState = Internals::ResultState;
using RoadsState = Internals::RoadsState;

template <class Public>
const auto& state_of(const Public& object) {
  return Internals::of(object);
}

/// Makes the warnings printable: they quote the user's file, and hosts print them as they are.
Result make_result(ResultState state, core::Language language);

}  // namespace roadlint
