#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "checks/driving/ideal.h"
#include "checks/finding.h"
#include "checks/origin.h"
#include "checks/speed/speed_profile.h"
#include "geometry/layout.h"
#include "geometry/road.h"

namespace roadlint::core {

struct AvoidanceSweep;
struct CrashPrediction;
struct Pack;
struct SightTable;

/// One input that the verdicts rest on, and who chose it.
struct Assumption {
  std::string_view subject;  ///< such as "Road class"
  Text value;
  Origin origin = Origin::assumed;
  bool prominent = false;   ///< decides many verdicts, so it belongs at the top of a report
  bool ideal_only = false;  ///< bears on the ideal driver, and on no verdict
};

/// The speed and stability figures of the curve with the same index in the layout.
struct CurveFigures {
  std::optional<Speed> design_speed;  ///< on its tightest arc
  Speed v85;
  bool outside_model = false;  ///< the V85 model does not cover this curve or this kind of road
  double superelevation = 0;   ///< towards the inside, negative when adverse
  Origin superelevation_origin = Origin::assumed;
  double ssc = 0;
  Speed v85_forward;  ///< `v85` is the higher of these two, of the directions travelled
  Speed v85_reverse;

  Speed v85_towards(Direction direction) const {
    return direction == Direction::both
               ? v85
               : (direction == Direction::forward ? v85_forward : v85_reverse);
  }
};

/// Everything that is known about one alignment after checking it.
struct RoadAssessment {
  std::shared_ptr<const Road> road;
  Layout layout;
  std::string standard_id;     ///< such as "dm2001"
  std::string standard_title;  ///< such as "D.M. 5/11/2001"
  std::optional<std::string> road_class;
  UnitSystem units = UnitSystem::metric;
  bool existing = false;
  bool one_way = false;

  std::optional<SpeedProfile> design_speed;  ///< unknown when the standard needs one to be given
  SpeedProfile v85;                          ///< the higher of the directions travelled
  SpeedProfile v85_forward;
  SpeedProfile v85_reverse;
  bool v85_by_direction = false;  ///< whether the model can tell the two apart
  std::string speed_model;        ///< its name, or "local" for a model from a file
  bool speed_model_verified = true;
  std::shared_ptr<const CrashPrediction> crashes;  ///< null without an AADT
  std::vector<SpeedZone> speed_limits;  ///< in order; stretches without a limit are left out
  std::vector<CurveFigures> curves;
  double ssc_fail_below = 0;
  double ssc_advice_below = 0;
  IdealSetup ideal;
  std::shared_ptr<const SightTable> sight;  ///< null when the standard has no speed to go by
  std::shared_ptr<const AvoidanceSweep> avoidance;  ///< null when there was no sweep

  std::vector<Finding> findings;          ///< in station order
  std::vector<std::size_t> waivers_used;  ///< indices into the settings' waivers
  std::vector<Assumption> assumptions;
  std::vector<std::string> not_covered;  ///< parts of the standard that no rule examines
  std::vector<std::string> warnings;
  std::shared_ptr<const Pack> pack;  ///< owns the rules that the findings point to
};

/// The one result model behind every report.
struct Assessment {
  std::string program_version;
  std::shared_ptr<const RoadFile> file;
  std::vector<RoadAssessment> roads;
  std::vector<std::string> warnings;  ///< the file's, then those raised while checking
};

}  // namespace roadlint::core
