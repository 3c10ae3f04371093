// Where a long road is cut into sheets.
#include <algorithm>
#include <cmath>

#include "reports/chart/plan.h"

namespace roadlint::core {

std::vector<Span> sheets_of(const RoadAssessment& road) {
  constexpr double longest_m = 8000;
  constexpr double most_segments = 40;
  const double length = road.road->plan.length();
  const auto curves = static_cast<double>(road.layout.curves.size());
  const auto segments = static_cast<double>(road.layout.segments.size());
  // A long road with few curves has nothing to fill more sheets with.
  const double needed =
      std::max(segments / most_segments, std::min(length / longest_m, curves / 2));
  const int count = std::max(1, static_cast<int>(std::ceil(needed - 0.1)));
  std::vector<Span> sheets;
  sheets.reserve(count);
  const double each = length / count;
  double start_m = 0;
  for (int i = 1; i < count; ++i) {
    const Span near{(i - 0.1) * each, (i + 0.1) * each};
    const std::vector<Tick> round = station_ticks(*road.road, near, each / 15);
    const double end_m = round.empty() ? near.middle() : round[round.size() / 2].at;
    sheets.push_back({start_m, end_m});
    start_m = end_m;
  }
  sheets.push_back({start_m, length});
  return sheets;
}

}  // namespace roadlint::core
