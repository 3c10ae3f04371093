#pragma once

#include <chrono>
#include <functional>

#include "geometry/language.h"
#include "roadlint/roadlint.h"

namespace roadlint {

/// Passes the ticks of long work on to a host: at the start and end of each stage, and twenty times
/// a second between.
class Pace {
 public:
  Pace(const Progress& progress, core::Language language)
      : progress_(progress), language_(language) {}

  /// Begins a stage that takes the work from one share to another. The tick throws Cancelled, and
  /// must not outlive this.
  std::function<void(double)> stage(const char* english, double from, double to) {
    std::string words;
    {
      const core::LanguageScope scope(language_);
      words = core::tr(english);
    }
    report(from, words);
    return [this, words, from, to](double share) {
      if (progress_ && (Clock::now() >= due_ || (share >= 1 && done_ < to))) {
        report(share >= 1 ? to : from + share * (to - from), words);
      }
    };
  }

 private:
  using Clock = std::chrono::steady_clock;

  void report(double done, const std::string& words) {
    done_ = done > done_ ? done : done_;
    if (progress_ && !progress_(done_, words)) {
      throw Cancelled();
    }
    due_ = Clock::now() + std::chrono::milliseconds(50);
  }

  const Progress& progress_;
  core::Language language_;
  Clock::time_point due_;
  double done_ = 0;
};

}  // namespace roadlint
