#include "reports/chart/sight_strips.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "checks/sight/table.h"

namespace roadlint::core {
namespace {

constexpr double none = std::numeric_limits<double>::quiet_NaN();

/// Adds the lengths at the stations within `span`, broken where they are NaN. Samples are left out
/// as long as a straight line passes within `tolerance_m` of them all.
template <class Length>
void add_runs(Series& series, const RoadAssessment& road, Span span, double tolerance_m,
              const Length& length_at) {
  const std::vector<double>& stations = road.sight->stations_m;
  const double unit = shown_value(1, Measure::length, road.units);
  const double tolerance = tolerance_m * unit;
  bool open = false;
  double lowest = 0;
  double highest = 0;
  for (std::size_t i = std::ranges::lower_bound(stations, span.start_m) - stations.begin();
       i < stations.size() && stations[i] <= span.end_m; ++i) {
    const Sample sample{stations[i], unit * length_at(i)};
    if (std::isnan(sample.value) || !open) {
      open = !std::isnan(sample.value);
      if (open) {
        series.runs.push_back({sample});
      }
      continue;
    }
    std::vector<Sample>& run = series.runs.back();
    const auto slope = [&](double shift) {
      const Sample& anchor = run[run.size() - 2];
      return (sample.value + shift - anchor.value) / (sample.distance_m - anchor.distance_m);
    };
    if (run.size() > 1 && lowest <= slope(0) && slope(0) <= highest) {
      run.back() = sample;
      lowest = std::max(lowest, slope(-tolerance));
      highest = std::min(highest, slope(tolerance));
    } else {
      run.push_back(sample);
      lowest = slope(-tolerance);
      highest = slope(tolerance);
    }
  }
  std::erase_if(series.runs, [](const std::vector<Sample>& run) { return run.size() < 2; });
}

Strip views_strip(const RoadAssessment& road, Span span, std::string title, std::string_view id,
                  std::vector<View> SightPass::*kind) {
  Strip strip{std::move(title),
              fmt::format("{}{}", unit_symbol(Measure::length, road.units),
                          road.one_way ? "" : "; " + tr("reverse below zero")),
              104};
  strip.id = id;
  Series required{tr_as("sight", "required"), Ink::fail_threshold};
  Series available{tr_as("sight", "available"), Ink::trace};
  Series unproven{tr_as("sight", "at most"), Ink::second_trace};
  for (const SightPass& pass : road.sight->passes) {
    const std::vector<View>& views = pass.*kind;
    const double sign = pass.direction == Direction::reverse ? -1 : 1;
    const auto proven = [&](std::size_t i) { return views[i].proven_m == views[i].available_m; };
    const auto seen = [&](std::size_t i) {
      return views[i].sufficiency() == Sufficiency::past_road_end ? none
                                                                  : sign * views[i].available_m;
    };
    add_runs(required, road, span, 0.3, [&](std::size_t i) { return sign * views[i].required_m; });
    add_runs(available, road, span, 0.5, [&](std::size_t i) { return proven(i) ? seen(i) : none; });
    add_runs(unproven, road, span, 0.5, [&](std::size_t i) { return proven(i) ? none : seen(i); });
  }
  for (Series* series : {&required, &available, &unproven}) {
    if (!series->runs.empty()) {
      strip.series.push_back(std::move(*series));
    }
  }
  return strip;
}

Strip envelope_strip(const RoadAssessment& road, Span span) {
  Strip strip{tr("Clearance for stopping sight"),
              tr("{} from the alignment; left positive", unit_symbol(Measure::length, road.units)),
              72};
  strip.id = "clearance";
  Series& envelope = strip.series.emplace_back();
  add_runs(envelope, road, span, 0.05, [&](std::size_t i) { return road.sight->envelope_m[0][i]; });
  add_runs(envelope, road, span, 0.05,
           [&](std::size_t i) { return -road.sight->envelope_m[1][i]; });
  return strip;
}

}  // namespace

std::vector<Strip> sight_strips(const RoadAssessment& road, Span span) {
  std::vector<Strip> strips;
  if (road.sight && (road.sight->has_profile || road.sight->has_roadside)) {
    strips.push_back(
        views_strip(road, span, tr("Stopping sight"), "stopping-sight", &SightPass::stopping));
    if (!road.sight->passes[0].passing.empty()) {
      strips.push_back(
          views_strip(road, span, tr("Passing sight"), "passing-sight", &SightPass::passing));
    } else if (!road.sight->passes[0].lane_change.empty()) {
      strips.push_back(views_strip(road, span, tr("Lane-change sight"), "lane-change-sight",
                                   &SightPass::lane_change));
    }
  }
  if (road.sight && !road.curves.empty()) {
    strips.push_back(envelope_strip(road, span));
  }
  return strips;
}

}  // namespace roadlint::core
