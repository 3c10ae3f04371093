#pragma once

#include <functional>

#include "checks/standards/dm2001/design.h"

namespace roadlint::core::dm2001 {

/// A road whose class or Vp max changes along it. Each stretch is a Design of its own, and all
/// share one speed diagram.
class Categories {
 public:
  /// `whole` holds where no section of the project says otherwise. Throws InputError.
  Categories(const Design& whole, RoadAssessment& result);
  Categories(const Categories&) = delete;
  Categories& operator=(const Categories&) = delete;

  const Design& at(double distance_m) const;
  const std::vector<Design>& designs() const { return designs_; }

  /// Runs rules for each stretch, and keeps what they find on it. An element that lies in two
  /// stretches must pass in both.
  void run(const std::function<void(const Design&, std::vector<Finding>&)>& rules,
           std::vector<Finding>& findings) const;

 private:
  std::vector<Design> designs_;
};

}  // namespace roadlint::core::dm2001
