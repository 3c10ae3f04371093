#include "geometry/drive/conditioning.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "geometry/drive/agreement.h"
#include "geometry/drive/clock.h"
#include "geometry/drive/filter.h"
#include "geometry/drive/fixes.h"
#include "geometry/drive/path.h"
#include "geometry/drive/scales.h"
#include "geometry/drive/sentinels.h"
#include "geometry/drive/travel.h"
#include "geometry/error.h"

namespace roadlint::core::logs {
namespace {

using Q = Quantity;

constexpr NoiseGoal steering_speed_goal{1, 0.02, 0.25, 0.33};  // deg/s
constexpr NoiseGoal acceleration_goal{1, 0.002, 0.03, 0.25};   // m/s2, from a speed
constexpr NoiseGoal yaw_rate_goal{0, 0.01, 0.1, 0.5};          // deg/s

/// Fills the holes that blank_repeats() made in a copy of `logged`.
void join_updates(const Clock& clock, Values& updates, const Values& logged) {
  const Values& time = clock.time_s;
  for_each_stretch(clock, logged, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin + 1, last = begin; i < end; ++i) {
      if (!std::isnan(updates[i])) {
        for (std::size_t hole = last + 1; hole < i; ++hole) {
          updates[hole] = std::lerp(updates[last], updates[i],
                                    (time[hole] - time[last]) / (time[i] - time[last]));
        }
        last = i;
      }
    }
  });
}

class Conditioner {
 public:
  Conditioner(Recording log, std::optional<double> cutoff_hz)
      : log_(std::move(log)), cutoff_hz_(cutoff_hz) {}

  Drive run() {
    blank_sentinels(log_);
    clock_ = take_clock(log_);
    bridge_signals();
    if (log_.has_positions()) {
      blank_repeated_fixes(clock_, log_);
    }
    settle_scales(clock_, log_);
    blank_impossible_speeds(log_);
    if (log_.has_positions()) {
      take_path();
    }
    find_speed();
    find_curvature();
    find_accelerations();
    find_steering();
    find_lateral_position();
    find_distance();
    note_stops(clock_, drive_.speed_ms.values, log_);
    drive_.format = std::move(log_.format);
    drive_.time_s = std::move(clock_.time_s);
    drive_.runs = std::move(clock_.runs);
    drive_.notes = std::move(log_.notes);
    drive_.warnings = std::move(log_.warnings);
    return std::move(drive_);
  }

 private:
  Channel measured(Q quantity) {
    Signal& signal = log_[quantity];
    if (!signal.present()) {
      return {.source = signal.why_absent.empty() ? "not in the log" : signal.why_absent};
    }
    return {std::exchange(signal.values, {}), Provenance::measured, signal.source()};
  }

  static Channel derived(Values values, std::string_view from, const Filter& filter) {
    return {std::move(values), Provenance::derived,
            fmt::format("from {}, by {}", from, filter.description())};
  }

  bool is_held(double period_s) const {
    return period_s > 1.5 * clock_.step_s && period_s <= longest_hold_s;
  }

  void bridge_signals() {
    std::size_t count = 0;
    for (auto index = static_cast<std::size_t>(Q::distance); index < mappable_count; ++index) {
      Values& values = log_.signals[index].values;
      spacings_[index] = spacing_of(clock_, values) / clock_.step_s;
      count += bridge_holes(clock_, values, Bridge::straight);
    }
    if (count > 0) {
      log_.notes.push_back(fmt::format("missing values, filled by interpolation: {}", count));
    }
  }

  /// The rate of change of a measured signal. One that the logger holds between its updates would
  /// give a spike at each, so it is first joined from update to update.
  std::pair<Values, Filter> rate_with_filter(Q quantity, const Values& values,
                                             const NoiseGoal& goal) const {
    const double period_s = update_period(clock_, values);
    if (!is_held(period_s)) {
      // Bridged values are smooth, and say nothing of the noise, so a sparse signal gets at least
      // the width of its own spacing. A few lone steps are no noise either.
      const double steps = spacings_[static_cast<std::size_t>(quantity)];
      const bool lone_steps = period_s > std::max(longest_hold_s, 2 * clock_.step_s);
      Filter filter = filter_for(lone_steps ? 0 : noise_of(clock_, values), steps * clock_.step_s,
                                 goal, cutoff_hz_);
      if (steps > 1.5 && !cutoff_hz_) {
        filter.width_s = std::max(filter.width_s, 3 * filter.least_width_s);
      }
      return {rate_of(clock_, values, filter), filter};
    }
    Values updates = values;
    blank_repeats(clock_, updates, period_s);
    const Filter filter = filter_for(noise_of(clock_, updates), period_s, goal, cutoff_hz_);
    join_updates(clock_, updates, values);
    return {rate_of(clock_, updates, filter), filter};
  }

  Channel rate_channel(Q quantity, const Values& values, const NoiseGoal& goal,
                       std::string_view from) const {
    auto [rates, filter] = rate_with_filter(quantity, values, goal);
    Channel channel = derived(std::move(rates), from, filter);
    if (!is_held(update_period(clock_, values))) {
      channel.filter = filter;
    }
    return channel;
  }

  void take_path() {
    path_ = follow_path(clock_, log_, cutoff_hz_);
    drive_.positions = std::move(path_.positions);
    drive_.position_grade = log_.grade;
    drive_.position_source = log_.position_source;
  }

  void find_speed() {
    Channel& speed = drive_.speed_ms = measured(Q::speed);
    Values& distance = log_[Q::distance].values;
    if (const double period_s = distance.empty() ? 0 : update_period(clock_, distance);
        is_held(period_s)) {
      const Values logged = distance;
      blank_repeats(clock_, distance, period_s);
      join_updates(clock_, distance, logged);
      log_[Q::distance].remarks += "; interpolated between its updates";
      spacings_[static_cast<std::size_t>(Q::distance)] = period_s / clock_.step_s;
    }
    if (speed.present()) {
      return;
    }
    if (!path_.speed.empty()) {
      speed_filter_ = path_.filter;
      smooth(clock_, path_.speed, path_.filter, 2);
      speed = derived(std::move(path_.speed), "the positions", path_.filter);
    } else if (!distance.empty()) {
      auto [rates, filter] = rate_with_filter(Q::distance, travelled(clock_, distance), path_goal);
      std::ranges::transform(rates, rates.begin(), [](double rate) { return std::abs(rate); });
      speed_filter_ = filter;
      speed = derived(std::move(rates), "the distance", filter);
    } else {
      std::vector<std::string> causes;
      for (const Q quantity : {Q::x, Q::y, Q::distance, Q::speed}) {
        if (!log_[quantity].why_absent.empty()) {
          causes.push_back(log_[quantity].why_absent);
        }
      }
      throw InputError(fmt::format("has no position, distance or speed that can be used: {}",
                                   causes.empty()
                                       ? "name its columns, as in --columns \"x=NAME[m],y=NAME[m]\""
                                       : fmt::format("{}", fmt::join(causes, "; "))));
    }
  }

  /// Tests a signal against `expected(curvature, speed)` of the best curvature known so far.
  template <typename Expected>
  void settle_by_curvature(Q quantity, double least_spread, const Expected& expected) {
    const Values& curvature = drive_.curvature_per_m.values;
    const Values& speed = drive_.speed_ms.values;
    if (!log_[quantity].present()) {
      return;
    }
    const auto at = [&](std::size_t i) {
      return speed[i] > rolling_ms ? expected(curvature[i], speed[i]) : missing;
    };
    settle_by(curvature.empty()
                  ? Witness{}
                  : compare_with(turn_witness_, clock_, log_[quantity].values, least_spread, at),
              log_, quantity);
  }

  void find_curvature() {
    Channel& curvature = drive_.curvature_per_m;
    const Values& speed = drive_.speed_ms.values;
    curvature.source = "the log has no positions, yaw rate or lateral acceleration";
    if (!path_.curvature.empty()) {
      curvature = derived(std::move(path_.curvature), "the positions", path_.filter);
      turn_witness_ = "the path";
    }
    if (drive_.position_grade != PositionGrade::precise) {
      settle_by_curvature(Q::yaw_rate, 0.1, [](double k, double v) { return to_degrees(k * v); });
      if (Signal& yaw = log_[Q::yaw_rate]; yaw.present()) {
        Values rates = std::exchange(yaw.values, {});
        const Filter filter =
            filter_for(noise_of(clock_, rates), clock_.step_s, yaw_rate_goal, cutoff_hz_);
        smooth(clock_, rates, filter, 3);
        std::ranges::transform(rates, speed, rates.begin(),
                               [](double rate, double v) { return from_degrees(rate) / v; });
        turn_witness_ = curvature.present() ? turn_witness_ : "the yaw rate";
        curvature = {std::move(rates), Provenance::derived,
                     "from speed and the yaw rate in " + yaw.source()};
      }
    }
    if (!curvature.present() && log_[Q::curvature].present()) {
      settle_by({}, log_, Q::curvature);
      curvature = measured(Q::curvature);
      turn_witness_ = "the logged curvature";
    }
    blank_at_rest(curvature.values);
  }

  void blank_at_rest(Values& values) const {
    for (std::size_t i = 0; i < values.size(); ++i) {
      values[i] = std::abs(drive_.speed_ms.values[i]) >= at_rest_ms ? values[i] : missing;
    }
  }

  /// Tests a signal against the rate of change of another.
  void settle_by_rate(Q quantity, std::string_view name, const Values& other, double spread) {
    const auto rate = [&](std::size_t i) {
      return (other[i] - other[i - 1]) / (clock_.time_s[i] - clock_.time_s[i - 1]);
    };
    if (log_[quantity].present()) {
      settle_by(other.empty() ? Witness{}
                              : compare_with(name, clock_, log_[quantity].values, spread, rate),
                log_, quantity);
    }
  }

  void find_accelerations() {
    const Values& speed = drive_.speed_ms.values;
    settle_by_rate(Q::accel_long, "the change of speed", speed, 0.1);
    drive_.accel_long_ms2 = measured(Q::accel_long);
    if (!drive_.accel_long_ms2.present() && speed_filter_) {
      drive_.accel_long_ms2 =
          derived(window_rate(clock_, speed, *speed_filter_), "the derived speed", *speed_filter_);
    } else if (!drive_.accel_long_ms2.present()) {
      drive_.accel_long_ms2 = rate_channel(Q::speed, speed, acceleration_goal, "the speed");
    }

    settle_by_curvature(Q::accel_lat, 0.05, [](double k, double v) { return k * v * v; });
    Channel& lateral = drive_.accel_lat_ms2 = measured(Q::accel_lat);
    Channel& curvature = drive_.curvature_per_m;
    if (lateral.present() == curvature.present()) {
      return;
    }
    Values values = blanks(speed.size());
    if (curvature.present()) {
      std::ranges::transform(curvature.values, speed, values.begin(), [](double k, double v) {
        return std::abs(v) < at_rest_ms ? 0 : k * v * v;
      });
      lateral = {std::move(values), Provenance::derived, "from speed and curvature"};
    } else {
      std::ranges::transform(lateral.values, speed, values.begin(),
                             [](double a, double v) { return a / (v * v); });
      blank_at_rest(values);
      curvature = {std::move(values), Provenance::derived,
                   "from speed and lateral acceleration, with no allowance for crossfall or roll"};
      turn_witness_ = "the lateral acceleration";
    }
  }

  void find_steering() {
    settle_by_curvature(Q::steering_angle, 1e-4, [](double k, double /*speed*/) { return k; });
    const Channel& angle = drive_.steering_angle_deg = measured(Q::steering_angle);
    settle_by_rate(Q::steering_speed, "the steering angle", angle.values, 0.1);
    drive_.steering_speed_deg_s = measured(Q::steering_speed);
    if (!drive_.steering_speed_deg_s.present() && angle.present()) {
      drive_.steering_speed_deg_s =
          rate_channel(Q::steering_angle, angle.values, steering_speed_goal, "the steering angle");
    }
  }

  void find_lateral_position() {
    const Signal& signal = log_[Q::lateral_position];
    if (signal.present()) {
      settle_by({}, log_, Q::lateral_position);
    }
    if (log_.purpose == Purpose::journey) {
      Values sample;
      for (std::size_t i = 0; i < signal.values.size();
           i += sampling_stride(signal.values.size())) {
        if (!std::isnan(signal.values[i])) {
          sample.push_back(signal.values[i]);
        }
      }
      if (const double usual_m = quantile(std::move(sample), 0.5); std::abs(usual_m) > 1.4) {
        log_.warnings.push_back(fmt::format(
            "column \"{}\" is usually {:.2f} m: it must be measured from the middle of the lane, "
            "not of the road",
            signal.column, usual_m));
      }
    }
    drive_.lateral_position_m = measured(Q::lateral_position);
  }

  void find_distance() {
    drive_.distance_m = measured(Q::distance);
    if (!drive_.distance_m.present()) {
      drive_.distance_m = {
          distance_by_speed(clock_, drive_.speed_ms.values, drive_.positions, log_),
          Provenance::derived, "speed integrated over time"};
    }
  }

  Recording log_;
  std::optional<double> cutoff_hz_;
  Clock clock_;
  Drive drive_;
  std::array<double, mappable_count> spacings_{};  ///< of each signal, in steps of the clock
  Path path_;
  std::optional<Filter> speed_filter_;  ///< if the speed is derived
  std::string_view turn_witness_;
};

}  // namespace

Drive condition(Recording log, std::optional<double> cutoff_hz) {
  return Conditioner(std::move(log), cutoff_hz).run();
}

}  // namespace roadlint::core::logs
