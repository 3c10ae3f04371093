// Each figure stands beside a baseline from the same run. See docs/figures.md.
#include <benchmark/benchmark.h>

#include "checks/avoidance/simulation.h"
#include "checks/avoidance/surface.h"
#include "checks/avoidance/sweep.h"
#include "checks/avoidance/sweep_rule.h"
#include "support/roads.h"

namespace roadlint::core {
namespace {

/// 20 km of bends from R 150 to 870 m, with a wall 6 m from the alignment and 2% of grade.
struct WalledRoad {
  Settings settings{.clearance_m = test::option(6.0)};
  RoadAssessment road;

  WalledRoad() {
    AlignmentBuilder plan(test::on_the_map);
    for (int i = 0; i < 50; ++i) {
      const double radius = 150 + 30 * (i * 7 % 25);
      const double a = std::sqrt(60 * radius);
      plan.tangent(180).bend(a, i % 2 == 0 ? radius : -radius, 100, a);
    }
    road = test::assessed(Road{.name = "bench",
                               .plan = plan.build(),
                               .profiles = {Profile("design", {{0, 100}, {20'000, 500}})}},
                          settings);
  }

  Site site() const { return {*road.road, road.layout, settings, UnitSystem::metric}; }
};

void avoidance_sweep(benchmark::State& state) {
  const WalledRoad walled;
  AvoidanceSweep sweep;
  while (state.KeepRunning()) {
    sweep = sweep_road(walled.site(), walled.road, true);
  }
  state.counters["stations"] = static_cast<double>(sweep.passes.size() * sweep.stations_m.size());
}

/// One braking run at V85 from each of the same stations. A search for the safe speed would take
/// several.
void avoidance_baseline_simulation(benchmark::State& state) {
  const WalledRoad walled;
  const Site site = walled.site();
  const avoidance::Surface surface(site, walled.road);
  const AvoidanceSweep& sweep = *walled.road.avoidance;
  avoidance::Scenario scenario{.vehicle = avoidance::defaults("vehicle"),
                               .model = avoidance::Model::brake,
                               .driver = avoidance::defaults("brake"),
                               .step_s = 0.1};
  scenario.zone = scenario.body();
  while (state.KeepRunning()) {
    for (const SweepPass& pass : sweep.passes) {
      for (std::size_t i = 0; i < pass.stations.size(); ++i) {
        const SweptStation& station = pass.stations[i];
        scenario.track = std::make_shared<const avoidance::Track>(
            surface, sweep.stations_m[i], pass.direction == Direction::forward ? 1 : -1, 2, 200);
        scenario.speed_ms = station.v85.ms();
        scenario.obstacles = {{"", scenario.zone, scenario.zone, station.sight_m + 2}};
        benchmark::DoNotOptimize(avoidance::simulate(scenario));
      }
    }
  }
}

void avoidance_baseline_whole_check(benchmark::State& state) {
  const WalledRoad walled;
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(assess_road(walled.road.road, walled.settings));
  }
}

BENCHMARK(avoidance_sweep)->Unit(benchmark::kMillisecond);
BENCHMARK(avoidance_baseline_simulation)->Unit(benchmark::kMillisecond);
BENCHMARK(avoidance_baseline_whole_check)->Unit(benchmark::kMillisecond)->MeasureProcessCPUTime();

}  // namespace
}  // namespace roadlint::core
