#include "geometry/layout.h"

#include <algorithm>
#include <array>
#include <utility>

namespace roadlint::core {
namespace {

/// CAD programs leave such scraps where two elements were meant to touch.
constexpr double sliver_m = 0.01;
/// A radius above 1,000 km is some programs' way of writing "straight".
constexpr double straight_curvature = 1e-6;
/// Two tangents that differ by less are one tangent to a driver (0.06 degrees).
constexpr double collinear = 1e-3;
/// Of the numbers in a file.
constexpr double rounding_m = 1e-3;

double snapped(double curvature) {
  return std::abs(curvature) <= straight_curvature ? 0 : curvature;
}

double sharper(double a, double b) {
  return std::abs(a) > std::abs(b) ? a : b;
}

/// One piece for each element, and two for a spiral through an inflection.
std::vector<Segment> pieces_of(const Alignment& plan) {
  std::vector<Segment> pieces;
  pieces.reserve(plan.elements().size());
  for (std::size_t i = 0; i < plan.elements().size(); ++i) {
    const Element& element = plan.elements()[i];
    Segment piece{element.kind(), plan.span_of(i), element.start_curvature(),
                  element.end_curvature(), i};
    if (snapped(piece.start_curvature) * snapped(piece.end_curvature) < 0) {
      const double zero = piece.span.start_m + inflection_of(element);
      pieces.push_back({piece.kind, {piece.span.start_m, zero}, piece.start_curvature, 0, i});
      piece.span.start_m = zero;
      piece.start_curvature = 0;
    }
    pieces.push_back(piece);
  }
  return pieces;
}

/// Whether the curvature at their joint lies on the line between their far ends. The rates may
/// differ by 0.2%, and by what the rounding of a radius or a length makes of a short piece's.
bool of_one_clothoid(const Segment& before, const Segment& after) {
  const double length = after.span.end_m - before.span.start_m;
  if (before.kind != ElementKind::clothoid || after.kind != ElementKind::clothoid || length <= 0 ||
      before.hand() != after.hand() ||
      !same_curvature(before.end_curvature, after.start_curvature)) {
    return false;
  }
  const double change = after.end_curvature - before.start_curvature;
  const double share = before.span.length() / length;
  const double joint = (before.end_curvature + after.start_curvature) / 2;
  return std::abs(joint - before.start_curvature - share * change) <=
         2e-3 * std::abs(change) * share * (1 - share) +
             rounding_m * (joint * joint + std::abs(change) / length);
}

/// Also leaves out the slivers. This comes first, as a short piece of a clothoid would by itself
/// pass for a sliver, a tangent or an arc.
std::vector<Segment> with_clothoids_whole(const std::vector<Segment>& pieces) {
  double longest = 0;
  for (const Segment& piece : pieces) {
    longest = std::max(longest, piece.span.length());
  }
  std::vector<Segment> whole;
  whole.reserve(pieces.size());
  const auto drop_sliver = [&] {
    if (!whole.empty() && whole.back().span.length() < std::min(sliver_m, longest)) {
      whole.pop_back();
    }
  };
  for (const Segment& piece : pieces) {
    const auto goes_on = [&] { return !whole.empty() && of_one_clothoid(whole.back(), piece); };
    if (!goes_on()) {
      drop_sliver();
    }
    if (goes_on()) {
      whole.back().span.end_m = piece.span.end_m;
      whole.back().end_curvature = piece.end_curvature;
    } else {
      whole.push_back(piece);
    }
  }
  drop_sliver();
  return whole;
}

/// A spiral whose curvature does not change is an arc, and an arc of a vast radius a tangent.
Segment as_driven(Segment segment) {
  segment.start_curvature = snapped(segment.start_curvature);
  segment.end_curvature = snapped(segment.end_curvature);
  if (same_curvature(segment.start_curvature, segment.end_curvature)) {
    const double curvature = sharper(segment.start_curvature, segment.end_curvature);
    segment.kind = curvature == 0 ? ElementKind::tangent : ElementKind::arc;
    segment.start_curvature = segment.end_curvature = curvature;
  }
  return segment;
}

bool continues(const Alignment& plan, const Segment& before, const Segment& after) {
  if (before.kind != after.kind || !same_curvature(before.end_curvature, after.start_curvature)) {
    return false;
  }
  if (before.is_tangent()) {
    const double turn = plan.pose_at(after.span.middle()).heading -
                        plan.pose_at(before.span.end_m - sliver_m / 2).heading;
    return std::abs(wrap_angle(turn)) < collinear;
  }
  return before.is_arc();
}

void append(const Alignment& plan, std::vector<Segment>& segments, const Segment& next) {
  if (segments.empty() || !continues(plan, segments.back(), next)) {
    segments.push_back(next);
    return;
  }
  Segment& joined = segments.back();
  joined.span.end_m = next.span.end_m;
  joined.start_curvature = joined.end_curvature = sharper(joined.end_curvature, next.end_curvature);
}

std::vector<Segment> join_elements(const Alignment& plan) {
  std::vector<Segment> segments;
  for (const Segment& piece : with_clothoids_whole(pieces_of(plan))) {
    append(plan, segments, as_driven(piece));
  }
  // Slivers go to the segment before them.
  for (std::size_t i = 0; i < segments.size(); ++i) {
    segments[i].span.end_m = i + 1 < segments.size() ? segments[i + 1].span.start_m : plan.length();
  }
  if (!segments.empty()) {
    segments.front().span.start_m = 0;
  }
  return segments;
}

/// Whether `neighbour`, touching the tight end of a spiral with curvature `at_joint`, is an arc
/// that tight or carries on tightening.
bool takes_over(const Segment* neighbour, double at_joint, double at_far_end, double curvature) {
  if (neighbour == nullptr || at_joint * curvature <= 0) {
    return false;
  }
  const bool as_tight =
      same_curvature(at_joint, curvature) || (at_joint / curvature > 1 && !neighbour->is_apex());
  return as_tight && std::abs(at_far_end) >= std::abs(at_joint);
}

std::vector<Segment> with_apexes(const std::vector<Segment>& segments) {
  std::vector<Segment> result;
  for (std::size_t i = 0; i < segments.size(); ++i) {
    const Segment& segment = segments[i];
    const auto apex = [&](double at, double curvature) {
      return Segment{ElementKind::arc, {at, at}, curvature, curvature, segment.element};
    };
    const double tightening = std::abs(segment.end_curvature) - std::abs(segment.start_curvature);
    if (tightening < 0) {
      const Segment* before = result.empty() ? nullptr : &result.back();
      if (!takes_over(before, before ? before->end_curvature : 0,
                      before ? before->start_curvature : 0, segment.start_curvature)) {
        result.push_back(apex(segment.span.start_m, segment.start_curvature));
      }
    }
    result.push_back(segment);
    if (tightening > 0) {
      const Segment* after = i + 1 < segments.size() ? &segments[i + 1] : nullptr;
      if (!takes_over(after, after ? after->start_curvature : 0, after ? after->end_curvature : 0,
                      segment.end_curvature)) {
        result.push_back(apex(segment.span.end_m, segment.end_curvature));
      }
    }
  }
  return result;
}

double deflection_over(const Alignment& plan, Span span) {
  double total = 0;
  for (std::size_t i = plan.index_at(span.start_m);
       i < plan.elements().size() && plan.span_of(i).start_m < span.end_m; ++i) {
    const double start = plan.span_of(i).start_m;
    total += plan.elements()[i].bending_at(span.end_m - start).deflection -
             plan.elements()[i].bending_at(span.start_m - start).deflection;
  }
  return total;
}

Curve curve_of(const Alignment& plan, const std::vector<Segment>& segments, std::size_t first,
               std::size_t last) {
  Curve curve{.span = {segments[first].span.start_m, segments[last].span.end_m},
              .first = first,
              .last = last};
  int arcs = 0;
  for (std::size_t i = first; i <= last; ++i) {
    if (!segments[i].is_arc()) {
      continue;
    }
    if (arcs++ == 0) {
      curve.core.start_m = segments[i].span.start_m;
      curve.tightest = i;
    }
    curve.core.end_m = segments[i].span.end_m;
    if (segments[i].radius() < segments[curve.tightest].radius()) {
      curve.tightest = i;
    }
  }
  const int transitions = (segments[first].is_arc() ? 0 : 1) + (segments[last].is_arc() ? 0 : 1);
  constexpr std::array by_transitions{CurveKind::plain, CurveKind::one_transition,
                                      CurveKind::spiral_arc_spiral};
  curve.kind = by_transitions.at(transitions);
  if (arcs > 1) {
    curve.kind = CurveKind::compound;
  } else if (transitions == 2 && segments[curve.tightest].is_apex()) {
    curve.kind = CurveKind::spiral_spiral;
  }
  curve.radius_m = 1 / segments[curve.tightest].start_curvature;
  curve.deflection = deflection_over(plan, curve.span);
  return curve;
}

/// A joint between two elements that have a heading, with their lengths.
struct Meeting {
  std::size_t joint;
  double kink;
  double before_m;
  double after_m;

  double noise() const { return rounding_m / before_m + rounding_m / after_m; }
  double certain() const { return std::abs(kink) - noise(); }
};

/// The rounding of a short element's points could explain a kink at either of its ends, but not
/// the turn between the longer elements around it. That turn goes to the sharpest joint.
Meeting across_short_elements(const std::vector<Meeting>& meetings, std::size_t index) {
  constexpr double short_m = 5;
  constexpr int most_elements = 3;
  const Meeting& own = meetings[index];
  Meeting wide = own;
  for (const int side : {-1, 1}) {
    double Meeting::*const length = side < 0 ? &Meeting::before_m : &Meeting::after_m;
    double turn = 0;
    for (int step = 1; step <= most_elements && wide.*length < short_m; ++step) {
      const std::size_t next = index + static_cast<std::size_t>(side * step);
      if (next >= meetings.size() || meetings[next].certain() > 0 ||
          std::abs(meetings[next].kink) > std::abs(own.kink)) {
        break;
      }
      turn += meetings[next].kink;
      if (meetings[next].*length > 2 * wide.*length) {
        wide.*length = meetings[next].*length;
        wide.kink += std::exchange(turn, 0);
      }
    }
  }
  return wide.certain() > own.certain() ? wide : own;
}

}  // namespace

int Segment::hand() const {
  const double sum = start_curvature + end_curvature;
  return static_cast<int>(sum > 0) - static_cast<int>(sum < 0);
}

double Segment::radius() const {
  return 1 / std::abs(sharper(start_curvature, end_curvature));
}

double Segment::parameter() const {
  return std::sqrt(span.length() / std::abs(end_curvature - start_curvature));
}

std::string_view name_of(CurveKind kind) {
  constexpr std::array<std::string_view, 5> names{"plain", "compound", "clothoid-arc-clothoid",
                                                  "one-transition", "clothoid-clothoid"};
  return names.at(static_cast<std::size_t>(kind));
}

bool same_curvature(double a, double b) {
  return std::abs(a - b) <= 1e-3 * std::abs(sharper(a, b));
}

Layout lay_out(const Alignment& plan) {
  Layout layout{with_apexes(join_elements(plan)), {}};
  const std::vector<Segment>& segments = layout.segments;
  for (std::size_t first = 0; first < segments.size(); ++first) {
    if (segments[first].is_tangent()) {
      continue;
    }
    std::size_t last = first;
    while (last + 1 < segments.size() &&
           segments[last].end_curvature * segments[last + 1].start_curvature > 0) {
      ++last;
    }
    Curve curve = curve_of(plan, segments, first, last);
    if (first > 0 && segments[first - 1].hand() == -segments[first].hand()) {
      curve.reverse = layout.curves.back().reverse = true;
    }
    layout.curves.push_back(curve);
    first = last;
  }
  return layout;
}

double inflection_of(const Element& spiral) {
  double low = 0;
  double high = spiral.length();
  for (int i = 0; i < 60; ++i) {
    const double middle = (low + high) / 2;
    (spiral.curvature_at(middle) * spiral.start_curvature() > 0 ? low : high) = middle;
  }
  return low;
}

std::size_t curvature_jumps(const Layout& layout, const Curve& curve) {
  const std::vector<Segment>& segments = layout.segments;
  std::size_t jumps = 0;
  for (std::size_t i = std::max<std::size_t>(curve.first, 1);
       i <= curve.last + 1 && i < segments.size(); ++i) {
    jumps += same_curvature(segments[i - 1].end_curvature, segments[i].start_curvature) ? 0 : 1;
  }
  return jumps;
}

std::vector<Joint> joints_of(const Alignment& plan) {
  const std::vector<Element>& elements = plan.elements();
  std::vector<Joint> joints;
  std::vector<Meeting> meetings;
  const Element* last_with_heading = nullptr;
  double turned_since = 0;
  for (std::size_t i = 0; i < elements.size(); ++i) {
    const Element& element = elements[i];
    const bool has_heading = element.length() >= sliver_m;
    if (i > 0) {
      if (has_heading && last_with_heading != nullptr) {
        const double kink = wrap_angle(element.start().heading - last_with_heading->end().heading);
        // A turn hidden in a sliver is a corner all the same.
        meetings.push_back({joints.size(), sharper(turned_since, kink), last_with_heading->length(),
                            element.length()});
      }
      joints.push_back({i, plan.span_of(i).start_m,
                        distance(elements[i - 1].end().point, element.start().point)});
    }
    turned_since = has_heading ? 0 : turned_since + element.deflection();
    last_with_heading = has_heading ? &element : last_with_heading;
  }
  for (std::size_t i = 0; i < meetings.size(); ++i) {
    const Meeting meeting = across_short_elements(meetings, i);
    joints[meeting.joint].kink = meeting.kink;
    joints[meeting.joint].kink_noise = meeting.noise();
  }
  return joints;
}

}  // namespace roadlint::core
