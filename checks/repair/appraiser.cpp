#include <algorithm>

#include "checks/repair/descent.h"
#include "checks/repair/patch.h"

namespace roadlint::core::repair {
namespace {

constexpr double rounding_error = 1e-7;
/// Lengths that the files round to nothing may come out this far below zero.
constexpr double slack_m = no_length_m / 2;
/// The lengths that count as a margin of 1.
constexpr double length_scale_m = 100;
constexpr double clearance_scale_m = 25;

// What a shortfall costs beside the logarithm of the shift.
constexpr double limit_weight = 3000;
constexpr double rule_weight = 200;
constexpr double lesser_weight = 30;
constexpr double novelty_factor = 3;

bool is_limit(std::string_view rule) {
  return rule == shape_limit || rule == shift_limit || rule == lock_limit || rule == corridor_limit;
}

std::uint64_t key_of(const PartMargin& margin) {
  // The names of rules are constants or live in the pack, so each has one address.
  return reinterpret_cast<std::uintptr_t>(margin.rule.data()) ^ (margin.element << 48U) ^
         (static_cast<std::uint64_t>(margin.aspect) << 32U);
}

/// Walks to the nearest place on the plan from a guess, so it stays on its own leg of a hairpin.
std::pair<double, Pose> foot_near(const Alignment& plan, Point point, double guess_m) {
  constexpr double longest_step_m = 200;
  Pose pose = plan.pose_at(guess_m);
  for (int round = 0; round < 12; ++round) {
    const Point ahead = unit_vector(pose.heading);
    const Point away = point - pose.point;
    const double stretch = std::max(1 - plan.curvature_at(guess_m) * cross(ahead, away), 0.5);
    const double step_m = std::clamp(dot(ahead, away) / stretch, -longest_step_m, longest_step_m);
    const double next_m = std::clamp(guess_m + step_m, 0.0, plan.length());
    if (std::abs(next_m - guess_m) < 0.01) {
      break;
    }
    guess_m = next_m;
    pose = plan.pose_at(guess_m);
  }
  return {guess_m, pose};
}

}  // namespace

Appraiser::Appraiser(Patch& patch, const Ground& ground, std::vector<Choice> choices)
    : patch_(patch), ground_(ground), choices_(std::move(choices)), feet_(patch.parts.size()) {}

void Appraiser::add_limit(std::string_view limit, std::size_t index, int aspect, double value) {
  margins_.push_back(
      {{.rule = limit, .element = index, .aspect = aspect, .value = value}, {index, index}});
}

void Appraiser::add_residuals(std::size_t index, const Offsets& offsets) {
  const Part& part = patch_.parts[index];
  const double weight = std::sqrt(std::hypot(part.length, 1) / pieces);
  for (int i = 0; i <= pieces; ++i) {
    residuals_.push_back((i % pieces == 0 ? std::sqrt(0.5) : 1) * weight * offsets.at(i));
    shift_m_ = std::max(shift_m_, std::abs(offsets.at(i)));
  }
  // Between designs that lie equally near, the one with the more familiar values wins.
  constexpr double familiarity = 10;
  residuals_.push_back(
      part.was > 0 && part.size() > 0 ? familiarity * std::log(part.size() / part.was) : 0);
  if (part.is_arc() && part.origin) {
    // A line that cuts a hairpin short stays close to its legs, but leaves its tip far behind.
    const double share = std::clamp(std::abs(part.turn) / (pi / 2) - 1, 0.0, 1.0);
    const Point centre =
        part.start.point + 1 / part.from * left_of(unit_vector(part.start.heading));
    const double left_m =
        share * (distance(ground_.original.point_at(part.origin->middle()), centre) - part.size());
    residuals_.push_back(std::sqrt(part.origin->length() / 2) * left_m);
    shift_m_ = std::max(shift_m_, left_m);
    if (const std::optional<double> corridor_m = ground_.limits.corridor_m) {
      add_limit(corridor_limit, index, 2 * pieces + 2, (*corridor_m - left_m) / clearance_scale_m);
    }
  }
}

void Appraiser::add_shape(std::size_t index) {
  const Part& part = patch_.parts[index];
  if (!part.is_link() && !part.knot) {
    add_limit(shape_limit, index, 0, (part.length + slack_m) / length_scale_m);
  }
  if (part.is_arc()) {
    constexpr double widest_m = 5e4;
    add_limit(shape_limit, index, 1, margin_over(std::max(widest_m, 2 * part.was), part.size()));
  }
  if (part.is_link() && part.from * part.to > 0) {
    // The checks take radii within 0.1% for one.
    add_limit(shape_limit, index, 0, std::abs(std::log(part.from / part.to)) - 1.5e-3);
  }
  if (part.held) {
    const Point ahead = unit_vector(part.start.heading);
    const auto along = [&](double distance_m) {
      return dot(ground_.original.point_at(distance_m) - part.start.point, ahead);
    };
    add_limit(lock_limit, index, 0, (along(part.held->start_m) + slack_m) / length_scale_m);
    add_limit(lock_limit, index, 1,
              (part.length - along(part.held->end_m) + slack_m) / length_scale_m);
  }
}

void Appraiser::add_band(std::string_view limit, std::size_t index, const Offsets& offsets,
                         double width_m) {
  // The largest offset lies between two samples, and a little beyond both.
  const double allowed_m = 0.95 * width_m;
  for (int i = 0; i <= pieces; ++i) {
    add_limit(limit, index, 2 * i, (allowed_m - offsets.at(i)) / clearance_scale_m);
    add_limit(limit, index, 2 * i + 1, (allowed_m + offsets.at(i)) / clearance_scale_m);
  }
}

void Appraiser::add_posts(std::size_t index, const Trace& trace) {
  const Part& part = patch_.parts[index];
  const double step = part.length / pieces;
  if (step <= 0) {
    return;
  }
  const double rate = (part.to - part.from) / part.length;
  for (int i = 0; i < pieces; ++i) {
    const auto bound = [&](int end) {
      const double foot_m = part.changed ? feet_[index].at(end).distance_m : part.feet.at(end);
      return std::ranges::lower_bound(ground_.posts, foot_m, {}, &Post::foot_m);
    };
    const Point chord = trace.at(i + 1).point - trace.at(i).point;
    std::array<double, 2> clear_m{length_scale_m, length_scale_m};
    for (auto post = bound(i), end = bound(i + 1); post < end; ++post) {
      const double along = dot(post->point - trace.at(i).point, chord) / dot(chord, chord);
      const Pose beside = advanced(trace.at(i), part.from + rate * step * i, rate,
                                   step * std::clamp(along, -0.5, 1.5));
      double& least = clear_m.at(post->side > 0 ? 0 : 1);
      least = std::min(least,
                       post->side * cross(unit_vector(beside.heading), post->point - beside.point));
    }
    for (const int side : {0, 1}) {
      if (clear_m.at(side) < length_scale_m) {
        add_limit(keep_out_limit, index, 2 * i + side,
                  (clear_m.at(side) - ground_.limits.keep_out_margin_m) / clearance_scale_m);
      }
    }
  }
}

/// A bend that has left its tangents keeps its corner within the limit. One that has no corner,
/// and a tangent that has moved, keep their whole line within it.
void Appraiser::add_corners(const std::vector<Offsets>& offsets) {
  constexpr int sides = 16;
  constexpr double least_band_m = 1;
  const Chain& parts = patch_.parts;
  const double limit_m = ground_.limits.max_shift_m;
  for (const Range& bend : bends_of(parts)) {
    std::optional<Point> corner;
    bool loose = false;
    for (std::size_t i = bend.first; i <= bend.last; ++i) {
      loose = loose || !parts[i].pinned;
      corner = corner ? corner : parts[i].corner;
    }
    if ((!loose && corner) || bend.first < patch_.free.first || bend.last > patch_.free.last) {
      continue;
    }
    for (std::size_t i = bend.first; i < bend.last; ++i) {
      if (parts[i].is_tangent() ? !parts[i].pinned : !corner) {
        add_band(shift_limit, i, offsets[i], std::max(limit_m, least_band_m));
      }
    }
    const Point moved =
        corner ? meeting_of(parts[bend.first].start, parts[bend.last].end) - *corner : Point{};
    // The sides of a polygon within the circle are linear, which the circle is not.
    for (int side = 0; corner && side < sides; ++side) {
      const double room_m =
          limit_m * std::cos(pi / sides) - dot(moved, unit_vector(2 * pi * side / sides));
      add_limit(shift_limit, bend.first + 1, 4 * pieces + side,
                room_m / std::max(limit_m, clearance_scale_m));
    }
  }
}

void Appraiser::survey(bool probe) {
  const Chain& parts = patch_.parts;
  const Range free = patch_.free;
  residuals_.clear();
  margins_.clear();
  shift_m_ = 0;
  for (const PartMargin& margin : ground_.gauge.margins(parts, patch_.start_m)) {
    if (margin.parts.last + 1 >= free.first && margin.parts.first <= free.last + 1 &&
        !(patch_.defer && margin.parts.last > free.last)) {
      margins_.push_back(margin);
    }
  }
  std::vector<Offsets> offsets(parts.size());
  for (std::size_t i = free.first; i <= free.last; ++i) {
    if (!parts[i].changed && ground_.posts.empty()) {
      continue;
    }
    const Trace trace = trace_of(parts[i]);
    for (int j = 0; parts[i].changed && j <= pieces; ++j) {
      const Point point = trace.at(j).point;
      Foot& foot = feet_[i].at(j);
      if (!probe) {
        const auto [distance_m, pose] = foot_near(ground_.original, point, parts[i].feet.at(j));
        foot = {distance_m, pose.point, left_of(unit_vector(pose.heading))};
        if (const Point away = point - pose.point; std::abs(cross(foot.normal, away)) > 0.5) {
          foot.normal = std::copysign(1 / norm(away), dot(away, foot.normal)) * away;
        }
      }
      offsets[i].at(j) = dot(point - foot.point, foot.normal);
    }
    if (parts[i].changed) {
      add_residuals(i, offsets[i]);
      add_shape(i);
    }
    if (const std::optional<double> corridor_m = ground_.limits.corridor_m) {
      add_band(corridor_limit, i, offsets[i], *corridor_m);
    }
    if (!ground_.posts.empty()) {
      add_posts(i, trace);
    }
  }
  add_corners(offsets);
}

bool Appraiser::takes_other(const PartMargin& margin) const {
  if (margin.fork == 0 || (margin.other_is_skipped && !patch_.parts[margin.element].may_skip)) {
    return false;
  }
  for (const Choice& choice : choices_) {
    if (choice.part == margin.element && choice.fork == margin.fork) {
      return choice.other;
    }
  }
  return margin.other > margin.value;
}

void Appraiser::measure(bool probe, Measures& measures) {
  survey(probe);
  measures.residuals = residuals_;
  measures.conditions.clear();
  for (const PartMargin& margin : margins_) {
    double value = takes_other(margin) ? margin.other : margin.value;
    double weight = patch_.parts[margin.parts.last].visited ? rule_weight : lesser_weight;
    weight *= is_novel(patch_.parts, margin) ? novelty_factor : 1;
    if (const Concession* concession = concession_for(patch_.parts, margin)) {
      // What is waived must get no worse, so it needs the cushion as a rule does.
      value += (concession->waived ? 0 : cushion) - concession->floor;
      weight = concession->waived ? weight : lesser_weight;
    }
    if (is_limit(margin.rule) || margin.rule == keep_out_limit) {
      weight = limit_weight;
    }
    measures.conditions.push_back({key_of(margin), std::isfinite(value) ? value : -1, weight});
  }
}

void Appraiser::keep_feet() {
  for (std::size_t i = patch_.free.first; i <= patch_.free.last; ++i) {
    Part& part = patch_.parts[i];
    for (int j = 0; part.changed && j <= pieces; ++j) {
      part.feet.at(j) = feet_[i].at(j).distance_m;
    }
  }
}

Score Appraiser::score() {
  survey(false);
  Score score{.shift_m = shift_m_};
  for (const double residual : residuals_) {
    score.cost += residual * residual;
  }
  for (PartMargin margin : margins_) {
    const bool other = takes_other(margin);
    margin.value = other ? margin.other : margin.value;
    margin.value = std::isfinite(margin.value) ? margin.value : -1;
    margin.other = other ? 1 : 0;
    const Concession* concession = concession_for(patch_.parts, margin);
    if (margin.fork != 0 && margin.value < 5 * cushion && concession == nullptr &&
        (!margin.other_is_skipped || patch_.parts[margin.element].may_skip)) {
      score.forks.push_back(margin);
    }
    if (margin.value >= -rounding_error) {
      continue;
    }
    if (is_limit(margin.rule)) {
      score.sound = false;
      continue;
    }
    if (margin.rule == keep_out_limit) {
      score.intrusion = std::max(score.intrusion, -margin.value);
    }
    if (concession != nullptr && concession->waived &&
        margin.value >= concession->floor - rounding_error) {
      continue;
    }
    // As the checker counts them: a fork is one finding, and a tangent of no length is not there.
    const Part& part = patch_.parts[margin.element];
    const bool again = margin.fork != 0 && !score.unmet.empty() &&
                       score.unmet.back().element == margin.element &&
                       score.unmet.back().fork == margin.fork;
    if (!again && !(part.is_tangent() && part.length == 0 && !part.changed)) {
      ++score.failures;
      score.novel += is_novel(patch_.parts, margin) ? 1 : 0;
    }
    score.unmet.push_back(margin);
    if (concession == nullptr || concession->waived) {
      const bool due = patch_.parts[margin.parts.last].visited;
      ++(due ? score.due : score.later);
      score.shortfall -= due ? margin.value : 0;
    }
  }
  return score;
}

}  // namespace roadlint::core::repair
