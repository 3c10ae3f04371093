#include "importers/cad/layers.h"

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <map>

#include "geometry/error.h"
#include "importers/text/letter_case.h"
#include "importers/text/number.h"
#include "importers/text/words.h"

namespace roadlint::core::cad {
namespace {

constexpr double shortest_road_m = 20;

using Layers = std::vector<std::size_t>;

bool names_a_centreline(std::string_view name) {
  const std::string all = words_of(name);
  for (std::string_view words = all; !words.empty();) {
    if (is_one_of(take_word(words),
                  "centreline|centerline|centrelines|centerlines|centre|center|cl|cntr|alignment|"
                  "alignments|align|algn|axis|asse|assi|tracciato|achse|achsen|axe|eje|eixo")) {
      return true;
    }
  }
  return false;
}

class Chooser {
 public:
  explicit Chooser(Drawing& drawing) : drawing_(drawing), lengths_(drawing.layers.size()) {
    for (const Stroke& stroke : drawing.strokes) {
      lengths_[stroke.layer] += stroke.length_m;
    }
    for (std::size_t i = 0; i < lengths_.size(); ++i) {
      if (lengths_[i] > 0 || !drawing.layers[i].fault.empty()) {
        drawn_.push_back(i);
      }
    }
  }

  std::vector<LayerGroup> named(const std::string& wanted) {
    // A name may itself hold a comma or a star.
    Layers chosen =
        those([&](const Layer& layer) { return lower_case(layer.name) == lower_case(wanted); });
    for (std::string_view rest = chosen.empty() ? wanted : std::string_view(); !rest.empty();) {
      const std::string_view pattern = rest.substr(0, rest.find(','));
      rest.remove_prefix(std::min(pattern.size() + 1, rest.size()));
      const Layers found = those([&](const Layer& layer) {
        return lower_case(layer.name) == lower_case(trimmed(pattern)) ||
               fnmatch(lower_case(trimmed(pattern)).c_str(), lower_case(layer.name).c_str(), 0) ==
                   0;
      });
      if (found.empty()) {
        throw InputError(fmt::format("no layer '{}' has lines; the layers that do are {}",
                                     trimmed(pattern), listed(drawn_, drawn_.size())));
      }
      chosen.insert(chosen.end(), found.begin(), found.end());
    }
    return grouped(chosen);
  }

  std::vector<LayerGroup> likeliest() {
    Layers shown = those([](const Layer& layer) { return !layer.hidden; });
    std::vector<LayerGroup> groups = grouped(shown.empty() ? drawn_ : shown);
    std::vector<int> ranks;
    ranks.reserve(groups.size());
    for (const LayerGroup& group : groups) {
      ranks.push_back(rank_of(group));
    }
    const int best = std::ranges::max(ranks);
    std::vector<LayerGroup> taken;
    for (std::size_t i = 0; i < groups.size(); ++i) {
      if (ranks[i] == best) {
        add_unless_copy(taken, std::move(groups[i]));
      }
    }
    for (std::size_t i = 0; i < groups.size() && taken.size() == 1; ++i) {
      // Design programs show a polyline, and keep the exact geometry behind it invisible.
      if (ranks[i] == invisible && best != invisible && repeats(taken[0], groups[i]) &&
          exact_length(groups[i]) > exact_length(taken[0]) + 1) {
        taken[0] = std::move(groups[i]);
      }
    }
    Layers in;
    for (const LayerGroup& group : taken) {
      in.insert(in.end(), group.layers.begin(), group.layers.end());
    }
    Layers out = drawn_;
    std::erase_if(out, [&](std::size_t layer) { return std::ranges::count(in, layer) > 0; });
    if (taken.size() > 1 && best < named_and_curved) {
      throw InputError(fmt::format(
          "the centreline could be on any of the layers {}; choose with --layer NAME[,NAME]{}",
          listed(in, 40), out.empty() ? "" : ". The other layers are " + listed(out, 20)));
    }
    if (!out.empty()) {
      drawing_.file.warnings.push_back(
          fmt::format("centrelines were taken from layer {}, and not from {}; --layer chooses",
                      listed(in, 20), listed(out, 8)));
    }
    return taken;
  }

 private:
  static constexpr int invisible = -1;
  static constexpr int named_and_curved = static_cast<int>(Likeness::curved) + 1;

  template <class Test>
  Layers those(const Test& test) const {
    Layers found = drawn_;
    std::erase_if(found, [&](std::size_t layer) { return !test(drawing_.layers[layer]); });
    return found;
  }

  std::string listed(Layers layers, std::size_t most) const {
    std::ranges::sort(layers, {}, [&](std::size_t i) { return std::pair(-lengths_[i], i); });
    std::vector<std::string> names;
    for (std::size_t i = 0; i < std::min(most, layers.size()); ++i) {
      const Layer& layer = drawing_.layers[layers[i]];
      names.push_back(fmt::format("'{}' ({:.0f} m{})", layer.name, lengths_[layers[i]],
                                  layer.hidden ? ", hidden" : ""));
    }
    return fmt::format(
        "{}{}", fmt::join(names, ", "),
        layers.size() > most ? fmt::format(" and {} more", layers.size() - most) : "");
  }

  std::vector<LayerGroup> grouped(const Layers& layers) {
    std::vector<bool> wanted(lengths_.size());
    for (const std::size_t layer : layers) {
      if (!drawing_.layers[layer].fault.empty()) {
        throw InputError(drawing_.layers[layer].fault);
      }
      wanted[layer] = true;
    }
    std::erase_if(drawing_.strokes, [&](const Stroke& stroke) { return !wanted[stroke.layer]; });
    boost::disjoint_sets_with_storage<> sets(lengths_.size());
    for (const auto& [a, b] : continuing_layers(drawing_.strokes)) {
      if (!drawing_.layers[a].alignment && !drawing_.layers[b].alignment) {
        sets.union_set(a, b);
      }
    }
    std::map<std::size_t, std::vector<Stroke>> strokes;
    for (Stroke& stroke : drawing_.strokes) {
      strokes[sets.find_set(stroke.layer)].push_back(std::move(stroke));
    }
    std::vector<LayerGroup> groups;
    for (auto& [root, members] : strokes) {
      const auto join = drawing_.layers[root].alignment ? chain_as_one : chain;
      groups.push_back({drawn_, join(std::move(members))});
      std::erase_if(groups.back().layers,
                    [&, set = root](std::size_t layer) { return sets.find_set(layer) != set; });
    }
    return groups;
  }

  /// A telling name counts for as much as having curves.
  int rank_of(const LayerGroup& group) const {
    if (drawing_.layers[group.layers.front()].alignment) {
      return named_and_curved + 1;
    }
    if (std::ranges::all_of(group.layers, [&](std::size_t i) {
          return drawing_.layers[i].name.ends_with(invisible_mark);
        })) {
      return invisible;
    }
    Likeness best = Likeness::clutter;
    for (const Chain& line : group.lines.chains) {
      best = std::max(best, likeness_of(line));
    }
    const bool telling = std::ranges::any_of(
        group.layers, [&](std::size_t i) { return names_a_centreline(drawing_.layers[i].name); });
    return static_cast<int>(best) + (telling && best >= Likeness::straight ? 1 : 0);
  }

  /// Design programs keep a construction copy of each line on another layer. Of two such layers
  /// the one with more lines and arcs is kept, as it is the more exact.
  void add_unless_copy(std::vector<LayerGroup>& taken, LayerGroup group) const {
    for (LayerGroup& other : taken) {
      if (!drawing_.layers[group.layers.front()].alignment && repeats(group, other) &&
          repeats(other, group)) {
        if (exact_length(group) > exact_length(other) + 1) {
          other = std::move(group);
        }
        return;
      }
    }
    taken.push_back(std::move(group));
  }

  static bool repeats(const LayerGroup& copy, const LayerGroup& original) {
    constexpr double within_m = 0.02;
    return std::ranges::all_of(
               copy.lines.chains,
               [&](const Chain& a) {
                 return likeness_of(a) == Likeness::clutter ||
                        std::ranges::any_of(original.lines.chains, [&](const Chain& b) {
                          const double apart =
                              std::min(distance(a.start(), b.start()) + distance(a.end(), b.end()),
                                       distance(a.start(), b.end()) + distance(a.end(), b.start()));
                          return apart + std::abs(a.length_m - b.length_m) < within_m;
                        });
               }) &&
           std::ranges::any_of(copy.lines.chains, [](const Chain& line) {
             return likeness_of(line) != Likeness::clutter;
           });
  }

  /// Arcs and entities drawn as lines; not the parts of splines or the chords of polylines.
  static double exact_length(const LayerGroup& group) {
    double length = 0;
    for (const Chain& line : group.lines.chains) {
      for (const Stroke& stroke : line.strokes) {
        const bool chord = stroke.kind == Stroke::Kind::line && stroke.polyline != 0;
        length += stroke.vertices.size() == 2 && !chord ? stroke.length_m : 0;
      }
    }
    return length;
  }

  Drawing& drawing_;
  std::vector<double> lengths_;
  Layers drawn_;
};

}  // namespace

Likeness likeness_of(const Chain& chain) {
  constexpr double corner = from_degrees(45);
  std::size_t corners = 0;
  std::size_t bends = 0;
  bool curved = false;
  for (std::size_t i = 0; i < chain.strokes.size(); ++i) {
    const double turn = i > 0 ? std::abs(turn_between(chain.strokes[i - 1], chain.strokes[i])) : 0;
    corners += turn > corner ? 1 : 0;
    bends += turn > 1e-5 && turn <= corner ? 1 : 0;
    curved = curved || chain.strokes[i].kind != Stroke::Kind::line;
  }
  const bool closed = distance(chain.start(), chain.end()) < touching_m;
  if (chain.length_m < shortest_road_m || (closed && corners > 0)) {
    return Likeness::clutter;
  }
  if (closed) {
    return Likeness::ring;
  }
  return curved || bends >= 3 ? Likeness::curved : Likeness::straight;
}

std::vector<LayerGroup> choose_layers(Drawing& drawing, const std::optional<std::string>& wanted) {
  Chooser chooser(drawing);
  return wanted && !wanted->empty() ? chooser.named(*wanted) : chooser.likeliest();
}

}  // namespace roadlint::core::cad
