#include <algorithm>
#include <chrono>
#include <csignal>
#include <ctime>
#include <iomanip>
#include <iostream>
#include <sstream>
#include <thread>

#include "command.h"
#include "file_state.h"
#include "speech.h"
#include "usage.h"

namespace roadlint::cli {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;
using Snapshot = std::map<fs::path, FileState>;

constexpr auto poll_period = 100ms;
constexpr auto quiet_period = 1s;
constexpr auto wary_period = 5s;

volatile std::sig_atomic_t interrupted = 0;

/// The first signal lets the check in hand finish. A second one ends the program at once.
void catch_interrupts() {
  struct sigaction action {};
  action.sa_handler = [](int) { interrupted = 1; };
  action.sa_flags = static_cast<int>(SA_RESTART | SA_RESETHAND);
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
}

std::string time_of_day() {
  const std::time_t now = std::time(nullptr);
  std::ostringstream text;
  text << std::put_time(std::localtime(&now), "%T");
  return text.str();
}

void say(const std::string& news) {
  std::cerr << "roadlint: " + time_of_day() + " " + news + "\n";
}

class Watch {
 public:
  Watch(const Command& command, const Invocation& call) : command_(command), call_(call) {
    seen_[call.subject];
    if (const auto project = call.options.find("project"); project != call.options.end()) {
      seen_[project->second];
    }
    for (auto& [path, state] : seen_) {
      if (std::error_code absent; fs::is_other(path, absent)) {
        throw Error(path.string() + ": --watch needs an ordinary file, not a pipe or a device");
      }
      state = state_of(path);
    }
  }

  int run() {
    say(worded("watching {}; Ctrl-C stops", call_.subject));
    for (; interrupted == 0; std::this_thread::sleep_for(poll_period)) {
      if (!notice_changes() && is_due() && !has_writer()) {
        attempt();
      }
    }
    notice_changes();
    say(worded("stopped{}", status_ == no_verdict ? staleness() : ""));
    return status_;
  }

 private:
  template <class... Arguments>
  std::string worded(std::string_view english, const Arguments&... arguments) const {
    return tr_in(call_.language, english, arguments...);
  }

  bool notice_changes() {
    bool changed = false;
    for (auto& [path, state] : seen_) {
      const FileState now = state_of(path);
      if (now != state && status_ != no_verdict) {
        say(worded("{} changed", path.string()));
        status_ = no_verdict;
      }
      changed = changed || now != state;
      state = now;
    }
    if (changed) {
      last_change_ = Clock::now();
      retry_at_ = {};
      last_error_.clear();
    }
    return changed;
  }

  /// A table that is cut at the end of a row reads as a shorter road. A writer that stalls has
  /// mostly flushed whole blocks, and a file that is being rewritten is much smaller than before.
  bool may_be_cut_short() const {
    return std::ranges::any_of(seen_, [&](const auto& file) {
      const std::int64_t size = file.second.size;
      const auto before = checked_.find(file.first);
      if (before == checked_.end()) {
        return size > 0 && size % 512 == 0;
      }
      return file.second != before->second &&
             (size % 512 == 0 || 10 * size < 9 * before->second.size);
    });
  }

  bool is_due() const {
    return status_ == no_verdict && Clock::now() >= retry_at_ &&
           Clock::now() - last_change_ >= (may_be_cut_short() ? wary_period : quiet_period);
  }

  bool has_writer() {
    const auto held =
        std::ranges::find_if(seen_, is_open_for_writing, &Snapshot::value_type::first);
    const fs::path path = held == seen_.end() ? fs::path() : held->first;
    if (!path.empty() && path != awaited_) {
      say(worded("waiting: a program still has {} open for writing{}", path.string(), staleness()));
    }
    awaited_ = path;
    return !path.empty();
  }

  /// Returns whether any is new. Nothing is then known of how long that one has been still.
  bool follow(const std::vector<fs::path>& inputs) {
    Snapshot next;
    bool news = false;
    for (const fs::path& path : inputs) {
      const auto known = seen_.find(path);
      news = news || known == seen_.end();
      next[path] = known == seen_.end() ? state_of(path) : known->second;
    }
    seen_ = std::move(next);
    last_change_ = news ? Clock::now() : last_change_;
    return news;
  }

  void attempt() {
    const Clock::time_point began = Clock::now();
    try {
      const Result result = command_.run(call_);
      if (follow(result.inputs()) || notice_changes()) {
        return;
      }
      status_ = deliver(command_, call_, result);
      checked_ = seen_;
      checked_at_ = time_of_day();
      last_error_.clear();
      say(worded(status_ == nothing_failed ? "checked: nothing failed" : "checked: a rule failed"));
    } catch (const std::exception& failure) {
      if (notice_changes()) {
        return;
      }
      if (failure.what() != last_error_) {
        last_error_ = failure.what();
        print_error(call_.language, message_in(call_.language, english_of(failure)));
        say(worded("no verdict{}", staleness()));
      }
      // The cause may lie in no file that is watched yet, or in an output that a host has locked.
      retry_at_ =
          Clock::now() + std::max<Clock::duration>(quiet_period, 10 * (Clock::now() - began));
    }
  }

  /// Names whatever shows an earlier verdict.
  std::string staleness() const {
    std::string names;
    for (const fs::path& path : call_.outputs) {
      if (std::error_code absent; fs::exists(path, absent)) {
        names += (names.empty() ? "" : ", ") + path.string();
      }
    }
    if (checked_at_.empty()) {
      return names.empty() ? "" : worded("; STALE: {}, from before this watch", names);
    }
    return names.empty() ? worded("; STALE: the last report, from {}", checked_at_)
                         : worded("; STALE: {}, from {}", names, checked_at_);
  }

  const Command& command_;
  const Invocation& call_;
  Snapshot seen_;
  Snapshot checked_;  ///< at the last verdict
  std::string checked_at_;
  int status_ = no_verdict;  ///< of the files as they are now
  Clock::time_point last_change_ = Clock::now();
  Clock::time_point retry_at_;
  std::string last_error_;
  fs::path awaited_;
};

}  // namespace

int watch(const Command& command, const Invocation& invocation) {
  catch_interrupts();
  return Watch(command, invocation).run();
}

}  // namespace roadlint::cli
