#include "checks/repair/search.h"

#include <algorithm>
#include <utility>

#include "checks/repair/turn.h"

namespace roadlint::core::repair {
namespace {

/// Visits the first bend that has had no turn, and returns its index.
std::optional<std::size_t> visit_next(Chain& chain) {
  const std::vector<Range> bends = bends_of(chain);
  for (std::size_t bend = 0; bend < bends.size(); ++bend) {
    bool fresh = false;
    const std::size_t end = bend + 1 == bends.size() ? chain.size() : bends[bend].last;
    for (std::size_t i = bends[bend].first; i < end; ++i) {
      fresh = !std::exchange(chain[i].visited, true) || fresh;
    }
    if (fresh) {
      return bend;
    }
  }
  return std::nullopt;
}

void sweep(Chain& chain, const Ground& ground, bool wary) {
  constexpr std::size_t widest_reach = 3;
  while (const std::optional<std::size_t> bend = visit_next(chain)) {
    take_turn(chain, *bend, widest_reach, ground, wary);
  }
  // A change can reach beyond its patch, by the speed diagram or by moving the sections.
  for (std::size_t bend = 0; bend < bends_of(chain).size(); ++bend) {
    take_turn(chain, bend, widest_reach, ground, wary);
  }
}

Patch whole_of(const Chain& chain, const Ground& ground) {
  return cut_patch(chain, 0, bends_of(chain).size() - 1, ground);
}

void mend_twice(Chain& chain, const Ground& ground, bool wary) {
  sweep(chain, ground, wary);
  // What was given up early may yield once the bends after it have changed.
  Chain again = chain;
  bool any = false;
  for (Part& part : again) {
    part.visited = false;
    part.faulty =
        std::erase_if(part.concessions, [](const Concession& each) { return !each.waived; }) > 0;
    any = any || part.faulty;
  }
  if (any && std::ranges::any_of(chain, &Part::changed) &&
      ground.gauge.effort() < ample_effort / 2) {
    sweep(again, ground, wary);
    if (whole_of(again, ground).before.failures < whole_of(chain, ground).before.failures) {
      chain = std::move(again);
    }
  }
}

}  // namespace

void mend_all(Chain& chain, const Ground& ground) {
  const Chain original = chain;
  mend_twice(chain, ground, false);
  if (std::ranges::any_of(chain, &Part::changed) &&
      sharpens_a_failing_arc(whole_of(chain, ground))) {
    chain = original;
    mend_twice(chain, ground, true);
  }
}

void mend_one(Chain& chain, std::size_t bend, const Ground& ground) {
  for (Part& part : chain) {
    part.visited = true;
  }
  take_turn(chain, bend, 1, ground, true);
}

}  // namespace roadlint::core::repair
