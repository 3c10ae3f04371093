#include "reports/chart/avoidance_strip.h"

#include <algorithm>
#include <cmath>

#include "checks/avoidance/sweep.h"

namespace roadlint::core {
namespace {

/// Adds a sample to a line of equal steps, in place of the last one if the line then moves by less
/// than the eye can tell.
void extend_run(std::vector<Sample>& run, Sample sample) {
  if (const std::size_t size = run.size(); size >= 2) {
    const Sample anchor = run[size - 2];
    const double share =
        (run.back().distance_m - anchor.distance_m) / (sample.distance_m - anchor.distance_m);
    if (std::abs(std::lerp(anchor.value, sample.value, share) - run.back().value) < 0.02) {
      run.pop_back();
    }
  }
  run.push_back(sample);
}

/// `speed_of` gives a station's value, or nothing to break the line. A lone station gets a dash.
template <class SpeedOf>
Series sweep_series(Series series, const RoadAssessment& road, Span span, const SpeedOf& speed_of) {
  const std::vector<double>& stations = road.avoidance->stations_m;
  for (const SweepPass& pass : road.avoidance->passes) {
    const double sign = pass.direction == Direction::reverse ? -1 : 1;
    bool open = false;
    for (std::size_t i = std::ranges::lower_bound(stations, span.start_m) - stations.begin();
         i < stations.size() && stations[i] <= span.end_m; ++i) {
      const std::optional<Speed> speed = speed_of(pass.stations[i]);
      if (speed && !open) {
        series.runs.emplace_back();
      }
      open = speed.has_value();
      if (open) {
        extend_run(series.runs.back(),
                   {stations[i], sign * shown_value(speed->kmh(), Measure::speed, road.units)});
      }
    }
  }
  for (std::vector<Sample>& run : series.runs) {
    if (run.size() == 1) {
      const Sample lone = run[0];
      run = {{std::max(lone.distance_m - 4, span.start_m), lone.value},
             {std::min(lone.distance_m + 4, span.end_m), lone.value}};
    }
  }
  return series;
}

}  // namespace

std::optional<Strip> avoidance_strip(const RoadAssessment& road, Span span) {
  if (!road.avoidance) {
    return std::nullopt;
  }
  // A long view allows any speed. The line stops at the top, so that the places that matter show.
  const Speed top = Speed::from_kmh(1.4 * road.v85.highest({0, road.road->plan.length()}).kmh());
  const auto safe = [&](bool at_most) {
    return [&, at_most](const SweptStation& station) {
      return station.braking && (station.bound == SightBound::at_most) == at_most
                 ? std::optional(std::min(*station.braking, top))
                 : std::nullopt;
    };
  };
  // The bars run beside the zero line, where they hide no speed.
  const auto bar = [&](Escape escape) {
    return [&, escape](const SweptStation& station) {
      return station.escape == escape ? std::optional(Speed::from_kmh(top.kmh() / 6))
                                      : std::nullopt;
    };
  };
  const std::string_view unit = unit_symbol(Measure::speed, road.units);
  Strip strip{tr("Obstacle avoidance"),
              road.one_way ? std::string(unit) : tr("{}; reverse below zero", unit), 132};
  strip.id = "avoidance";
  strip.unit += "; " + tr("model not validated");
  const auto add = [&](Series series, const auto& speed_of) {
    series = sweep_series(std::move(series), road, span, speed_of);
    if (!series.runs.empty()) {
      strip.series.push_back(std::move(series));
    }
  };
  add({tr("only swerving"), Ink::advice}, bar(Escape::swerving));
  add({tr("swerving at best"), Ink::skipped}, bar(Escape::not_braking));
  add({tr("neither"), Ink::deviation}, bar(Escape::neither));
  add({"V85", Ink::v85}, [](const SweptStation& station) { return std::optional(station.v85); });
  add({tr("safe speed"), Ink::trace}, safe(false));
  add({tr("at most"), Ink::second_trace}, safe(true));
  const double high = shown_value(top.kmh(), Measure::speed, road.units);
  strip.axis = value_axis(road.one_way ? 0 : -high, high, 8);
  for (Tick& tick : strip.axis.ticks) {
    tick.text = number_text(std::abs(tick.at), 0);
  }
  return strip;
}

}  // namespace roadlint::core
