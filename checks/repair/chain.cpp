#include "checks/repair/chain.h"

#include <algorithm>

namespace roadlint::core::repair {
namespace {

constexpr double same_place_m = 0.011;

/// The heading is that of the nearest element on one side that is no sliver.
Pose pose_beside(const Alignment& plan, double distance_m, int side) {
  const auto pose_within = [&](double reach_m) {
    const std::size_t index = plan.index_at(distance_m + side * reach_m);
    return plan.elements()[index].pose_at(distance_m - plan.span_of(index).start_m);
  };
  return {pose_within(1e-7).point, pose_within(same_place_m).heading};
}

Part part_over(const Alignment& plan, ElementKind kind, Span span, double from, double to) {
  Part part{.kind = kind, .length = span.length(), .from = from, .to = to, .origin = span};
  part.start = pose_beside(plan, span.start_m, 1);
  part.end = span.length() > 0 ? pose_beside(plan, span.end_m, -1) : part.start;
  for (int i = 0; i <= pieces; ++i) {
    part.feet.at(i) = span.start_m + span.length() * i / pieces;
  }
  part.was = part.size();
  return part;
}

/// Builds the chain, putting in the parts of no length that make it alternate.
class Linker {
 public:
  explicit Linker(const Alignment& plan) : plan_(plan) {}

  void add(const Segment& segment) {
    const double at = segment.span.start_m;
    const double last = chain_.empty() ? segment.start_curvature : chain_.back().to;
    const bool reverses = last * segment.start_curvature < 0;
    if (!chain_.empty() && chain_.back().is_link() && (is_spiral(segment.kind) || reverses)) {
      add_point(at, last);
    }
    if (reverses) {
      add_point(at, 0);
    }
    if (is_spiral(segment.kind)) {
      if (chain_.empty() || !same_curvature(chain_.back().to, segment.start_curvature)) {
        bridge(at, segment.start_curvature, segment.hand());
      }
    } else if (!chain_.empty() && segment.is_tangent() && chain_.back().is_tangent()) {
      add_corner(at);
    } else if (!chain_.empty() && chain_.back().is_link() && last == 0 && segment.is_arc()) {
      add_point(at, 0);
    }
    push(part_over(plan_, segment.kind, segment.span, segment.start_curvature,
                   segment.end_curvature));
  }

  Chain finish() {
    if (chain_.back().is_link()) {
      add_point(plan_.length(), chain_.back().to);
    }
    for (Part* end : {&chain_.front(), &chain_.back()}) {
      end->knot = end->is_arc() && end->length == 0;
    }
    return std::move(chain_);
  }

 private:
  void push(Part part) {
    if (!part.is_link() && !chain_.empty() && !chain_.back().is_link()) {
      const double at = part.origin.value_or(Span{}).start_m;
      Part link = part_over(plan_, ElementKind::clothoid, {at, at}, chain_.back().to, part.from);
      link.start = chain_.back().end;
      chain_.push_back(std::move(link));
    }
    chain_.push_back(std::move(part));
  }

  void add_point(double at, double curvature) {
    Part part = part_over(plan_, curvature == 0 ? ElementKind::tangent : ElementKind::arc, {at, at},
                          curvature, curvature);
    part.knot = curvature != 0;
    push(std::move(part));
  }

  /// Before a spiral that does not start with the curvature of what comes before it.
  void bridge(double at, double curvature, int hand) {
    if (chain_.empty() || (curvature == 0 && !chain_.back().is_tangent()) ||
        chain_.back().to * hand < 0) {
      add_point(at, curvature);
    }
  }

  /// Between two tangents: an arc that has no length until it is redesigned.
  void add_corner(double at) {
    constexpr double first_guess_m = 1000;
    const double turn = wrap_angle(pose_beside(plan_, at, 1).heading - chain_.back().end.heading);
    const double curvature = std::copysign(1 / first_guess_m, turn);
    Part arc = part_over(plan_, ElementKind::arc, {at, at}, curvature, curvature);
    arc.turn = turn;
    arc.was = 0;
    push(std::move(arc));
  }

  const Alignment& plan_;
  Chain chain_;
};

void mark_corners(Chain& chain) {
  for (const Range& bend : bends_of(chain)) {
    const Pose& in = chain[bend.first].start;
    const Pose& out = chain[bend.last].end;
    double turn = 0;
    for (std::size_t i = bend.first; i <= bend.last; ++i) {
      turn += chain[i].turn;
    }
    for (std::size_t i = bend.first; i <= bend.last; ++i) {
      if (chain[i].is_arc() && std::abs(turn) > 1e-4 && std::abs(turn) < widest_corner) {
        chain[i].corner = meeting_of(in, out);
      }
    }
  }
}

/// The transition at a joint, or else the part that holds the distance.
Part& part_at(Chain& chain, double distance_m) {
  Part* found = &chain.front();
  for (Part& part : chain) {
    const Span span = part.origin.value_or(Span{});
    if (span.start_m - same_place_m <= distance_m && distance_m <= span.end_m + same_place_m) {
      found = &part;
      if (part.is_link()) {
        break;
      }
    }
  }
  return *found;
}

void append_original(const Alignment& plan, Span span, std::vector<Element>& elements) {
  for (std::size_t i = 0; i < plan.elements().size(); ++i) {
    const Element& element = plan.elements()[i];
    const Span own = plan.span_of(i);
    const Span shared = part_within(own, span);
    if (shared.length() >= own.length() - 1e-9) {
      elements.push_back(element);
    } else if (shared.length() > no_length_m) {
      const double from = shared.start_m - own.start_m;
      const auto curvature = [&](double at) {
        return std::abs(element.curvature_at(at)) < 1e-12 ? 0 : element.curvature_at(at);
      };
      elements.emplace_back(element.kind(), element.pose_at(from), shared.length(), curvature(from),
                            curvature(from + shared.length()));
    }
  }
}

}  // namespace

double Part::size() const {
  if (is_arc()) {
    return 1 / std::abs(from);
  }
  return is_link() && from != to ? std::sqrt(length / std::abs(to - from)) : 0;
}

Chain chain_of(const Road& road, const Layout& layout, const std::vector<double>& kinks,
               const std::vector<double>& gaps) {
  Linker linker(road.plan);
  for (Segment segment : layout.segments) {
    for (const double kink : kinks) {
      if (segment.is_tangent() && kink > segment.span.start_m + same_place_m &&
          kink < segment.span.end_m - same_place_m) {
        linker.add({ElementKind::tangent, {segment.span.start_m, kink}});
        segment.span.start_m = kink;
      }
    }
    linker.add(segment);
  }
  Chain chain = linker.finish();
  for (std::size_t i = 0; i < chain.size(); ++i) {
    Part& part = chain[i];
    part.locked = part.is_link() && part.kind != ElementKind::clothoid;
    if (part.is_arc()) {
      const double before = i > 0 ? chain[i - 1].length : 0;
      const double after = i + 1 < chain.size() ? chain[i + 1].length : 0;
      part.turn += part.from * (part.length + (before + after) / 2);
      part.bank = bank_at(road.superelevation, part.origin.value_or(Span{}).middle());
    }
  }
  for (const double kink : kinks) {
    part_at(chain, kink).kink = true;
  }
  for (const double gap : gaps) {
    part_at(chain, gap).locked = true;
  }
  mark_corners(chain);
  return chain;
}

void lock(Chain& chain, Span stretch) {
  for (Part& part : chain) {
    const Span own = part.origin.value_or(Span{});
    const Span shared = part_within(own, stretch);
    const bool inside =
        own.start_m > stretch.start_m + same_place_m && own.end_m < stretch.end_m - same_place_m;
    if (!inside && shared.length() <= same_place_m) {
      continue;
    }
    if (!part.is_tangent() || shared.length() >= own.length() - 2 * same_place_m) {
      part.locked = true;
    } else {
      const Span held = part.held.value_or(shared);
      part.held = {std::min(held.start_m, shared.start_m), std::max(held.end_m, shared.end_m)};
    }
  }
}

std::vector<Range> bends_of(const Chain& chain) {
  std::vector<Range> bends;
  std::size_t first = 0;
  for (std::size_t i = 1; i < chain.size(); ++i) {
    if (chain[i].is_tangent() || i + 1 == chain.size()) {
      bends.push_back({first, i});
      first = i;
    }
  }
  return bends.empty() ? std::vector<Range>{{0, 0}} : bends;
}

Pose advanced(const Pose& pose, double curvature, double curvature_rate, double length) {
  const auto heading_at = [&](double at) {
    return pose.heading + at * (curvature + at * curvature_rate / 2);
  };
  if (curvature_rate == 0) {
    const double chord = curvature == 0 ? length : 2 * std::sin(curvature * length / 2) / curvature;
    return {pose.point + chord * unit_vector(heading_at(length / 2)), heading_at(length)};
  }
  // Three-point Gauss-Legendre quadrature: an Element costs too much to build at every step.
  const double aside = length / 2 * std::sqrt(0.6);
  const Point sum =
      8 * unit_vector(heading_at(length / 2)) + 5 * (unit_vector(heading_at(length / 2 - aside)) +
                                                     unit_vector(heading_at(length / 2 + aside)));
  return {pose.point + length / 18 * sum, heading_at(length)};
}

Trace trace_of(const Part& part) {
  Trace trace{part.start};
  const double rate = part.length > 0 ? (part.to - part.from) / part.length : 0;
  const double step = part.length / pieces;
  for (int i = 0; i < pieces; ++i) {
    trace.at(i + 1) = advanced(trace.at(i), part.from + rate * step * i, rate, step);
  }
  return trace;
}

Point meeting_of(const Pose& in, const Pose& out) {
  const Point ahead = unit_vector(in.heading);
  const Point away = unit_vector(out.heading);
  return in.point + cross(out.point - in.point, away) / cross(ahead, away) * ahead;
}

Alignment plan_of(const Chain& chain, const Alignment& original, Point offset) {
  std::vector<Element> elements;
  for (std::size_t i = 0; i < chain.size(); ++i) {
    const Part& part = chain[i];
    if (part.changed) {
      if (part.length > no_length_m) {
        elements.emplace_back(part.kind, Pose{part.start.point + offset, part.start.heading},
                              part.length, part.from, part.to);
      }
      continue;
    }
    while (i + 1 < chain.size() && !chain[i + 1].changed) {
      ++i;
    }
    append_original(original,
                    {part.origin.value_or(Span{}).start_m, chain[i].origin.value_or(Span{}).end_m},
                    elements);
  }
  return Alignment(std::move(elements));
}

}  // namespace roadlint::core::repair
