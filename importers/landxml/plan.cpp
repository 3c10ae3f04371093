#include "importers/landxml/plan.h"

#include <fmt/core.h>

#include <algorithm>

#include "importers/landxml/directions.h"

namespace roadlint::core::landxml {
namespace {

/// Points closer than this give no heading worth the name.
constexpr double shortest_baseline_m = 1e-3;

std::vector<Node> element_nodes(Node alignment) {
  std::vector<Node> nodes;
  for (const Node group : children(alignment, "CoordGeom")) {
    for (const Node node : group.children()) {
      if (node.type() == pugi::node_element && tag_of(node) != "Feature") {
        nodes.push_back(node);
      }
    }
  }
  return nodes;
}

/// The step to which coordinates were rounded. Whole numbers and tenths are taken as exact.
double rounding_m(const Source& source, const std::vector<Node>& nodes) {
  std::size_t decimals = 0;
  for (std::size_t i = 0; i < nodes.size() && decimals < 6; ++i) {
    const std::string text = text_of(child(nodes[i], "Start")) + ' ' +
                             text_of(child(nodes[i], "End")) + ' ' + text_of(child(nodes[i], "PI"));
    for (const std::string_view word : words_of(text)) {
      const std::size_t dot = word.find('.');
      decimals = std::max(decimals, dot == std::string_view::npos ? 0 : word.size() - dot - 1);
    }
  }
  const double step = std::pow(10.0, -static_cast<double>(decimals)) * source.unit().metres;
  return decimals < 2 || decimals >= 6 ? 0 : std::min(step, 0.01);
}

bool is_placed(Node node, std::string_view tag) {
  const Node point = child(node, tag);
  return !text_of(point).empty() || point.attribute("pntRef");
}

/// A Curve given by its PI and its direction alone, with the straights around it left implied.
bool hangs_on_pi(Node node) {
  return tag_of(node) == "Curve" && !is_placed(node, "Start") && is_placed(node, "PI") &&
         node.attribute("dirStart");
}

class PlanReader {
 public:
  PlanReader(Source& source, Node alignment, const std::vector<Node>& nodes)
      : source_(source),
        alignment_(alignment),
        rounding_m_(rounding_m(source, nodes)),
        setting_{source, std::max(closure_m, 2 * rounding_m_)},
        directions_(source, nodes) {
    pieces_.reserve(nodes.size());
    for (const Node node : nodes) {
      const std::size_t first = read(node);
      pieces_[first].station_m = source.metres(node, "staStart");
    }
    if (hangs_on_pi(nodes.back())) {
      add_last_straight();
    }
    give_leading_points_a_heading();
  }

  std::vector<Piece> take() { return std::move(pieces_); }

 private:
  /// Returns the index of the piece that starts where the node does.
  std::size_t read(Node node) {
    if (hangs_on_pi(node)) {
      add_curve_at_pi(node);
      return pieces_.size() - 1;
    }
    const std::size_t first = pieces_.size();
    const std::string_view tag = tag_of(node);
    const bool has_heading = is_placed(node, "End") || is_placed(node, "Center") ||
                             (tag == "Spiral" && is_placed(node, "PI"));
    setting_.stated_heading = has_heading ? std::nullopt : directions_.start_heading(node);
    if (tag == "Line") {
      add(read_line(setting_, node));
    } else if (tag == "Curve") {
      add(read_arc(setting_, node));
    } else if (tag == "Spiral") {
      add(read_spiral(setting_, node));
    } else if (tag == "Chain" || tag == "IrregularLine") {
      for (Piece& piece : read_polyline(setting_, node)) {
        add(std::move(piece));
      }
    } else {
      source_.fail(node, fmt::format("{} is not an element of a plan; CoordGeom may hold Line, "
                                     "Curve, Spiral, IrregularLine and Chain",
                                     tag));
    }
    return first;
  }

  /// A short element takes the better-known heading of the one before, but only where its own
  /// rounded points cannot tell the two apart.
  void add(Piece piece) {
    source_.count(piece.node, piece.element);
    if (setting_.previous && piece.baseline_m < pieces_.back().baseline_m) {
      const Pose own = piece.element.start();
      const double turn = std::abs(wrap_angle(own.heading - setting_.previous->heading));
      const double reach = std::max(piece.baseline_m, piece.element.length());
      if (reach < shortest_baseline_m || turn * reach < std::sqrt(2.0) * rounding_m_) {
        piece.element = piece.element.placed_at({own.point, setting_.previous->heading});
        piece.baseline_m = pieces_.back().baseline_m;
      }
    }
    setting_.previous = piece.element.end();
    pieces_.push_back(std::move(piece));
  }

  void give_leading_points_a_heading() {
    const auto first = std::ranges::find_if(
        pieces_, [](const Piece& piece) { return piece.baseline_m >= shortest_baseline_m; });
    for (auto piece = pieces_.begin(); piece != first && first != pieces_.end(); ++piece) {
      piece->element =
          piece->element.placed_at({piece->element.start().point, first->element.start().heading});
    }
  }

  void add_straight(Node node, Pose start, double length) {
    if (length > setting_.tolerance_m) {
      add({source_.at(node, [&] { return Element::tangent(start, length); }), node, {}, length});
    }
  }

  void add_curve_at_pi(Node node) {
    const double radius = source_.required_length(node, "radius");
    const std::optional<double> delta =
        node.attribute("length") ? std::nullopt : source_.angle(node, "delta");
    const double length =
        delta ? std::abs(*delta) * radius : source_.required_length(node, "length");
    const std::optional<int> hand = hand_of(source_, node);
    const std::optional<double> heading = directions_.start_heading(node);
    const std::optional<Point> corner = source_.point(node, "PI");
    if (!hand || !heading || !corner) {
      source_.fail(node, "a Curve without a Start needs rot, dirStart and a PI");
    }
    const Point ahead = unit_vector(*heading);
    const Pose start{*corner - radius * std::tan(length / radius / 2) * ahead, *heading};
    const Element arc =
        source_.at(node, [&] { return Element::arc(start, length, *hand / radius); });
    if (setting_.previous) {
      // Curves that overlap get no straight, and the checks find the gap.
      const Point leg = start.point - setting_.previous->point;
      add_straight(node, {setting_.previous->point, heading_of(leg)},
                   dot(leg, ahead) > 0 ? norm(leg) : 0);
    } else if (const std::optional<double> station = source_.metres(node, "staStart")) {
      const double lead = *station - source_.metres(alignment_, "staStart").value_or(*station);
      add_straight(node, {start.point - lead * ahead, *heading}, lead);
    }
    add({arc, node, {}, radius});
  }

  void add_last_straight() {
    double rest = source_.metres(alignment_, "length").value_or(0);
    for (const Piece& piece : pieces_) {
      rest -= piece.element.length();
    }
    add_straight(alignment_, *setting_.previous, rest);
  }

  Source& source_;
  Node alignment_;
  double rounding_m_;
  Setting setting_;
  Directions directions_;
  std::vector<Piece> pieces_;
};

}  // namespace

std::vector<Piece> read_plan(Source& source, Node alignment) {
  const std::vector<Node> nodes = element_nodes(alignment);
  if (nodes.empty()) {
    return read_intersection_points(source, child(alignment, "AlignPIs"));
  }
  std::vector<Piece> pieces = PlanReader(source, alignment, nodes).take();
  if (own_feature(alignment)) {
    restore_written_elements(source, pieces);
  }
  return pieces;
}

}  // namespace roadlint::core::landxml
