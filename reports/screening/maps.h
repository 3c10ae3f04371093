#pragma once

#include <string>
#include <vector>

#include "checks/screening/screening.h"

namespace roadlint::core {

/// The maps of a screening as inline SVG, north up. The size of each is bounded, whatever the
/// network's.
class ScreeningMaps {
 public:
  explicit ScreeningMaps(const Screening& screening);

  /// The whole network, with the first `top` places numbered and linked to "#place-N".
  std::string overview(std::size_t top) const;
  /// One curve as recovered, over the lines of the file and their vertices.
  std::string close_up(std::size_t place) const;

 private:
  struct Box {
    Point low{HUGE_VAL, HUGE_VAL};
    Point high{-HUGE_VAL, -HUGE_VAL};

    void add(Point point);
  };

  /// Metres in a unit of each coordinate, near this point.
  Point scale_at(Point point) const;

  const Screening& screening_;
  std::vector<Box> boxes_;  ///< of each route
  Box whole_;
};

}  // namespace roadlint::core
