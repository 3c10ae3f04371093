#include "geometry/drive/clock.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "geometry/error.h"

namespace roadlint::core::logs {
namespace {

using Q = Quantity;

constexpr double day_s = 86400;
constexpr double latest_s = 1e11;  // past any date, even one counted from the year 1
/// Put between the parts of a log whose clock starts again, so that they are runs of their own.
constexpr double restart_pause_s = 60;

/// A sample of the changes from one row to the next.
Values steps_of(const Values& time) {
  Values steps;
  for (std::size_t i = 1; i < time.size(); i += sampling_stride(time.size())) {
    // Where the clock ticks more slowly than the rows come, this finds the next tick.
    while (i + 1 < time.size() && time[i] == time[i - 1]) {
      ++i;
    }
    if (const double step = time[i] - time[i - 1]; step != 0 && !std::isnan(step)) {
      steps.push_back(step);
    }
  }
  return steps;
}

/// From one row to another, in metres. NaN if the log does not tell.
double length_between(const Recording& log, std::size_t a, std::size_t b) {
  if (log.has_positions()) {
    const Values& x = log[Q::x].values;
    const Values& y = log[Q::y].values;
    return std::hypot(x[b] - x[a], y[b] - y[a]);
  }
  const Signal& distance = log[Q::distance];
  return distance.usable() ? std::abs(distance.values[b] - distance.values[a]) : missing;
}

void time_from_speed(Recording& log) {
  const Values& speed = log[Q::speed].values;
  if (!log[Q::speed].usable() || !(log.has_positions() || log[Q::distance].usable())) {
    throw InputError(
        "has no column of time; name it, as in --columns \"time=NAME[s]\". Without one a log needs "
        "speed and distance, with their units");
  }
  Values time(speed.size(), missing);
  for (std::size_t i = 0, last = 0; i < time.size(); ++i) {
    if (std::isnan(speed[i] + length_between(log, i, i))) {
      continue;
    }
    const double mean = std::max(std::abs(speed[i] + speed[last]) / 2, 0.1);
    time[i] = std::isnan(time[last]) ? 0 : time[last] + length_between(log, last, i) / mean;
    last = i;
  }
  log[Q::time] = {.values = std::move(time), .unit = &unit_of(Q::time, "s"), .unit_by_user = true};
  log.notes.emplace_back("the log has no time, so it was found from distance and speed");
}

/// Whether the numbers leap by 40 at each minute, and 4000 more at each hour, as 105959, 110000 do.
bool counts_in_sixties(const Values& time, double step) {
  bool leaps = false;
  for (std::size_t i = 1; i < time.size(); ++i) {
    const double seconds = std::fmod(time[i], 100);
    if (seconds >= 60 || time[i] > 240000) {
      return false;
    }
    const double excess = std::fmod(time[i] - time[i - 1] - step, 4000);
    leaps = leaps || (seconds < 2 * step && std::abs(excess - 40) < step);
  }
  return leaps && step < 5;
}

/// The units are a thousand apart, so only one gives both a logger's rate and a vehicle's speed.
void settle_unit(Recording& log, double step) {
  Signal& time = log[Q::time];
  if (counts_in_sixties(time.values, step)) {
    time.take_unit(unit_of(Q::time, "hhmmss"), "found from its leaps at each minute");
    return;
  }
  Values speeds;
  const std::size_t reach = std::max<std::size_t>(time.values.size() / 200, 1);
  for (std::size_t i = reach; i < time.values.size(); i += reach) {
    const double speed =
        length_between(log, i - reach, i) / (time.values[i] - time.values[i - reach]);
    if (speed > 0 && std::isfinite(speed)) {
      speeds.push_back(speed);
    }
  }
  const double speed = quantile(std::move(speeds), 0.9);
  for (const std::string_view name : {"s", "ms", "us", "ns"}) {
    const Unit& unit = unit_of(Q::time, name);
    const double step_s = step * unit.factor;
    const bool fits = std::isnan(speed) ? step_s >= 9e-4 && step_s <= 2
                                        : speed / unit.factor > 0.2 && speed / unit.factor < 150;
    if (fits && step_s > 5e-5 && step_s <= 60) {
      time.take_unit(unit, "found from the size of its steps");
      return;
    }
  }
  throw InputError(fmt::format("the unit of column \"{}\" cannot be told; give {}", time.column,
                               log.option_for(Q::time)));
}

bool rows_conflict(const Recording& log, std::size_t a, std::size_t b) {
  return std::ranges::any_of(log.signals, [&](const Signal& signal) {
    return signal.present() && std::abs(signal.values[a] - signal.values[b]) > 0;
  });
}

/// Rows in a row that have one time.
struct Tick {
  std::size_t first = 0;
  std::size_t count = 0;
  std::size_t conflicts = 0;  ///< rows that differ from the one before
};

/// Only those of several rows.
std::vector<Tick> shared_ticks(const Recording& log, const Values& time) {
  std::vector<Tick> ticks;
  for (std::size_t i = 1; i < time.size(); ++i) {
    if (time[i] == time[i - 1]) {
      if (ticks.empty() || ticks.back().first + ticks.back().count != i) {
        ticks.push_back({i - 1, 1});
      }
      ++ticks.back().count;
      ticks.back().conflicts += rows_conflict(log, i - 1, i) ? 1 : 0;
    }
  }
  return ticks;
}

/// Takes out the ticks at which the clock stood still, whose rows will be merged. Returns how many
/// rows the others have on average.
double drop_stalls(std::vector<Tick>& ticks, std::size_t rows, Recording& log) {
  Values counts;
  std::size_t alone = rows;
  for (const Tick& tick : ticks) {
    counts.push_back(static_cast<double>(tick.count));
    alone -= tick.count;
  }
  counts.resize(counts.size() + alone, 1);
  const double most = 10 + 10 * quantile(counts, 0.5);
  std::size_t stalled = 0;
  const std::size_t stalls = std::erase_if(ticks, [&](const Tick& tick) {
    const bool stalls_here = static_cast<double>(tick.conflicts) > most;
    stalled += stalls_here ? tick.count : 0;
    return stalls_here;
  });
  if (stalls > 0) {
    log.warnings.push_back(fmt::format(
        "rows left out, as the clock stands still while the rest changes: {}", stalled - stalls));
  }
  return static_cast<double>(rows - stalled) / static_cast<double>(counts.size() - stalls);
}

/// A clock that is written more coarsely than the rows come gives many of them one time.
void spread_ticks(Recording& log, Values& time, double tick_s) {
  std::vector<Tick> ticks = shared_ticks(log, time);
  if (ticks.empty()) {
    return;
  }
  const double usual = drop_stalls(ticks, time.size(), log);
  std::size_t conflicts = 0;
  for (const Tick& tick : ticks) {
    conflicts += tick.conflicts;
  }
  if (10 * conflicts < time.size()) {
    return;
  }
  for (const Tick& tick : ticks) {
    const auto count = static_cast<double>(tick.count);
    const bool partial = tick.first == 0 || tick.first + tick.count == time.size();
    const double step_s = tick_s / (partial ? std::max(count, std::round(usual)) : count);
    const double start_s = time[tick.first] + (tick.first == 0 ? tick_s - count * step_s : 0);
    for (std::size_t i = 0; i < tick.count; ++i) {
      time[tick.first + i] = start_s + static_cast<double>(i) * step_s;
    }
  }
  if (ticks.front().first == 1) {
    time.front() += tick_s - tick_s / std::round(usual);  // it was the last row of its tick
  }
  log.warnings.push_back(fmt::format(
      "the clock ticks only every {:.3g} s, so the rows of each tick were spread evenly over it",
      tick_s));
}

struct Repairs {
  std::size_t untimed = 0;
  std::size_t repeated = 0;
  std::size_t misplaced = 0;
  std::size_t midnights = 0;
  std::size_t restarts = 0;
};

/// Copies a row. With `only_holes`, what the other already has stays.
void copy_row(Recording& log, std::size_t from, std::size_t to, bool only_holes) {
  for (Signal& signal : log.signals) {
    if (signal.present() && (!only_holes || std::isnan(signal.values[to]))) {
      signal.values[to] = signal.values[from];
    }
  }
}

Repairs put_in_order(Recording& log, Values& time) {
  constexpr std::size_t longest_disorder = 10;
  Repairs repairs;
  std::size_t kept = 0;
  double shift_s = 0;
  for (std::size_t i = 0; i < time.size(); ++i) {
    if (!(std::abs(time[i]) < latest_s)) {
      ++repairs.untimed;
      continue;
    }
    if (const double back_s = kept == 0 ? -1 : time[kept - 1] - time[i] - shift_s;
        std::abs(back_s) < 1e-6) {
      copy_row(log, i, kept - 1, true);
      ++repairs.repeated;
      continue;
    } else if (back_s > day_s - 3600 && back_s < day_s && time[i] < 3600) {
      shift_s += day_s;
      ++repairs.midnights;
    } else if (back_s > 0) {
      const std::span soon(&time[i], std::min(longest_disorder, time.size() - i));
      const auto resumes = [&](double later) { return later + shift_s > time[kept - 1]; };
      if (kept == 1 || time[i] + shift_s > time[kept - 2]) {
        --kept;  // it was the row before that ran ahead
        ++repairs.misplaced;
      } else if (soon.size() < 3 || std::ranges::any_of(soon, resumes)) {
        ++repairs.misplaced;
        continue;
      } else {
        shift_s += back_s + restart_pause_s;
        ++repairs.restarts;
      }
    }
    if (kept != i) {
      copy_row(log, i, kept, false);
    }
    time[kept++] = time[i] + shift_s;
  }
  time.resize(kept);
  for (Signal& signal : log.signals) {
    signal.values.resize(signal.present() ? kept : 0);
  }
  return repairs;
}

void report(const Repairs& repairs, Recording& log) {
  const auto say = [](std::vector<std::string>& list, std::string_view what, std::size_t count) {
    if (count > 0) {
      list.push_back(fmt::format("{}: {}", what, count));
    }
  };
  say(log.notes, "rows without a time, left out", repairs.untimed);
  if (repairs.untimed > 0 && log.purpose == Purpose::manoeuvre) {
    log.warnings.emplace_back(
        "rows without a time were left out; if they came first, the scenario begins late, and the "
        "reaction times come out too short");
  }
  say(log.notes, "rows that repeat the time before, merged", repairs.repeated);
  say(log.notes, "passages of midnight", repairs.midnights);
  say(log.warnings, "rows out of order in time, left out", repairs.misplaced);
  say(log.warnings, "restarts of the clock, after which times were moved to follow on",
      repairs.restarts);
}

void find_runs(Clock& clock, Recording& log) {
  const Values& time = clock.time_s;
  const Values steps = steps_of(time);
  clock.step_s = quantile(steps, 0.5);
  // Some receivers log more slowly on the straight, so the longer of the usual steps count.
  const double gap_s = std::clamp(4 * quantile(steps, 0.9), 1.0, restart_pause_s / 2);
  double longest_s = 0;
  clock.runs = {0};
  for (std::size_t i = 1; i < time.size(); ++i) {
    if (time[i] - time[i - 1] > gap_s) {
      clock.runs.push_back(i);
      longest_s = std::max(longest_s, time[i] - time[i - 1]);
    }
  }
  if (clock.runs.size() > 1) {
    log.notes.push_back(fmt::format("gaps of over {:.2g} s: {}, the longest {:.1f} s", gap_s,
                                    clock.runs.size() - 1, longest_s));
  }
}

}  // namespace

Clock take_clock(Recording& log) {
  if (!log[Q::time].present()) {
    time_from_speed(log);
  }
  Signal& time = log[Q::time];
  Values known;
  const bool holed = std::ranges::any_of(time.values, [](double t) { return std::isnan(t); });
  if (holed) {
    std::ranges::remove_copy_if(time.values, std::back_inserter(known),
                                [](double t) { return std::isnan(t); });
  }
  double step = quantile(steps_of(holed ? known : time.values), 0.5);
  if (std::isnan(step)) {
    throw InputError("holds no drive: its time never changes");
  }
  if (step < 0) {
    for (Signal& signal : log.signals) {
      std::ranges::reverse(signal.values);
    }
    step = -step;
    log.notes.emplace_back("the rows run from the last to the first, and were turned round");
  }
  if (time.unit == nullptr) {
    settle_unit(log, step);
    step *= time.unit->factor;
  }
  if (!time.column.empty()) {
    log.notes.insert(log.notes.begin(), "time: " + time.source());
  }
  Clock clock{.time_s = std::exchange(time.values, {})};
  spread_ticks(log, clock.time_s, step);
  report(put_in_order(log, clock.time_s), log);
  if (clock.time_s.size() < 3) {
    throw InputError("holds no drive: it has fewer than three samples");
  }
  find_runs(clock, log);
  return clock;
}

}  // namespace roadlint::core::logs
