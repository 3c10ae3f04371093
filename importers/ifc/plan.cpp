#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "geometry/error.h"
#include "importers/ifc/layouts.h"

namespace roadlint::core::ifc {
namespace {

struct Shape {
  ElementKind kind = ElementKind::tangent;
  double start_curvature = 0;
  double end_curvature = 0;
};

/// The design parameters of a segment, in metres.
struct PlanSegment {
  Entity entity;
  Point start;
  double direction = 0;  ///< as written
  double length = 0;
  Shape shape;
};

constexpr std::array<std::pair<std::string_view, ElementKind>, 12> kinds{{
    {"LINE", ElementKind::tangent},
    {"CIRCULARARC", ElementKind::arc},
    {"CLOTHOID", ElementKind::clothoid},
    {"CLOTHOIDCURVE", ElementKind::clothoid},
    {"BLOSSCURVE", ElementKind::bloss},
    {"SINECURVE", ElementKind::sinusoid},
    {"COSINECURVE", ElementKind::cosine},
    {"HELMERTCURVE", ElementKind::biquadratic},
    {"BIQUADRATICPARABOLA", ElementKind::biquadratic},
    {"CUBICSPIRAL", ElementKind::cubic},
    {"CUBIC", ElementKind::japanese_cubic},
    {"CUBICPARABOLA", ElementKind::japanese_cubic},
}};

ElementKind kind_of(Entity entity, std::size_t attribute) {
  for (const auto& [word, kind] : kinds) {
    if (word == entity.word(attribute)) {
      return kind;
    }
  }
  entity.fail(
      fmt::format("a segment of type {} is not read; lines, arcs, clothoids and cubic, "
                  "Bloss, sine, cosine and Helmert curves are",
                  entity.at(attribute).text));
}

PlanSegment read_segment(const Model& model, Entity entity) {
  const double metres = model.unit.metres;
  const auto curvature = [&](double radius) { return radius == 0 ? 0 : 1 / (radius * metres); };
  const auto handed = [&](std::optional<double> radius, std::size_t flag) {
    const double size = std::abs(curvature(radius.value_or(0)));
    return size == 0 || entity.flag(flag, "IsCCW") ? size : -size;
  };
  Shape shape;
  std::size_t first = 0;
  if (entity.is("IFCALIGNMENTHORIZONTALSEGMENT")) {
    entity.require_size(9);
    first = 2;
    shape.kind = kind_of(entity, 8);
    const auto stated = [&](std::size_t attribute, std::string_view name) {
      const bool implied = shape.kind == ElementKind::tangent && !entity.has(attribute);
      return implied ? 0 : curvature(entity.number(attribute, name));
    };
    shape.start_curvature = stated(4, "StartRadiusOfCurvature");
    shape.end_curvature = stated(5, "EndRadiusOfCurvature");
  } else if (entity.is("IFCLINESEGMENT2D")) {
    entity.require_size(3);
  } else if (entity.is("IFCCIRCULARARCSEGMENT2D")) {
    entity.require_size(5);
    const double turn = handed(entity.number(3, "Radius"), 4);
    shape = {ElementKind::arc, turn, turn};
  } else if (entity.is("IFCTRANSITIONCURVESEGMENT2D")) {
    entity.require_size(8);
    shape = {kind_of(entity, 7), handed(entity.optional_number(3, "StartRadius"), 5),
             handed(entity.optional_number(4, "EndRadius"), 6)};
  } else {
    entity.fail("this is not a segment of a plan");
  }
  return {entity, metres * point_of(entity, first, "StartPoint"),
          entity.number(first + 1, "StartDirection"),
          metres * entity.number(first == 0 ? 2 : 6, "SegmentLength"), shape};
}

std::vector<PlanSegment> read_segments(const Model& model, const Layout& plan) {
  std::vector<PlanSegment> segments;
  for (const Entity entity : model.segments(plan.entity, "IFCALIGNMENTHORIZONTALSEGMENT")) {
    segments.push_back(read_segment(model, entity));
  }
  return segments;
}

/// A line has no radius and an arc has one, whatever else their segments say.
Element element_of(const PlanSegment& segment, Shape shape, double heading) {
  if (shape.kind == ElementKind::tangent) {
    shape = {};
  } else if (shape.kind == ElementKind::arc) {
    shape.start_curvature = shape.end_curvature =
        shape.start_curvature != 0 ? shape.start_curvature : shape.end_curvature;
  }
  try {
    return {shape.kind, Pose{segment.start, heading}, segment.length, shape.start_curvature,
            shape.end_curvature};
  } catch (const InputError& error) {
    segment.entity.fail(error.what());
  }
}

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

/// A segment's chord, as the file places it and as it would lie with a heading of zero.
struct Chord {
  Point placed;
  Point unturned;
  double direction = 0;
};

std::vector<Chord> chords_of(const Model& model, const std::vector<Layout>& plans) {
  std::vector<Chord> chords;
  RoadTally tally;
  for (const Layout& plan : plans) {
    try {
      const std::vector<PlanSegment> segments = read_segments(model, plan);
      for (std::size_t i = 0; i + 1 < segments.size(); ++i) {
        const PlanSegment& each = segments[i];
        const Element unturned = element_of(each, each.shape, 0);
        tally.add(unturned);
        chords.push_back({segments[i + 1].start - each.start, unturned.end().point - each.start,
                          each.direction});
      }
    } catch (const InputError&) {
      continue;  // Reported if this alignment is one that is asked for.
    }
  }
  return chords;
}

std::string described(Directions directions) {
  const double size = directions.radians;
  const std::string unit = size == 1                 ? "radians"
                           : size == from_degrees(1) ? "degrees"
                           : size == from_gon(1)     ? "grads"
                                                     : fmt::format("units of {:g} radians", size);
  return directions.azimuth ? unit + " clockwise from north" : unit;
}

}  // namespace

Directions choose_directions(Model& model, const std::vector<Layout>& plans) {
  const std::vector<Chord> chords = chords_of(model, plans);
  const auto closed = [&](Directions directions) {
    return static_cast<std::size_t>(std::ranges::count_if(chords, [&](const Chord& chord) {
      const Point turned =
          rotated(chord.unturned, unit_vector(directions.heading(chord.direction)));
      return distance(turned, chord.placed) <= closure_m + 1e-4 * norm(chord.placed);
    }));
  };
  const Directions declared{declared_angle_unit(model)};
  Directions best = declared;
  std::size_t most = std::max(closed(declared), chords.size() / 2);
  for (const bool azimuth : {false, true}) {
    for (const double radians : {1.0, from_degrees(1), from_gon(1)}) {
      if (const std::size_t count = closed({radians, azimuth}); count > most) {
        best = {radians, azimuth};
        most = count;
      }
    }
  }
  if (described(best) != described(declared)) {
    model.warn(plans.front().entity,
               fmt::format("directions are declared in {}, but the plan closes only in {}, which "
                           "were used",
                           described(declared), described(best)));
  }
  return best;
}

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
