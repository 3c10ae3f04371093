#include "importers/gis/routes.h"

#include <algorithm>
#include <tuple>
#include <unordered_set>

#include "importers/gis/graph.h"
#include "importers/selection.h"

namespace roadlint::core::gis {
namespace {

using End = Graph::End;
using Index = Graph::Index;

constexpr End no_end = std::numeric_limits<End>::max();
/// The way round a ring 80 m across.
constexpr double longest_roundabout_m = 250;
/// Shorter scraps are the arms of traffic islands and the like.
constexpr double shortest_part_m = 50;
/// No junction has more arms, and pairing them takes quadratic time.
constexpr std::size_t most_arms = 32;

// The turn at one vertex that can be a corner: where roads meet, where only two lines meet, and
// whatever the vertices beside it do.
constexpr double junction_corner = from_degrees(40);
constexpr double joint_corner = from_degrees(60);
constexpr double certain_corner = from_degrees(100);
/// A tight bend spreads its turn over vertices about this close, or closer.
constexpr double bend_spacing_m = 25;

bool is_small_ring(const std::vector<Vertex>& vertices) {
  if (vertices.size() < 4 || distance(vertices.front().point, vertices.back().point) > 0.5) {
    return false;
  }
  double length_m = 0;
  for (std::size_t i = 1; i < vertices.size(); ++i) {
    length_m += distance(vertices[i - 1].point, vertices[i].point);
  }
  return length_m < longest_roundabout_m;
}

void turn_round(Route& route) {
  std::ranges::reverse(route.vertices);
  std::swap(route.start, route.end);
  for (double& distance_m : route.forks_m) {
    distance_m = route.length_m - distance_m;
  }
  RouteLinks& links = route.links;
  std::swap(links.start, links.end);
  const auto last = static_cast<Index>(route.vertices.size() - 1);
  for (std::size_t i = 0; i < links.reaches.size(); ++i) {
    Reach& reach = links.reaches[i];
    reach.first_point = i + 1 < links.reaches.size() ? last - links.reaches[i + 1].first_point : 0;
    reach.as_drawn = !reach.as_drawn;
  }
  std::ranges::reverse(links.reaches);
  for (Index& point : links.junctions) {
    point = last - point;
  }
  std::ranges::reverse(links.junctions);
}

/// Decides at each node which segment goes on into which, then follows the chains.
class Router {
 public:
  explicit Router(const std::vector<Piece>& pieces)
      : graph_(pieces),
        onward_(graph_.end_count(), no_end),
        cuts_(graph_.end_count()),
        free_(graph_.end_count() / 2),
        shared_(graph_.end_count() / 2),
        junctions_(graph_.node_count()),
        forks_(graph_.end_count()) {
    for (const Piece& piece : pieces) {
      if (piece.roundabout || (pieces.size() > 1 && is_small_ring(piece.vertices))) {
        rings_.insert(&piece);
        network_.roundabouts += piece.wanted ? 1 : 0;
      }
    }
    for (End end = 0; end < graph_.end_count(); end += 2) {
      free_[end / 2] = graph_.piece_of(end).wanted && !on_ring(end);
    }
  }

  Network run() {
    for (Index node = 0; node < graph_.node_count(); ++node) {
      drop_duplicates(node);
    }
    for (Index node = 0; node < graph_.node_count(); ++node) {
      connect(node);
    }
    cut_corners();
    // What is left once the chains with an end are taken are closed loops.
    for (const bool loops : {false, true}) {
      for (End end = 0; end < graph_.end_count(); ++end) {
        if (loops || onward_[end] == no_end) {
          for (End next = end; next != no_end && free_[next / 2];) {
            next = follow(next);
          }
        }
      }
    }
    return std::move(network_);
  }

 private:
  bool on_ring(End end) const { return rings_.contains(&graph_.piece_of(end)); }
  const std::string& road_of(End end) const { return graph_.piece_of(end).road; }
  Index far_node(End end) const { return graph_.node_of(Graph::opposite(end)); }

  /// Arriving by one end and leaving by the other; positive to the left.
  double turn(End in, End out) const {
    const Point before = -1 * graph_.away_from(in);
    const Point after = graph_.away_from(out);
    return std::atan2(cross(before, after), dot(before, after));
  }

  /// Of segments between the same two nodes, one stays for each road.
  void drop_duplicates(Index node) {
    std::vector<End>& ends = arms_;
    ends.assign(graph_.ends_at(node).begin(), graph_.ends_at(node).end());
    const auto key = [&](End end) {
      return std::tuple(far_node(end), road_of(end).empty(), std::string_view(road_of(end)), end);
    };
    std::ranges::sort(ends, {}, key);
    int ways = 0;
    End kept = no_end;
    for (std::size_t i = 0; i < ends.size(); ++i) {
      const End end = ends[i];
      if (i == 0 || far_node(end) != far_node(ends[i - 1])) {
        ++ways;
        kept = no_end;
      }
      if (!free_[end / 2]) {
        continue;
      }
      if (kept != no_end && (road_of(end).empty() || road_of(end) == road_of(kept))) {
        free_[end / 2] = false;
        ++network_.duplicates;
      } else {
        shared_[end / 2] = kept != no_end;
        kept = end;
      }
    }
    junctions_[node] = ways > 2;
    any_junction_ = any_junction_ || ways > 2;
  }

  void link(End a, End b) {
    onward_[a] = b;
    onward_[b] = a;
  }

  void connect(Index node) {
    const std::span<const End> all = graph_.ends_at(node);
    arms_.clear();
    std::ranges::copy_if(all, std::back_inserter(arms_), [&](End end) { return free_[end / 2]; });
    if (std::ranges::any_of(all, [&](End end) { return on_ring(end); })) {
      mark(arms_, Cut::roundabout);
    } else if (arms_.size() == 2 && !junctions_[node] &&
               (road_of(arms_[0]).empty() || road_of(arms_[1]).empty())) {
      link(arms_[0], arms_[1]);  // a bridge or tunnel often lacks the name of its road
    } else {
      std::ranges::sort(arms_, {},
                        [&](End end) { return std::pair(std::string_view(road_of(end)), end); });
      for (auto first = arms_.begin(); first != arms_.end();) {
        const auto last = std::find_if(first, arms_.end(),
                                       [&](End end) { return road_of(end) != road_of(*first); });
        connect_road({first, last});
        first = last;
      }
    }
  }

  void mark(std::span<const End> arms, Cut cut) {
    for (const End end : arms) {
      cuts_[end] = cut;
      onward_[end] = no_end;
    }
  }

  /// Pairs the arms of one road, the straightest first.
  void connect_road(std::span<const End> arms) {
    const auto one_way = [&](End end) { return graph_.piece_of(end).one_way; };
    if (arms.size() == 3 && std::ranges::count_if(arms, one_way) == 2) {
      mark(arms, Cut::carriageways);
      return;
    }
    pairs_.clear();
    for (std::size_t i = 0; i < arms.size() && arms.size() <= most_arms; ++i) {
      forks_[arms[i]] = arms.size() > 2 && !road_of(arms[i]).empty();
      for (std::size_t j = 0; j < i; ++j) {
        pairs_.emplace_back(arms.size() > 2 ? std::abs(turn(arms[i], arms[j])) : 0, arms[i],
                            arms[j]);
      }
    }
    std::ranges::sort(pairs_);
    for (const auto& [angle, a, b] : pairs_) {
      if (onward_[a] == no_end && onward_[b] == no_end) {
        link(a, b);
      }
    }
  }

  /// The turn at the far end of this segment, moving away; less the farther off it is.
  double turn_beyond(End end) const {
    const End far = Graph::opposite(end);
    return onward_[far] == no_end ? 0
                                  : turn(far, onward_[far]) *
                                        std::min(1.0, bend_spacing_m / norm(graph_.away_from(end)));
  }

  /// A corner turns all at once, where a bend, even a hairpin, turns at the next vertices too.
  bool is_corner(End in, End out) const {
    const bool junction = junctions_[graph_.node_of(in)];
    if (!junction && &graph_.piece_of(in) == &graph_.piece_of(out)) {
      return false;
    }
    const double angle = turn(in, out);
    const double hand = angle < 0 ? -1 : 1;
    const double beside = std::max(hand * turn_beyond(out), -hand * turn_beyond(in));
    return std::abs(angle) >= (junction ? junction_corner : joint_corner) &&
           (std::abs(angle) > 2 * beside || (junction && std::abs(angle) > certain_corner));
  }

  void cut_corners() {
    std::vector<End> corners;
    for (End end = 0; end < graph_.end_count(); ++end) {
      if (onward_[end] < end && is_corner(end, onward_[end])) {
        corners.insert(corners.end(), {end, onward_[end]});
      }
    }
    mark(corners, Cut::corner);
  }

  /// For a driver who comes along this segment to this end of it, where a route ends.
  Ending ending_at(End end) const {
    bool others = false;
    bool straight_on = false;
    const std::span<const End> arms = graph_.ends_at(graph_.node_of(end));
    for (const End other : arms.first(std::min(arms.size(), 8 * most_arms))) {
      if (far_node(other) != far_node(end)) {
        others = true;
        straight_on = straight_on || std::abs(turn(end, other)) < junction_corner;
      }
    }
    if (cuts_[end] == Cut::corner || cuts_[end] == Cut::roundabout || (others && !straight_on)) {
      return Ending::stop;
    }
    return junctions_[graph_.node_of(end)] ? Ending::junction : Ending::open;
  }

  /// Notes the segment that leaves from `end` as the next of a route.
  void add_links(End end, Route& route) const {
    const Piece& piece = graph_.piece_of(end);
    const auto point = static_cast<Index>(route.vertices.size() - 1);
    const Reach next{piece.feature, point, piece.traits, Graph::is_start(end), shared_[end / 2]};
    const auto key = [](const Reach& r) {
      return std::tie(r.feature, r.traits, r.as_drawn, r.shared);
    };
    if (point == 0 || key(route.links.reaches.back()) != key(next)) {
      route.links.reaches.push_back(next);
    }
    if (point > 0 && junctions_[graph_.node_of(end)]) {
      route.links.junctions.push_back(point);
    }
  }

  /// Takes one route, and returns the end at which another road goes on from it, if any.
  End follow(End end) {
    Route route{.vertices = {graph_.vertex_of(end)},
                .speed_limit = graph_.piece_of(end).speed_limit,
                .start = cuts_[end]};
    route.links.start = ending_at(end);
    End far = end;
    double as_drawn_m = 0;
    while (end != no_end && free_[end / 2] &&
           (route.road.empty() || road_of(end).empty() || road_of(end) == route.road)) {
      free_[end / 2] = false;
      if (route.road.empty()) {
        route.road = road_of(end);
      }
      if (route.speed_limit != graph_.piece_of(end).speed_limit) {
        route.speed_limit.reset();
      }
      if (forks_[end] && onward_[end] != no_end) {
        route.forks_m.push_back(route.length_m);
      }
      const double length_m = norm(graph_.away_from(end));
      route.length_m += length_m;
      as_drawn_m += Graph::is_start(end) ? length_m : -length_m;
      add_links(end, route);
      far = Graph::opposite(end);
      route.vertices.push_back(graph_.vertex_of(far));
      route.end = cuts_[far];
      end = onward_[far];
    }
    route.links.end = ending_at(far);
    route.vertices.shrink_to_fit();
    if (as_drawn_m < 0) {
      turn_round(route);
    }
    keep(std::move(route));
    return end;
  }

  void keep(Route route) {
    if (route.length_m < shortest_part_m && (route.start != Cut::none || route.end != Cut::none)) {
      ++network_.stubs;
    } else if (any_junction_ && is_small_ring(route.vertices)) {
      ++network_.roundabouts;
    } else {
      network_.routes.push_back(std::move(route));
    }
  }

  Graph graph_;
  std::vector<End> onward_;
  std::vector<Cut> cuts_;
  std::vector<bool> free_;    ///< of each segment: wanted, and in no route yet
  std::vector<bool> shared_;  ///< of each segment: another road has it too, and comes first
  std::vector<bool> junctions_;
  std::vector<bool> forks_;
  bool any_junction_ = false;  ///< without one, a ring is a test track rather than a roundabout
  std::unordered_set<const Piece*> rings_;
  std::vector<End> arms_;
  std::vector<std::tuple<double, End, End>> pairs_;
  Network network_;
};

void name_routes(std::vector<Route>& routes, const std::string& unnamed) {
  std::ranges::stable_sort(routes, {}, [](const Route& route) {
    return std::tuple(route.road.empty(), std::string_view(route.road), -route.length_m);
  });
  std::vector<std::string> roads;
  std::ranges::transform(routes, std::back_inserter(roads), [&](const Route& route) {
    return route.road.empty() ? unnamed : route.road;
  });
  std::vector<std::string> names = distinct_names(roads, "Road");
  for (std::size_t i = 0; i < routes.size(); ++i) {
    routes[i].name = std::move(names[i]);
  }
}

}  // namespace

Network build_routes(const std::vector<Piece>& pieces, const std::string& unnamed) {
  Network network = Router(pieces).run();
  name_routes(network.routes, unnamed);
  return network;
}

}  // namespace roadlint::core::gis
