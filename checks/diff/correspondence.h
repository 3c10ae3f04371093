#pragma once

#include <vector>

#include "geometry/lateral_shift.h"

namespace roadlint::core::diff {

/// Which place on another plan stands for each place on this one.
class Correspondence {
 public:
  Correspondence(const Alignment& plan, const Alignment& other);

  /// Whether the two run side by side anywhere. The other members need that.
  bool any() const { return onward_.size() > 1; }
  /// In order. Those beyond an end of the other plan are left out.
  const std::vector<ShiftSample>& samples() const { return samples_; }
  /// The part of the plan that is abreast of the other.
  Span common() const { return common_; }
  ShiftSample farthest() const;
  double mean_offset_m() const;

  /// It never runs backwards. Beyond the common part it goes on metre for metre.
  double on_other(double distance_m) const;
  Span on_other(Span span) const { return {on_other(span.start_m), on_other(span.end_m)}; }

 private:
  std::vector<ShiftSample> samples_;
  std::vector<ShiftSample> onward_;  ///< the most samples that advance on both plans
  Span common_;
};

/// A first look at two plans, from a few places on the shorter.
struct Kinship {
  double nearest_m = 0;
  double typical_m = 0;  ///< the median distance
  bool opposite = false;
};

Kinship kinship_of(const Alignment& a, const Alignment& b);

}  // namespace roadlint::core::diff
