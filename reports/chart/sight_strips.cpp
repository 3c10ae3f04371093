#include "reports/chart/sight_strips.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <span>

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

/// One of the three kinds of sight.
struct SightKind {
  std::string title;
  std::string_view id;
  std::vector<View> SightPass::*views;
};

/// Stopping sight, and passing or lane-change sight if anything can limit it.
std::vector<SightKind> kinds_of(const SightTable& sight) {
  std::vector<SightKind> kinds{{tr("Stopping sight"), "stopping-sight", &SightPass::stopping}};
  if (!sight.has_profile && !sight.has_roadside) {
    return kinds;
  }
  if (!sight.passes[0].passing.empty()) {
    kinds.push_back({tr("Passing sight"), "passing-sight", &SightPass::passing});
  } else if (!sight.passes[0].lane_change.empty()) {
    kinds.push_back({tr("Lane-change sight"), "lane-change-sight", &SightPass::lane_change});
  }
  return kinds;
}

/// Of two passes, the second is drawn below zero.
Strip views_strip(const RoadAssessment& road, Span span, const SightKind& kind,
                  std::span<const SightPass> passes) {
  Strip strip{kind.title,
              fmt::format("{}{}", unit_symbol(Measure::length, road.units),
                          passes.size() == 1 ? "" : "; " + tr("reverse below zero")),
              104};
  strip.id = kind.id;
  Series required{tr_as("sight", "required"), Ink::fail_threshold};
  Series available{tr_as("sight", "available"), Ink::trace};
  Series unproven{tr_as("sight", "at most"), Ink::second_trace};
  const bool limited = road.sight->has_profile || road.sight->has_roadside;
  for (const SightPass& pass : passes) {
    const std::vector<View>& views = pass.*kind.views;
    const double sign = &pass == passes.data() ? 1 : -1;
    const auto proven = [&](std::size_t i) { return views[i].proven_m == views[i].available_m; };
    const auto seen = [&](std::size_t i) {
      return !limited || views[i].sufficiency() == Sufficiency::past_road_end
                 ? none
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
  if (!limited) {
    strip.unit += "; " + tr("the available sight is unknown without a profile or obstacles");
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
    for (const SightKind& kind : kinds_of(*road.sight)) {
      strips.push_back(views_strip(road, span, kind, road.sight->passes));
    }
  }
  if (road.sight && !road.curves.empty()) {
    strips.push_back(envelope_strip(road, span));
  }
  return strips;
}

std::vector<Strip> sight_strips_by_direction(const RoadAssessment& road, Span span) {
  std::vector<Strip> strips;
  for (const SightKind& kind : road.sight ? kinds_of(*road.sight) : std::vector<SightKind>{}) {
    const std::size_t first = strips.size();
    double highest = 1;
    for (const SightPass& pass : road.sight->passes) {
      Strip& strip = strips.emplace_back(views_strip(road, span, kind, {&pass, 1}));
      strip.title = pass.direction == Direction::reverse ? tr("{}, driving in reverse", kind.title)
                                                         : tr("{}, driving forward", kind.title);
      Series lacking{tr_as("sight", "too short"), road.existing ? Ink::deviation : Ink::fail};
      add_runs(lacking, road, span, 1, [&](std::size_t i) {
        return pass.stopping[i].sufficiency() == Sufficiency::too_short ? 0 : none;
      });
      if (kind.views == &SightPass::stopping && !lacking.runs.empty()) {
        strip.series.push_back(std::move(lacking));
      }
      highest = std::max(highest, range_of(strip).high);
    }
    for (Strip& strip : std::span(strips).subspan(first)) {
      fit_axis(strip, {0, 1.05 * highest});
    }
  }
  return strips;
}

}  // namespace roadlint::core
