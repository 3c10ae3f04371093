#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "checks/driving/ideal.h"
#include "checks/origin.h"
#include "checks/text.h"

namespace roadlint::core {

struct AvoidanceSetup;
struct CrashHistory;
struct Pack;
struct Roadside;
struct V85Model;

/// A speed as typed. Without a unit it is in the unit of the report.
struct TypedSpeed {
  double number = 0;
  std::optional<UnitSystem> units;

  Speed in(UnitSystem report) const {
    return units.value_or(report) == UnitSystem::us ? Speed::from_mph(number)
                                                    : Speed::from_kmh(number);
  }
};

/// What holds over one stretch of road. Where sections overlap, the later one wins.
struct Section {
  std::optional<std::string> alignment;  ///< all of them when absent
  Span span;
  bool by_station = false;  ///< `span` holds stations, until the road is known
  std::optional<std::string> road_class;
  std::optional<Speed> design_speed;
  std::optional<Speed> speed_limit;
  std::optional<double> clearance_left_m;  ///< from the axis to whatever blocks the view
  std::optional<double> clearance_right_m;
  std::optional<double> lane_width_m;
  std::optional<double> superelevation;  ///< towards the inside of the curve, negative when adverse
  std::optional<double> aadt;
  std::optional<double> driveways_per_km;
  std::optional<double> roadside_rating;
  std::optional<double> shoulder_width_m;
  std::optional<double> widening_m;  ///< added to each lane on a curve
};

/// A finding that someone has accepted. It is tied to the map, so stations may change.
struct Waiver {
  std::string rule;
  std::string reason;
  std::optional<std::string> alignment;
  std::optional<Point> at;  ///< none for a finding about the whole road
  std::optional<Direction> direction;
  std::optional<std::string> symbol;  ///< for a rule that judges several quantities at one place
  std::optional<double> value;        ///< it lapses if the finding gets worse than this
};

enum class IdealSpeed { design, v85, constant };

/// Everything a user can choose about an assessment. A member that is not given() has its default.
struct Settings {
  Chosen<std::shared_ptr<const Pack>> standard;  ///< null stands for D.M. 2001
  Chosen<std::string> road_class;
  Chosen<TypedSpeed> design_speed;
  Chosen<TypedSpeed> speed_limit;
  Chosen<double> lane_width_m;
  Chosen<double> shoulder_width_m;
  Chosen<double> lanes_rotated;  ///< between the axis of rotation and the outer edge
  Chosen<double> max_superelevation;
  Chosen<std::string> terrain_type;      ///< as AASHTO's table of grades names it
  Chosen<std::string> functional_class;  ///< likewise
  Chosen<bool> kerbed;
  Chosen<UnitSystem> display_units;
  Chosen<bool> existing;
  Chosen<bool> one_way;
  Chosen<bool> left_hand_traffic;
  Chosen<bool> clothoids_at_arc_speed;
  Chosen<bool> point_mass_stability;
  Chosen<std::shared_ptr<const V85Model>> v85_model;  ///< null stands for the pack's
  Chosen<double> clearance_m;                ///< on both sides, where no section says otherwise
  Chosen<double> lane_offset_m;              ///< from the axis to the driver, for sight
  std::shared_ptr<const Roadside> roadside;  ///< obstacles, terrain and solids; may be null
  std::vector<Section> sections;
  std::vector<Waiver> waivers;
  std::shared_ptr<const AvoidanceSetup> avoidance;  ///< may be null

  Chosen<std::string> speed_model;  ///< the name of one of the pack's, unless `v85_model` is set
  Chosen<double> aadt;              ///< vehicles a day, both directions together
  Chosen<double> driveways_per_km;
  Chosen<double> roadside_rating;
  Chosen<std::string> shoulder_surface;
  Chosen<double> crash_calibration{1};
  Chosen<double> crash_years;
  std::shared_ptr<const CrashHistory> crashes;  ///< may be null

  Chosen<IdealSpeed> ideal_speed;
  Speed ideal_constant_speed;
  Chosen<bool> ideal_on_axis;
  Chosen<double> wheelbase_m{Vehicle{}.wheelbase_m};
  Chosen<double> steering_ratio{Vehicle{}.steering_ratio};
  Chosen<double> understeer_rad_per_ms2{Vehicle{}.understeer_rad_per_ms2};

  std::optional<double> start_at_m;          ///< where a log without positions begins
  Direction direction = Direction::forward;  ///< of that log, and of the sampled ideal pass
  std::optional<double> max_offset_m;
  bool fit_vehicle = false;
  Chosen<bool> correction_needs_both;
};

}  // namespace roadlint::core
