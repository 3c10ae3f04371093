#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "geometry/error.h"
#include "geometry/point.h"
#include "importers/landxml/nodes.h"
#include "importers/read_options.h"
#include "importers/road_limits.h"

namespace roadlint::core::landxml {

/// A document with its units and named points: everything it returns is in metres and radians.
class Source : public Document {
 public:
  Source(std::string bytes, const ReadOptions& options, std::vector<std::string>& warnings);

  /// Must precede every query below. `chosen` overrides the file's unit of length.
  void read_units(std::optional<LengthUnit> chosen);

  LengthUnit unit() const { return unit_; }
  double height_m(double value) const { return value * height_unit_m_; }
  Speed speed(double value) const;
  /// A length in the file's unit, for a message: "12.345 ft".
  std::string shown(double metres) const;

  std::optional<double> metres(Node node, const char* name) const;
  /// As metres(), but a negative value is an error.
  std::optional<double> length(Node node, const char* name) const;
  double required_length(Node node, const char* name) const;
  std::optional<double> angle(Node node, const char* name) const;
  /// In the file's own sense and from its own zero, which no file states.
  std::optional<double> direction(Node node, const char* name) const;

  /// The child point with this tag, by its coordinates or its pntRef. Nothing if absent or empty.
  std::optional<Point> point(Node parent, std::string_view tag);
  /// The CgPoint of this name. `user` is blamed if there is none.
  Point named_point(Node user, std::string_view name);
  Point map_point(double northing, double easting) const;

  /// Counts an element towards the limits of the file. `node` is blamed if they are passed.
  void count(Node node, const Element& element) {
    at(node, [&] { tally_.add(element); });
  }

 private:
  struct NamedPoint {
    Node node;
    Node rival;  ///< another of the same name that says something else
    std::optional<Point> place;
    bool visited = false;
  };

  void read_height_unit(Node system, std::optional<LengthUnit> declared);
  std::optional<double> radians(Node node, const char* name, std::string_view unit) const;
  std::optional<Point> coordinates(Node node) const;
  void index_points();

  RoadTally tally_;
  LengthUnit unit_ = units::metre;
  double height_unit_m_ = 1;
  bool mph_ = false;
  std::string angle_unit_;
  std::string direction_unit_;
  std::optional<std::unordered_map<std::string_view, NamedPoint>> points_;
};

}  // namespace roadlint::core::landxml
