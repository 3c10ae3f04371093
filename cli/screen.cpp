#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <csignal>
#include <iostream>

#include "command.h"

namespace roadlint::cli {
namespace {

/// One line that is rewritten on a terminal. A log gets a line for each stage, and one every 5 s.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { std::cerr << (terminal_ && !stage_.empty() ? "\r\x1b[K" : ""); }

  void show(double done, const std::string& stage) {
    const auto now = std::chrono::steady_clock::now();
    const int percent = static_cast<int>(100 * done);
    if (stage != stage_ || (percent != percent_ && (terminal_ || now > due_))) {
      const std::string line = "roadlint: " + (std::to_string(percent) + '%' + ' ' + stage);
      std::cerr << (terminal_ ? "\r" + line + "\x1b[K" : line + "\n");
      stage_ = stage;
      percent_ = percent;
      due_ = now + std::chrono::seconds(5);
    }
  }

 private:
  bool terminal_ = isatty(STDERR_FILENO) != 0;
  std::string stage_;
  int percent_ = 0;
  std::chrono::steady_clock::time_point due_;
};

volatile std::sig_atomic_t held_signal = 0;

/// While it lives, a signal that would end the program waits, so that drafts can be removed first.
class SignalHold {
 public:
  SignalHold() {
    struct sigaction action {};
    action.sa_handler = [](int number) { held_signal = number; };
    action.sa_flags = SA_RESTART;
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      sigaction(numbers.at(i), nullptr, &before_.at(i));
      if (before_.at(i).sa_handler != SIG_IGN) {
        sigaction(numbers.at(i), &action, nullptr);
      }
    }
  }
  SignalHold(const SignalHold&) = delete;
  SignalHold& operator=(const SignalHold&) = delete;
  ~SignalHold() {
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      sigaction(numbers.at(i), &before_.at(i), nullptr);
    }
    if (held_signal != 0) {
      std::raise(held_signal);
    }
  }

 private:
  static constexpr std::array numbers{SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGXFSZ};
  std::array<struct sigaction, numbers.size()> before_{};
};

void require_screen_format(std::string format, const std::string& place) {
  std::ranges::transform(format, format.begin(), [](unsigned char c) { return std::tolower(c); });
  const std::vector<std::string> known = formats_of(screen);
  if (format != "htm" && format != "txt" && std::ranges::find(known, format) == known.end()) {
    const std::string cause =
        fmt::format("unknown format '{}'; this command writes {}", format, screen.formats);
    throw Error(place + cause);
  }
}

/// A slip in a name must not show only after a long run.
void require_usable_outputs(const Invocation& call) {
  if (!call.format.empty()) {
    require_screen_format(call.format, "");
  }
  for (const std::filesystem::path& path : call.outputs) {
    require_screen_format(path.extension().string().erase(0, 1), path.string() + ": ");
    if (std::error_code absent;
        path.has_parent_path() && !is_directory(path.parent_path(), absent)) {
      throw Error(path.string() + ": cannot be written: its folder does not exist");
    }
  }
}

/// Nothing is on disk until the outputs are written, so until then a signal may end it at once.
Result run_screen(const Invocation& call) {
  require_usable_outputs(call);
  ProgressLine line;
  return roadlint::screen(call.subject, call.options, [&](double done, const std::string& stage) {
    line.show(done, stage);
    return true;
  });
}

void write_screen(const Invocation& call, const Result& result) {
  const SignalHold hold;
  ProgressLine line;
  try {
    result.write(call.outputs, [&](double done, const std::string& stage) {
      line.show(done, stage);
      return held_signal == 0;
    });
  } catch (const Cancelled&) {
    // The hold now raises the signal.
    return;
  }
}

}  // namespace

constinit const Command screen{
    .name = "screen",
    .summary = "Rank the curves of a whole network, to say which to visit first",
    .subject = "NETWORK",
    .subject_help = "An OpenStreetMap extract, or a GIS layer of roads",
    .subject_required = true,
    .formats = "text, json, csv, html, gpkg",
    .prints_with_outputs = true,
    .run = run_screen,
    .write = write_screen};

}  // namespace roadlint::cli
