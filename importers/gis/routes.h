#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "geometry/network.h"

namespace roadlint::core::gis {

inline constexpr double no_height = std::numeric_limits<double>::quiet_NaN();

struct Vertex {
  Point point;
  double height = no_height;
};

/// One line of a layer.
struct Piece {
  std::vector<Vertex> vertices;
  std::string road;  ///< its ref, else its name, else empty
  std::optional<Speed> speed_limit;
  bool wanted = true;  ///< if not, it only shows where the junctions are
  bool roundabout = false;
  bool one_way = false;
  bool trace = false;  ///< points in the order recorded, which may pass one place twice
  std::int64_t feature = 0;
  std::uint32_t traits = 0;  ///< of a network that is read through a mapping
};

/// Why a route ends where its road may go on.
enum class Cut : std::uint8_t { none, corner, roundabout, carriageways };

struct Route {
  std::string name;  ///< distinct: the longest part of a road has its name, the next "name (2)"
  std::string road;
  std::vector<Vertex> vertices;
  double length_m = 0;
  std::optional<Speed> speed_limit;  ///< if it is the same all along
  Cut start = Cut::none;
  Cut end = Cut::none;
  std::vector<double> forks_m;  ///< where another branch of the same road leaves it
  RouteLinks links;
};

struct Network {
  std::vector<Route> routes;    ///< by road, and the longest part first
  std::size_t duplicates = 0;   ///< segments drawn more than once
  std::size_t roundabouts = 0;  ///< pieces left out as such
  std::size_t stubs = 0;        ///< scraps left out, between cuts
};

/// Joins pieces, in metres, into routes that hold no junction corner. A road with no name is called
/// `unnamed`. Time and memory are linear in the number of vertices.
Network build_routes(const std::vector<Piece>& pieces, const std::string& unnamed);

}  // namespace roadlint::core::gis
