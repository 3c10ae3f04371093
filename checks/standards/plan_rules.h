#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "checks/site.h"

// What a standard tells a redesign. A verdict jumps from pass to fail; a search needs to know how
// far off it is, and which other way there is to pass.
namespace roadlint::core {

/// How well one condition of a rule is met, as a fraction of its limit: it holds from 0 upwards.
struct Margin {
  std::string_view rule;
  std::size_t element = 0;
  Span span;
  int aspect = 0;  ///< tells apart the conditions of one rule on one element
  double value = 0;
  /// Not 0 where `other` serves in place of `value`, as a reverse curve may have a long tangent or
  /// next to none. The margins of an element with the same number make that choice together.
  int fork = 0;
  double other = 0;
  bool other_is_skipped = false;  ///< the checker then skips the rule, and does not pass it
  bool advisory = false;          ///< binds only a bend that the redesign adds
};

/// The margin of a positive quantity over another. It is close to the logarithm of their ratio.
inline double margin_over(double larger, double smaller) {
  return 2 * (larger - smaller) / (larger + smaller);
}

/// The margins of a finding against each limit that it has.
void add_margins(const Finding& finding, std::vector<Margin>& margins, bool advisory = false);

using MarginGauge = std::function<void(const Site&, std::vector<Margin>&)>;

class PlanRules {
 public:
  PlanRules() = default;
  PlanRules(const PlanRules&) = delete;
  PlanRules& operator=(const PlanRules&) = delete;
  virtual ~PlanRules() = default;

  /// The rules that the plan alone decides.
  virtual std::vector<RuleWords> plan_rules() const = 0;
  virtual bool needs_transitions() const = 0;
  /// For any plan under the settings of `site`. It must not outlive the pack.
  virtual MarginGauge gauge(const Site& site, const Pack& pack) const = 0;
  /// The same settings with a lower class or speed, the nearest first.
  virtual std::vector<Settings> easier(const Site& site, const Pack& pack) const = 0;
};

const PlanRules& plan_rules_of(const Pack& pack);

}  // namespace roadlint::core
