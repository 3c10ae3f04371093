#include "checks/avoidance/grip.h"

namespace roadlint::core::avoidance {
namespace {

/// Beyond any road vehicle; it keeps the speeds on a straight finite.
constexpr double top_speed_ms = 120;

}  // namespace

Grip::Grip(std::span<const Patch> patches, double friction) : friction_(friction) {
  cells_.reserve(patches.size());
  for (std::size_t i = 0; i < patches.size(); ++i) {
    const Patch& a = patches[i];
    const Patch& b = patches[std::min(i + 1, patches.size() - 1)];
    const Patch mean{a.along_m, (a.curvature + b.curvature) / 2, (a.grade + b.grade) / 2,
                     (a.bank + b.bank) / 2};
    // Holding a speed on a grade takes some of the friction.
    const double side = std::sqrt(std::max(0.0, friction * friction - mean.grade * mean.grade));
    Cell cell{mean, cornering_ms2(mean.bank, side), cornering_ms2(-mean.bank, side),
              top_speed_ms * top_speed_ms};
    for (const double curvature : {a.curvature, b.curvature}) {
      const double most = curvature > 0 ? cell.left_ms2 : cell.right_ms2;
      if (cell.most_square * std::abs(curvature) > most) {
        cell.most_square = most / std::abs(curvature);
      }
    }
    cells_.push_back(cell);
  }
}

std::size_t Grip::last_within(std::size_t from, double room_m) const {
  const auto beyond = std::ranges::lower_bound(std::span(cells_).subspan(from + 1),
                                               cells_[from].mean.along_m + room_m, {},
                                               [](const Cell& cell) { return cell.mean.along_m; });
  return std::to_address(beyond) - cells_.data() - 1;
}

double Grip::holding_ms(std::size_t from, double room_m) const {
  const double end_m = cells_[from].mean.along_m + room_m;
  double square = cells_[from].most_square;
  for (std::size_t i = from + 1; i < cells_.size() && cells_[i].mean.along_m < end_m; ++i) {
    square = std::min(square, cells_[i].most_square);
  }
  return std::sqrt(square);
}

// The square of the speed is integrated back from the stop, by the midpoint rule, until it meets
// the distance that such a speed covers during the reaction.
double Grip::braking_ms(std::size_t from, double room_m, double reaction_s) const {
  if (room_m <= 0) {
    return 0;
  }
  double end_m = room_m;
  double square = 0;
  double slope = 2 * gravity_ms2 * friction_;
  for (std::size_t i = last_within(from, room_m);; --i) {
    const auto& [mean, left, right, most] = cells_[i];
    const double start_m = mean.along_m - cells_[from].mean.along_m;
    const double length = end_m - start_m;
    const double lateral =
        mean.curvature == 0 ? 0 : mean.curvature * std::min(square + slope * length / 2, most);
    slope = 2 * (spare_ms2(lateral, mean.bank, friction_) + gravity_ms2 * mean.grade);
    const double next = std::clamp(square + slope * length, 0.0, most);
    if (i == from || start_m * start_m <= reaction_s * reaction_s * next) {
      const double rise = std::max(0.0, (next - square) / length);
      const double half = rise * reaction_s / 2;
      const double speed = std::sqrt(half * half + next + rise * start_m) - half;
      return std::min(speed, holding_ms(from, speed * reaction_s));
    }
    square = next;
    end_m = start_m;
  }
}

std::optional<Swerve> Grip::swerve(std::size_t from, double room_m, double speed_ms,
                                   const SwerveSetup& setup) const {
  const double square = speed_ms * speed_ms;
  const std::size_t last = last_within(from, room_m);
  const std::size_t first = std::min(last, last_within(from, speed_ms * setup.reaction_s));
  double left = INFINITY;
  double right = INFINITY;
  for (std::size_t i = first; i <= last; ++i) {
    left = std::min(left, cells_[i].left_ms2 - square * cells_[i].mean.curvature);
    right = std::min(right, cells_[i].right_ms2 + square * cells_[i].mean.curvature);
  }
  if (left <= 0 || right <= 0) {
    return std::nullopt;
  }
  const double out = setup.grip_share * (setup.shift_m > 0 ? left : right);
  const double back = setup.grip_share * (setup.shift_m > 0 ? right : left);
  const double peak_ms = std::sqrt(2 * std::abs(setup.shift_m) * out * back / (out + back));
  return Swerve{out, back, peak_ms / out, peak_ms / back};
}

double Grip::swerving_ms(std::size_t from, double room_m, const SwerveSetup& setup) const {
  double low = 0;
  double high = room_m > 0 ? holding_ms(from, room_m) : 0;
  while (high - low > 0.01) {
    const double speed = (low + high) / 2;
    const std::optional<Swerve> plan = swerve(from, room_m, speed, setup);
    const bool fits =
        plan && speed * (setup.reaction_s + setup.lag_s + plan->out_s + plan->back_s) <= room_m;
    (fits ? low : high) = speed;
  }
  return low;
}

}  // namespace roadlint::core::avoidance
