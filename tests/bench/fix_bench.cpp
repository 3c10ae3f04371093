// Each figure stands beside a baseline from the same run. See docs/figures.md.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <cstdlib>
#include <ctime>
#include <iostream>
#include <map>

#include "checks/repair/repair.h"
#include "geometry/lateral_shift.h"
#include "importers/read_road.h"
#include "reports/landxml/writer.h"
#include "support/roads.h"
#include "support/spoiled_roads.h"

namespace roadlint::core {
namespace {

/// FIX_BENCH_SEED picks other roads.
std::uint32_t first_seed() {
  const char* given = std::getenv("FIX_BENCH_SEED");
  return given == nullptr ? 900'000 : static_cast<std::uint32_t>(std::strtoul(given, nullptr, 10));
}

Road through_landxml(const Road& road) {
  return read_road_bytes("road", write_landxml({road}), {}).roads.front();
}

/// As the command does it: checked, redesigned, written, read back and checked again.
RoadRepair repaired(const test::SpoiledRoad& pair, const RepairLimits& limits = {}) {
  return repair_road(std::make_shared<Road>(pair.spoiled), pair.settings, limits, through_landxml);
}

double quantile(std::vector<double> values, double share) {
  std::ranges::sort(values);
  const double place = share * static_cast<double>(values.size() - 1);
  const auto below = static_cast<std::size_t>(place);
  return std::lerp(values[below], values[std::min(below + 1, values.size() - 1)],
                   place - static_cast<double>(below));
}

template <class Work>
double cpu_ms(const Work& work) {
  const std::clock_t start = std::clock();
  work();
  return 1e3 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

/// The baseline is the road before it was spoiled.
void fix_spoiled_roads(benchmark::State& state) {
  std::map<std::string, std::vector<double>> each;
  while (state.KeepRunning()) {
    for (std::uint32_t i = 0; i < state.range(0); ++i) {
      const test::SpoiledRoad pair = test::spoiled_road(first_seed() + i, 2000 + 500.0 * (i % 7));
      RoadRepair repair;
      each["ms"].push_back(cpu_ms([&] { repair = repaired(pair); }));
      const LateralShift known = lateral_shift(pair.spoiled.plan, pair.known.plan);
      const bool passes = repair.status == RepairStatus::fixed;
      const bool moved = std::ranges::any_of(repair.changes, [](const BendChange& change) {
        return change.corner_moved_m.value_or(1) > 0.005;
      });
      if (!faults_of(test::assessed(pair.known, pair.settings), LammTarget::none).empty()) {
        state.SkipWithError("a known solution fails");
      }
      if (!passes || moved || repair.largest_shift_m > known.largest_m + 1) {
        std::cerr << "seed " << first_seed() + i << ": " << name_of(repair.status) << ", shift "
                  << repair.largest_shift_m << " m against " << known.largest_m << " m"
                  << (moved ? ", intersection points moved\n" : "\n");
      }
      each["failures_before"].push_back(static_cast<double>(repair.faults_before.size()));
      each["largest_m"].push_back(repair.largest_shift_m);
      each["largest_known_m"].push_back(known.largest_m);
      each["mean_m"].push_back(repair.mean_shift_m);
      each["mean_known_m"].push_back(known.mean_m);
      state.counters["fixed"] += passes ? 1 : 0;
      state.counters["points_kept"] += moved ? 0 : 1;
      state.counters["no_further_than_known"] += repair.largest_shift_m <= known.largest_m ? 1 : 0;
    }
  }
  for (const auto& [name, values] : each) {
    state.counters["median_" + name] = quantile(values, 0.5);
  }
}

void report_times(benchmark::State& state, const std::vector<double>& times,
                  const std::vector<double>& baseline) {
  state.counters["runs"] = static_cast<double>(times.size());
  state.counters["median_ms"] = quantile(times, 0.5);
  state.counters["worst_ms"] = quantile(times, 1);
  state.counters["baseline_check_ms"] = quantile(baseline, 0.5);
}

/// One road of each kind. The baseline is one check of it.
void fix_20_km(benchmark::State& state) {
  std::vector<double> times;
  std::vector<double> checks;
  while (state.KeepRunning()) {
    for (std::uint32_t i = 0; i < 10; ++i) {
      const test::SpoiledRoad pair = test::spoiled_road(first_seed() + i, 20'000);
      times.push_back(
          cpu_ms([&] { state.counters["fixed"] += repaired(pair).unmet() == 0 ? 1 : 0; }));
      checks.push_back(cpu_ms([&] { test::assessed(pair.spoiled, pair.settings); }));
    }
  }
  report_times(state, times, checks);
}

/// Each failing bend of one 5 km road of each kind, by itself.
void fix_one_bend(benchmark::State& state) {
  std::vector<double> times;
  std::vector<double> checks;
  while (state.KeepRunning()) {
    for (std::uint32_t i = 0; i < 10; ++i) {
      const test::SpoiledRoad pair = test::spoiled_road(first_seed() + i, 5000);
      checks.push_back(cpu_ms([&] { test::assessed(pair.spoiled, pair.settings); }));
      for (std::size_t bend = 1; bend <= lay_out(pair.spoiled.plan).curves.size(); ++bend) {
        RoadRepair repair;
        const double ms = cpu_ms([&] { repair = repaired(pair, {.bend = bend}); });
        if (!repair.faults_before.empty()) {
          times.push_back(ms);
          state.counters["fixed"] += repair.unmet() == 0 ? 1 : 0;
        }
      }
    }
  }
  report_times(state, times, checks);
}

BENCHMARK(fix_spoiled_roads)->Arg(200)->Iterations(1)->Unit(benchmark::kSecond);
BENCHMARK(fix_20_km)->Iterations(1)->Unit(benchmark::kSecond);
BENCHMARK(fix_one_bend)->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace roadlint::core
