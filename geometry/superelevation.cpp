#include "geometry/superelevation.h"

#include <algorithm>

namespace roadlint::core {

std::optional<double> bank_at(const std::vector<SuperelevationZone>& zones, double distance_m) {
  // Runoffs that overlap must give the same from either end of the road: the greater of those that
  // fall one way, less the greater of those that fall the other.
  bool running_off = false;
  double to_left = 0;
  double to_right = 0;
  const auto add = [&](double bank) {
    running_off = true;
    to_left = std::max(to_left, bank);
    to_right = std::max(to_right, -bank);
  };
  for (auto zone = zones.rbegin(); zone != zones.rend(); ++zone) {
    if (!zone->bank) {
      continue;
    }
    const Span full = zone->full_span();
    if (full.contains(distance_m)) {
      return zone->bank;
    }
    const Span rising{zone->runoff_start_m.value_or(full.start_m), full.start_m};
    if (rising.length() > 0 && rising.contains(distance_m)) {
      add(*zone->bank * (distance_m - rising.start_m) / rising.length());
    }
    const Span falling{full.end_m, zone->runoff_end_m.value_or(full.end_m)};
    if (falling.length() > 0 && falling.contains(distance_m)) {
      add(*zone->bank * (falling.end_m - distance_m) / falling.length());
    }
  }
  return running_off ? std::optional(to_left - to_right) : std::nullopt;
}

}  // namespace roadlint::core
