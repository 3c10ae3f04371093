#include "geometry/drive/centreline.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <optional>
#include <span>
#include <utility>

namespace roadlint::core::logs {
namespace {

constexpr double spacing_m = 5;
constexpr double least_step_m = 0.5;
constexpr double least_speed_ms = 1.5;
constexpr double longest_gap_m = 300;
/// The length of a turn in the road, on either side, that is no part of the road.
constexpr double manoeuvre_m = 15;

/// A driver wanders in the lane, and a receiver's error drifts, by about this much. Both stay
/// alike for some way, so points closer than that add little.
constexpr double precise_wander_m = 0.15;
constexpr double coarse_wander_m = 0.4;
constexpr double wander_length_m = 60;

struct Mark {
  Point point;
  double distance_m = 0;
  double time_s = 0;
  bool after_break = false;
};
using Marks = std::span<const Mark>;

/// The mean position over each 5 m driven.
std::vector<Mark> thin(const Drive& drive) {
  const std::vector<double>& speed = drive.speed_ms.values;
  std::vector<Mark> marks;
  Point sum;
  double count = 0;
  double driven_m = 0;
  bool broken = false;
  std::optional<std::size_t> last;
  const auto close = [&](std::size_t i) {
    const Point mean = (1 / count) * sum;
    const double step_m = marks.empty() ? 0 : distance(marks.back().point, mean);
    // Positions that stand still under a running speed would pile up marks in one place.
    if (marks.empty() || step_m >= least_step_m) {
      marks.push_back({mean, marks.empty() ? 0 : marks.back().distance_m + step_m,
                       drive.time_s[i] - drive.time_s.front(), std::exchange(broken, false)});
    }
    sum = {};
    count = driven_m = 0;
  };
  for (std::size_t i = 0; i < drive.positions.size(); ++i) {
    if (std::isnan(drive.positions[i].east) || !(speed[i] >= least_speed_ms)) {
      continue;
    }
    if (last) {
      const double step_m =
          std::max(speed[i], speed[*last]) * (drive.time_s[i] - drive.time_s[*last]);
      const double chord_m = distance(drive.positions[i], drive.positions[*last]);
      const bool cut = *last + 1 < i || std::ranges::binary_search(drive.runs, i);
      driven_m += step_m;
      if (driven_m >= spacing_m || cut) {
        close(*last);
      }
      broken = broken || (cut && chord_m > std::min(longest_gap_m, 1.5 * step_m + 2 * spacing_m));
    }
    sum = sum + drive.positions[i];
    ++count;
    last = i;
  }
  if (last) {
    close(*last);
  }
  return marks;
}

/// The first mark at least `distance_m` along, or the last.
std::size_t index_at(Marks marks, double distance_m) {
  const auto found = std::ranges::lower_bound(marks, distance_m, {}, &Mark::distance_m);
  return std::min(static_cast<std::size_t>(found - marks.begin()), marks.size() - 1);
}

/// Where a stretch ends, and where the next starts.
struct Cut {
  std::size_t end = 0;
  std::size_t resume = 0;
};

Cut cut_around(Marks marks, double distance_m) {
  return {index_at(marks, distance_m - manoeuvre_m),
          std::max<std::size_t>(index_at(marks, distance_m + manoeuvre_m), 1)};
}

/// The first break, or turn that is sharper than any hairpin.
Cut first_break(Marks marks) {
  for (std::size_t i = 1; i < marks.size(); ++i) {
    if (marks[i].after_break) {
      return {i, i};
    }
    const Mark& here = marks[i];
    const std::size_t ahead = index_at(marks, here.distance_m + manoeuvre_m);
    const Point in =
        here.point - marks[std::min(index_at(marks, here.distance_m - manoeuvre_m), i - 1)].point;
    const Point out = marks[ahead].point - here.point;
    if (dot(in, out) < -0.7 * norm(in) * norm(out) &&
        std::ranges::none_of(marks.subspan(i, ahead - i + 1), &Mark::after_break)) {
      return cut_around(marks, here.distance_m);
    }
  }
  return {marks.size(), marks.size()};
}

/// The first place from which the path keeps within `reach_m` of itself for `length_m`, either way.
std::optional<Cut> first_return(Marks marks, double reach_m, double length_m) {
  std::map<std::pair<long, long>, std::vector<std::size_t>> cells;
  const auto step = [&](std::size_t i) { return marks[i].point - marks[i - 1].point; };
  std::optional<std::pair<std::size_t, std::size_t>> met;  // the earlier mark, and the later
  bool same_way = false;
  for (std::size_t i = 1; i < marks.size(); ++i) {
    const long east = std::lround(marks[i].point.east / 50);
    const long north = std::lround(marks[i].point.north / 50);
    std::optional<std::size_t> beside;
    for (long cell = 0; cell < 9; ++cell) {
      for (const std::size_t j : cells[{east + cell % 3 - 1, north + cell / 3 - 1}]) {
        const Point along = (1 / norm(step(j))) * step(j);
        const Point apart = marks[i].point - marks[j].point;
        if (marks[i].distance_m - marks[j].distance_m > 4 * reach_m + 2 * norm(step(i)) &&
            std::abs(cross(along, apart)) < reach_m && dot(along, apart) <= 1 &&
            dot(along, apart) > -norm(step(j)) - 1 &&
            std::abs(dot(along, step(i))) > 0.8 * norm(step(i))) {
          beside = j;
        }
      }
    }
    cells[{east, north}].push_back(i);
    if (!beside) {
      met.reset();
      continue;
    }
    if (!met) {
      met = {*beside, i};
      same_way = dot(step(i), step(*beside)) > 0;
    }
    const auto [earlier, later] = *met;
    if (marks[i].distance_m - marks[later].distance_m >= length_m ||
        (same_way && i + 1 == marks.size() && reach_m < manoeuvre_m)) {
      return same_way
                 ? Cut{later, later}
                 : cut_around(marks, (marks[earlier].distance_m + marks[later].distance_m) / 2);
    }
  }
  return std::nullopt;
}

Marks longest_stretch(Marks marks) {
  const auto length = [](Marks part) {
    return part.empty() ? 0 : part.back().distance_m - part.front().distance_m;
  };
  Marks best;
  while (marks.size() > 1) {
    const Cut whole = first_break(marks);
    for (Marks part = marks.first(whole.end); part.size() > 1;) {
      // The legs of a hairpin lie close for a while, and the halves of a divided road for long.
      Cut cut = first_return(part, 9, 150).value_or(Cut{part.size(), part.size()});
      cut = first_return(part.first(cut.end), 40, 800).value_or(cut);
      // Laps differ a little, and the first is as good as any.
      best = length(part.first(cut.end)) > 1.05 * length(best) ? part.first(cut.end) : best;
      part = part.subspan(cut.resume);
    }
    marks = marks.subspan(whole.resume);
  }
  return best;
}

}  // namespace

DrivenLine line_of(const Drive& drive) {
  const std::vector<Mark> all = thin(drive);
  const Marks marks = longest_stretch(all);
  if (marks.size() < 2) {
    return {};
  }
  DrivenLine line;
  std::vector<double> steps;
  for (const Mark& mark : marks) {
    steps.push_back(line.points.empty() ? 0 : distance(mark.point, line.points.back()));
    line.points.push_back(mark.point);
  }
  const double length_m = marks.back().distance_m - marks.front().distance_m;
  const double step_m = length_m / static_cast<double>(marks.size() - 1);
  line.least_noise_m =
      (drive.position_grade == PositionGrade::precise ? precise_wander_m : coarse_wander_m) *
      std::sqrt(std::max(1.0, wander_length_m / step_m));
  if (marks.size() < all.size()) {
    line.warnings.push_back(fmt::format(
        "the drive turns back, repeats itself or breaks off, so the road is its longest single "
        "pass: {:.0f} m, from {:.0f} s to {:.0f} s",
        length_m, marks.front().time_s, marks.back().time_s));
  }
  const auto is_gap = [&](double step) { return step > std::max(40.0, 3 * step_m); };
  if (const auto gaps = std::ranges::count_if(steps, is_gap); gaps > 0) {
    const auto longest = std::ranges::max_element(steps);
    line.warnings.push_back(fmt::format(
        "stretches without positions, where a bend could be missing: {}, the longest {:.0f} m up "
        "to {:.0f} m",
        gaps, *longest, marks[longest - steps.begin()].distance_m - marks.front().distance_m));
  }
  return line;
}

}  // namespace roadlint::core::logs
