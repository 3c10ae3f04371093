#include "checks/repair/turn.h"

#include <algorithm>
#include <utility>

#include "checks/repair/edits.h"
#include "checks/repair/reshape.h"

namespace roadlint::core::repair {
namespace {

/// A shift below this is not worth a further search.
constexpr double slight_shift_m = 1;

/// One bend starts no further attempt once it has cost this much; a tenth, beyond `ample_effort`.
constexpr std::size_t turn_effort = 1'500'000;

double added_cost(const Patch& patch) {
  return patch.score.cost - patch.before.cost;
}

bool mends(const Patch& patch) {
  return patch.score.due == 0 && patch.score.failures <= patch.before.failures + patch.score.later;
}

/// Of two designs of one patch.
bool is_better(const Score& a, const Score& b) {
  if ((a.due == 0) != (b.due == 0)) {
    return a.due == 0;
  }
  if (a.due > 0) {
    return a.shortfall < b.shortfall;
  }
  return a.later != b.later ? a.later < b.later : a.cost < 0.98 * b.cost;
}

/// Reshapes a patch, and then tries the other side of each fork that holds it back.
std::optional<Patch> best_shape(Patch patch, const Ground& ground, bool move_tangents) {
  constexpr std::size_t most_flips = 4;
  if (!reshape(patch, ground, {move_tangents})) {
    return std::nullopt;
  }
  std::vector<Choice> tried;
  while (tried.size() < most_flips &&
         (patch.score.due > 0 || patch.score.shift_m > slight_shift_m)) {
    std::ranges::stable_sort(patch.score.forks, {}, &PartMargin::value);
    const auto fork = std::ranges::find_if(patch.score.forks, [&](const PartMargin& margin) {
      return std::ranges::none_of(tried, [&](const Choice& choice) {
        return choice.part == margin.element && choice.fork == margin.fork;
      });
    });
    if (fork == patch.score.forks.end()) {
      break;
    }
    tried.push_back({fork->element, fork->fork, fork->other == 0});
    Patch flipped = patch;
    if (reshape(flipped, ground, {move_tangents, {tried.back()}, 12}) &&
        is_better(flipped.score, patch.score)) {
      patch = std::move(flipped);
    }
  }
  return patch;
}

enum class Conceding { worst_old, all_old, all };

/// Concedes what is still due, each at the worse of its values before and now. While the search
/// goes on, an arc is held to its value before.
void concede_due(Patch& patch, Conceding which) {
  std::vector<PartMargin> due = patch.score.unmet;
  std::erase_if(due, [&](const PartMargin& margin) {
    const Concession* concession = concession_for(patch.parts, margin);
    return !patch.parts[margin.parts.last].visited ||
           (which != Conceding::all && is_novel(patch.parts, margin)) ||
           (concession != nullptr && !concession->waived);
  });
  std::ranges::stable_sort(due, {}, &PartMargin::value);
  for (const PartMargin& margin : due) {
    if (which == Conceding::worst_old && margin.value > due.front().value / 2) {
      break;
    }
    double floor = margin.value;
    for (const PartMargin& old : patch.before.unmet) {
      if (old.element == margin.element && old.rule == margin.rule && old.aspect == margin.aspect) {
        const bool held = which != Conceding::all && patch.parts[margin.element].is_arc();
        floor = held ? old.value : std::min(floor, old.value);
      }
    }
    concede(patch.parts, margin, floor, false);
  }
}

/// Gives up the worst failures, so that the others can be mended and no shift is spent in vain.
Patch compromised(Patch patch, const Ground& ground) {
  constexpr int most_rounds = 3;
  for (int round = 1; round <= most_rounds && patch.score.due > 0; ++round) {
    concede_due(patch, round < most_rounds ? Conceding::worst_old : Conceding::all_old);
    if (Patch eased = patch; reshape(eased, ground, {.rounds = 12})) {
      patch = std::move(eased);
    }
  }
  concede_due(patch, Conceding::all);
  return patch;
}

/// The turn of one bend: the designs tried for it, and the best so far.
class Turn {
 public:
  Turn(Chain& chain, std::size_t bend, std::size_t reach, const Ground& ground, bool wary)
      : chain_(chain),
        ground_(ground),
        bends_(bends_of(chain)),
        bend_(bend),
        reach_(reach),
        wary_(wary),
        last_effort_(ground.gauge.effort() +
                     turn_effort / (ground.gauge.effort() < ample_effort ? 1 : 10)) {}

  void take() {
    Patch own = around(0, 0);
    if (own.before.due == 0) {
      return;
    }
    const bool shared = std::ranges::any_of(own.before.unmet, [&](const PartMargin& margin) {
      return margin.parts.first < own.free.first && concession_for(own.parts, margin) == nullptr;
    });
    // A bend before it that has changed already costs nothing to change again.
    const bool follows_change = bend_ > 0 && chain_[bends_[bend_].first - 1].changed;
    const Patch core = follows_change ? around(1, 0) : own;
    const Patch near = around(1, 1);
    as_one_arc(own);
    if (!keeping_tangents(core, shared && !follows_change, near) &&
        ground_.limits.max_shift_m > 0) {
      moving_tangents(shared || follows_change, near);
    }
    if (!best_) {
      leaving_ends_unchecked(near);
    }
    finish(std::move(own));
  }

 private:
  Patch around(std::size_t before, std::size_t after) const {
    return cut_patch(chain_, bend_ - std::min({before, reach_, bend_}),
                     std::min(bend_ + std::min(after, reach_), bends_.size() - 1), ground_);
  }

  /// `bias` is how much cheaper than the best so far it must be, for the liberty that it takes.
  void consider(const Patch& start, bool move_tangents, double bias) {
    const std::array<std::size_t, 4> identity{start.place.first + start.free.first,
                                              start.free.last - start.free.first,
                                              start.parts.size(), move_tangents ? 1U : 0U};
    const bool plain = start.parts.size() == start.place.last - start.place.first + 1;
    if (spent() || (plain && std::ranges::count(tried_, identity) > 0)) {
      return;
    }
    tried_.push_back(identity);
    std::optional<Patch> patch = best_shape(start, ground_, move_tangents);
    if (!patch) {
      return;
    }
    if (!mends(*patch) || (!plain && spoils(*patch)) || (wary_ && sharpens_a_failing_arc(*patch))) {
      std::optional<Patch>& nearest = nearest_.at(move_tangents ? 1 : 0);
      if (plain && (!nearest || patch->score.shortfall < 0.8 * nearest->score.shortfall)) {
        nearest = std::move(patch);
      }
    } else if (!best_ || (spoils(*best_) && !spoils(*patch)) ||
               (spoils(*best_) == spoils(*patch) &&
                added_cost(*patch) < bias * added_cost(*best_))) {
      best_ = std::move(patch);
    }
  }

  /// Whether it leaves more failures further on than there were, or others.
  static bool spoils(const Patch& patch) {
    return patch.score.later > patch.before.later || patch.score.novel > patch.before.novel;
  }

  /// A string of many arcs, as a polynomial or a survey leaves, is slow to mend arc by arc.
  void as_one_arc(const Patch& own) {
    constexpr std::ptrdiff_t most_arcs = 5;
    const Part* first = &own.parts[own.free.first];
    if (!ground_.limits.keep_bends && std::count_if(first, &own.parts[own.free.last] + 1,
                                                    std::mem_fn(&Part::is_arc)) > most_arcs) {
      if (const std::vector<Patch> edits = with_arcs_merged(own); !edits.empty()) {
        consider(edits.front(), false, 1);
      }
    }
  }

  bool keeping_tangents(const Patch& core, bool shared, const Patch& near) {
    consider(core, false, 1);
    if (shared && (!best_ || best_->score.shift_m > slight_shift_m)) {
      consider(around(1, 0), false, 0.5);
    }
    if (!best_ || spoils(*best_)) {
      consider(near, false, 0.5);
    }
    if (!best_) {
      consider(around(3, 1), false, 0.5);
    }
    if (!best_ && !ground_.limits.keep_bends) {
      for (const Patch& edit : with_arcs_merged(near)) {
        consider(edit, false, 1);
      }
    }
    // On a hairpin, holding the tangents can move the line much further than moving them would.
    return best_ && best_->score.shift_m <= ground_.limits.max_shift_m;
  }

  void moving_tangents(bool shared, const Patch& near) {
    constexpr double bias = 0.5;
    if (shared) {
      consider(around(1, 0), true, bias);
    }
    if (!good_enough()) {
      consider(near, true, bias);
    }
    if (!ground_.limits.keep_bends && !good_enough()) {
      try_edits(with_fewer_bends(near), 0.25);
    }
    if (!best_ && !ground_.limits.keep_bends) {
      try_edits(with_arcs_merged(near), 1);
    }
    const bool at_leisure = ground_.gauge.effort() < ample_effort;
    if (!best_ && at_leisure) {
      consider(around(3, 2), true, 1);
    }
    if (!best_ && at_leisure && !ground_.limits.keep_bends) {
      thinning_out(around(2, 2));
    }
    if (!best_ && !ground_.limits.keep_bends) {
      try_edits(with_more_bends(near), 1);
    }
  }

  /// Takes out or joins one bend after another, each time the one that leaves the least shortfall.
  void thinning_out(Patch patch) {
    constexpr int most_edits = 3;
    for (int depth = 0; depth < most_edits && !best_; ++depth) {
      std::optional<Patch> nearest;
      for (Patch& edit : with_fewer_bends(patch)) {
        if (spent() || !reshape(edit, ground_, {.move_tangents = true, .rounds = 12})) {
          continue;
        }
        if (edit.score.due == 0) {
          consider(edit, true, 1);
        }
        if (!nearest || edit.score.shortfall < nearest->score.shortfall) {
          nearest = std::move(edit);
        }
      }
      if (!nearest) {
        return;
      }
      patch = std::move(*nearest);
      if (!best_ && patch.score.due > 0) {
        consider(patch, true, 1);
      }
    }
  }

  bool spent() const { return ground_.gauge.effort() > last_effort_; }
  bool good_enough() const { return best_ && best_->score.shift_m <= slight_shift_m; }

  void try_edits(const std::vector<Patch>& edits, double bias) {
    const bool had_one = best_.has_value();
    for (const Patch& edit : edits) {
      consider(edit, true, had_one ? bias : 1);
    }
  }

  /// A speed that is reached beyond an end of the road is not checked. That is no pass, so it is
  /// the last resort.
  void leaving_ends_unchecked(Patch patch) {
    bool any = false;
    for (const PartMargin& margin : patch.before.unmet) {
      any = any || margin.other_is_skipped;
      patch.parts[margin.element].may_skip |= margin.other_is_skipped;
    }
    if (any) {
      tried_.clear();
      consider(patch, false, 1);
    }
    if (any && !best_ && ground_.limits.max_shift_m > 0) {
      consider(patch, true, 1);
    }
  }

  void finish(Patch own) {
    const auto gain = [](const Patch& patch) {
      return patch.before.failures - patch.score.failures;
    };
    if (!best_) {
      concede_due(own, Conceding::all);
      best_ = std::move(own);
      for (std::optional<Patch>& nearest : nearest_) {
        if (nearest) {
          Patch eased = compromised(std::move(*nearest), ground_);
          if (gain(eased) > gain(*best_) && eased.score.novel <= eased.before.novel &&
              !sharpens_a_failing_arc(eased)) {
            best_ = std::move(eased);
          }
        }
      }
    }
    paste(std::move(*best_), chain_);
  }

  Chain& chain_;
  const Ground& ground_;
  std::vector<Range> bends_;
  std::size_t bend_;
  std::size_t reach_;
  bool wary_;
  std::size_t last_effort_;
  std::optional<Patch> best_;
  std::array<std::optional<Patch>, 2> nearest_;  ///< that fail, with the tangents kept and moved
  std::vector<std::array<std::size_t, 4>> tried_;
};

}  // namespace

void take_turn(Chain& chain, std::size_t bend, std::size_t reach, const Ground& ground, bool wary) {
  Turn(chain, bend, reach, ground, wary).take();
}

}  // namespace roadlint::core::repair
