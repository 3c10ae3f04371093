#include "importers/road_limits.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geometry/error.h"

namespace roadlint::core {
namespace {

constexpr double longest_road_m = 5e6;
constexpr double longest_file_m = 2e7;
constexpr std::size_t most_file_elements = 100'000;
constexpr std::size_t most_file_vertices = 2'000'000;
constexpr double most_file_turns = 20'000;
/// Rounding leaves arcs of up to about 1e13 m in drawings.
constexpr double largest_radius_m = 1e15;
constexpr double farthest_station_m = 1e9;
constexpr double greatest_height_m = 1e6;
/// Programs leave template values such as 720 mph in real files.
constexpr double fastest_kmh = 2000;
constexpr double widest_lane_m = 1000;

void require_at_most(std::string_view what, double value, double limit, std::string_view unit) {
  if (!(std::abs(value) <= limit)) {
    throw InputError(fmt::format("{} is {:.9g} {}, beyond the limit of {:.9g} {}", what, value,
                                 unit, limit, unit));
  }
}

void require_station(double metres) {
  require_at_most("a station or distance", metres / 1000, farthest_station_m / 1000, "km");
}

void require_stations(Span span) {
  require_station(span.start_m);
  require_station(span.end_m);
}

void require_bounded_plan(const Road& road, RoadTally& tally) {
  require_at_most("its length", road.plan.length() / 1000, longest_road_m / 1000, "km");
  for (const Element& element : road.plan.elements()) {
    tally.add(element);
    if (element.kind() == ElementKind::arc && !road.fit) {
      require_at_most("the radius of an arc", 1 / element.start_curvature(), largest_radius_m, "m");
    }
  }
}

void require_bounded_profile(const Profile& profile, RoadTally& tally) {
  tally.add_profile_vertices(profile.vertices().size());
  for (std::size_t i = 0; i < profile.vertices().size(); ++i) {
    require_stations(profile.curve_span(i));
    require_at_most("a height", profile.vertices()[i].height_m, greatest_height_m, "m");
  }
}

void require_bounded_stations(const Road& road) {
  require_station(road.stationing.start_m());
  for (const StationEquation& equation : road.stationing.equations()) {
    require_station(equation.distance_m);
    require_station(equation.ahead_m);
  }
  for (const SuperelevationZone& zone : road.superelevation) {
    require_stations(zone.span);
    for (const auto& place : {zone.runout_start_m, zone.runoff_start_m, zone.full_start_m,
                              zone.full_end_m, zone.runoff_end_m, zone.runout_end_m}) {
      require_station(place.value_or(0));
    }
  }
  for (const Contradiction& contradiction : road.contradictions) {
    require_stations(contradiction.span);
  }
}

void require_bounded_statements(const Road& road) {
  for (const SpeedChange& change : road.design_speeds) {
    require_station(change.distance_m);
    require_at_most("a design speed", change.speed.kmh(), fastest_kmh, "km/h");
  }
  require_at_most("the speed limit", road.speed_limit.value_or(Speed()).kmh(), fastest_kmh, "km/h");
  require_at_most("a lane width", road.lane_width_m.value_or(0), widest_lane_m, "m");
  for (const LaneWidthZone& zone : road.lane_widths) {
    require_stations(zone.span);
    require_at_most("a lane width", zone.width_m, widest_lane_m, "m");
  }
}

}  // namespace

void RoadTally::add(const Element& element) {
  if (++elements_ > most_file_elements) {
    throw InputError(
        fmt::format("the file has more than {} plan elements; read a part of it, or "
                    "use `screen` for a GIS network",
                    most_file_elements));
  }
  add_length(element.length());
  // The work of a spiral follows its sharper end.
  turns_ += element.length() / (2 * pi) *
            std::max(std::abs(element.start_curvature()), std::abs(element.end_curvature()));
  if (turns_ > most_file_turns) {
    throw InputError(
        fmt::format("the file's curves add up to more than {:g} full turns", most_file_turns));
  }
}

void RoadTally::add_length(double metres) {
  length_m_ += metres;
  if (length_m_ > longest_file_m) {
    throw InputError(
        fmt::format("the file has more than {:g} km of road; check its unit, read a "
                    "part of it, or use `screen` for a GIS network",
                    longest_file_m / 1000));
  }
}

void RoadTally::add_profile_vertices(std::size_t count) {
  vertices_ += count;
  if (vertices_ > most_file_vertices) {
    throw InputError(
        fmt::format("the file's profiles have more than {} vertices", most_file_vertices));
  }
}

void require_within_limits(const RoadFile& file) {
  RoadTally tally;
  for (const Road& road : file.roads) {
    try {
      require_bounded_plan(road, tally);
      for (const Profile& profile : road.profiles) {
        require_bounded_profile(profile, tally);
      }
      require_bounded_stations(road);
      require_bounded_statements(road);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: alignment \"{}\": {}", file.path, road.name, error.what()));
    }
  }
}

}  // namespace roadlint::core
