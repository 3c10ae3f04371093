#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <tuple>

#include "checks/diff/diff.h"
#include "checks/pack.h"
#include "checks/sight/table.h"

namespace roadlint::core::diff {
namespace {

/// A waiver or --existing changes what a failure is called, and not the road.
int gravity_of(const Finding* finding) {
  if (finding == nullptr || finding->verdict < Verdict::advice) {
    return 0;
  }
  return finding->verdict == Verdict::fail || finding->deviation ? 2 : 1;
}

bool undecided(const Finding& finding) {
  return finding.verdict == Verdict::skipped || finding.uncertain;
}

/// By how much the value misses its limit.
std::optional<double> miss_of(const Finding& finding) {
  if (!finding.value || (!finding.min && !finding.max)) {
    return std::nullopt;
  }
  return std::max(finding.min.value_or(-HUGE_VAL) - *finding.value,
                  *finding.value - finding.max.value_or(HUGE_VAL));
}

/// `a` is a failure or advice.
Outcome outcome_of(const Finding& a, const Finding& b) {
  if (undecided(b) && !(a.uncertain && b.uncertain)) {
    return Outcome::unchecked;
  }
  if (gravity_of(&b) != gravity_of(&a)) {
    return gravity_of(&b) == 0
               ? Outcome::cleared
               : (gravity_of(&b) > gravity_of(&a) ? Outcome::worse : Outcome::better);
  }
  const std::optional<double> before = miss_of(a);
  const std::optional<double> after = miss_of(b);
  if (!before || !after || a.symbol != b.symbol ||
      std::abs(*after - *before) <= std::max(1e-3, 0.02 * std::abs(*before))) {
    return Outcome::persisting;
  }
  return *after > *before ? Outcome::worse : Outcome::better;
}

/// Whether a rule could fall silent in B for want of data, rather than for want of a fault.
bool knows_less(const RoadAssessment& b, const RoadAssessment& a) {
  const auto known = [](const RoadAssessment& road) {
    return std::array{!road.road->profiles.empty(),
                      !road.road->superelevation.empty(),
                      road.design_speed.has_value(),
                      road.sight && road.sight->has_roadside,
                      road.crashes != nullptr,
                      !road.speed_limits.empty(),
                      !road.one_way};
  };
  return !std::ranges::equal(known(a), known(b), std::less_equal());
}

/// From the tangent before the curve that holds `arc` to the one after it.
Span with_its_tangents(const Layout& layout, Span arc) {
  const auto curve = std::ranges::find_if(
      layout.curves, [&](const Curve& each) { return each.span.contains(arc.middle()); });
  if (curve == layout.curves.end()) {
    return arc;
  }
  return {layout.segments[std::max<std::size_t>(curve->first, 1) - 1].span.start_m,
          layout.segments[std::min(curve->last + 1, layout.segments.size() - 1)].span.end_m};
}

/// How unlike two findings of one rule are, in metres of displacement. Those for the two ends of
/// an arc share a place, and are told apart by their limits.
double unlikeness(const Finding& a, const Finding& b) {
  const auto apart = [](std::optional<double> x, std::optional<double> y) {
    if (x == y) {
      return 0.0;
    }
    const double share = x && y ? std::abs(*x - *y) / (std::abs(*x) + std::abs(*y)) : 1;
    return std::isfinite(share) ? share : 1;
  };
  return (a.symbol == b.symbol ? 0 : 1e3) + (a.direction == b.direction ? 0 : 5) +
         apart(a.min, b.min) + apart(a.max, b.max) + apart(a.value, b.value) +
         (a.verdict == b.verdict ? 0 : 1e-6);
}

/// The findings of one rule in one design, on the axis of B.
struct Placed {
  std::vector<const Finding*> findings;
  std::vector<Span> own;
  /// With its curve or element, as a joint moves far when a radius changes and is still the same
  /// joint.
  std::vector<Span> wide;

  void add(const RoadAssessment& road, const Finding& finding, const Correspondence* to_b) {
    constexpr double margin_m = 15;
    Span span = finding.span;
    if (finding.element) {
      const Span element = reach_of(road.road->plan, road.layout, *finding.element);
      span = {std::min(span.start_m, element.start_m), std::max(span.end_m, element.end_m)};
    }
    span = {std::min(span.start_m, span.middle() - margin_m),
            std::max(span.end_m, span.middle() + margin_m)};
    findings.push_back(&finding);
    own.push_back(to_b != nullptr ? to_b->on_other(finding.span) : finding.span);
    wide.push_back(to_b != nullptr ? to_b->on_other(span) : span);
  }
};

bool share_a_direction(const Finding& a, const Finding& b) {
  return a.direction == b.direction || a.direction == Direction::both ||
         b.direction == Direction::both;
}

/// Follows the findings of one rule from A to B.
class RuleTracker {
 public:
  RuleTracker(const RoadDiff& diff, const Placed& a, const Placed& b) : diff_(diff), a_(a), b_(b) {}

  void add_changes(std::vector<FindingChange>& changes) {
    const std::vector<Match> matches =
        match_stretches(a_.wide, b_.wide, [&](std::size_t i, std::size_t j) {
          const Finding& a = *a_.findings[i];
          const Finding& b = *b_.findings[j];
          return share_a_direction(a, b)
                     ? std::optional(std::abs(a_.own[i].middle() - b_.own[j].middle()) +
                                     unlikeness(a, b))
                     : std::nullopt;
        });
    for (const Match& match : matches) {
      if (match.a && match.b) {
        earlier_[*match.b] = a_.findings[*match.a];
      }
    }
    std::vector<bool> told(b_.findings.size());
    for (const Match& match : matches) {
      if (!match.a || gravity_of(a_.findings[*match.a]) == 0) {
        continue;
      }
      const Finding& before = *a_.findings[*match.a];
      const std::optional<std::size_t> after = successor_of(*match.a, match.b);
      FindingChange change{Outcome::unchecked, &before, nullptr, a_.own[*match.a]};
      if (after) {
        told[*after] = true;
        change = {outcome_of(before, *b_.findings[*after]), &before, b_.findings[*after],
                  b_.own[*after]};
      } else if (no_longer_applies(before)) {
        change.outcome = Outcome::cleared;
      }
      if (change.outcome >= Outcome::better && rests_on_what_b_lacks(before, change.b)) {
        change.outcome = Outcome::unchecked;
      }
      changes.push_back(change);
    }
    for (std::size_t j = 0; j < b_.findings.size(); ++j) {
      if (!told[j] && gravity_of(b_.findings[j]) > 0) {
        changes.push_back({b_.findings[j]->uncertain ? Outcome::unchecked : Outcome::added,
                           earlier_[j], b_.findings[j], b_.own[j]});
      }
    }
  }

 private:
  /// Where elements were split or merged, one finding of A can meet several of B. The worst of
  /// those stands for them, so that a fault is not cleared while a part of it remains.
  std::optional<std::size_t> successor_of(std::size_t i, std::optional<std::size_t> matched) const {
    if (matched && b_.findings[*matched]->verdict != Verdict::pass) {
      return matched;
    }
    std::optional<std::size_t> worst = matched;
    for (std::size_t j = 0; j < b_.findings.size(); ++j) {
      const Finding& other = *b_.findings[j];
      const bool rival = !matched || earlier_[j] == nullptr;
      if (rival && share_a_direction(*a_.findings[i], other) &&
          shared_part(a_.own[i], b_.own[j]) >= 1.0 / 3 &&
          (!worst || other.verdict > b_.findings[*worst]->verdict)) {
        worst = j;
      }
    }
    return worst;
  }

  /// A road does not get better by being cut short.
  bool rests_on_what_b_lacks(const Finding& a, const Finding* b) const {
    constexpr double hair_m = 1;
    Span span = a.span;
    if (a.rule->id == "dm2001/radius-after-tangent" && (b == nullptr || b->value < a.min)) {
      span = with_its_tangents(diff_.a->layout, span);
    }
    // What is said of one element or joint can change as soon as the road ends there.
    const double slack_m = a.element ? -hair_m : std::max(hair_m, 0.05 * span.length());
    const Span common = diff_.a_on_b.common();
    return (common.start_m > hair_m && span.start_m < common.start_m - slack_m) ||
           (common.end_m < diff_.a->road->plan.length() - hair_m &&
            span.end_m > common.end_m + slack_m);
  }

  bool knows_less_at(double a_m) const {
    const auto has_profile = [](const RoadAssessment& road, double at_m) {
      return !road.road->profiles.empty() &&
             part_within(road.road->profiles[0].span(), {at_m - 1, at_m + 1}).length() > 0;
    };
    return (has_profile(*diff_.a, a_m) && !has_profile(*diff_.b, diff_.a_on_b.on_other(a_m))) ||
           std::ranges::any_of(diff_.curves, [&](const Match& curve) {
             return diff_.loses_superelevation(curve) &&
                    diff_.a->layout.curves[*curve.a].span.contains(a_m);
           });
  }

  bool no_longer_applies(const Finding& finding) const {
    const RoadAssessment& a = *diff_.a;
    const RoadAssessment& b = *diff_.b;
    return a.standard_id == b.standard_id && a.road_class == b.road_class &&
           a.speed_model == b.speed_model && !knows_less(b, a) &&
           !knows_less_at(finding.span.middle()) &&
           std::ranges::count(b.pack->rules, finding.rule->id, &RuleInfo::id) > 0;
  }

  const RoadDiff& diff_;
  const Placed& a_;
  const Placed& b_;
  std::vector<const Finding*> earlier_ = std::vector<const Finding*>(b_.findings.size());
};

}  // namespace

std::vector<FindingChange> finding_changes(const RoadDiff& diff) {
  std::map<std::string_view, std::pair<Placed, Placed>> by_rule;
  for (const Finding& finding : diff.a->findings) {
    by_rule[finding.rule->id].first.add(*diff.a, finding, &diff.a_on_b);
  }
  for (const Finding& finding : diff.b->findings) {
    by_rule[finding.rule->id].second.add(*diff.b, finding, nullptr);
  }
  std::vector<FindingChange> changes;
  for (const auto& [rule, placed] : by_rule) {
    RuleTracker(diff, placed.first, placed.second).add_changes(changes);
  }
  std::ranges::stable_sort(changes, {}, [](const FindingChange& each) {
    return std::tuple(each.outcome, -std::max(gravity_of(each.a), gravity_of(each.b)),
                      each.span.start_m);
  });
  return changes;
}

}  // namespace roadlint::core::diff
