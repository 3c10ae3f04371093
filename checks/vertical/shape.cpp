#include "checks/vertical/shape.h"

#include <algorithm>

#include "checks/tolerance.h"
#include "geometry/layout.h"

namespace roadlint::core {
namespace {

constexpr double height_rounding_m = 0.001;
constexpr double shortest_grade_m = 0.1;  // a shorter one is a repeated vertex,
constexpr double least_step_m = 0.02;     // unless its heights differ by this much
constexpr double most_grade_noise = 2.5e-4;
constexpr double least_change = 1e-4;
constexpr double touching_m = 0.05;
constexpr double least_missing_m = 1;

// Heights are taken for samples where this many grades in a row are this short and have no curve,
// or where this many vertices have no curve among them.
constexpr std::size_t sampled_run = 6;
constexpr double sampled_step_m = 25;
constexpr std::size_t sampled_vertices = 20;

std::vector<Span> sampled_stretches(const Road& road, const Profile& profile) {
  const std::vector<ProfileVertex>& vertices = profile.vertices();
  const auto bare = [&](std::size_t i) { return profile.curve_span(i).length() == 0; };
  std::vector<Span> stretches;
  bool curved = false;
  std::size_t first = 0;
  for (std::size_t i = 1; i < vertices.size(); ++i) {
    curved = curved || !bare(i);
    if (!bare(i - 1) || !bare(i) ||
        vertices[i].distance_m - vertices[i - 1].distance_m > sampled_step_m + length_tolerance_m) {
      first = i;
    } else if (i - first == sampled_run) {
      stretches.push_back({vertices[first].distance_m, vertices[i].distance_m});
    } else if (i - first > sampled_run) {
      stretches.back().end_m = vertices[i].distance_m;
    }
  }
  const bool all_short = first == 0 && vertices.size() > 2;
  if (!curved &&
      (road.fit || all_short || !stretches.empty() || vertices.size() >= sampled_vertices)) {
    return {profile.span()};
  }
  return stretches;
}

bool is_repeated_vertex(const Profile& profile, std::size_t leg) {
  const ProfileVertex& from = profile.vertices()[leg];
  const ProfileVertex& to = profile.vertices()[leg + 1];
  return to.distance_m - from.distance_m < shortest_grade_m && !is_step(profile, leg);
}

double noise_of(const Profile& profile, std::size_t leg) {
  const double run = profile.vertices()[leg + 1].distance_m - profile.vertices()[leg].distance_m;
  return std::min(height_rounding_m / run, most_grade_noise);
}

/// What lies between two grades. Of several vertices, the one with the longest curve counts.
VerticalCurve curve_between(const Profile& profile, std::size_t leg_in, std::size_t leg_out) {
  std::size_t index = leg_in + 1;
  for (std::size_t i = index + 1; i <= leg_out; ++i) {
    index = profile.curve_span(i).length() > profile.curve_span(index).length() ? i : index;
  }
  const ProfileVertex& vertex = profile.vertices()[index];
  VerticalCurve curve{profile.curve_span(index), vertex.distance_m, profile.grade_after(leg_in),
                      profile.grade_after(leg_out)};
  if (curve.span.length() < touching_m || curve.change() == 0) {
    curve.span = {vertex.distance_m, vertex.distance_m};
  } else if (vertex.curve == VerticalCurveKind::circle) {
    curve.radius_m = std::min(vertex.radius_m, 2 * curve.span.length() / curve.change());
  } else {
    // The shorter side of an unsymmetrical parabola takes the longer side's share of the change.
    const auto [shorter, longer] = std::minmax(vertex.length_in_m, vertex.length_out_m);
    curve.radius_m = curve.span.length() / curve.change() * shorter / longer;
    curve.uneven = !same_curvature(1 / shorter, 1 / longer);
  }
  return curve;
}

bool within_any(const std::vector<Span>& stretches, double distance_m) {
  const auto next = std::ranges::lower_bound(stretches, distance_m, {}, &Span::end_m);
  return next != stretches.end() && next->contains(distance_m);
}

void add_design(const Road& road, const Profile& profile, ProfileShape& shape) {
  const std::vector<ProfileVertex>& vertices = profile.vertices();
  const double length = road.plan.length();
  std::optional<std::size_t> before;
  for (std::size_t i = 0; i + 1 < vertices.size(); ++i) {
    const Span leg{vertices[i].distance_m, vertices[i + 1].distance_m};
    if (is_repeated_vertex(profile, i)) {
      continue;
    }
    const Span part = on_plan(road, leg);
    if (part.length() >= shortest_grade_m && !within_any(shape.sampled, leg.middle())) {
      shape.grades.push_back({part, profile.grade_after(i), noise_of(profile, i)});
    }
    if (before) {
      const VerticalCurve curve = curve_between(profile, *before, i);
      const double noise =
          curve.is_break() ? least_change + noise_of(profile, *before) + noise_of(profile, i) : 0;
      if (curve.change() > noise + 1e-9 && curve.span.end_m > touching_m &&
          curve.span.start_m < length - touching_m && !within_any(shape.sampled, curve.vertex_m)) {
        shape.curves.push_back(curve);
      }
    }
    before = i;
  }
  shape.curves = joined(shape.curves, touching_m);
  std::erase_if(shape.curves,
                [](const VerticalCurve& each) { return each.change() < least_change; });
}

/// A stretch that ends within a curve whose vertex lies beyond it has a part of the next grade.
void add_end_grades(const Profile& profile, Span stretch, std::vector<Grade>& grades) {
  for (std::size_t i = 0; i < profile.vertices().size(); ++i) {
    const Span part = part_within(profile.curve_span(i), stretch);
    const double vertex_m = profile.vertices()[i].distance_m;
    const bool at_start = vertex_m < stretch.start_m + shortest_grade_m;
    if (part.length() > touching_m && (at_start || vertex_m > stretch.end_m - shortest_grade_m)) {
      const double grade =
          profile.at(at_start ? part.start_m : part.end_m).value_or(ProfilePoint{}).grade;
      grades.insert(std::ranges::lower_bound(grades, part.end_m, {},
                                             [](const Grade& each) { return each.span.end_m; }),
                    {part, grade, 0});
    }
  }
}

VerticalCurve::Part as_part(const VerticalCurve& curve) {
  return {(curve.grade_in + curve.grade_out) / 2, curve.radius_m};
}

}  // namespace

Span on_plan(const Road& road, Span span) {
  const double length = road.plan.length();
  return {std::clamp(span.start_m, 0.0, length), std::clamp(span.end_m, 0.0, length)};
}

bool is_step(const Profile& profile, std::size_t leg) {
  const ProfileVertex& from = profile.vertices()[leg];
  const ProfileVertex& to = profile.vertices()[leg + 1];
  return to.distance_m - from.distance_m < shortest_grade_m &&
         std::abs(to.height_m - from.height_m) >= least_step_m;
}

double design_grade_at(const Profile& profile, double distance_m) {
  const std::vector<ProfileVertex>& vertices = profile.vertices();
  const auto after = std::ranges::upper_bound(vertices.begin() + 1, vertices.end() - 1, distance_m,
                                              {}, &ProfileVertex::distance_m);
  const auto leg = static_cast<std::size_t>(after - vertices.begin()) - 1;
  if (vertices.size() > 2 && is_repeated_vertex(profile, leg)) {
    return profile.grade_after(leg > 0 ? leg - 1 : 1);
  }
  return profile.at(distance_m).value_or(ProfilePoint{}).grade;
}

std::vector<VerticalCurve> joined(const std::vector<VerticalCurve>& curves, double gap_m) {
  std::vector<VerticalCurve> result;
  for (const VerticalCurve& next : curves) {
    if (result.empty() || next.is_break() || result.back().is_break() ||
        result.back().is_crest() != next.is_crest() ||
        next.span.start_m - result.back().span.end_m > gap_m) {
      result.push_back(next);
      continue;
    }
    VerticalCurve& last = result.back();
    if (last.parts.empty()) {
      last.parts.push_back(as_part(last));
    }
    last.parts.push_back(as_part(next));
    last.uneven =
        last.uneven || next.uneven || !same_curvature(1 / last.radius_m, 1 / next.radius_m);
    last.vertex_m =
        std::lerp(last.vertex_m, next.vertex_m, next.change() / (last.change() + next.change()));
    last.span.end_m = std::max(last.span.end_m, next.span.end_m);
    last.grade_out = next.grade_out;
    last.radius_m = std::min(last.radius_m, next.radius_m);
  }
  return result;
}

double turning_point(const Profile& profile, const VerticalCurve& curve) {
  if (curve.grade_in * curve.grade_out >= 0) {
    return curve.vertex_m;
  }
  Span range = curve.span;
  while (range.length() > length_tolerance_m / 10) {
    const double grade = profile.at(range.middle()).value_or(ProfilePoint{}).grade;
    (grade * curve.grade_in > 0 ? range.start_m : range.end_m) = range.middle();
  }
  return range.middle();
}

ProfileShape shape_of(const Road& road, std::optional<Span> judged) {
  ProfileShape shape;
  const Span whole{0, road.plan.length()};
  const Span covered = road.profiles.empty() ? Span{} : on_plan(road, road.profiles[0].span());
  if (covered.length() < shortest_grade_m) {
    shape.missing = {whole};
    return shape;
  }
  for (const Span bare : {Span{0, covered.start_m}, Span{covered.end_m, whole.end_m}}) {
    if (bare.length() > least_missing_m) {
      shape.missing.push_back(bare);
    }
  }
  const Profile& profile = road.profiles[0];
  shape.sampled = sampled_stretches(road, profile);
  add_design(road, profile, shape);
  add_end_grades(profile, judged.value_or(whole), shape.grades);
  for (Span& stretch : shape.sampled) {
    stretch = on_plan(road, stretch);
  }
  std::erase_if(shape.sampled, [](Span stretch) { return stretch.length() <= 0; });
  return shape;
}

}  // namespace roadlint::core
