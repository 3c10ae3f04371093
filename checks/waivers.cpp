#include "checks/waivers.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "checks/pack.h"
#include "checks/rule.h"
#include "geometry/data_node.h"
#include "geometry/projection.h"

namespace roadlint::core {
namespace {

/// How far the road may have moved from a waiver's point: across it, and along it.
constexpr double across_m = 5;
constexpr double along_m = 0.5;

void require_rules(const std::vector<Waiver>& waivers) {
  std::vector<std::string> known;
  for (const std::string& pack : built_in_pack_ids()) {
    for (const RuleInfo& rule : built_in_pack(pack)->rules) {
      known.push_back(rule.id);
    }
  }
  for (std::size_t i = 0; i < waivers.size(); ++i) {
    const std::string& id = waivers[i].rule;
    if (std::ranges::find(known, id) == known.end()) {
      throw InputError(fmt::format("waivers[{}] of the project file: unknown rule '{}'{}", i, id,
                                   suggestion(id, known)));
    }
  }
}

/// Whether the finding misses its limit by more than the value that was accepted.
bool worse_than(const Finding& finding, double accepted) {
  if (!finding.value) {
    return false;
  }
  const bool too_low = finding.min && *finding.value < *finding.min;
  return !Reading{finding.symbol, finding.measure, finding.value,
                  too_low ? std::optional(accepted) : std::nullopt,
                  too_low ? std::nullopt : std::optional(accepted)}
              .within_limits();
}

/// Keeps the findings that miss by no more than `slack` beyond the one that misses least.
template <class Miss>
void keep_nearest(std::vector<Finding*>& findings, double slack, const Miss& miss) {
  double least = HUGE_VAL;
  for (const Finding* finding : findings) {
    least = std::min(least, miss(*finding));
  }
  std::erase_if(findings, [&](const Finding* finding) { return miss(*finding) > least + slack; });
}

/// The failures that a waiver means, in one direction. Findings of one rule may overlap, or share
/// a place as a runoff and its runout do: the one centred nearest to the point is meant, and of
/// those the one nearest in value. It may be one that has since been mended.
std::vector<Finding*> failures_meant(const Waiver& waiver, double at_m, Direction direction,
                                     RoadAssessment& result) {
  const auto off_centre = [&](const Finding& finding) {
    return waiver.at ? std::abs(finding.span.middle() - at_m) : 0;
  };
  std::vector<Finding*> meant;
  std::vector<Finding*> mended;
  for (Finding& finding : result.findings) {
    if (finding.direction != direction || finding.rule->id != waiver.rule ||
        (waiver.symbol && finding.symbol != *waiver.symbol)) {
      continue;
    }
    const bool there = waiver.at ? off_centre(finding) <= finding.span.length() / 2 + along_m
                                 : is_of_whole_road(*result.road, finding);
    if (there && finding.verdict == Verdict::fail) {
      meant.push_back(&finding);
    } else if (there && waiver.value && finding.value) {
      mended.push_back(&finding);
    }
  }
  // One that does not fail and only reaches the point from beside it is no rival.
  std::erase_if(mended, [&](const Finding* finding) {
    return off_centre(*finding) > along_m && std::ranges::none_of(meant, [&](const Finding* other) {
             return std::abs(other->span.middle() - finding->span.middle()) <= along_m;
           });
  });
  meant.insert(meant.end(), mended.begin(), mended.end());
  keep_nearest(meant, along_m, off_centre);
  if (waiver.value) {
    keep_nearest(meant, 1e-3, [&](const Finding& finding) {
      return finding.value ? std::abs(*finding.value - *waiver.value) : HUGE_VAL;
    });
  }
  std::erase_if(meant, [](const Finding* finding) { return finding->verdict != Verdict::fail; });
  return meant;
}

}  // namespace

std::optional<Point> anchor_of(const Road& road, const Finding& finding) {
  if (is_of_whole_road(road, finding)) {
    return std::nullopt;
  }
  return road.plan.point_at(finding.span.middle());
}

void apply_waivers(const std::vector<Waiver>& waivers, RoadAssessment& result) {
  if (waivers.empty()) {
    return;
  }
  require_rules(waivers);
  const Road& road = *result.road;
  const Projector projector(road.plan);
  std::vector<std::pair<Finding*, const Waiver*>> granted;
  std::vector<std::pair<Finding*, const Waiver*>> lapsed;
  for (std::size_t i = 0; i < waivers.size(); ++i) {
    const Waiver& waiver = waivers[i];
    const Projection place = waiver.at ? projector.nearest(*waiver.at) : Projection{};
    if (waiver.alignment.value_or(road.name) != road.name || std::abs(place.offset_m) > across_m) {
      continue;
    }
    for (const Direction direction : {Direction::both, Direction::forward, Direction::reverse}) {
      if (waiver.direction.value_or(direction) != direction) {
        continue;
      }
      for (Finding* finding : failures_meant(waiver, place.distance_m, direction, result)) {
        result.waivers_used.push_back(i);
        const bool lapses = waiver.value && worse_than(*finding, *waiver.value);
        (lapses ? lapsed : granted).emplace_back(finding, &waiver);
      }
    }
  }
  // Only now, so that what a waiver means does not depend on those before it.
  // Failures that are alike in place and value each take their own waiver, or else share one.
  for (const bool share : {false, true}) {
    const Waiver* taken = nullptr;
    for (const auto& [finding, waiver] : granted) {
      if (finding->verdict == Verdict::fail && (share || waiver != taken)) {
        finding->verdict = Verdict::advice;
        finding->deviation = true;
        finding->waiver = waiver->reason;
        taken = waiver;
      }
    }
  }
  for (const auto& [finding, waiver] : lapsed) {
    if (finding->verdict == Verdict::fail && waiver->value) {
      append_note(*finding,
                  Text("its waiver accepts only {}", {Quantity{*waiver->value, finding->measure}}));
    }
  }
}

std::vector<std::string> unused_waivers(const std::vector<Waiver>& waivers,
                                        const Assessment& assessment) {
  std::vector<bool> used(waivers.size());
  for (const RoadAssessment& road : assessment.roads) {
    for (const std::size_t index : road.waivers_used) {
      used[index] = true;
    }
  }
  std::vector<std::string> warnings;
  for (std::size_t i = 0; i < waivers.size(); ++i) {
    if (!used[i]) {
      warnings.push_back(fmt::format("waivers[{}] of the project file ({}: {}) meets no failure", i,
                                     waivers[i].rule, waivers[i].reason));
    }
  }
  return warnings;
}

}  // namespace roadlint::core
