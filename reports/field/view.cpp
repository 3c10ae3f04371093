#include <algorithm>

#include "reports/field/strips.h"
#include "reports/field/writers.h"
#include "reports/json/json_report.h"

namespace roadlint::core::field {

std::string write_view(const Comparison& comparison, Direction direction) {
  constexpr std::size_t points = 1500;
  return write_view_json(*comparison.assessment, warnings_of(comparison), [&](std::size_t index) {
    const RoadAssessment& road = comparison.assessment->roads[index];
    const Span whole{0, road.road->plan.length()};
    std::vector<Strip> strips = strips_of(road, whole, direction);
    const Direction other =
        direction == Direction::forward ? Direction::reverse : Direction::forward;
    for (const Direction driven : {direction, other}) {
      std::vector<Strip> measured = measured_strips(comparison, index, whole, driven, points);
      if (!measured.empty()) {
        for (Strip& strip : measured) {
          strip.title = tr("{}, as driven", strip.title);
          strip.unit += driven == Direction::reverse ? "; " + tr("driving in reverse") : "";
          strip.series.erase(strip.series.begin());  // at this scale, boundaries hide the lines
        }
        strips.insert(strips.begin() + 1, measured.begin(), measured.end());
        break;
      }
    }
    return strips;
  });
}

}  // namespace roadlint::core::field
