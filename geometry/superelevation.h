#pragma once

#include <optional>
#include <vector>

#include "geometry/point.h"

namespace roadlint::core {

/// The superelevation of one curve. Positions are distances from the start of the alignment, and
/// each is absent when the source does not give it.
struct SuperelevationZone {
  Span span;
  /// Full cross slope, positive when the road falls to the left, as a left-hand curve needs.
  /// Absent means unknown, which is not zero.
  std::optional<double> bank;
  std::optional<double> runout_start_m;  ///< the normal crown ends
  std::optional<double> runoff_start_m;  ///< the outer lane is level
  std::optional<double> full_start_m;
  std::optional<double> full_end_m;
  std::optional<double> runoff_end_m;  ///< the outer lane is level again
  std::optional<double> runout_end_m;  ///< the normal crown is back

  /// Where the full bank holds: `span` unless the source says otherwise.
  Span full_span() const {
    return {full_start_m.value_or(span.start_m), full_end_m.value_or(span.end_m)};
  }
};

/// The bank of the outer lane: full, or falling linearly to zero along the runoffs. Nothing where
/// no zone tells. The last full bank beats all else; runoffs that overlap agree from either end.
std::optional<double> bank_at(const std::vector<SuperelevationZone>& zones, double distance_m);

}  // namespace roadlint::core
