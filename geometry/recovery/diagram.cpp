#include "geometry/recovery/diagram.h"

#include <algorithm>
#include <tuple>

namespace roadlint::core::recovery {

std::vector<double> turns_of(const std::vector<Mark>& marks) {
  std::vector<double> turns(marks.size());
  for (std::size_t i = 1; i + 1 < marks.size(); ++i) {
    const Point in = marks[i].point - marks[i - 1].point;
    const Point out = marks[i + 1].point - marks[i].point;
    turns[i] = std::atan2(cross(in, out), dot(in, out));
  }
  return turns;
}

namespace {

/// From mark `i` to the next; zero beyond the ends.
double chord(const std::vector<Mark>& marks, std::size_t i) {
  return i < marks.size() - 1 ? distance(marks[i].point, marks[i + 1].point) : 0;
}

/// For each run of five marks, a measure of their noise that a cubic does not disturb: their fourth
/// difference, scaled to the standard deviation of one input point.
std::vector<double> roughness(const std::vector<Mark>& marks) {
  std::vector<double> values;
  for (std::size_t first = 0; first + 5 <= marks.size(); ++first) {
    double sum = 0;
    double variance = 0;
    for (std::size_t i = first; i < first + 5; ++i) {
      double product = 1;
      for (std::size_t j = first; j < first + 5; ++j) {
        product *= i == j ? 1 : marks[i].distance_m - marks[j].distance_m;
      }
      sum += (marks[i].area - marks[first].area) / product;
      variance += 1 / (product * product * marks[i].count);
    }
    values.push_back(std::abs(sum) / std::sqrt(variance));
  }
  return values;
}

}  // namespace

void develop(std::vector<Mark>& marks) {
  const std::vector<double> turns = turns_of(marks);
  double heading = heading_of(marks[1].point - marks[0].point);
  marks[0].distance_m = marks[0].area = 0;
  for (std::size_t i = 0; i + 1 < marks.size(); ++i) {
    heading += turns[i];
    const double length = chord(marks, i);
    // The turn at each end is shared between its two chords by their lengths.
    const double turn = turns[i] * length / (length + chord(marks, i - 1)) +
                        turns[i + 1] * length / (length + chord(marks, i + 1));
    const double along = length * (1 + turn * turn / 24);
    marks[i + 1].distance_m = marks[i].distance_m + along;
    marks[i + 1].area = marks[i].area + heading * along;
    marks[i + 1].slack_m = 0.02 * length * std::pow(std::abs(turn), 3);
  }
}

double estimate_noise(const std::vector<Mark>& marks) {
  std::vector<double> values = roughness(marks);
  if (values.size() < 3) {
    // Too few to tell noise from shape: take the points as no better than their chords.
    const std::vector<double> turns = turns_of(marks);
    double sagitta = least_noise_m;
    for (std::size_t i = 1; i + 1 < marks.size(); ++i) {
      sagitta = std::max(sagitta,
                         std::abs(turns[i]) * std::min(chord(marks, i - 1), chord(marks, i)) / 8);
    }
    return sagitta;
  }
  // Rounded coordinates along a grid line are perfectly smooth, and say nothing of the rounding.
  const std::size_t all = values.size();
  std::erase_if(values, [](double value) { return value < 1e-7; });
  if (values.size() < std::max<std::size_t>(all / 10, 1)) {
    return least_noise_m;
  }
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::ranges::nth_element(values, middle);
  constexpr double median_of_half_normal = 0.6745;
  return std::max(*middle / median_of_half_normal, least_noise_m);
}

void add_chord_marks(std::vector<Mark>& marks) {
  // Whoever drew the line kept it on the road, so it is within a road's width of the axis.
  constexpr double widest_cut_m = 5;
  const std::vector<double> turns = turns_of(marks);
  std::vector<Mark> result;
  for (std::size_t i = 0; i + 1 < marks.size(); ++i) {
    result.push_back(marks[i]);
    const double length = chord(marks, i);
    double shortest = length;
    double cut = 0;
    double unexplained_turn = 0;
    for (const auto& [end, beside, beyond] : {std::tuple{i, i - 1, i - 1}, {i + 1, i + 1, i + 2}}) {
      if (const double other = chord(marks, beside); other > 0) {
        shortest = std::min(shortest, other);
        // A line is generalised so that each chord cuts its curve by about as much.
        cut = std::max(cut, std::abs(turns[end]) / (4 / length + 4 / other));
        // A turn far above that of the next vertex is a curve with its points missing.
        unexplained_turn += std::max(0.0, std::abs(turns[end]) - std::abs(turns[beyond]));
      }
    }
    if (length > 40 || length > std::max(15.0, 3 * shortest)) {
      const Mark& a = marks[i];
      const Mark& b = marks[i + 1];
      result.push_back({0.5 * (a.point + b.point), 0,
                        std::hypot(std::min(cut, widest_cut_m), length * unexplained_turn / 16),
                        (a.distance_m + b.distance_m) / 2, (a.area + b.area) / 2});
    }
  }
  result.push_back(marks.back());
  marks = std::move(result);
}

void weigh(std::vector<Mark>& marks, double noise_m) {
  for (Mark& mark : marks) {
    // The middle of a chord shares the errors of its two ends, so it counts for little beside them.
    const double variance = noise_m * noise_m / (mark.count > 0 ? mark.count : 0.25);
    mark.weight = 1 / std::sqrt(std::max(variance, least_noise_m * least_noise_m) +
                                mark.slack_m * mark.slack_m);
  }
}

std::span<const Mark> marks_within(const std::vector<Mark>& marks, Span span) {
  return {std::ranges::lower_bound(marks, span.start_m, {}, &Mark::distance_m),
          std::ranges::upper_bound(marks, span.end_m, {}, &Mark::distance_m)};
}

}  // namespace roadlint::core::recovery
