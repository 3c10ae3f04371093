#include <fmt/core.h>

#include <algorithm>

#include "geometry/error.h"
#include "importers/ifc/layouts.h"

namespace roadlint::core::ifc {
namespace {

/// The design parameters of a vertical segment, in metres.
struct Slope {
  Entity entity;
  double start_m = 0;
  double length_m = 0;
  double height_m = 0;
  double start_grade = 0;
  double end_grade = 0;
  VerticalCurveKind curve = VerticalCurveKind::none;
  double stated_radius_m = 0;  ///< unsigned, for programs disagree on the sign; zero if absent

  double end_m() const { return start_m + length_m; }
  double circle_radius_m() const {
    return length_m / std::abs(std::sin(std::atan(end_grade)) - std::sin(std::atan(start_grade)));
  }
  /// From its start to its vertex.
  double lead_m() const {
    const double ratio = std::hypot(1, start_grade) / std::hypot(1, end_grade);
    return length_m / (curve == VerticalCurveKind::circle ? 1 + ratio : 2);
  }
  double rise_m() const {
    const double out = curve == VerticalCurveKind::none ? start_grade : end_grade;
    return start_grade * lead_m() + out * (length_m - lead_m());
  }
};

/// 4x1 gives a radius in place of the end grade.
double grade_after(const Slope& slope, bool crest) {
  const double change = (crest ? -1 : 1) * slope.length_m / slope.stated_radius_m;
  if (slope.curve == VerticalCurveKind::parabola) {
    return slope.start_grade + change;
  }
  return std::tan(std::asin(std::sin(std::atan(slope.start_grade)) + change));
}

Slope read_slope(const Model& model, Entity entity) {
  const bool early = entity.type().starts_with("IFCALIGNMENT2DVERSEG");
  const std::string_view type = early ? entity.type().substr(20) : entity.word(8);
  entity.require_size(type == "LINE" ? 7 : 9);
  const std::size_t first = early ? 3 : 2;
  const double metres = model.unit.metres;
  Slope slope{entity, metres * entity.number(first, "StartDistAlong"),
              metres * entity.number(first + 1, "HorizontalLength"),
              metres * entity.number(first + 2, "StartHeight"),
              entity.number(first + 3, "StartGradient")};
  slope.end_grade = slope.start_grade;
  if (type == "PARABOLICARC" || type == "CIRCULARARC") {
    slope.curve = type == "CIRCULARARC" ? VerticalCurveKind::circle : VerticalCurveKind::parabola;
    slope.stated_radius_m = metres * std::abs(entity.optional_number(7, "the radius").value_or(0));
    slope.end_grade =
        early ? grade_after(slope, entity.flag(8, "IsConvex")) : entity.number(6, "EndGradient");
  } else if (type == "CONSTANTGRADIENT") {
    slope.end_grade = entity.optional_number(6, "EndGradient").value_or(slope.start_grade);
  } else if (type != "LINE") {
    entity.fail(fmt::format("\"{}\" is not a type of vertical segment", type));
  }
  if (slope.length_m < 0) {
    entity.fail("HorizontalLength is negative");
  }
  for (const double value :
       {slope.start_m, slope.length_m, slope.height_m, slope.start_grade, slope.end_grade}) {
    if (!(std::abs(value) < 1e9)) {
      entity.fail("it has a distance, height, radius or gradient that no road has");
    }
  }
  return slope;
}

void detect_percent(Model& model, const Layout& layout, std::vector<Slope>& slopes) {
  const auto closed = [&](double factor) {
    std::size_t count = 0;
    for (std::size_t i = 1; i < slopes.size(); ++i) {
      const double rise = slopes[i].height_m - slopes[i - 1].height_m;
      count += std::abs(factor * slopes[i - 1].rise_m() - rise) < 5 * closure_m ? 1 : 0;
    }
    return count;
  };
  if (layout.early() || closed(0.01) <= std::max(closed(1), (slopes.size() - 1) / 2)) {
    return;
  }
  model.warn(layout.entity,
             "gradients must be ratios, but the heights close only in percent, which was used");
  for (Slope& slope : slopes) {
    slope.start_grade /= 100;
    slope.end_grade /= 100;
  }
}

/// What to take from StartDistAlong to get a distance: 4x1 writes stations and 4.3 distances.
double origin_of(Model& model, const Layout& layout, Span written, double start_m,
                 double length_m) {
  const double usual = layout.early() ? start_m : 0;
  const double other = start_m - usual;
  const auto misfit = [&](double origin) {
    return std::abs(written.start_m - origin) + std::abs(written.end_m - origin - length_m);
  };
  const auto overlaps = [&](double origin) {
    return written.start_m - origin < length_m && written.end_m > origin;
  };
  constexpr double same_extent_m = 0.1;
  if ((misfit(other) < same_extent_m && misfit(usual) > 2 * same_extent_m) ||
      (overlaps(other) && !overlaps(usual))) {
    model.warn(
        layout.entity,
        fmt::format("the profile fits the plan only if StartDistAlong is {}, and was read so",
                    layout.early() ? "a distance from its start" : "a station"));
    return other;
  }
  return usual;
}

/// Finds where the segments of a profile contradict themselves or each other.
class Audit {
 public:
  explicit Audit(const Model& model) : model_(model) {}

  std::vector<Contradiction>& found() { return found_; }

  void radius(const Slope& slope) {
    const double change = std::abs(slope.end_grade - slope.start_grade);
    if (slope.curve == VerticalCurveKind::none) {
      doubt(slope, change * slope.length_m / 2,
            fmt::format("A constant gradient starts at {:.4f}% and ends at {:.4f}%. The first was "
                        "used.",
                        100 * slope.start_grade, 100 * slope.end_grade));
    } else if (slope.stated_radius_m > 0 && change > 0) {
      // Programs work out the radius of a parabola as that of a circle too.
      const double parabola_m = slope.length_m / change;
      const double miss = std::min(std::abs(slope.stated_radius_m - parabola_m),
                                   std::abs(slope.stated_radius_m - slope.circle_radius_m()));
      const bool circle = slope.curve == VerticalCurveKind::circle;
      // Two curves are furthest apart at the vertex, where each lies R change² / 8 off it.
      doubt(slope, miss * change * change / 8,
            fmt::format("The vertical radius is given as {}, but the curve's length and grades "
                        "make it {}. The length and grades were used.",
                        model_.shown(slope.stated_radius_m),
                        model_.shown(circle ? slope.circle_radius_m() : parabola_m)));
    }
  }

  void convexity(Slope& slope, const Slope& next) {
    if (slope.curve == VerticalCurveKind::none) {
      return;
    }
    const double other = grade_after(slope, slope.end_grade > slope.start_grade);
    const double miss = std::abs(slope.end_grade - next.start_grade);
    if (std::abs(other - next.start_grade) < 0.01 * miss) {
      doubt(slope, miss * slope.length_m / 2,
            "IsConvex and the gradients disagree on crest or sag. The gradients were used.");
      slope.end_grade = other;
    }
  }

  void joint(Slope& slope, const Slope& next) {
    if (next.start_m < slope.start_m - closure_m) {
      next.entity.fail("it starts before the segment that is listed ahead of it");
    }
    const double room = std::max(next.start_m - slope.start_m, 0.0);
    doubt(slope, std::abs(room - slope.length_m),
          fmt::format("A vertical segment is {} long, but the next starts after {}. {}",
                      model_.shown(slope.length_m), model_.shown(room),
                      room < slope.length_m ? "It was shortened to that."
                                            : "A straight grade joins them."));
    slope.length_m = std::min(slope.length_m, room);
  }

  /// The drawn curve may count distance from another origin, but must keep to it.
  void drawing(const std::vector<Slope>& slopes, const std::vector<Entity>& drawn) {
    std::optional<double> shift;
    for (std::size_t i = 0; drawn.size() == slopes.size() && i < drawn.size(); ++i) {
      const Point start =
          model_.unit.metres * point_of(drawn[i].reference(1, "Placement"), 0, "Location");
      shift = shift.value_or(start.east - slopes[i].start_m);
      const double apart = distance(start, {slopes[i].start_m + *shift, slopes[i].height_m});
      doubt(slopes[i], apart,
            fmt::format("The curve that draws a vertical segment ({}) starts {} from its design "
                        "parameters. The design parameters were used.",
                        drawn[i].place(), model_.shown(apart)));
    }
  }

 private:
  void doubt(const Slope& slope, double discrepancy_m, std::string message) {
    if (discrepancy_m > closure_m) {
      found_.push_back(
          {std::nullopt, {slope.start_m, slope.end_m()}, discrepancy_m, true, std::move(message)});
    }
  }

  const Model& model_;
  std::vector<Contradiction> found_;
};

/// A joint gets a vertex of its own unless a curve passes smoothly through it, and two where the
/// segments do not meet, so that the checks see the step.
std::vector<ProfileVertex> vertices_of(const std::vector<Slope>& slopes) {
  std::vector<ProfileVertex> vertices{{slopes.front().start_m, slopes.front().height_m}};
  for (std::size_t i = 0; i < slopes.size(); ++i) {
    const Slope& slope = slopes[i];
    const bool curved = slope.curve != VerticalCurveKind::none;
    if (curved) {
      const double lead = slope.lead_m();
      const bool circle = slope.curve == VerticalCurveKind::circle;
      vertices.push_back({slope.start_m + lead, slope.height_m + slope.start_grade * lead,
                          slope.curve, circle ? 0 : lead, circle ? 0 : lead,
                          circle ? slope.circle_radius_m() : 0});
    }
    const ProfileVertex end{slope.end_m(), slope.height_m + slope.rise_m()};
    if (i + 1 == slopes.size()) {
      vertices.push_back(end);
      break;
    }
    const Slope& next = slopes[i + 1];
    const bool apart = next.start_m - end.distance_m > closure_m ||
                       std::abs(next.height_m - end.height_m) > closure_m;
    const double kink = std::abs(next.start_grade - (curved ? slope.end_grade : slope.start_grade));
    if (apart) {
      vertices.push_back(end);
    }
    if (apart || kink * std::max(slope.length_m, next.length_m) > closure_m / 2 ||
        (!curved && next.curve == VerticalCurveKind::none)) {
      vertices.push_back({std::max(next.start_m, end.distance_m), next.height_m});
    }
  }
  return vertices;
}

}  // namespace

void read_profile(Model& model, const Layout& profile, const std::string& name, const Frame& frame,
                  Road& road) {
  std::vector<Slope> slopes;
  for (const Entity entity : model.segments(profile.entity, "IFCALIGNMENTVERTICALSEGMENT")) {
    if (entity.word(8) == "CLOTHOID") {
      model.warn(entity, fmt::format("a vertical clothoid is not read, so profile \"{}\" was left "
                                     "out",
                                     name));
      return;
    }
    if (const Slope slope = read_slope(model, entity); slope.length_m > 0) {
      slopes.push_back(slope);
    }
  }
  if (slopes.empty()) {
    model.warn(profile.entity, fmt::format("profile \"{}\" is empty, and was left out", name));
    return;
  }
  detect_percent(model, profile, slopes);
  Audit audit(model);
  audit.drawing(slopes, profile.drawn("IFCGRADIENTCURVE"));
  for (std::size_t i = 0; i < slopes.size(); ++i) {
    audit.radius(slopes[i]);
    if (i + 1 < slopes.size()) {
      if (profile.early()) {
        audit.convexity(slopes[i], slopes[i + 1]);
      }
      audit.joint(slopes[i], slopes[i + 1]);
    }
    if (std::abs(slopes[i].end_grade - slopes[i].start_grade) < 1e-12) {
      slopes[i].curve = VerticalCurveKind::none;
    }
  }
  const double origin = origin_of(model, profile, {slopes.front().start_m, slopes.back().end_m()},
                                  road.stationing.start_m(), road.plan.length() / frame.scale);
  const auto along = [&](double written_m) { return frame.scale * (written_m - origin); };
  std::vector<ProfileVertex> vertices = vertices_of(slopes);
  for (ProfileVertex& vertex : vertices) {
    vertex.distance_m = along(vertex.distance_m);
    vertex.height_m = frame.height_of(vertex.height_m);
    vertex.length_in_m = vertex.length_out_m = frame.scale * vertex.length_in_m;
    vertex.radius_m *= frame.scale * frame.scale / frame.height_scale;
  }
  if (road.profiles.empty()) {
    for (Contradiction& each : audit.found()) {
      each.span = {along(each.span.start_m), along(each.span.end_m)};
      road.contradictions.push_back(std::move(each));
    }
  }
  try {
    model.tally.add_profile_vertices(vertices.size());
    road.profiles.emplace_back(name, std::move(vertices));
  } catch (const InputError& error) {
    profile.entity.fail(error.what());
  }
}

}  // namespace roadlint::core::ifc
