#include "importers/opendrive/network.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

namespace roadlint::core::opendrive {
namespace {

using xml::attribute;
using xml::child;
using xml::Node;

/// Twice the place of a road for its start, and one more for its end.
using End = std::size_t;

/// Linked reference lines further apart than this lie in different lanes. A smaller gap between
/// plain roads is a fault, which the rules report.
constexpr double widest_gap_m = 1;
constexpr double widest_junction_gap_m = 0.01;

class Network {
 public:
  Network(xml::Document& document, const std::vector<Node>& roads, const std::vector<Track>& tracks)
      : document_(document), roads_(roads), tracks_(tracks), links_(2 * roads.size()) {
    for (std::size_t i = 0; i < roads.size(); ++i) {
      const std::string_view id = attribute(roads[i], "id");
      if (id.empty() || !places_.emplace(id, i).second) {
        document.fail(roads[i], id.empty() ? "road has no id"
                                           : fmt::format("a second road has the id \"{}\"", id));
      }
    }
    for (End end = 0; end < links_.size(); ++end) {
      // With elementS, a road branches off along another, which runs on as if it were alone.
      if (const Node link = link_at(end);
          link && !leads_to_junction(end) && !link.attribute("elementS")) {
        connect(end, link, "elementId");
      }
    }
    for (const Node junction : xml::children(document.root(), "junction")) {
      connect_directly(junction);
    }
    warn_of_gaps();
  }

  /// The end that the road carries on into, if that is beyond doubt.
  std::optional<End> after(End end) const {
    const std::optional<End> next = only_link(end);
    const auto passable = [&](End at) {
      return !is_connector(roads_[at / 2]) || only_link(at ^ 1U);
    };
    return next && passable(end) && passable(*next) ? next : std::nullopt;
  }

 private:
  Node link_at(End end) const {
    return child(child(roads_[end / 2], "link"), end % 2 == 0 ? "predecessor" : "successor");
  }
  bool leads_to_junction(End end) const {
    return attribute(link_at(end), "elementType") == "junction";
  }
  double gap_m(End a, End b) const {
    return distance(tracks_[a / 2].end_point(a % 2 == 1), tracks_[b / 2].end_point(b % 2 == 1));
  }

  void connect(End from, Node link, const char* target) {
    const auto other = places_.find(attribute(link, target));
    if (other == places_.end()) {
      document_.warn(link, fmt::format("the link leads to road \"{}\", which is not in the file",
                                       attribute(link, target)));
      return;
    }
    const End start = 2 * other->second;
    const std::string_view contact = attribute(link, "contactPoint");
    const bool at_end =
        contact == "end" || (contact != "start" && gap_m(from, start + 1) < gap_m(from, start));
    const End to = at_end ? start + 1 : start;
    links_[from].insert(to);
    links_[to].insert(from);
  }

  /// A direct junction links roads with no connector between them.
  void connect_directly(Node junction) {
    for (const Node connection : xml::children(junction, "connection")) {
      const auto incoming = places_.find(attribute(connection, "incomingRoad"));
      if (incoming == places_.end() || attribute(connection, "linkedRoad").empty()) {
        continue;
      }
      for (const End end : {2 * incoming->second, 2 * incoming->second + 1}) {
        if (leads_to_junction(end) &&
            attribute(link_at(end), "elementId") == attribute(junction, "id")) {
          connect(end, connection, "linkedRoad");
        }
      }
    }
  }

  void warn_of_gaps() {
    for (End end = 0; end < links_.size(); ++end) {
      for (const End other : links_[end]) {
        if (end < other && !in_junction(end, other) && gap_m(end, other) > widest_gap_m) {
          document_.warn(roads_[end / 2],
                         fmt::format("roads {} and {} are linked, but their reference lines are "
                                     "{:.2f} m apart, so they were not joined",
                                     attribute(roads_[end / 2], "id"),
                                     attribute(roads_[other / 2], "id"), gap_m(end, other)));
        }
      }
    }
  }

  bool in_junction(End a, End b) const {
    return leads_to_junction(a) || leads_to_junction(b) || is_connector(roads_[a / 2]) ||
           is_connector(roads_[b / 2]);
  }

  std::optional<End> only_link(End end) const {
    if (links_[end].size() != 1) {
      return std::nullopt;
    }
    const End other = *links_[end].begin();
    const bool meet =
        gap_m(end, other) <= (in_junction(end, other) ? widest_junction_gap_m : widest_gap_m);
    return meet && links_[other].size() == 1 ? std::optional(other) : std::nullopt;
  }

  xml::Document& document_;
  const std::vector<Node>& roads_;
  const std::vector<Track>& tracks_;
  std::map<std::string_view, std::size_t> places_;
  std::vector<std::set<End>> links_;
};

/// The roads beyond `from`, as they are met. A ring ends at the first road already taken.
std::vector<Step> follow(const Network& network, End from, std::vector<bool>& taken) {
  std::vector<Step> steps;
  for (auto next = network.after(from); next && !taken[*next / 2];
       next = network.after(*next ^ 1U)) {
    taken[*next / 2] = true;
    steps.push_back({*next / 2, *next % 2 == 1});
  }
  return steps;
}

}  // namespace

bool is_connector(Node road) {
  const std::string_view junction = attribute(road, "junction");
  return !junction.empty() && junction != "-1";
}

std::vector<Chain> chain_roads(xml::Document& document, const std::vector<Node>& roads,
                               const std::vector<Track>& tracks) {
  const Network network(document, roads, tracks);
  std::vector<bool> taken(roads.size());
  std::vector<Chain> chains;
  for (const bool connectors : {false, true}) {
    for (std::size_t i = 0; i < roads.size(); ++i) {
      if (taken[i] || is_connector(roads[i]) != connectors) {
        continue;
      }
      taken[i] = true;
      const std::vector<Step> ahead = follow(network, 2 * i + 1, taken);
      const std::vector<Step> behind = follow(network, 2 * i, taken);
      Chain& chain = chains.emplace_back(Chain{i});
      for (auto step = behind.rbegin(); step != behind.rend(); ++step) {
        chain.steps.push_back({step->road, !step->backwards});
      }
      chain.steps.push_back({i});
      chain.steps.insert(chain.steps.end(), ahead.begin(), ahead.end());
    }
  }
  return chains;
}

}  // namespace roadlint::core::opendrive
