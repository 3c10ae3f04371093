#include "geometry/recovery/survey.h"

#include <Eigen/Dense>
#include <algorithm>
#include <numeric>
#include <optional>

#include "geometry/error.h"

namespace roadlint::core::recovery {
namespace {

using Indices = std::vector<std::size_t>;

/// Closer points add time and no detail.
constexpr double least_spacing_m = 0.4;
/// Marks are kept this many of their standard deviations apart, so that chords have a heading.
constexpr double spacing_in_deviations = 6;
constexpr double outlier_deviations = 4;
/// No road swerves out and back within this length, or by this share of any length. A gentler
/// departure may be a real bend that was drawn with few points, and is never left out.
constexpr double shortest_swerve_m = 45;
constexpr double steepest_swerve = 0.25;

struct Grouping {
  std::vector<Mark> marks;
  Indices firsts;  ///< of each mark, its first place in the list of points kept
};

Grouping group(const std::vector<Point>& points, const Indices& kept, double noise_m) {
  Grouping result;
  for (std::size_t at = 0; at < kept.size();) {
    const Point first = points[kept[at]];
    Point sum;
    std::size_t next = at;
    double count = 0;
    const auto spacing = [&] { return spacing_in_deviations * noise_m / std::sqrt(count); };
    // Grow the group until its centre is far enough from the last mark and the next point from it.
    Point centre;
    do {
      sum = sum + (points[kept[next++]] - first);
      centre = first + (1 / ++count) * sum;
    } while (next < kept.size() &&
             (distance(points[kept[next]], centre) < spacing() / 2 ||
              (!result.marks.empty() && distance(centre, result.marks.back().point) < spacing())));
    const double apart =
        result.marks.empty() ? INFINITY : distance(centre, result.marks.back().point);
    if (apart >= std::max(least_spacing_m, spacing() / 2) ||
        (next == kept.size() && result.marks.size() == 1 && apart > 0)) {
      result.marks.push_back({centre, count});
      result.firsts.push_back(at);
    }
    at = next;
  }
  if (result.marks.size() < 2) {
    result = {{{points[kept.front()]}, {points[kept.back()]}}, {0, kept.size() - 1}};
    if (distance(result.marks[0].point, result.marks[1].point) < 1e-6) {
      throw InputError("a centreline needs at least two distinct points");
    }
  }
  develop(result.marks);
  return result;
}

/// The noise decides the grouping, and is estimated from the groups: this finds the pair that
/// agree.
std::pair<Grouping, double> group_by_noise(const std::vector<Point>& points, const Indices& kept,
                                           double most_m) {
  Grouping grouping = group(points, kept, 0);
  double noise_m = std::min(estimate_noise(grouping.marks), most_m);
  for (int round = 0; round < 6 && grouping.marks.size() >= 20; ++round) {
    Grouping coarser = group(points, kept, noise_m);
    const bool settled = 10 * coarser.marks.size() > 9 * grouping.marks.size();
    grouping = std::move(coarser);
    const double again = std::min(estimate_noise(grouping.marks), most_m);
    // Wider spacing shows more of the road's shape as roughness, which must not feed on itself.
    if (settled || (round > 1 && again > noise_m)) {
      break;
    }
    noise_m = again;
  }
  return {std::move(grouping), noise_m};
}

double total_turn(const std::vector<Point>& line) {
  double sum = 0;
  for (std::size_t i = 2; i < line.size(); ++i) {
    sum += std::abs(std::atan2(cross(line[i - 1] - line[i - 2], line[i] - line[i - 1]),
                               dot(line[i - 1] - line[i - 2], line[i] - line[i - 1])));
  }
  return sum;
}

/// How far the points kept[from] to kept[to - 1] stand from a cubic through their neighbours, at
/// the least, in units of the noise or of that cubic's own misfit if it is larger.
double departure(const std::vector<Point>& points, const Indices& kept, std::size_t from,
                 std::size_t to, double noise_m) {
  const std::size_t before = std::min<std::size_t>(from, to == kept.size() ? 7 : 4);
  const std::size_t after = std::min(kept.size() - to, 8 - before);
  std::vector<Point> around;
  std::vector<Point> with_run;
  for (std::size_t i = from - before; i < to + after; ++i) {
    with_run.push_back(points[kept[i]]);
    if (i < from || i >= to) {
      around.push_back(points[kept[i]]);
    }
  }
  const double reach = distance(around.front(), around.back());
  if (around.size() < 7 || reach == 0) {
    return 0;
  }
  const Point axis = (1 / reach) * (around.back() - around.front());
  const Point origin = 0.5 * (around.front() + around.back());
  const auto along = [&](Point p) { return dot(axis, p - origin) / reach; };
  const auto powers = [](double x) { return Eigen::Vector4d(1, x, x * x, x * x * x); };
  // The neighbours on either side also bound where along the road the run may lie.
  const double low = before > 0 ? along(around[before - 1]) : -HUGE_VAL;
  const double high = after > 0 ? along(around[before]) : INFINITY;
  const double gap =
      before > 0 && after > 0 ? distance(around[before - 1], around[before]) : reach / 3;
  // A spike makes the line turn out, back and out again. A corner turns as much without its vertex.
  const double extra_turn = total_turn(with_run) - total_turn(around);
  double best = 0;
  // One neighbour may be an outlier itself, so each is left out in turn, and then none.
  for (std::size_t spared = 0; spared <= around.size() && low < high; ++spared) {
    Eigen::Matrix4d normal = Eigen::Matrix4d::Zero();
    Eigen::Vector4d right = Eigen::Vector4d::Zero();
    double squares = 0;
    for (std::size_t i = 0; i < around.size(); ++i) {
      const double y = i == spared ? 0 : cross(axis, around[i] - origin);
      const Eigen::Vector4d row = powers(along(around[i])) * (i == spared ? 0.0 : 1.0);
      normal += row * row.transpose();
      right += row * y;
      squares += y * y;
    }
    const Eigen::Matrix4d inverse = normal.inverse();
    const Eigen::Vector4d cubic = inverse * right;
    const double misfit = std::sqrt(std::max(0.0, squares - cubic.dot(right)) / 3);
    const double scale =
        misfit < 1.5 * noise_m ? noise_m : misfit * (spared < around.size() ? 2.5 : 1.25);
    double least = INFINITY;
    for (std::size_t i = from; i < to; ++i) {
      const Point point = points[kept[i]];
      const double x = std::clamp(along(point), low, high);
      const Eigen::Vector4d row = powers(x);
      const double off =
          std::hypot(cross(axis, point - origin) - cubic.dot(row), reach * (along(point) - x));
      const bool spike =
          extra_turn > 2.5 * std::atan(off / gap) || (off < 0.01 * gap && misfit < 1.5 * noise_m);
      const bool impossible = spike && (gap < shortest_swerve_m || off > steepest_swerve * gap);
      least =
          std::min(least, impossible ? off / (scale * std::sqrt(1 + row.dot(inverse * row))) : 0);
    }
    best = std::isfinite(least) ? std::max(best, least) : best;
  }
  return best;
}

/// Takes runs of up to three outliers out of `kept`, and returns whether it found any.
bool drop_outliers(const std::vector<Point>& points, Indices& kept, double noise_m,
                   std::vector<bool>& outliers) {
  Indices remaining;
  const auto bulge = [&](std::size_t i) {
    const Point a = points[kept[std::clamp<std::size_t>(i, 1, kept.size() - 2) - 1]];
    const Point b = points[kept[std::clamp<std::size_t>(i, 1, kept.size() - 2)]];
    const Point c = points[kept[std::clamp<std::size_t>(i, 1, kept.size() - 2) + 1]];
    const double span = distance(a, c);
    return dot(b - a, c - b) <= 0 ? distance(a, b) + distance(b, c) : cross(c - a, b - a) / span;
  };
  for (std::size_t at = 0; at < kept.size();) {
    std::size_t run = 0;
    // Only a point that bulges unlike its neighbours is worth the full test.
    const bool suspect = std::abs(bulge(at) - bulge(at < 2 ? at + 2 : at - 1)) > 2.5 * noise_m ||
                         at + 1 == kept.size();
    for (std::size_t count = 1; suspect && run == 0 && count <= 3 && at + count <= kept.size();
         ++count) {
      const bool at_end = at == 0 || at + count == kept.size();
      // A cubic says less beyond its points than between them.
      if (departure(points, kept, at, at + count, noise_m) >
              (at_end ? 4 : 1) * outlier_deviations &&
          !(at_end && (count > 1 || noise_m < 0.01))) {
        run = count;
      }
    }
    for (std::size_t i = at; i < at + run; ++i) {
      outliers[kept[i]] = true;
    }
    if (run == 0) {
      remaining.push_back(kept[at]);
    }
    at += std::max<std::size_t>(run, 1);
  }
  const bool found = remaining.size() < kept.size();
  kept = std::move(remaining);
  return found;
}

/// Where the lines a-b and c-d meet, if b-c is an even step that cuts a slight corner between them.
std::optional<Point> cut_corner(Point a, Point b, Point c, Point d) {
  const double across = cross(b - a, d - c);
  if (cross(b - a, c - b) * cross(c - b, d - c) <= 0 || dot(b - a, d - c) <= 0) {
    return std::nullopt;
  }
  constexpr double deepest_cut_m = 0.5;
  const Point vertex = b + (cross(c - b, d - c) / across) * (b - a);
  const double step = distance(b, vertex) + distance(vertex, c);
  const bool even = std::abs(distance(a, b) / step - 1) + std::abs(distance(c, d) / step - 1) < 0.1;
  const bool slight = std::abs(cross(c - b, vertex - b)) < deepest_cut_m * distance(b, c);
  return even && slight ? std::optional(vertex) : std::nullopt;
}

/// A line that was densified has smooth runs of points between abrupt corners. Only the corners
/// were observed, and the rest would pass for very precise evidence of straights.
void drop_interpolated(std::vector<Point>& points, Indices& kept) {
  std::vector<double> turns(kept.size());
  std::vector<double> offsets(kept.size());
  for (std::size_t i = 1; i + 1 < kept.size(); ++i) {
    const Point in = points[kept[i]] - points[kept[i - 1]];
    const Point out = points[kept[i + 1]] - points[kept[i]];
    turns[i] = std::abs(std::atan2(cross(in, out), dot(in, out)));
    offsets[i] = std::abs(cross(in, out)) / std::max(norm(in + out), 1e-9);
  }
  std::vector<bool> corner(kept.size());
  double in_corners = 0;
  for (std::size_t i = 2; i + 2 < kept.size(); ++i) {
    // Resampling cuts a corner, which spreads its turn over two points.
    const double beside =
        std::max(std::min(turns[i - 1], turns[i - 2]), std::min(turns[i + 1], turns[i + 2]));
    const bool straight_beside = std::max(turns[i - 1], turns[i - 2]) < turns[i] / 20 ||
                                 std::max(turns[i + 1], turns[i + 2]) < turns[i] / 20 ||
                                 std::max(turns[i - 1], turns[i + 1]) < turns[i] / 20;
    corner[i] = beside < turns[i] / 20 && straight_beside;
    in_corners += corner[i] ? turns[i] : 0;
  }
  if (in_corners <= std::accumulate(turns.begin(), turns.end(), 0.0) / 4) {
    return;
  }
  // Rounding leaves interpolated points up to a centimetre off their chord.
  const auto stands_out = [&](std::size_t i) {
    return offsets[i] > 0.01 || (corner[i] && turns[i] > 1e-3);
  };
  Indices observed{kept.front()};
  for (std::size_t i = 1; i + 1 < kept.size(); ++i) {
    if (!stands_out(i)) {
      continue;
    }
    observed.push_back(kept[i]);
    // The two points beside a corner that resampling cut are one observation: that corner.
    if (i > 1 && i + 3 < kept.size() && stands_out(i + 1) &&
        std::max(turns[i - 1], turns[i + 2]) < (turns[i] + turns[i + 1]) / 5) {
      if (const std::optional<Point> vertex = cut_corner(
              points[kept[i - 1]], points[kept[i]], points[kept[i + 1]], points[kept[i + 2]])) {
        points[kept[i++]] = *vertex;
      }
    }
  }
  observed.push_back(kept.back());
  kept = std::move(observed);
}

}  // namespace

Survey prepare(const std::vector<Point>& input, double assumed_noise_m, double most_noise_m) {
  if (input.empty() || std::ranges::any_of(input, [](Point p) { return !(norm(p) < 1e9); })) {
    throw InputError("a centreline needs points, with finite coordinates on a map");
  }
  Survey survey{.origin = input.front(), .outliers = std::vector<bool>(input.size())};
  std::vector<Point> points;
  Indices kept;
  for (const Point point : input) {
    if (points.empty() || distance(point - survey.origin, points[kept.back()]) > 1e-4) {
      kept.push_back(points.size());
    }
    points.push_back(point - survey.origin);
  }
  drop_interpolated(points, kept);
  auto [grouping, noise_m] = group_by_noise(points, kept, most_noise_m);
  for (int round = 0;
       round < 3 && kept.size() >= 12 &&
       drop_outliers(points, kept, std::max(noise_m, assumed_noise_m), survey.outliers);
       ++round) {
    std::tie(grouping, noise_m) = group_by_noise(points, kept, most_noise_m);
  }
  for (std::size_t i = 0, mark = 0; i < points.size(); ++i) {
    while (mark + 1 < grouping.firsts.size() && kept[grouping.firsts[mark + 1]] <= i) {
      ++mark;
    }
    const std::size_t from = std::min(mark, grouping.marks.size() - 2);
    const Mark& a = grouping.marks[from];
    const Point chord = grouping.marks[from + 1].point - a.point;
    survey.distances_m.push_back(a.distance_m + dot(points[i] - a.point, chord) / norm(chord));
  }
  survey.marks = std::move(grouping.marks);
  survey.noise_m = noise_m;
  add_chord_marks(survey.marks);
  weigh(survey.marks, noise_m);
  return survey;
}

}  // namespace roadlint::core::recovery
