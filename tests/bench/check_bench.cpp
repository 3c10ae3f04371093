// Each figure stands beside a baseline from the same run. See docs/figures.md.
#include <benchmark/benchmark.h>

#include <pugixml.hpp>
#include <random>

#include "geometry/projection.h"
#include "importers/read_road.h"
#include "reports/landxml/writer.h"
#include "support/files.h"
#include "support/roads.h"

namespace roadlint::core {
namespace {

/// A LandXML file of as many elements as the benchmark's argument, with a profile.
std::filesystem::path road_file(const test::ScratchDir& folder, benchmark::State& state) {
  Road road{.name = "bench", .plan = test::random_road(1, static_cast<int>(state.range(0)) / 4)};
  std::vector<ProfileVertex> vertices{{0, 100}};
  for (int i = 1; 500.0 * (i + 1) < road.plan.length(); ++i) {
    vertices.push_back({500.0 * i, 100.0 + 8 * (i % 2), VerticalCurveKind::parabola, 120, 120});
  }
  vertices.push_back({road.plan.length(), 104});
  road.profiles.emplace_back("design", vertices);
  state.counters["km"] = road.plan.length() / 1000;
  return folder.write("road.xml", write_landxml({road}));
}

void read_and_check(benchmark::State& state) {
  const test::ScratchDir folder;
  const std::filesystem::path path = road_file(folder, state);
  while (state.KeepRunning()) {
    const Assessment assessment = assess(std::make_shared<RoadFile>(read_road_file(path, {})), {});
    std::size_t letters = 0;
    for (const Finding& finding : assessment.roads[0].findings) {
      letters += message_of(finding, UnitSystem::metric).size();
    }
    benchmark::DoNotOptimize(letters);
  }
}

void baseline_parse_xml_only(benchmark::State& state) {
  const test::ScratchDir folder;
  const std::filesystem::path path = road_file(folder, state);
  while (state.KeepRunning()) {
    pugi::xml_document document;
    benchmark::DoNotOptimize(document.load_file(path.c_str()));
  }
}

/// Calls `point(distance)` at random places, so that no branch is predictable.
template <class Evaluate>
void at_random_distances(benchmark::State& state, double length, const Evaluate& point) {
  std::mt19937 engine(1);
  std::vector<double> distances(1024);
  for (double& each : distances) {
    each = std::uniform_real_distribution(0.0, length)(engine);
  }
  std::size_t next = 0;
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(point(distances[next++ % 1024]));
  }
}

void clothoid_point(benchmark::State& state) {
  const Element clothoid = Element::clothoid(test::on_the_map, 150, 1.0 / 900, 1.0 / 80);
  at_random_distances(state, 150, [&](double along) { return clothoid.point_at(along); });
}

void baseline_sine_and_cosine(benchmark::State& state) {
  at_random_distances(state, 150, [](double along) { return unit_vector(along / 80); });
}

void station_and_offset(benchmark::State& state) {
  const Alignment plan = test::random_road(1, 25);
  const Projector projector(plan);
  at_random_distances(state, plan.length(), [&](double along) {
    return projector.nearest(plan.point_at(along) + Point{2, 1});
  });
}

BENCHMARK(read_and_check)->Arg(100)->Arg(1000)->Unit(benchmark::kMillisecond);
BENCHMARK(baseline_parse_xml_only)->Arg(100)->Arg(1000)->Unit(benchmark::kMillisecond);
BENCHMARK(clothoid_point);
BENCHMARK(baseline_sine_and_cosine);
BENCHMARK(station_and_offset);

}  // namespace
}  // namespace roadlint::core
