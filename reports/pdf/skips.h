#pragma once

#include <map>
#include <vector>

#include "checks/assessment.h"

namespace roadlint::core::pdf {

/// The skipped findings by rule and reason, as one missing input skips a rule on every curve.
/// Reasons that differ only in their numbers count as one.
class Skips {
 public:
  struct Case {
    const RoadAssessment* road = nullptr;
    const Finding* finding = nullptr;
    std::string message;
  };

  explicit Skips(const Assessment& assessment);

  const std::vector<std::vector<Case>>& reasons() const { return reasons_; }
  /// Of the reason of a skipped finding, from 1.
  std::size_t number_of(const Finding& finding) const { return numbers_.at(&finding); }

 private:
  std::vector<std::vector<Case>> reasons_;
  std::map<const Finding*, std::size_t> numbers_;
};

}  // namespace roadlint::core::pdf
