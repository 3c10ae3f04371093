#pragma once

#include <array>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "geometry/point.h"
#include "importers/ifc/part21.h"
#include "importers/road_limits.h"

namespace roadlint::core::ifc {

/// Coordinates and lengths rounded to a millimetre can disagree by this much.
inline constexpr double closure_m = 2e-3;

/// An IFC file with its relations turned round, so that an object leads to what belongs to it.
class Model {
 public:
  Model(std::string text, std::vector<std::string>& warnings);

  std::vector<Entity> all(std::string_view type) const { return file_.all(type); }
  /// What is nested in or aggregated to `whole`, in the order of the relations' lists.
  std::vector<Entity> parts(Entity whole, std::string_view type) const;
  /// The referents that are part of `object`, and those that position it or are positioned by it
  /// and belong to no other alignment.
  std::vector<Entity> referents(Entity object) const;
  /// The single value of `object` that has one of these names, given in lower case without
  /// separators as "a|b". Its value is attribute 2 and its unit attribute 3.
  std::optional<Entity> property(Entity object, std::string_view names) const;
  /// The design parameters of the segments of a layout, in order.
  std::vector<Entity> segments(Entity layout, std::string_view type) const;
  /// The IfcCurveSegments of the first curve of `type` that draws one of `products`.
  static std::vector<Entity> drawn_segments(const std::vector<Entity>& products,
                                            std::string_view type);

  void warn(Entity entity, std::string_view message);
  /// A length for a message.
  std::string shown(double metres) const;

  LengthUnit unit = units::metre;  ///< in which the file's lengths are read
  RoadTally tally;                 ///< of what has been built from it

 private:
  enum Relation : std::uint8_t { part, position, definition, relation_count };
  void index(std::string_view type, std::size_t from, std::size_t to, Relation relation);
  std::vector<Entity> related(Entity object, Relation relation, std::string_view type) const;

  StepFile file_;
  std::vector<std::string>* warnings_;
  /// From an object to each relation that names it, with the attribute that holds the other side.
  std::array<std::unordered_map<std::size_t, std::vector<std::pair<Entity, std::size_t>>>,
             relation_count>
      relations_;
  std::unordered_set<std::size_t> nested_referents_;
};

/// The letters and digits of a name, in lower case.
std::string key_of(std::string_view name);
/// The plan position of the IfcCartesianPoint in an attribute, in the file's unit.
Point point_of(Entity owner, std::size_t attribute, std::string_view name);
/// An IfcAxis2Placement2D or 3D seen from above, in the file's unit. Fails if it is tilted.
Pose pose_of(Entity placement);

}  // namespace roadlint::core::ifc
