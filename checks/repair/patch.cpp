#include "checks/repair/patch.h"

#include <algorithm>

namespace roadlint::core::repair {
namespace {

/// A change of speed is felt over about this distance, and so across a short, wide bend.
constexpr double felt_over_m = 400;
constexpr std::size_t most_neighbours = 3;

double length_between(const Chain& chain, std::size_t first, std::size_t end) {
  double total = 0;
  for (std::size_t i = first; i < end; ++i) {
    total += chain[i].length;
  }
  return total;
}

bool is_for(const Concession& concession, const PartMargin& margin) {
  return concession.aspect == margin.aspect && concession.rule == margin.rule;
}

}  // namespace

Patch cut_patch(const Chain& chain, std::size_t first, std::size_t last, const Ground& ground) {
  const std::vector<Range> bends = bends_of(chain);
  const Range free{bends[first].first, bends[last].last};
  Range place = free;
  for (std::size_t n = 1;
       n <= std::min(first, most_neighbours) &&
       (n == 1 || length_between(chain, place.first + 1, free.first + 1) < felt_over_m);
       ++n) {
    place.first = bends[first - n].first;
  }
  for (std::size_t n = 1; n <= most_neighbours && last + n < bends.size() &&
                          (n == 1 || length_between(chain, free.last, place.last) < felt_over_m);
       ++n) {
    place.last = bends[last + n].last;
  }
  const auto at = [&](std::size_t index) {
    return chain.begin() + static_cast<std::ptrdiff_t>(index);
  };
  Patch patch{{at(place.first), at(place.last + 1)},
              place,
              {free.first - place.first, free.last - place.first},
              length_between(chain, 0, place.first)};
  if (last + 1 < bends.size()) {
    const auto from = at(free.last + 1);
    const auto to = at(bends[last + 1].last);
    patch.defer = !from->visited && std::any_of(from, to, std::mem_fn(&Part::faulty)) &&
                  std::none_of(from, to, std::mem_fn(&Part::locked));
  }
  patch.score = patch.before = Appraiser(patch, ground).score();
  return patch;
}

void paste(Patch patch, Chain& chain) {
  const auto first = chain.begin() + static_cast<std::ptrdiff_t>(patch.place.first);
  const auto end = chain.begin() + static_cast<std::ptrdiff_t>(patch.place.last + 1);
  chain.insert(chain.erase(first, end), std::make_move_iterator(patch.parts.begin()),
               std::make_move_iterator(patch.parts.end()));
}

bool is_novel(const Chain& chain, const PartMargin& margin) {
  const Part& part = chain[margin.element];
  const bool was_missing = part.is_link() && part.was == 0 && part.origin;
  return !was_missing && margin.rule != keep_out_limit &&
         std::ranges::count(part.failed, margin.rule) == 0;
}

bool sharpens_a_failing_arc(const Patch& patch) {
  return std::ranges::any_of(patch.score.unmet, [&](const PartMargin& margin) {
    const Part& part = patch.parts[margin.element];
    return part.is_arc() && !part.knot && part.size() < part.was - no_length_m;
  });
}

const Concession* concession_for(const Chain& chain, const PartMargin& margin) {
  for (const Concession& each : chain[margin.element].concessions) {
    if (is_for(each, margin)) {
      return &each;
    }
  }
  return nullptr;
}

void concede(Chain& chain, const PartMargin& margin, double floor, bool waived) {
  std::vector<Concession>& list = chain[margin.element].concessions;
  std::erase_if(list, [&](const Concession& each) { return is_for(each, margin); });
  list.push_back({margin.rule, margin.aspect, floor, waived});
}

}  // namespace roadlint::core::repair
