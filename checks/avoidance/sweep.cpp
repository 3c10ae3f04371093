#include "checks/avoidance/sweep.h"

#include <array>

#include "checks/avoidance/coefficients.h"
#include "checks/avoidance/surface.h"
#include "checks/avoidance/sweep_rule.h"
#include "checks/tolerance.h"

namespace roadlint::core {
namespace avoidance {
namespace {

constexpr double sweep_step_m = 10;

AvoidanceSetup setup_of(const Settings& settings) {
  AvoidanceSetup setup = settings.avoidance ? *settings.avoidance : AvoidanceSetup{};
  const auto fill = [](Chosen<double>& chosen, double otherwise) {
    chosen.value = chosen.given() ? chosen.value : otherwise;
  };
  fill(setup.friction, defaults("vehicle")["friction"]);
  fill(setup.reaction_s, defaults("brake")["reaction_s"]);
  fill(setup.obstacle_width_m, defaults("sweep")["obstacle_width_m"]);
  return setup;
}

/// A station often lies where the curvature or the grade jumps. The mean of the two sides is the
/// same from either end of the road.
Patch patch_around(const Surface& surface, double distance_m) {
  const Patch behind = surface.at(std::max(distance_m - length_tolerance_m, 0.0));
  const Patch ahead =
      surface.at(std::min(distance_m + length_tolerance_m, surface.road().plan.length()));
  return {distance_m, (behind.curvature + ahead.curvature) / 2, (behind.grade + ahead.grade) / 2,
          (behind.bank + ahead.bank) / 2};
}

/// In order of travel, from those of the alignment.
std::vector<Patch> lane_patches(const Surface& surface, const std::vector<Patch>& axis,
                                double sense) {
  std::vector<Patch> lane;
  lane.reserve(axis.size());
  const Patch* before = sense > 0 ? &axis.front() : &axis.back();
  double along_m = 0;
  for (std::size_t i = 0; i < axis.size(); ++i) {
    const Patch& here = axis[sense > 0 ? i : axis.size() - 1 - i];
    const double offset = surface.lane_offset_m(here.along_m);
    const double curvature = sense * (here.curvature + before->curvature) / 2;
    along_m += std::abs(here.along_m - before->along_m) * std::max(1 - offset * curvature, 0.1);
    lane.push_back(on_lane(here, sense, offset, along_m));
    before = &here;
  }
  return lane;
}

/// One direction of travel.
class Sweeper {
 public:
  Sweeper(const Surface& surface, const std::vector<Patch>& axis, double sense,
          const AvoidanceSweep& sweep)
      : surface_(surface),
        grip_(lane_patches(surface, axis, sense), sweep.setup.friction.value),
        opposing_lane_(sweep.opposing_lane),
        front_m_(defaults("vehicle")["length_m"] / 2),
        half_width_m_(defaults("vehicle")["width_m"] / 2),
        swerve_{surface.off_side() * (sweep.setup.obstacle_width_m.value / 2 + half_width_m_ +
                                      defaults("swerve")["reserve_m"]),
                sweep.setup.reaction_s.value, defaults("vehicle")["lag_s"],
                defaults("swerve")["grip_share"]} {}

  /// A manoeuvre is said to suffice only within the sight that is proven, and to fall short only
  /// within the most that there can be.
  SweptStation at(std::size_t patch, double distance_m, const View& view, Speed v85) const {
    const bool whole = view.proven_m >= view.available_m;
    SweptStation station{
        .bound = whole && view.blocked() ? SightBound::exact : SightBound::at_least,
        .limit = view.gap,
        .sight_m = view.proven_m,
        .v85 = v85};
    if (view.proven_m > 0) {
      station.braking = braking(patch, view.proven_m);
      if (v85 <= *station.braking) {
        station.escape = Escape::braking;
        return station;
      }
      station.slides = v85.ms() > grip_.holding_ms(patch, v85.ms() * swerve_.reaction_s);
    }
    if (!view.blocked()) {
      const bool ends = whole && view.limit == SightLimit::road_end;
      station.escape =
          station.slides ? Escape::neither : (ends ? Escape::road_end : Escape::unknown);
      station.braking = station.slides ? station.braking : std::nullopt;
      return station;
    }
    if (!whole) {
      station.bound = SightBound::at_most;
      station.sight_m = view.available_m;
      station.braking = braking(patch, view.available_m);
      if (v85 <= *station.braking) {
        return station;
      }
    }
    station.limit = view.limit;
    station.escape = Escape::neither;
    if (has_room(distance_m)) {
      station.swerving = swerving(patch, view.available_m);
      if (v85 <= *station.swerving) {
        station.escape =
            whole || v85 <= swerving(patch, view.proven_m) ? Escape::swerving : Escape::not_braking;
      }
    }
    return station;
  }

 private:
  Speed braking(std::size_t patch, double sight_m) const {
    return Speed::from_ms(grip_.braking_ms(patch, sight_m - front_m_, swerve_.reaction_s));
  }

  Speed swerving(std::size_t patch, double sight_m) const {
    return Speed::from_ms(grip_.swerving_ms(patch, sight_m - front_m_, swerve_));
  }

  bool has_room(double distance_m) const {
    return opposing_lane_ &&
           std::abs(swerve_.shift_m) + half_width_m_ <= 1.5 * surface_.lane_width_m(distance_m);
  }

  const Surface& surface_;
  Grip grip_;
  bool opposing_lane_;
  double front_m_;  ///< ahead of the eye, which is at the vehicle's centre
  double half_width_m_;
  SwerveSetup swerve_;
};

}  // namespace
}  // namespace avoidance

std::string_view name_of(Escape escape) {
  constexpr std::array<std::string_view, 6> names{"braking", "swerving", "not-braking",
                                                  "neither", "unknown",  "road-end"};
  return names.at(static_cast<std::size_t>(escape));
}

std::string_view name_of(SightBound bound) {
  constexpr std::array<std::string_view, 3> names{"exact", "at-least", "at-most"};
  return names.at(static_cast<std::size_t>(bound));
}

AvoidanceSweep sweep_road(const Site& site, const RoadAssessment& road, bool opposing_lane) {
  const SightTable& sight = *road.sight;
  const avoidance::Surface surface(site, road);
  AvoidanceSweep sweep{avoidance::setup_of(site.settings), opposing_lane};
  std::vector<avoidance::Patch> axis;
  axis.reserve(sight.stations_m.size());
  std::vector<std::size_t> chosen;
  for (const double distance_m : sight.stations_m) {
    if (distance_m >= avoidance::sweep_step_m * static_cast<double>(chosen.size()) - 1e-3) {
      chosen.push_back(axis.size());
      sweep.stations_m.push_back(distance_m);
    }
    axis.push_back(avoidance::patch_around(surface, distance_m));
  }
  sweep.passes.reserve(sight.passes.size());
  for (const SightPass& views : sight.passes) {
    const bool forward = views.direction == Direction::forward;
    const avoidance::Sweeper sweeper(surface, axis, forward ? 1 : -1, sweep);
    const SpeedProfile& v85 = forward ? road.v85_forward : road.v85_reverse;
    SweepPass& pass = sweep.passes.emplace_back(SweepPass{views.direction});
    pass.stations.reserve(chosen.size());
    for (const std::size_t i : chosen) {
      const double distance_m = sight.stations_m[i];
      pass.stations.push_back(sweeper.at(forward ? i : axis.size() - 1 - i, distance_m,
                                         views.stopping[i], v85.at(distance_m)));
    }
  }
  return sweep;
}

}  // namespace roadlint::core
