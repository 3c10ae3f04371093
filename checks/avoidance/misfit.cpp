#include "checks/avoidance/misfit.h"

#include <array>

#include "checks/avoidance/motion.h"

namespace roadlint::core::avoidance {

std::string_view name_of(Trace::Kind kind) {
  constexpr std::array<std::string_view, 4> names{"speed", "deceleration", "steering_angle",
                                                  "lateral_position"};
  return names.at(static_cast<std::size_t>(kind));
}

double noise_floor(Trace::Kind kind) {
  constexpr std::array<double, 4> floors{0.02, 0.02, from_degrees(0.1), 0.005};
  return floors.at(static_cast<std::size_t>(kind));
}

std::vector<Trace> traces_of(const Drive& drive, double start_s, double duration_s) {
  constexpr std::size_t fewest_samples = 10;
  std::vector<Trace> traces;
  const auto add = [&](Trace::Kind kind, const Channel& channel, double factor) {
    // A derived channel repeats the one that it came from. Speed is needed in any case.
    if (!channel.present() ||
        (channel.provenance == Provenance::derived && kind != Trace::Kind::speed)) {
      return;
    }
    Trace trace{kind, channel.source};
    for (std::size_t i = 0; i < channel.values.size(); ++i) {
      const double time_s = drive.time_s[i] - drive.time_s[0] - start_s;
      if (time_s >= 0 && time_s <= duration_s && !std::isnan(channel.values[i])) {
        trace.times_s.push_back(time_s);
        trace.values.push_back(factor * channel.values[i]);
      }
    }
    if (trace.values.size() >= fewest_samples) {
      traces.push_back(std::move(trace));
    }
  };
  add(Trace::Kind::speed, drive.speed_ms, 1);
  add(Trace::Kind::deceleration, drive.accel_long_ms2, -1);
  add(Trace::Kind::steering, drive.steering_angle_deg, from_degrees(1));
  add(Trace::Kind::lateral, drive.lateral_position_m, 1);
  return traces;
}

std::vector<std::vector<double>> misfit_of(const Scenario& scenario,
                                           const std::vector<Trace>& traces) {
  const auto value_of = [](const Moment& moment, Trace::Kind kind) {
    return std::array{moment.situation.speed_ms, moment.deceleration_ms2, moment.steering_rad,
                      moment.situation.place.north}
        .at(static_cast<std::size_t>(kind));
  };
  std::vector<std::vector<double>> misfit(traces.size());
  double end_s = 0;
  for (std::size_t i = 0; i < traces.size(); ++i) {
    misfit[i].reserve(traces[i].values.size());
    end_s = std::max(end_s, traces[i].times_s.back());
  }
  Motion motion(scenario);
  for (int step = 1; motion.now().situation.time_s <= end_s;) {
    const Moment from = motion.now();
    motion.step_towards(step * scenario.step_s);
    const Moment& to = motion.now();
    step += to.situation.time_s >= step * scenario.step_s ? 1 : 0;
    for (std::size_t i = 0; i < traces.size(); ++i) {
      const Trace& trace = traces[i];
      for (std::size_t next = misfit[i].size();
           next < trace.values.size() && trace.times_s[next] < to.situation.time_s; ++next) {
        const double share = (trace.times_s[next] - from.situation.time_s) /
                             (to.situation.time_s - from.situation.time_s);
        misfit[i].push_back(std::lerp(value_of(from, trace.kind), value_of(to, trace.kind), share) -
                            trace.values[next]);
      }
    }
  }
  return misfit;
}

}  // namespace roadlint::core::avoidance
