#include "support/spoiled_roads.h"

#include <algorithm>
#include <array>
#include <random>

#include "checks/repair/gauge.h"
#include "checks/repair/redesign.h"
#include "geometry/error.h"
#include "geometry/polygon.h"
#include "support/roads.h"

namespace roadlint::test {
namespace {

using namespace core;
using Polygon = std::vector<PolygonVertex>;

/// The distributions of the standard library differ between its makers.
class Dice {
 public:
  explicit Dice(std::uint32_t seed) : engine_(seed) {}

  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_()) / 4294967296.0;
  }
  double spread(double low, double high) { return low * std::pow(high / low, between(0, 1)); }
  bool chance(double probability) { return between(0, 1) < probability; }

 private:
  std::mt19937 engine_;
};

struct Kind {
  const char* road_class;  ///< null for AASHTO
  double least_radius_m;
  double most_radius_m;
  double speed = 0;
  bool feet = false;
};

constexpr std::array<Kind, 10> kinds{{{"C1", 118, 1500},
                                      {"C2", 118, 600},
                                      {"F1", 45, 600},
                                      {"F2", 45, 300},
                                      {"B", 178, 2500},
                                      {"A", 339, 4000},
                                      {"D", 77, 700},
                                      {"E", 51, 300},
                                      {nullptr, 229, 900, 80},
                                      {nullptr, 293, 1200, 55, true}}};

struct Step {
  double tangent_m;
  double radius_m;
  double a_in_m;
  double arc_m;
  double a_out_m;
};

Alignment plan_of(const std::vector<Step>& steps, double last_tangent_m) {
  AlignmentBuilder plan(on_the_map);
  for (const Step& step : steps) {
    plan.tangent(step.tangent_m).bend(step.a_in_m, step.radius_m, step.arc_m, step.a_out_m);
  }
  return plan.tangent(last_tangent_m).build();
}

Step random_step(Dice& dice, const Kind& kind, const std::vector<Step>& before) {
  const double radius_m = dice.spread(kind.least_radius_m, kind.most_radius_m);
  const bool was_left = !before.empty() && before.back().radius_m > 0;
  const bool reverses = dice.chance(0.75);
  const auto parameter = [&] {
    return kind.road_class != nullptr ? radius_m * dice.spread(0.34, 0.95)
                                      : std::sqrt(radius_m * dice.between(40, 80));
  };
  Step step{reverses && dice.chance(0.35) ? dice.between(0.1, 25) : dice.spread(40, 900),
            was_left != reverses ? radius_m : -radius_m, parameter(),
            radius_m * dice.spread(0.08, 1.3), parameter()};
  step.a_out_m = dice.chance(0.6) ? step.a_in_m : step.a_out_m;
  step.tangent_m += before.empty() ? 100 : 0;
  return step;
}

/// Draws bend after bend, keeping each with which the checker still passes the road.
std::vector<Step> compliant_steps(Dice& dice, const Kind& kind, const Settings& settings,
                                  double length_m) {
  constexpr std::ptrdiff_t looked_back = 3;
  constexpr double last_tangent_m = 20;
  // The margins throw out most draws at a fraction of the cost of the checker, which has the last
  // word.
  const RoadAssessment sample = assessed(plan_of({}, last_tangent_m), settings);
  repair::Gauge gauge({*sample.road, sample.layout, settings, sample.units}, sample.pack,
                      LammTarget::none);
  const auto may_pass = [&](const std::vector<Step>& steps) {
    const Road road{.plan = plan_of(steps, last_tangent_m)};
    return std::ranges::none_of(
        gauge.margins(repair::chain_of(road, lay_out(road.plan), {}, {}), 0),
        [](const Margin& each) { return each.value < 0 && (each.fork == 0 || each.other < 0); });
  };
  std::vector<Step> steps;
  for (int misses = 0;
       misses > 0 || steps.size() < 3 || plan_of(steps, last_tangent_m).length() < length_m;) {
    const Step step = random_step(dice, kind, steps);
    const double radius_m = std::abs(step.radius_m);
    const double turn =
        (step.arc_m + (step.a_in_m * step.a_in_m + step.a_out_m * step.a_out_m) / 2 / radius_m) /
        radius_m;
    std::vector<Step> tail(steps.end() - std::min(looked_back, std::ssize(steps)), steps.end());
    tail.push_back(step);
    steps.push_back(step);
    if (turn < from_degrees(120) && may_pass(tail) &&
        plan_failures({.plan = plan_of(steps, last_tangent_m)}, settings) == 0) {
      misses = 0;
      continue;
    }
    steps.pop_back();
    if (++misses > 300 && !steps.empty()) {
      steps.resize(steps.size() - std::min<std::size_t>(steps.size(), dice.chance(0.5) ? 1 : 2));
      misses = 1;
    }
  }
  return steps;
}

Bend spoiled_bend(Dice& dice, Bend bend) {
  const double how = dice.between(0, 1);
  if (how < 0.65) {
    bend.radius_m *= dice.chance(0.8) ? dice.between(0.4, 0.9) : dice.between(1.1, 1.6);
  }
  if (how > 0.3 && dice.chance(0.35)) {
    bend.entry = bend.exit = {};
  } else if (how > 0.3) {
    bend.entry.parameter_m *= dice.between(0.3, 1.2);
    bend.exit.parameter_m *= dice.between(0.3, 1.2);
  }
  return bend;
}

/// Each bend has an even chance. A draw that makes bends overlap is drawn again.
Polygon spoiled_polygon(Dice& dice, Polygon polygon) {
  for (PolygonVertex& vertex : polygon) {
    const std::optional<Bend> sound = vertex.bend;
    for (bool done = !sound || dice.chance(0.5); !done;) {
      vertex.bend = spoiled_bend(dice, sound.value_or(Bend{}));
      try {
        done = lay_out_polygon(polygon).length() > 0;
      } catch (const InputError&) {
        continue;
      }
    }
  }
  return polygon;
}

Polygon polygon_of(const std::vector<Step>& steps, const Alignment& plan) {
  Polygon polygon{{plan.point_at(0)}};
  polygon.reserve(steps.size() + 2);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    polygon.push_back(
        {repair::meeting_of(plan.elements()[4 * i].start(), plan.elements()[4 * i + 4].start()),
         Bend{std::abs(steps[i].radius_m), Transition::of_parameter(steps[i].a_in_m),
              Transition::of_parameter(steps[i].a_out_m)}});
  }
  polygon.push_back({plan.point_at(plan.length())});
  return polygon;
}

}  // namespace

std::size_t plan_failures(const Road& road, const Settings& settings) {
  return faults_of(assess_without_sight(std::make_shared<Road>(road), settings), LammTarget::none)
      .size();
}

SpoiledRoad spoiled_road(std::uint32_t seed, double length_m, const char* road_class) {
  Dice dice(seed);
  Kind kind = kinds.at(seed % kinds.size());
  for (const Kind& each : kinds) {
    if (road_class != nullptr && each.road_class != nullptr &&
        std::string_view(road_class) == each.road_class) {
      kind = each;
    }
  }
  SpoiledRoad pair{kind.road_class != nullptr
                       ? in_class(kind.road_class)
                       : under_aashto(kind.speed, kind.feet ? UnitSystem::us : UnitSystem::metric)};
  // Under AASHTO, a road of wide curves may pass however it is spoiled.
  while (true) {
    const std::vector<Step> steps = compliant_steps(dice, kind, pair.settings, length_m);
    double last_tangent_m = dice.spread(100, 600);
    while (plan_failures({.plan = plan_of(steps, last_tangent_m)}, pair.settings) > 0) {
      last_tangent_m = std::max(20.0, last_tangent_m / 2);
    }
    pair.spoiled = pair.known = {.name = "synthetic",
                                 .plan = plan_of(steps, last_tangent_m),
                                 .unit = kind.feet ? units::foot : units::metre};
    const Polygon polygon = polygon_of(steps, pair.known.plan);
    for (int attempt = 0; attempt < 10; ++attempt) {
      pair.spoiled.plan = lay_out_polygon(spoiled_polygon(dice, polygon));
      if (plan_failures(pair.spoiled, pair.settings) > 0) {
        return pair;
      }
    }
  }
}

}  // namespace roadlint::test
