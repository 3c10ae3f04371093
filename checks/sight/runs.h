#pragma once

#include "checks/sight/corridor.h"
#include "checks/sight/required.h"
#include "checks/sight/table.h"

// The rules that judge the view from each station, and what they share with the other sight rules.
namespace roadlint::core::sight {

struct Subject {
  const Site& site;
  const DesignBasis& design;
  const Corridor& corridor;
  const SightTable& table;
  bool rough_heights;

  /// It names no element, so that reports colour every one under the run.
  Place place(std::size_t first, std::size_t last, Direction direction) const {
    return {std::nullopt, {table.stations_m[first], table.stations_m[last]}, direction};
  }
  std::string station(double distance_m) const {
    return format_station(site.road.stationing.station_at(distance_m), site.road.unit, 0);
  }
  Speed speed_at(double distance_m) const {
    return design.speed->highest({distance_m, distance_m});
  }
  bool stopping_verified(Span span) const {
    return design.sight->stopping_verified(design.speed->highest(span));
  }
};

/// Why no station of the road can pass; empty if one can.
Text what_is_missing(const SightTable& table);
/// Doubts a finding that rests on the radius or the heights of points.
void allow_for_recovery(const Subject& subject, const View& view, Finding& finding);

void check_stopping(const Subject& subject, Recorder& out);
void check_lane_change(const Subject& subject, Recorder& out);

}  // namespace roadlint::core::sight
