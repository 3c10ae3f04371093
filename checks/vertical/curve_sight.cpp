#include "checks/vertical/curve_sight.h"

#include <algorithm>

#include "checks/tolerance.h"

namespace roadlint::core {
namespace {

/// Beyond its ends a profile goes on along its first and last grade.
ProfilePoint point_at(const Profile& profile, double distance_m) {
  const double inside = std::clamp(distance_m, profile.span().start_m, profile.span().end_m);
  ProfilePoint point = profile.at(inside).value_or(ProfilePoint{});
  point.height_m += point.grade * (distance_m - inside);
  return point;
}

/// The distance at which `excess`, which starts below zero, first reaches it; `reach_m` at most.
template <class Excess>
double first_zero(double reach_m, const Excess& excess) {
  constexpr int steps = 32;
  const double step = reach_m / steps;
  for (int i = 1; i <= steps; ++i) {
    if (excess(i * step) >= 0) {
      double low = (i - 1) * step;
      double high = i * step;
      while (high - low > 0.01) {
        const double middle = (low + high) / 2;
        (excess(middle) < 0 ? low : high) = middle;
      }
      return (low + high) / 2;
    }
  }
  return reach_m;
}

/// As shares of a curve: even steps, and wherever its radius changes, as the worst is often there.
std::vector<double> places_to_try(const Profile& profile, Span span) {
  const int steps = static_cast<int>(std::clamp(span.length() / 4, 48.0, 400.0));
  std::vector<double> shares;
  for (int i = 0; i <= steps; ++i) {
    shares.push_back(static_cast<double>(i) / steps);
  }
  for (std::size_t i = 0; i < profile.vertices().size(); ++i) {
    for (const double at : {profile.curve_span(i).start_m, profile.vertices()[i].distance_m}) {
      if (at > span.start_m && at < span.end_m) {
        shares.push_back((at - span.start_m) / span.length());
      }
    }
  }
  return shares;
}

// Over a crest, the shortest sight line touches the road, so each tangent of the curve is tried.
// In a sag each is the axis of a car. At a break, the tangents turn from one grade to the other.
double measure(const Profile& profile, const VerticalCurve& curve, const SightLine& line,
               double ahead) {
  double shortest = line.distance_m;
  for (const double share : places_to_try(profile, curve.span)) {
    const double at = curve.span.start_m + share * curve.span.length();
    const ProfilePoint here = point_at(profile, at);
    const double slope =
        curve.is_break() ? std::lerp(curve.grade_in, curve.grade_out, share) : here.grade;
    const auto rise = [&](double run) {
      return point_at(profile, at + run).height_m - here.height_m - slope * run;
    };
    if (curve.is_crest()) {
      const double back = first_zero(
          shortest, [&](double run) { return -rise(-ahead * run) - line.from_height_m; });
      if (back < shortest) {
        shortest = std::min(shortest, back + first_zero(shortest, [&](double run) {
                                        return -rise(ahead * run) - line.to_height_m;
                                      }));
      }
    } else {
      shortest = first_zero(shortest, [&](double run) {
        return rise(ahead * run) - line.from_height_m - line.beam * run;
      });
    }
  }
  return shortest;
}

}  // namespace

double height_term(const SightLine& line, bool crest) {
  return crest ? std::pow(std::sqrt(line.from_height_m) + std::sqrt(line.to_height_m), 2)
               : line.from_height_m + line.beam * line.distance_m;
}

double radius_within_curve(const SightLine& line, bool crest) {
  return line.distance_m * line.distance_m / (2 * height_term(line, crest));
}

double radius_for_sight(const SightLine& line, bool crest, double change) {
  const double radius = radius_within_curve(line, crest);
  if (radius * change >= line.distance_m) {
    return radius;
  }
  const double without_curve_m = height_term(line, crest) / change;
  return at_least(without_curve_m, line.distance_m)
             ? 0
             : 2 / change * (line.distance_m - without_curve_m);
}

CurveSight sight_on(const Profile& profile, const ProfileShape& shape, const VerticalCurve& curve,
                    const SightLine& line, Direction travel) {
  using enum CurveSight::Outcome;
  const bool crest = curve.is_crest();
  const auto in_view = [&](Span other) {
    return !at_least(-part_within(other, curve.span).length(), line.distance_m);
  };
  double change = 0;
  double sharpest = curve.radius_m;
  for (const VerticalCurve& other : shape.curves) {
    if (other.is_crest() == crest && in_view(other.span)) {
      change += other.change();
      sharpest = std::min(sharpest, other.radius_m);
    }
  }
  if (std::ranges::any_of(shape.sampled, in_view)) {
    change += 1;  // sampled heights may bend by any amount
    sharpest = 0;
  }
  const double alone = radius_for_sight(line, crest, curve.change());
  CurveSight sight{enough, radius_for_sight(line, crest, change)};
  sight.change = change;
  sight.with_neighbours = !reaches(alone, sight.radius_m);
  if (reaches(sharpest, sight.radius_m)) {
    // The standards choose the formula by the curve's own length. The verdict is the same.
    const double within_curve = radius_within_curve(line, crest);
    if (at_least(curve.span.length(), line.distance_m) && reaches(curve.radius_m, within_curve)) {
      return {enough, within_curve};
    }
    return sight;
  }
  if (!curve.uneven && !reaches(curve.radius_m, alone)) {
    sight.outcome = too_sharp;
    return sight;
  }
  const double measured = measure(profile, curve, line, travel == Direction::reverse ? -1 : 1);
  const bool wide = reaches(curve.radius_m, sight.radius_m);
  if (measured > line.distance_m - 0.02) {
    sight.outcome = wide ? enough : enough_as_measured;
  } else {
    sight.outcome = wide ? neighbour_too_sharp : too_sharp;
    sight.measured_m = measured;
  }
  return sight;
}

}  // namespace roadlint::core
