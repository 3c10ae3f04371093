// Whether the trajectory classes depend on radius, hand, condition or vehicle.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "checks/field/summary.h"
#include "checks/pack.h"

namespace roadlint::core::field {
namespace {

/// More radii than this are put into bands. More levels than this are not tested in pairs.
constexpr std::size_t most_levels = 12;

/// A value of a factor: the number sorts it, and the text names it.
using Level = std::pair<double, std::string>;

enum Factor : std::size_t { radius, hand, condition, vehicle };
constexpr std::array<std::string_view, 4> factor_names{"radius", "hand", "condition", "vehicle"};

struct Observation {
  const MeasuredPass* pass = nullptr;
  std::string driver;
  std::array<Level, 4> levels;
  ClassCounts counts;  ///< of this one pass
};

struct Response {
  std::string_view name;
  std::vector<std::size_t> ClassCounts::*cells;

  std::size_t category(const Observation& each) const {
    return std::ranges::find(each.counts.*cells, 1) - (each.counts.*cells).begin();
  }
  std::size_t categories() const { return (ClassCounts().*cells).size(); }
};

constexpr std::array responses{Response{"class", &ClassCounts::classes},
                               Response{"group", &ClassCounts::groups}};

Level band_of(double radius_m, const std::vector<double>& edges) {
  const auto above = std::ranges::upper_bound(edges, radius_m);
  if (above == edges.begin()) {
    return {0, fmt::format("under {:g}", *above)};
  }
  return {above[-1], above == edges.end() ? fmt::format("{:g} and over", above[-1])
                                          : fmt::format("{:g} to {:g}", above[-1], *above)};
}

std::vector<Observation> observations_of(const Comparison& comparison) {
  std::vector<Observation> all;
  std::set<double> radii;
  for (const MeasuredPass& pass : comparison.passes) {
    if (!pass.counts() || pass.trajectory.name.empty()) {
      continue;
    }
    const DriveLabel& label = comparison.drives[pass.drive].label;
    const double radius_m = std::round(std::abs(comparison.curve_of(pass.key).radius_m));
    radii.insert(radius_m);
    all.push_back({&pass,
                   label.driver.empty() ? label.name : label.driver,
                   {Level{radius_m, fmt::format("{:.0f}", radius_m)},
                    {0, comparison.turns_left(pass.key) ? "left" : "right"},
                    {0, label.condition},
                    {0, label.vehicle}}});
    all.back().counts.add(pass.trajectory.name);
  }
  // The pairs must not depend on the order in which the logs were named.
  std::ranges::stable_sort(all, {}, [&](const Observation& each) -> const std::string& {
    return comparison.drives[each.pass->drive].label.name;
  });
  for (Observation& each : all) {
    if (radii.size() > most_levels) {
      each.levels[radius] = band_of(each.levels[radius].first,
                                    comparison.road_of(each.pass->key).pack->field.radius_bands_m);
    }
  }
  return all;
}

using Sample = std::vector<const Observation*>;

/// A driver's passes that differ in `factor` and in no other way are matched in their order.
Counts paired(const Sample& first, const Sample& second, Factor factor, const Response& response) {
  using Match = std::tuple<std::string, std::array<Level, 4>, CurveKey>;
  std::map<Match, std::array<std::vector<std::size_t>, 2>> matches;
  for (const Sample* sample : {&first, &second}) {
    for (const Observation* each : *sample) {
      std::array<Level, 4> others = each->levels;
      others.at(factor) = {};
      const CurveKey place = factor >= condition ? each->pass->key : CurveKey{};
      matches[{each->driver, others, place}]
          .at(sample == &first ? 0 : 1)
          .push_back(response.category(*each));
    }
  }
  Counts table(response.categories(), std::vector<std::size_t>(response.categories()));
  for (const auto& [match, sides] : matches) {
    for (std::size_t i = 0; i < std::min(sides[0].size(), sides[1].size()); ++i) {
      ++table[sides[0][i]][sides[1][i]];
    }
  }
  return table;
}

void test_factor(const std::vector<Observation>& all, Factor factor, const Response& response,
                 std::vector<SignificanceTest>& tests) {
  std::map<Level, Sample> samples;
  for (const Observation& each : all) {
    if (!each.levels.at(factor).second.empty()) {
      samples[each.levels.at(factor)].push_back(&each);
    }
  }
  if (samples.size() < 2) {
    return;
  }
  SignificanceTest overall{"catanova", factor_names.at(factor), response.name};
  Counts table;
  for (const auto& [level, sample] : samples) {
    overall.levels.push_back(level.second);
    std::vector<std::size_t>& row = table.emplace_back(response.categories());
    for (const Observation* each : sample) {
      ++row[response.category(*each)];
    }
  }
  overall.result = catanova(table);
  tests.push_back(std::move(overall));
  for (auto first = samples.begin(); first != samples.end() && samples.size() <= most_levels;
       ++first) {
    for (auto second = std::next(first); second != samples.end(); ++second) {
      const ChiSquared result = bhapkar(paired(first->second, second->second, factor, response));
      if (result.count > 0) {
        tests.push_back({"bhapkar",
                         factor_names.at(factor),
                         response.name,
                         {first->first.second, second->first.second},
                         result});
      }
    }
  }
}

}  // namespace

void test_trajectories(Comparison& comparison) {
  const std::vector<Observation> all = observations_of(comparison);
  std::map<std::pair<Level, std::string>, ClassCounts> shares;
  for (const Observation& each : all) {
    shares[{each.levels[radius], each.levels[hand].second}].add(each.pass->trajectory.name);
  }
  for (const auto& [key, counts] : shares) {
    comparison.shares.push_back({key.first.second, key.second == "left", counts});
  }
  for (const Factor factor : {radius, hand, condition, vehicle}) {
    for (const Response& response : responses) {
      test_factor(all, factor, response, comparison.tests);
    }
  }
}

}  // namespace roadlint::core::field
