#include "geometry/drive/fixes.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "geometry/error.h"

namespace roadlint::core::logs {
namespace {

constexpr double top_acceleration_ms2 = 12;
constexpr double longest_spike_s = 2;

class Fixes {
 public:
  Fixes(const Clock& clock, Recording& log)
      : time(clock.time_s), x_(log[Quantity::x].values), y_(log[Quantity::y].values) {}

  Point at(std::size_t i) const { return {x_[i], y_[i]}; }
  /// The first fix from `from` on, or `end`.
  std::size_t next(std::size_t from, std::size_t end) const {
    while (from < end && std::isnan(x_[from])) {
      ++from;
    }
    return from;
  }
  /// The first fix after `from` that is somewhere else, or `end`.
  std::size_t next_new(std::size_t from, std::size_t end) const {
    std::size_t i = from + 1;
    while (i < end && (std::isnan(x_[i]) || at(i) == at(from))) {
      ++i;
    }
    return i;
  }
  /// Returns 1 if there was a fix.
  std::size_t blank(std::size_t i) {
    const bool known = !std::isnan(x_[i]);
    x_[i] = y_[i] = missing;
    return known ? 1 : 0;
  }
  void blank_halves() {
    for (std::size_t i = 0; i < time.size(); ++i) {
      if (std::isnan(x_[i] + y_[i])) {
        blank(i);
      }
    }
  }

  const Values& time;

 private:
  Values& x_;
  Values& y_;
};

/// Where the vehicle was last seen, and how it was moving.
struct Track {
  Point point;
  double time_s = 0;
  double step_s = 0;
  std::optional<Point> velocity;

  bool admits(Point fix, double fix_time_s, double slack_m) const {
    const double ahead_s = fix_time_s - time_s;
    if (!velocity) {
      return distance(fix, point) <= slack_m + top_speed_ms * ahead_s;
    }
    const Point miss = fix - point - ahead_s * *velocity;
    const double reach_m = slack_m + top_acceleration_ms2 * ahead_s * (ahead_s + step_s) / 2;
    // A fix may also be stamped a little early or late.
    return dot(miss, miss) <= reach_m * reach_m ||
           norm(miss) <= reach_m + norm(*velocity) * std::min(ahead_s, 0.2);
  }
  void move_to(Point fix, double fix_time_s) {
    constexpr double memory_s = 0.3;
    step_s = fix_time_s - time_s;
    const Point now = (1 / step_s) * (fix - point);
    velocity = velocity ? *velocity + std::min(step_s / memory_s, 1.0) * (now - *velocity) : now;
    point = fix;
    time_s = fix_time_s;
  }
};

}  // namespace

void blank_repeated_fixes(const Clock& clock, Recording& log) {
  constexpr double fastest_start_ms = 8;
  Fixes fixes(clock, log);
  fixes.blank_halves();
  const Values& time = clock.time_s;
  const double period_s = std::min({update_period(clock, log[Quantity::x].values),
                                    update_period(clock, log[Quantity::y].values),
                                    std::max(longest_hold_s, clock.step_s)});
  std::size_t count = 0;
  for (std::size_t run = 0; run < clock.runs.size(); ++run) {
    const std::size_t end = clock.end_of_run(run);
    for (std::size_t first = fixes.next(clock.runs[run], end), next = 0; first < end;
         first = next) {
      next = fixes.next_new(first, end);
      if (next == first + 1) {
        continue;
      }
      const double held_s = time[std::min(next, end - 1)] - time[first];
      // A receiver that has lost the sky repeats its last fix too, but then leaps.
      const bool leaps = next < end && distance(fixes.at(first), fixes.at(next)) >
                                           fastest_start_ms * std::max(period_s, 0.5);
      const bool at_rest = held_s > std::max(2.5 * period_s, 0.9) && !leaps;
      for (std::size_t i = first + 1; i < next; ++i) {
        if (!at_rest || (next < end && time[next] - time[i] < 0.99 * period_s)) {
          count += fixes.blank(i);
        }
      }
    }
  }
  if (count > 0) {
    log.notes.push_back(fmt::format("repeated fixes, replaced by interpolation: {}", count));
  }
}

void blank_jumps(Clock& clock, Recording& log, double noise_m) {
  Fixes fixes(clock, log);
  const Values& time = clock.time_s;
  const double slack_m = 2 + 10 * noise_m;
  std::size_t spikes = 0;
  std::vector<std::size_t> jumps;
  // Each jump is followed by a search, which a fine clock makes long.
  std::size_t searches_left = 10'000'000 + 50 * time.size();
  for (std::size_t run = 0; run < clock.runs.size(); ++run) {
    const std::size_t end = clock.end_of_run(run);
    std::size_t last = fixes.next(clock.runs[run], end);
    Track track = last < end ? Track{fixes.at(last), time[last]} : Track{};
    for (std::size_t i = 0; last < end && (i = fixes.next(last + 1, end)) < end; last = i) {
      std::size_t back = i;
      bool found = false;
      for (int tries = 0; back < end && (tries < 4 || time[back] - time[i] < longest_spike_s);
           ++tries, back = fixes.next(back + 1, end)) {
        if (--searches_left == 0) {
          throw InputError(
              "its positions leap too often to be the path of a vehicle; check the "
              "columns and the unit of time");
        }
        found = track.admits(fixes.at(back), time[back], slack_m);
        if (found) {
          break;
        }
      }
      if (found) {
        for (; i < back; ++i) {
          spikes += fixes.blank(i);
        }
        track.move_to(fixes.at(i), time[i]);
        continue;
      }
      if (track.velocity) {
        jumps.push_back(i);
      } else {
        spikes += fixes.blank(last);
      }
      track = {fixes.at(i), time[i]};
    }
  }
  if (spikes > 0) {
    log.warnings.push_back(fmt::format("fixes that leap off the path, left out: {}", spikes));
  }
  if (!jumps.empty()) {
    log.warnings.push_back(
        fmt::format("jumps of position, at which the drive was cut: {}, the first after {:.1f} s",
                    jumps.size(), time[jumps.front()] - time.front()));
    clock.runs.insert(clock.runs.end(), jumps.begin(), jumps.end());
    std::ranges::sort(clock.runs);
  }
}

}  // namespace roadlint::core::logs
