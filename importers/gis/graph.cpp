#include "importers/gis/graph.h"

#include <bit>
#include <numeric>
#include <unordered_map>

namespace roadlint::core::gis {
namespace {

using Index = Graph::Index;

constexpr double same_vertex_m = 0.001;
/// Lines digitised without snapping miss each other by about this much.
constexpr double same_end_m = 0.5;

using GridCell = std::pair<std::int64_t, std::int64_t>;

struct GridHash {
  std::size_t operator()(const GridCell& cell) const {
    constexpr std::size_t golden = 0x9E3779B97F4A7C15;
    return std::rotr((static_cast<std::size_t>(cell.first) * golden + cell.second) * golden, 32);
  }
};

GridCell cell_of(Point point, double size_m) {
  return {std::llround(point.east / size_m), std::llround(point.north / size_m)};
}

class Nodes {
 public:
  explicit Nodes(std::size_t vertices) : slots_(std::bit_ceil(vertices + vertices / 2 + 2)) {
    entries_.reserve(vertices);
  }

  Index count() const { return count_; }
  Index fresh() { return count_++; }

  Index at(const Point& point) {
    const Index node = claim(point, count_);
    return node == count_ ? fresh() : node;
  }

  /// Makes the end of a line one node with any other end close by.
  void add_end(const Point& point) {
    const GridCell home = cell_of(point, same_end_m);
    for (int i = 0; i < 9; ++i) {
      auto [entry, last] = ends_.equal_range({home.first + i % 3 - 1, home.second + i / 3 - 1});
      for (; entry != last; ++entry) {
        if (distance(*entry->second, point) <= same_end_m) {
          claim(point, at(*entry->second));
          return;
        }
      }
    }
    ends_.emplace(home, &point);
  }

 private:
  struct Entry {
    const Point* point;
    Index node;
  };

  /// The node at a vertex, which becomes `node` if it has none. A std::unordered_map would take
  /// three times the memory, and this is the peak of a large network.
  Index claim(const Point& point, Index node) {
    const GridCell cell = cell_of(point, same_vertex_m);
    for (std::size_t i = GridHash{}(cell);; ++i) {
      Index& slot = slots_[i & (slots_.size() - 1)];
      if (slot == 0) {
        entries_.push_back({&point, node});
        slot = static_cast<Index>(entries_.size());
        return node;
      }
      if (cell_of(*entries_[slot - 1].point, same_vertex_m) == cell) {
        return entries_[slot - 1].node;
      }
    }
  }

  std::vector<Index> slots_;  ///< one more than a place in `entries_`; 0 if free
  std::vector<Entry> entries_;
  std::unordered_multimap<GridCell, const Point*, GridHash> ends_;
  Index count_ = 0;
};

}  // namespace

Graph::Graph(const std::vector<Piece>& pieces) {
  std::size_t vertices = 0;
  for (const Piece& piece : pieces) {
    vertices += piece.vertices.size();
  }
  ends_.reserve(2 * vertices);
  pieces_.reserve(vertices);
  Nodes nodes(vertices);
  for (const Piece& piece : pieces) {
    if (!piece.vertices.empty()) {
      nodes.add_end(piece.vertices.front().point);
      nodes.add_end(piece.vertices.back().point);
    }
  }
  for (const Piece& piece : pieces) {
    std::optional<Place> last;
    for (const Vertex& vertex : piece.vertices) {
      if (last && piece.vertices[last->vertex].point == vertex.point) {
        continue;
      }
      const bool inside = last && vertex.point != piece.vertices.back().point;
      const Place here{piece.trace && inside ? nodes.fresh() : nodes.at(vertex.point),
                       static_cast<Index>(&vertex - piece.vertices.data())};
      if (last && last->node != here.node) {
        ends_.insert(ends_.end(), {*last, here});
        pieces_.push_back(&piece);
      }
      last = here;
    }
  }
  first_.resize(nodes.count() + 1);
  for (const Place& place : ends_) {
    ++first_[place.node];
  }
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  by_node_.resize(ends_.size());
  for (End end = end_count(); end-- > 0;) {
    by_node_[--first_[node_of(end)]] = end;
  }
}

}  // namespace roadlint::core::gis
