#include "checks/field/run.h"

#include "checks/sections.h"
#include "checks/standards/cross_section.h"

namespace roadlint::core::field {
namespace {

/// Half the least threshold of the trajectory classes.
constexpr double noisiest_line_m = 0.075;

}  // namespace

Lanes::Lanes(const RoadAssessment& road, const Settings& settings)
    : widths_(
          Site{*road.road, road.layout, placed_on(*road.road, settings), road.units}.lane_widths()),
      standard_m_(road.ideal.lane_width_m),
      side_(2 * road.ideal.lane_offset_m / road.ideal.lane_width_m) {}

double Lanes::width_at(double distance_m) const {
  return value_at(widths_, distance_m).value_or(standard_m_);
}

bool Run::lane_is_known() const {
  return !road.road->driven && (!road.road->fit || road.road->fit->rms_m() <= noisiest_line_m);
}

std::string_view Run::no_lateral_position() const {
  if (drive.lateral_position_m.present()) {
    return "";
  }
  if (drive.position_grade == PositionGrade::none) {
    return "the log has neither positions nor a lateral position";
  }
  if (!has_precise_offsets()) {
    return "GNSS without corrections cannot resolve the position in the lane";
  }
  if (road.road->driven) {
    return "the road is itself a driven path, so the axis of the lane is not known";
  }
  return lane_is_known() ? "" : "the road's points are too rough to place the axis of the lane";
}

double Run::lateral_position(const Foot& foot) const {
  return drive.lateral_position_m.present()
             ? drive.lateral_position_m.values[foot.sample]
             : foot.offset_m - lanes.offset_at(leg.sense() * foot.along_m);
}

}  // namespace roadlint::core::field
