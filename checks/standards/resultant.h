#pragma once

#include "checks/standards/cross_section.h"

namespace roadlint::core {

/// The least and greatest size of the grade on as much of a stretch as the profile covers.
struct GradeRange {
  double flattest = 0;
  double steepest = 0;
  bool whole = false;
};

std::optional<GradeRange> grades_on(const Profile& profile, Span span);

/// Judges sqrt(i² + q²) on each curve, and reports the tangents that fail. A superelevation that is
/// not given lies between the required one and `most_bank`.
struct ResultantLimit {
  double slope = 0;
  double most_bank = 0;
};

void judge_resultant(const Site& site, double crown, const RequiredBank& required,
                     const std::function<ResultantLimit(Span)>& limit_on, Recorder& out);

}  // namespace roadlint::core
