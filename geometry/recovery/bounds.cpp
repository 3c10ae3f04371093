#include "geometry/recovery/bounds.h"

#include <algorithm>

namespace roadlint::core::recovery {
namespace {

constexpr double z95 = 1.96;

/// The points feel a short element through a power of its size, and the interval is symmetrical in
/// that power: so it reaches zero sooner, and grows more slowly upwards, than value ± reach.
Interval by_power(double value, double reach, double power) {
  const double relative = power * reach / value;
  if (!(relative >= 0) || std::isinf(relative)) {
    return {0, INFINITY};
  }
  return {value * std::pow(std::max(0.0, 1 - relative), 1 / power),
          value * std::pow(1 + relative, 1 / power)};
}

ElementBounds bounds_of_link(const std::vector<Link>& links, std::size_t i,
                             const Eigen::Matrix3d& covariance, double z) {
  const Link& link = links[i];
  ElementBounds bounds;
  if (link.length == 0) {
    return bounds;
  }
  bounds.length_m = by_power(link.length, z * std::sqrt(covariance(2, 2)), is_ramp(i) ? 1.5 : 1);
  if (is_ramp(i)) {
    const double change = link.curvature - links[i - 1].curvature;
    const double a = std::sqrt(link.length / std::abs(change));
    const Eigen::Vector3d slope = a / 2 * Eigen::Vector3d(1 / change, -1 / change, 1 / link.length);
    bounds.a_m = by_power(a, z * std::sqrt(slope.dot(covariance * slope)), 2);
  } else if (!link.straight) {
    const Interval curvature =
        by_power(std::abs(link.curvature), z * std::sqrt(covariance(0, 0)), 1);
    bounds.radius_m = {1 / curvature.high, 1 / curvature.low};
  }
  return bounds;
}

/// By link: how many times their expected size the residuals on and beside it are.
std::vector<double> local_scatter(const std::vector<Mark>& marks, const Chain& chain) {
  std::vector<double> squares(chain.links.size());
  std::vector<double> counts(chain.links.size(), 1);
  const std::vector<Foot> feet = GroundEvidence(marks, 0).feet(chain);
  for (std::size_t i = 0; i < marks.size(); ++i) {
    const std::size_t link = feet[i].link;
    for (std::size_t near = link - std::min<std::size_t>(link, 2);
         near < std::min(link + 3, squares.size()); ++near) {
      squares[near] += std::pow(feet[i].offset_m * marks[i].weight, 2);
      ++counts[near];
    }
  }
  std::ranges::transform(squares, counts, squares.begin(),
                         [](double sum, double count) { return std::sqrt(sum / count); });
  return squares;
}

void widen(Interval& interval, const Interval& other) {
  interval = {std::min(interval.low, other.low), std::max(interval.high, other.high)};
}

/// The most that one short arc at mark `i` could turn. It may lie wholly within the next chord, and
/// then turns both its ends, but not the marks beyond them.
double turn_at_once(const std::vector<double>& turns, std::size_t i) {
  const double both = std::abs(turns[i] + turns[i + 1]);
  const double beyond = turns[i - 1] + (i + 2 < turns.size() ? turns[i + 2] : 0);
  const bool alone = beyond * std::copysign(1.0, turns[i]) < both / 2;
  return turns[i] * turns[i + 1] > 0 && alone ? both : std::abs(turns[i]);
}

/// Between points that are far apart, a short, sharp arc looks the same as a long, gentle one, and
/// what it leaves in the residuals passes for noise. Unless the points on an arc rule that out, its
/// intervals reach down to an arc that makes the whole turn of one or two vertices.
void allow_for_sparse_points(const std::vector<Mark>& marks, const Chain& chain, double inflation,
                             std::vector<ElementBounds>& all) {
  constexpr double long_chord_m = 40;
  constexpr std::size_t enough_for_noise = 10;
  std::vector<Mark> seen;
  std::ranges::copy_if(marks, std::back_inserter(seen), [](const Mark& m) { return m.count > 0; });
  const std::vector<Foot> feet = GroundEvidence(seen, 0).feet(chain);
  std::vector<int> points_on(chain.links.size());
  for (const Foot& foot : feet) {
    ++points_on[foot.link];
  }
  const std::vector<double> turns = turns_of(seen);
  for (std::size_t i = 1; i + 1 < seen.size(); ++i) {
    const Point in = seen[i].point - seen[i - 1].point;
    const Point out = seen[i + 1].point - seen[i].point;
    const double turn = turns[i];
    const double shorter = std::min(norm(in), norm(out));
    const double spacing = (norm(in) + norm(out)) / 2;
    if (seen.size() >= enough_for_noise && (spacing < long_chord_m || shorter < long_chord_m / 2)) {
      continue;
    }
    const double length = std::min(long_chord_m, spacing / 2);
    const double sagitta = std::abs(turn) * shorter / 8;
    const bool precise = inflation / seen[i].weight < sagitta / 10;
    for (std::size_t link = feet[i - 1].link; link <= feet[i + 1].link; ++link) {
      // Three points fix a circle, and a fourth confirms it.
      const bool confirmed = precise && points_on[link] >= 4;
      if (all[link].radius_m && !confirmed && turn * chain.links[link].curvature > 0) {
        all[link].radius_m->low =
            std::min(all[link].radius_m->low, length / turn_at_once(turns, i));
        all[link].length_m.low = std::min(all[link].length_m.low, length);
      }
    }
  }
}

}  // namespace

std::vector<ElementBounds> bounds_of(const std::vector<Mark>& marks, const Shape& shape,
                                     Chain chain, double inflation) {
  // Where the line fits far worse than elsewhere, that place's own scatter decides.
  const std::vector<double> scatter = local_scatter(marks, chain);
  const auto z_at = [&](std::size_t link) {
    return z95 * std::max(inflation, scatter[link] > 1.4 ? scatter[link] : 0);
  };
  const Solution solution =
      solve(chain, GroundEvidence(marks, 0), {.iterations = 0, .covariances = true});
  std::vector<ElementBounds> all;
  all.reserve(chain.links.size());
  for (std::size_t i = 0; i < chain.links.size(); ++i) {
    all.push_back(bounds_of_link(chain.links, i, solution.covariances[i], z_at(i)));
  }
  for (std::size_t centre = 0; centre < shape.size(); ++centre) {
    const bool bare_before = centre > 0 && !ramp_after(shape, centre - 1);
    const bool bare_after = centre + 1 < shape.size() && !ramp_after(shape, centre);
    if (!bare_before && !bare_after) {
      continue;
    }
    const Window window = window_around(marks, shape, centre);
    const std::size_t at = centre - window.first;
    Shape part = window.part_of(shape);
    for (const std::size_t joint : {at - 1, at, at - 2, at + 1}) {
      open_ramp(part, joint);
    }
    const WindowFit fit = fit_window(marks, part, {.iterations = 60, .covariances = true});
    const auto other = [&](std::size_t link) {
      return bounds_of_link(fit.chain.links, link, fit.solution.covariances[link],
                            z_at(2 * centre));
    };
    ElementBounds& own = all[2 * centre];
    const ElementBounds plateau = other(2 * at);
    widen(own.length_m, plateau.length_m);
    if (own.radius_m) {
      widen(*own.radius_m, *plateau.radius_m);
    }
    if (bare_after) {
      all[2 * centre + 1].hidden_a_m = other(2 * at + 1).a_m.value_or(Interval{0, INFINITY}).high;
    }
  }
  allow_for_sparse_points(marks, chain, inflation, all);
  return all;
}

}  // namespace roadlint::core::recovery
