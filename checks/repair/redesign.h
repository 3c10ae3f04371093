#pragma once

#include "checks/assessment.h"
#include "checks/repair/carry.h"
#include "checks/repair/limits.h"
#include "checks/settings.h"

namespace roadlint::core {

/// Where one bend of the redesign lies, and what it stands for.
struct BendPlace {
  std::optional<Span> before;  ///< none if it was added
  Span after;
  std::optional<double> corner_moved_m;  ///< none if it has no intersection point to compare
};

/// A stretch of the original that the search could not touch.
struct Untouched {
  enum class Why { lock, spiral, gap };

  Why why = Why::lock;
  Span span;
};

struct Redesign {
  Road road;
  bool changed = false;
  DistanceMap map;
  Carried carried;
  std::vector<BendPlace> bends;
  std::vector<Untouched> untouched;
  std::size_t effort = 0;  ///< as Gauge counts it
};

/// Whether a finding fails, or would on a new road, and is not waived.
inline bool is_failure(const Finding& finding) {
  return finding.verdict == Verdict::fail || (finding.deviation && finding.waiver.empty());
}

/// Whether a rule is one of the standard's for the plan, or that on gaps or kinks.
bool is_plan_rule(const RuleInfo& rule, const Pack& pack);

/// The findings that a redesign is to clear: failures of plan rules, also where the road is taken
/// as existing, and grades by Lamm below the target. What is waived is not among them.
std::vector<const Finding*> faults_of(const RoadAssessment& road, LammTarget lamm);

/// Whether a finding is about the curve with this span, or about a tangent beside it.
bool is_of_curve(const RoadAssessment& road, const Finding& finding, Span curve);

/// The plan nearest to the original that the search finds to pass, with all else carried over. The
/// sections of `settings` must be placed on the road. Throws InputError for limits that do not fit
/// the road.
Redesign redesign(const Road& road, const Settings& settings, const RepairLimits& limits);

}  // namespace roadlint::core
