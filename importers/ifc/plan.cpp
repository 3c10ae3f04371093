#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "geometry/error.h"
#include "importers/ifc/plan_segments.h"

namespace roadlint::core::ifc {
namespace {

void count_towards_limits(RoadTally& tally, Entity segment, const Element& element) {
  try {
    tally.add(element);
  } catch (const InputError& error) {
    segment.fail(error.what());
  }
}

/// The element of a segment, and the ways in which the file disagrees with it.
class Reading {
 public:
  Reading(const Model& model, const PlanSegment& segment, Directions directions)
      : model_(model),
        segment_(segment),
        element_(element_of(segment, segment.shape, directions.heading(segment.direction))) {
    const Shape stated = segment.shape;
    const double unused = std::max(std::abs(stated.start_curvature - element_.start_curvature()),
                                   std::abs(stated.end_curvature - element_.end_curvature()));
    doubt(unused * segment.length * segment.length / 2,
          fmt::format("It is a {}, but its radii are given as {}. It was read with {}.",
                      stated.kind == ElementKind::arc ? "circular arc" : "line",
                      radii(stated.start_curvature, stated.end_curvature), radii(element_)));
  }

  const Element& element() const { return element_; }
  std::vector<Contradiction>& doubts() { return doubts_; }

  /// Settles by the start of the next segment what the segment leaves open or has the wrong way.
  void close_on(Point next) {
    const double from = element_.start_curvature();
    const double to = element_.end_curvature();
    const ElementKind kind = element_.kind();
    if (kind == ElementKind::japanese_cubic) {
      // Programs mean three slightly different curves by "cubic".
      adopt({ElementKind::cubic, from, to}, next, 1);
      adopt({ElementKind::cubic_parabola, from, to}, next, 1);
    }
    const Element stated = element_;
    const double miss = distance(stated.end().point, next);
    for (const auto& [start, end] : {std::pair(-from, -to), {-from, to}, {from, -to}, {to, from}}) {
      if (miss > closure_m && adopt({stated.kind(), start, end}, next, 0.02)) {
        doubt(miss, fmt::format("With radii of {} (positive to the left) it does not close on the "
                                "next segment. It does with {}, which was used.",
                                radii(stated), radii(element_)));
        return;
      }
    }
  }

  /// The checks cannot see a gap before the closing segment of no length, which is dropped.
  void end_at(Point last) {
    const double miss = distance(element_.end().point, last);
    doubt(miss, fmt::format("It ends {} from the point that closes the plan. Its own parameters "
                            "were used.",
                            model_.shown(miss)));
  }

  void compare_with(Entity drawn, double angle_unit) {
    const Entity placement = drawn.reference(1, "Placement");
    if (!placement.is("IFCAXIS2PLACEMENT2D")) {
      return;
    }
    Pose start = pose_of(placement);
    start.point = model_.unit.metres * start.point;
    const double apart =
        std::max(distance(start.point, segment_.start), end_apart(drawn, start, angle_unit));
    doubt(apart, fmt::format("The curve that draws it ({}) lies {} from its design parameters. "
                             "The design parameters were used.",
                             drawn.place(), model_.shown(apart)));
  }

 private:
  /// Programs disagree on whether a trim is a distance or a parameter, so the nearest counts.
  double end_apart(Entity drawn, Pose start, double angle_unit) const {
    const Entity parent = drawn.reference(4, "ParentCurve");
    const bool circle = parent.is("IFCCIRCLE");
    const bool clothoid = parent.is("IFCCLOTHOID");
    if (!circle && !clothoid && !parent.is("IFCLINE")) {
      return distance(element_.placed_at(start).end().point, element_.end().point);
    }
    const double metres = model_.unit.metres;
    const double size = metres * (circle || clothoid ? parent.number(1, "its radius or constant")
                                                     : parent.reference(1, "Dir").number(1, "Dir"));
    const double step = std::abs(size) * (clothoid ? std::sqrt(pi) : 1);
    double nearest = std::numeric_limits<double>::infinity();
    for (const double factor : {metres, step, circle ? step * angle_unit : step}) {
      const double from = factor * drawn.number(2, "SegmentStart");
      const double run = factor * drawn.number(3, "SegmentLength");
      const auto curvature = [&](double at) {
        const double forwards = clothoid ? at / (size * std::abs(size)) : circle ? 1 / size : 0;
        return run < 0 ? -forwards : forwards;
      };
      try {
        const Element curve =
            Element::clothoid(start, std::abs(run), curvature(from), curvature(from + run));
        nearest = std::min(nearest, distance(curve.end().point, element_.end().point));
      } catch (const InputError&) {
        continue;  // Read in the wrong sense, a trim can give a curve that no road has.
      }
    }
    return std::isfinite(nearest) ? nearest : element_.length();
  }

  /// Takes `shape` if it misses `next` by less than `share` of the present miss.
  bool adopt(Shape shape, Point next, double share) {
    try {
      const Element other = element_of(segment_, shape, element_.start().heading);
      if (distance(other.end().point, next) < share * distance(element_.end().point, next)) {
        element_ = other;
        return true;
      }
      return false;
    } catch (const InputError&) {
      return false;
    }
  }

  std::string radii(double start, double end) const {
    const auto shown = [&](double k) { return k == 0 ? "infinity" : model_.shown(1 / k); };
    return start == end ? shown(start) : fmt::format("{} to {}", shown(start), shown(end));
  }
  std::string radii(const Element& element) const {
    return radii(element.start_curvature(), element.end_curvature());
  }

  void doubt(double discrepancy_m, std::string message) {
    if (discrepancy_m > closure_m) {
      doubts_.push_back({std::nullopt, {}, discrepancy_m, true, std::move(message)});
    }
  }

  const Model& model_;
  const PlanSegment& segment_;
  Element element_;
  std::vector<Contradiction> doubts_;
};

}  // namespace

void read_plan(Model& model, const Layout& plan, Directions directions, const Frame& frame,
               Road& road) {
  const std::vector<PlanSegment> segments = read_segments(model, plan);
  const auto has_length = [](const PlanSegment& each) { return each.length != 0; };
  std::size_t count = segments.size();
  while (count > 0 && !has_length(segments[count - 1])) {
    --count;
  }
  // A Helmert curve is drawn in two halves, and then the two lists cannot be paired.
  const std::vector<Entity> drawn = plan.drawn("IFCCOMPOSITECURVE");
  const bool paired = std::ssize(drawn) == std::ranges::count_if(segments, has_length);
  auto next_drawn = drawn.begin();
  std::vector<Element> elements;
  double distance_m = 0;
  for (std::size_t i = 0; i < count; ++i) {
    Reading reading(model, segments[i], directions);
    if (i + 1 < segments.size()) {
      reading.close_on(segments[i + 1].start);
      if (i + 1 == count) {
        reading.end_at(segments[count].start);
      }
    }
    if (paired && has_length(segments[i])) {
      reading.compare_with(*next_drawn++, directions.radians);
    }
    const Element& local = reading.element();
    const Pose start = frame.place(local.start());
    PlanSegment placed = segments[i];
    placed.start = start.point;
    placed.length *= frame.scale;
    elements.push_back(element_of(
        placed,
        {local.kind(), local.start_curvature() / frame.scale, local.end_curvature() / frame.scale},
        wrap_angle(start.heading)));
    count_towards_limits(model.tally, placed.entity, elements.back());
    for (Contradiction& doubt : reading.doubts()) {
      doubt.element = i;
      doubt.span = {distance_m, distance_m + placed.length};
      road.contradictions.push_back(std::move(doubt));
    }
    distance_m += placed.length;
  }
  road.plan = Alignment(std::move(elements));
}

}  // namespace roadlint::core::ifc
