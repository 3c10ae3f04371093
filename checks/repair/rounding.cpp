#include <algorithm>

#include "checks/repair/reshape.h"
#include "checks/repair/search.h"

namespace roadlint::core::repair {
namespace {

/// A value this near to the original is taken back to it, if that passes.
constexpr double near_original = 0.04;

/// From the roundest to the finest, in the unit of the road.
std::vector<double> steps_for(const Part& part, double unit_m) {
  const double size = part.size() / unit_m;
  if (!part.is_arc()) {
    return {unit_m == 1 && size < 500 ? 5.0 : 10.0, 1, 0.1};
  }
  if (size >= 1000) {
    return {50, 10, 1, 0.1};
  }
  return size >= 300 ? std::vector<double>{10, 5, 1, 0.1} : std::vector<double>{5, 1, 0.1};
}

/// In metres, the most welcome first.
std::vector<double> candidates_for(const Part& part, double unit_m) {
  const double size = part.size();
  std::vector<double> all;
  if (std::abs(size - part.was) <= near_original * size) {
    all.push_back(part.was);
  }
  for (const double step : steps_for(part, unit_m)) {
    const double steps = size / unit_m / step;
    const double below = std::floor(steps) * step * unit_m;
    const double above = std::ceil(steps) * step * unit_m;
    // Most values sit just above a lower limit, and some of those limits are round.
    const bool down_first = size - below < std::min(0.004 * size, above - size);
    for (const double each : {down_first ? below : above, down_first ? above : below}) {
      if (each > 0 && std::ranges::count(all, each) == 0) {
        all.push_back(each);
      }
    }
  }
  return all;
}

void settle(Part& part, double size) {
  if (part.is_arc()) {
    part.from = part.to = std::copysign(1 / size, part.from);
  } else {
    part.length = size * size * std::abs(part.to - part.from);
  }
  part.settled = true;
}

/// Keeps `trial` in place of `patch` if it fails nothing more and lies nearly as close.
bool adopt(Patch trial, Patch& patch, const Ground& ground) {
  if (!reshape(trial, ground, {.rounds = 5}) || trial.score.failures > patch.score.failures ||
      trial.score.due > patch.score.due || trial.score.shift_m > 1.1 * patch.score.shift_m + 0.5 ||
      (sharpens_a_failing_arc(trial) && !sharpens_a_failing_arc(patch))) {
    return false;
  }
  patch = std::move(trial);
  return true;
}

bool restore(Patch& patch, Range bend, const Ground& ground) {
  Patch trial = patch;
  for (std::size_t i = bend.first; i <= bend.last; ++i) {
    Part& part = trial.parts[i];
    if (part.size() > 0 && !part.locked) {
      if (std::abs(part.size() - part.was) > near_original * part.size()) {
        return false;
      }
      // Where transitions keep their lengths, the radius brings the parameter back with it.
      if (part.is_arc() || ground.gauge.needs_transitions()) {
        settle(part, part.was);
      }
    }
  }
  return adopt(std::move(trial), patch, ground);
}

void round_bend(Patch& patch, Range bend, const Ground& ground, double unit_m) {
  if (restore(patch, bend, ground)) {
    return;
  }
  for (const bool arcs : {true, false}) {
    for (std::size_t i = bend.first; i <= bend.last; ++i) {
      const Part& part = patch.parts[i];
      if (!part.changed || part.settled || part.size() == 0 || part.is_arc() != arcs ||
          !(arcs || ground.gauge.needs_transitions())) {
        continue;
      }
      const bool held_by_lock = arcs && ((i > 0 && patch.parts[i - 1].locked) ||
                                         (i + 1 < patch.parts.size() && patch.parts[i + 1].locked));
      for (const double size :
           held_by_lock ? std::vector<double>{} : candidates_for(part, unit_m)) {
        Patch trial = patch;
        settle(trial.parts[i], size);
        if (adopt(std::move(trial), patch, ground)) {
          break;
        }
      }
    }
  }
}

/// A scrap of tangent becomes none, where the tangents around it are free to allow that.
void close_up(Chain& chain, const std::vector<Range>& bends, const Ground& ground) {
  constexpr double scrap_m = 1;
  for (std::size_t bend = 0; bend <= bends.size(); ++bend) {
    const std::size_t index = bend < bends.size() ? bends[bend].first : chain.size() - 1;
    const Part& tangent = chain[index];
    const std::size_t first = bend - std::min<std::size_t>(bend, bend == bends.size() ? 2 : 1);
    const std::size_t last = std::min(std::max(bend, first + 1), bends.size() - 1);
    if (!tangent.is_tangent() || !tangent.changed || tangent.length > scrap_m || first == last ||
        chain[bends[last].first].pinned) {
      continue;
    }
    Patch patch = cut_patch(chain, first, last, ground);
    Patch trial = patch;
    Part& scrap = trial.parts[index - patch.place.first];
    scrap.length = 0;
    scrap.settled = true;
    // A bend that has not changed is not to change for this.
    const bool all_changed = std::all_of(&chain[bends[first].first], &chain[bends[last].last],
                                         std::mem_fn(&Part::changed));
    if (all_changed && adopt(std::move(trial), patch, ground)) {
      paste(std::move(patch), chain);
    }
  }
}

}  // namespace

void round_values(Chain& chain, const Ground& ground, double unit_m) {
  const std::vector<Range> bends = bends_of(chain);
  const auto has_changed = [&](std::size_t bend) {
    for (std::size_t i = bends[bend].first; i <= bends[bend].last; ++i) {
      if (chain[i].changed && !chain[i].is_tangent()) {
        return true;
      }
    }
    return false;
  };
  for (std::size_t bend = 0; bend < bends.size(); ++bend) {
    if (!has_changed(bend)) {
      continue;
    }
    const bool with_last = bend > 0 && !chain[bends[bend].first].pinned && has_changed(bend - 1);
    const bool with_next = bend + 1 < bends.size() && has_changed(bend + 1);
    Patch patch = cut_patch(chain, bend - (with_last ? 1 : 0), bend + (with_next ? 1 : 0), ground);
    round_bend(patch, {bends[bend].first - patch.place.first, bends[bend].last - patch.place.first},
               ground, unit_m);
    paste(std::move(patch), chain);
  }
  close_up(chain, bends, ground);
}

}  // namespace roadlint::core::repair
