#include "importers/cad/chain.h"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <limits>
#include <optional>
#include <tuple>

namespace roadlint::core::cad {
namespace {

constexpr std::size_t none = std::numeric_limits<std::size_t>::max();
constexpr double near_miss_m = 1;
/// Room for a transition that was left out of the drawing.
constexpr double widest_gap_m = 300;
constexpr double facing = from_degrees(20);
/// A short stroke at a sharper angle than this is a tick mark, not more road.
constexpr double sharp = from_degrees(60);
constexpr double longest_tick_m = 20;
constexpr double doubling_back = from_degrees(170);

/// Finds what is near a point by sorting along one axis, a skew one since drawings favour north
/// and east.
class Sweep {
 public:
  void add(Point point, std::size_t id) { entries_.push_back({key(point), id, across(point)}); }
  void sort() { std::sort(entries_.begin(), entries_.end()); }

  /// Calls `visit` with at least the ids within `reach_m`, until it returns false.
  template <class Visit>
  void around(Point point, double reach_m, const Visit& visit) {
    const auto first = std::ranges::lower_bound(entries_, key(point) - reach_m, {}, &Entry::key);
    const auto end = std::ranges::upper_bound(entries_, key(point) + reach_m, {}, &Entry::key);
    const double own = across(point);
    for (auto entry = first; entry != end; ++entry) {
      const bool near = std::abs(entry->across - own) <= reach_m + 1e-6;
      work_ += near ? 25 : 1;
      if (near && !visit(entry->id)) {
        break;
      }
    }
    // The work grows as the square of the lines that meet in one place.
    if (work_ > 2'000'000'000 + 1000 * entries_.size()) {
      throw InputError("too many of its lines lie close together; choose fewer with --layer");
    }
  }

 private:
  struct Entry {
    double key;
    std::size_t id;
    double across;

    bool operator<(const Entry& other) const {
      return std::tie(key, id) < std::tie(other.key, other.id);
    }
  };
  static double key(Point point) { return dot(point, {0.8, 0.6}); }
  static double across(Point point) { return dot(point, {-0.6, 0.8}); }

  std::vector<Entry> entries_;
  std::size_t work_ = 0;
};

/// Ends are numbered 2i for the start of stroke i, and 2i + 1 for its end.
Point place_of(const std::vector<Stroke>& strokes, std::size_t end) {
  return end % 2 == 0 ? strokes[end / 2].start() : strokes[end / 2].end();
}

double outward(const std::vector<Stroke>& strokes, std::size_t end) {
  return end % 2 == 0 ? strokes[end / 2].start_heading + pi : strokes[end / 2].end_heading();
}

double turn_at(const std::vector<Stroke>& strokes, std::size_t from, std::size_t to) {
  return std::abs(wrap_angle(outward(strokes, to) + pi - outward(strokes, from)));
}

bool same_stroke(const Stroke& a, const Stroke& b) {
  const double within = std::min(touching_m, a.length_m / 4);
  const auto meet = [&](Point p, Point q) { return distance(p, q) < within; };
  return (meet(a.start(), b.start()) && meet(a.end(), b.end())) ||
         (meet(a.start(), b.end()) && meet(a.end(), b.start()));
}

std::vector<Stroke> without_duplicates(std::vector<Stroke> strokes) {
  Sweep sweep;
  std::vector<Point> middles;
  for (const Stroke& stroke : strokes) {
    sweep.add(stroke.point_at(0.5), middles.size());
    middles.push_back(stroke.point_at(0.5));
  }
  sweep.sort();
  std::vector<bool> copy(strokes.size());
  std::vector<Stroke> kept;
  for (std::size_t i = 0; i < strokes.size(); ++i) {
    if (copy[i]) {
      continue;
    }
    sweep.around(middles[i], touching_m, [&](std::size_t j) {
      if (j > i && distance(middles[i], middles[j]) < touching_m &&
          same_stroke(strokes[i], strokes[j])) {
        copy[j] = true;
      }
      return true;
    });
    kept.push_back(std::move(strokes[i]));
  }
  return kept;
}

class Linker {
 public:
  explicit Linker(std::vector<Stroke> strokes)
      : strokes_(std::move(strokes)),
        mate_(2 * strokes_.size(), none),
        rivals_(mate_.size()),
        sets_(strokes_.size()) {
    for (const Stroke& stroke : strokes_) {
      lengths_.push_back(stroke.length_m);
    }
    for (std::size_t i = 1; i < strokes_.size(); ++i) {
      if (strokes_[i].polyline != 0 && strokes_[i].polyline == strokes_[i - 1].polyline &&
          gap(2 * i - 1, 2 * i) < touching_m) {
        link(2 * i - 1, 2 * i);
      }
    }
  }

  /// Joins each stroke to the one before it in the file, where they meet.
  void follow_file() {
    for (std::size_t i = 2; i < mate_.size(); i += 2) {
      const auto [a, b] = std::ranges::min(
          {std::pair{i - 1, i}, {i - 1, i + 1}, {i - 2, i}, {i - 2, i + 1}}, {}, [&](auto ends) {
            return mate_[ends.first] == none ? gap(ends.first, ends.second) : HUGE_VAL;
          });
      if (gap(a, b) < touching_m) {
        link(a, b);
      }
    }
  }

  void join_meeting_ends() {
    link_cheapest([](std::size_t) { return touching_m; }, &Linker::meeting_cost);
  }

  void bridge_gaps() {
    link_cheapest([](std::size_t) { return near_miss_m; }, &Linker::near_miss_cost);
    link_cheapest([&](std::size_t end) { return std::min(widest_gap_m, 2 * length_at(end)); },
                  &Linker::gap_cost);
  }

  std::vector<Chain> chains() && {
    std::vector<Chain> all;
    std::vector<bool> walked(strokes_.size());
    for (std::size_t i = 0; i < strokes_.size(); ++i) {
      if (!walked[sets_.find_set(i)]) {
        walked[sets_.find_set(i)] = true;
        std::size_t end = 2 * i;
        while (mate_[end] != none) {
          end = mate_[end] ^ 1U;
        }
        all.push_back(walk_from(end));
      }
    }
    return all;
  }

 private:
  using Cost = std::optional<double> (Linker::*)(std::size_t, std::size_t);

  double gap(std::size_t a, std::size_t b) const {
    return distance(place_of(strokes_, a), place_of(strokes_, b));
  }
  double length_at(std::size_t end) { return lengths_[sets_.find_set(end / 2)]; }

  bool may_turn(std::size_t a, std::size_t b) {
    const double turn = turn_at(strokes_, a, b);
    return turn < sharp ||
           (turn < doubling_back && std::min(length_at(a), length_at(b)) > longest_tick_m);
  }

  std::optional<double> meeting_cost(std::size_t a, std::size_t b) {
    if (!may_turn(a, b)) {
      return std::nullopt;
    }
    if (turn_at(strokes_, a, b) < sharp) {
      ++rivals_[a];
    }
    // Of two branches that both leave on the tangent, the one that bends as the road did.
    const auto bending = [&](std::size_t end) {
      return (end % 2 == 0 ? -1 : 1) * strokes_[end / 2].sweep / strokes_[end / 2].length_m;
    };
    return turn_at(strokes_, a, b) + std::abs(bending(a) + bending(b)) + gap(a, b);
  }

  std::optional<double> near_miss_cost(std::size_t a, std::size_t b) {
    return may_turn(a, b) ? std::optional(gap(a, b) + turn_at(strokes_, a, b)) : std::nullopt;
  }

  std::optional<double> gap_cost(std::size_t a, std::size_t b) {
    const double across = heading_of(place_of(strokes_, b) - place_of(strokes_, a));
    const double out = wrap_angle(across - outward(strokes_, a));
    const double in = wrap_angle(outward(strokes_, b) + pi - across);
    // A missing element bends one way. Parallel lines that are offset would need an S.
    const double sidestep = out * in < 0 ? gap(a, b) * std::min(std::abs(out), std::abs(in)) : 0;
    const bool faces = std::max(std::abs(out), std::abs(in)) < facing && sidestep < near_miss_m;
    // Lines that run past each other: each end lies on the other line.
    const bool overlaps =
        gap(a, b) * std::max(std::abs(std::sin(out)), std::abs(std::sin(in))) < touching_m &&
        turn_at(strokes_, a, b) < facing &&
        gap(a, b) < std::min(strokes_[a / 2].length_m, strokes_[b / 2].length_m) - touching_m;
    return (faces && gap(a, b) < length_at(a) + length_at(b)) || overlaps ? std::optional(gap(a, b))
                                                                          : std::nullopt;
  }

  /// Never closes a ring, so every chain has two free ends.
  void link(std::size_t a, std::size_t b) {
    if (mate_[a] == none && mate_[b] == none && sets_.find_set(a / 2) != sets_.find_set(b / 2)) {
      const double length = length_at(a) + length_at(b);
      sets_.union_set(a / 2, b / 2);
      lengths_[sets_.find_set(a / 2)] = length;
      mate_[a] = b;
      mate_[b] = a;
    }
  }

  void link_cheapest(const std::function<double(std::size_t)>& reach_of, Cost cost_of) {
    constexpr std::size_t most_offers = 64;
    Sweep sweep;
    std::vector<std::size_t> free;
    for (std::size_t end = 0; end < mate_.size(); ++end) {
      if (mate_[end] == none) {
        sweep.add(place_of(strokes_, end), end);
        free.push_back(end);
      }
    }
    sweep.sort();
    std::vector<std::tuple<double, std::size_t, std::size_t>> offers;
    for (const std::size_t a : free) {
      const double reach = reach_of(a);
      const std::size_t full = offers.size() + most_offers;
      sweep.around(place_of(strokes_, a), reach, [&](std::size_t b) {
        if (a / 2 != b / 2 && gap(a, b) <= reach) {
          if (const std::optional<double> cost = (this->*cost_of)(a, b)) {
            offers.emplace_back(*cost, a, b);
          }
        }
        return offers.size() < full;
      });
    }
    std::ranges::sort(offers);
    for (const auto& [cost, a, b] : offers) {
      link(a, b);
    }
  }

  Chain walk_from(std::size_t first) {
    Chain chain;
    double as_drawn_m = 0;
    std::vector<std::size_t> drawn;
    for (std::size_t end = first; end != none; end = mate_[end ^ 1U]) {
      Stroke& stroke = chain.strokes.emplace_back(std::move(strokes_[end / 2]));
      if (end % 2 == 1) {
        stroke.reverse();
      }
      if (end != first && std::max(rivals_[end], rivals_[mate_[end]]) > 1) {
        chain.forks.push_back(stroke.start());
      }
      drawn.push_back(end);
      chain.length_m += stroke.length_m;
      as_drawn_m += stroke.directed ? (end % 2 == 0 ? 1 : -1) * stroke.length_m : 0;
    }
    if (as_drawn_m < 0) {
      chain.reverse();
      std::ranges::reverse(drawn);
    }
    // A ring starts with the stroke that was drawn first.
    if (distance(chain.start(), chain.end()) < touching_m) {
      std::ranges::rotate(
          chain.strokes, chain.strokes.begin() + (std::ranges::min_element(drawn) - drawn.begin()));
    }
    return chain;
  }

  std::vector<Stroke> strokes_;
  std::vector<std::size_t> mate_;
  std::vector<int> rivals_;  ///< of each end: how many strokes could carry on from it
  boost::disjoint_sets_with_storage<> sets_;
  std::vector<double> lengths_;  ///< of each chain so far, at its representative
};

}  // namespace

void Chain::reverse() {
  std::ranges::reverse(strokes);
  std::ranges::for_each(strokes, &Stroke::reverse);
}

Chained chain_as_one(std::vector<Stroke> strokes) {
  const std::size_t drawn = strokes.size();
  Linker linker(without_duplicates(std::move(strokes)));
  linker.follow_file();
  linker.join_meeting_ends();
  Chain whole;
  for (Chain& part : std::move(linker).chains()) {
    if (!whole.strokes.empty() && std::ranges::none_of(part.strokes, &Stroke::directed) &&
        distance(whole.end(), part.end()) < distance(whole.end(), part.start())) {
      part.reverse();
    }
    whole.strokes.insert(whole.strokes.end(), part.strokes.begin(), part.strokes.end());
    whole.forks.insert(whole.forks.end(), part.forks.begin(), part.forks.end());
    whole.length_m += part.length_m;
  }
  return {{whole}, drawn - whole.strokes.size()};
}

Chained chain(std::vector<Stroke> strokes) {
  const std::size_t drawn = strokes.size();
  strokes = without_duplicates(std::move(strokes));
  const std::size_t duplicates = drawn - strokes.size();
  Linker linker(std::move(strokes));
  linker.join_meeting_ends();
  linker.bridge_gaps();
  return {std::move(linker).chains(), duplicates};
}

std::vector<std::pair<std::size_t, std::size_t>> continuing_layers(
    const std::vector<Stroke>& strokes) {
  constexpr double smooth = from_degrees(3);
  Sweep sweep;
  for (std::size_t end = 0; end < 2 * strokes.size(); ++end) {
    sweep.add(place_of(strokes, end), end);
  }
  sweep.sort();
  // The end that carries on from each end, if its own layer has none.
  std::vector<std::size_t> abroad(2 * strokes.size(), none);
  for (std::size_t a = 0; a < abroad.size(); ++a) {
    sweep.around(place_of(strokes, a), touching_m, [&](std::size_t b) {
      if (a == b || distance(place_of(strokes, a), place_of(strokes, b)) > touching_m) {
        return true;
      }
      const bool at_home = strokes[a / 2].layer == strokes[b / 2].layer;
      if (turn_at(strokes, a, b) < (at_home ? doubling_back : smooth)) {
        abroad[a] = at_home ? none : b;
        return !at_home;
      }
      return true;
    });
  }
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for (std::size_t a = 0; a < abroad.size(); ++a) {
    if (abroad[a] != none && abroad[abroad[a]] != none) {
      pairs.emplace_back(strokes[a / 2].layer, strokes[abroad[a] / 2].layer);
    }
  }
  return pairs;
}

}  // namespace roadlint::core::cad
