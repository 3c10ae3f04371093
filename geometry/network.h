#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "geometry/road.h"

// A road network as lines with attributes, before any element is recovered.
namespace roadlint::core {

/// Called often during long work with the share of it that is done. It throws to stop the work.
using Heartbeat = std::function<void(double)>;

/// What the attributes of a line say. Lines that say the same share one.
struct RoadTraits {
  std::string name;                     ///< of the street, beside the road's number
  std::string kind;                     ///< the value of the class field, such as "primary"
  std::string road_class;               ///< the standard's class that it maps to; empty if none
  std::optional<double> top_speed_kmh;  ///< of that kind of road
  std::optional<double> limit_kmh;
  std::optional<double> aadt;
  bool one_way = false;  ///< travelled only as drawn
  bool slip_road = false;
  bool outside_model = false;  ///< its class is not that of a two-lane rural road
};

/// The part of a route that one line of the file supplies. It ends where the next begins.
struct Reach {
  std::int64_t feature = 0;  ///< the line's id in the file
  std::uint32_t first_point = 0;
  std::uint32_t traits = 0;
  bool as_drawn = true;  ///< whether the route runs the way of the line
  bool shared = false;   ///< another road's route covers the same ground, and answers for it
};

/// What a driver finds at an end of a route.
enum class Ending : std::uint8_t {
  open,      ///< the road goes on under another name, or nothing is known
  junction,  ///< it goes on through a junction or a split of carriageways
  stop,      ///< a roundabout, or a junction at which one has to turn
};

/// How a route lies in its network.
struct RouteLinks {
  std::vector<Reach> reaches;
  std::vector<std::uint32_t> junctions;  ///< the points at which other roads meet it
  Ending start = Ending::open;
  Ending end = Ending::open;
};

struct NetworkRoute {
  std::string name;
  std::string description;
  std::vector<Point> points;  ///< in ground metres on `plane`
  std::uint32_t plane = 0;
  RouteLinks links;
};

/// A line or a route that could not be used.
struct NetworkFailure {
  std::string name;
  std::string cause;
};

/// What holds for a whole network.
struct NetworkSource {
  std::string path;
  std::string format;
  LengthUnit unit = units::metre;
  std::string wkt;  ///< the file's CRS; empty if it has none
  bool in_degrees = false;
  std::vector<Crs> planes;
  std::vector<RoadTraits> traits;
  std::vector<NetworkFailure> failures;
  std::vector<std::string> warnings;
};

}  // namespace roadlint::core
