#include "reports/chart/one_direction.h"

#include <memory>

#include "checks/avoidance/sweep.h"
#include "checks/sight/table.h"

namespace roadlint::core {

std::vector<Strip> strips_towards(const RoadAssessment& road, Span span, Direction direction) {
  // The strips of a one-way road show what is filed as forward, so this direction is filed there.
  RoadAssessment travelled = road;
  travelled.one_way = true;
  if (direction == Direction::reverse) {
    travelled.v85_forward = road.v85_reverse;
  }
  if (road.sight) {
    const auto sight = std::make_shared<SightTable>(*road.sight);
    std::erase_if(sight->passes,
                  [&](const SightPass& pass) { return pass.direction != direction; });
    for (SightPass& pass : sight->passes) {
      pass.direction = Direction::forward;
    }
    travelled.sight = sight->passes.empty() ? nullptr : sight;
  }
  if (road.avoidance) {
    const auto sweep = std::make_shared<AvoidanceSweep>(*road.avoidance);
    std::erase_if(sweep->passes,
                  [&](const SweepPass& pass) { return pass.direction != direction; });
    for (SweepPass& pass : sweep->passes) {
      pass.direction = Direction::forward;
    }
    travelled.avoidance = sweep->passes.empty() ? nullptr : sweep;
  }
  return strips_of(travelled, span, direction);
}

}  // namespace roadlint::core
