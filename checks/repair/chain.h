#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "geometry/layout.h"
#include "geometry/road.h"

// A plan as the redesign sees it: tangents and arcs at the even places, and between each two a
// transition, which may have no length. A reverse curve has a tangent, if only one of no length.
namespace roadlint::core::repair {

/// Each part is compared with the original at the ends of this many equal pieces.
constexpr int pieces = 4;
/// A part this short is left out of the plan.
constexpr double no_length_m = 1e-3;
/// Beyond this turn a point of intersection is too far out to mean anything.
constexpr double widest_corner = from_degrees(150);

/// A condition that need only stay above `floor`: it was waived, or cannot be met.
struct Concession {
  std::string_view rule;
  int aspect = 0;
  double floor = 0;
  bool waived = false;
};

struct Part {
  ElementKind kind = ElementKind::tangent;
  double length = 0;
  double from = 0;  ///< curvatures
  double to = 0;
  double turn = 0;  ///< of an arc, with its share of the transitions beside it
  Pose start;
  Pose end;
  std::array<double, pieces + 1> feet{};  ///< the nearest distances on the original

  std::optional<Span> origin;   ///< on the original; none for a part that was added
  double was = 0;               ///< the original radius or parameter; 0 if there was none
  std::optional<Point> corner;  ///< on an arc: where the original tangents of its bend met
  std::optional<double> bank;   ///< the file's, on an arc
  std::optional<Span> held;     ///< on a tangent: the stretch of the original that must stay on it
  std::vector<std::string_view> failed;  ///< the rules that it failed in the original
  std::vector<Concession> concessions;

  bool knot = false;  ///< an arc that keeps a length of zero, between spirals or at a road's end
  bool kink = false;
  bool locked = false;
  bool pinned = true;     ///< a tangent on its original line, or an arc of an original bend
  bool may_skip = false;  ///< a rule on it may be left for the checker to skip
  bool faulty = false;    ///< a failure of the original touches it
  bool visited = false;   ///< the search has had its turn at it
  bool changed = false;
  bool settled = false;  ///< its radius or parameter is final, or the length of a tangent

  bool is_tangent() const { return kind == ElementKind::tangent; }
  bool is_arc() const { return kind == ElementKind::arc; }
  bool is_link() const { return !is_tangent() && !is_arc(); }
  /// An arc's radius, a transition's parameter, or 0.
  double size() const;
};

using Chain = std::vector<Part>;

/// A range of parts, both ends included.
struct Range {
  std::size_t first = 0;
  std::size_t last = 0;
};

/// `kinks` and `gaps` are the distances of those that fail. What is beside a gap, and a spiral that
/// is not a clothoid, is locked.
Chain chain_of(const Road& road, const Layout& layout, const std::vector<double>& kinks,
               const std::vector<double>& gaps);

/// A curve that the stretch touches is locked whole; a tangent is held over that stretch alone.
void lock(Chain& chain, Span stretch);

/// From each tangent to the next, or to an end of the road. A lone tangent counts as one.
std::vector<Range> bends_of(const Chain& chain);

/// The pose `length` further on, to 1e-6 m over a piece of a transition. `length` may be negative.
Pose advanced(const Pose& pose, double curvature, double curvature_rate, double length);

/// The poses at the ends of a part's pieces.
using Trace = std::array<Pose, pieces + 1>;
Trace trace_of(const Part& part);

/// Where the lines of two poses meet.
Point meeting_of(const Pose& in, const Pose& out);

/// Parts that did not change are the original's own elements. The others are moved by `offset`.
Alignment plan_of(const Chain& chain, const Alignment& original, Point offset);

}  // namespace roadlint::core::repair
