#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "importers/gis/routes.h"

namespace roadlint::core::gis {

/// The segments of all pieces, and the nodes at which they meet.
class Graph {
 public:
  using Index = std::uint32_t;
  /// One end of a segment: twice its number at its start, and one more at its end.
  using End = Index;

  /// `pieces` must outlive the graph.
  explicit Graph(const std::vector<Piece>& pieces);

  static End opposite(End end) { return end ^ 1U; }
  static bool is_start(End end) { return end % 2 == 0; }

  Index end_count() const { return static_cast<Index>(ends_.size()); }
  Index node_count() const { return static_cast<Index>(first_.size() - 1); }
  Index node_of(End end) const { return ends_[end].node; }
  const Vertex& vertex_of(End end) const { return piece_of(end).vertices[ends_[end].vertex]; }
  const Piece& piece_of(End end) const { return *pieces_[end / 2]; }
  /// The segment, leaving from this end.
  Point away_from(End end) const { return vertex_of(opposite(end)).point - vertex_of(end).point; }
  std::span<const End> ends_at(Index node) const {
    return std::span(by_node_).subspan(first_[node], first_[node + 1] - first_[node]);
  }

 private:
  struct Place {
    Index node;
    Index vertex;  ///< in its piece
  };

  std::vector<Place> ends_;
  std::vector<const Piece*> pieces_;
  std::vector<End> by_node_;
  std::vector<Index> first_;  ///< of each node in `by_node_`
};

}  // namespace roadlint::core::gis
