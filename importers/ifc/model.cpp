#include "importers/ifc/model.h"

#include <fmt/core.h>

#include <algorithm>

#include "geometry/stationing.h"
#include "importers/text/words.h"

namespace roadlint::core::ifc {

Model::Model(std::string text, std::vector<std::string>& warnings)
    : file_(std::move(text)), warnings_(&warnings) {
  index("IFCRELNESTS", 4, 5, part);
  index("IFCRELAGGREGATES", 4, 5, part);
  index("IFCRELPOSITIONS", 4, 5, position);
  index("IFCRELPOSITIONS", 5, 4, position);
  index("IFCRELDEFINESBYPROPERTIES", 4, 5, definition);
  for (const Entity alignment : all("IFCALIGNMENT")) {
    for (const Entity referent : parts(alignment, "IFCREFERENT")) {
      nested_referents_.insert(referent.index());
    }
  }
}

void Model::index(std::string_view type, std::size_t from, std::size_t to, Relation relation) {
  for (const Entity link : all(type)) {
    for (const Entity object : link.references(from)) {
      relations_[relation][object.index()].emplace_back(link, to);
    }
  }
}

std::vector<Entity> Model::related(Entity object, Relation relation, std::string_view type) const {
  std::vector<Entity> found;
  if (const auto links = relations_[relation].find(object.index());
      links != relations_[relation].end()) {
    for (const auto& [link, attribute] : links->second) {
      std::ranges::copy_if(link.references(attribute), std::back_inserter(found),
                           [&](Entity other) { return type.empty() || other.is(type); });
    }
  }
  return found;
}

std::vector<Entity> Model::parts(Entity whole, std::string_view type) const {
  return related(whole, part, type);
}

std::vector<Entity> Model::referents(Entity object) const {
  std::vector<Entity> found = parts(object, "IFCREFERENT");
  // One that is nested in an alignment gives that one's station, as where a ramp leaves it.
  std::ranges::copy_if(related(object, position, "IFCREFERENT"), std::back_inserter(found),
                       [&](Entity each) { return !nested_referents_.contains(each.index()); });
  return found;
}

std::optional<Entity> Model::property(Entity object, std::string_view names) const {
  for (const Entity set : related(object, definition, "IFCPROPERTYSET")) {
    for (const Entity each : set.references(4)) {
      if (each.is("IFCPROPERTYSINGLEVALUE") && each.has(2) &&
          is_one_of(key_of(each.text(0)), names)) {
        return each;
      }
    }
  }
  return std::nullopt;
}

std::vector<Entity> Model::segments(Entity layout, std::string_view type) const {
  std::vector<Entity> found = parts(layout, {});
  std::erase_if(found,
                [&](Entity each) { return !each.is("IFCALIGNMENTSEGMENT") && !each.is(type); });
  if (found.empty() && layout.at(layout.size() - 1).kind == Value::Kind::list) {
    // 4x1 and the early release candidates list the segments in the last attribute.
    found = layout.references(layout.size() - 1);
  }
  for (Entity& each : found) {
    if (each.is("IFCALIGNMENTSEGMENT")) {
      each = each.reference(7, "DesignParameters", type);
    } else if (each.is("IFCALIGNMENT2DHORIZONTALSEGMENT")) {
      each = each.reference(3, "CurveGeometry");
    }
  }
  return found;
}

std::vector<Entity> Model::drawn_segments(const std::vector<Entity>& products,
                                          std::string_view type) {
  for (const Entity product : products) {
    for (const Entity shape : product.references(6)) {
      for (const Entity representation : shape.references(2)) {
        for (Entity curve : representation.references(3)) {
          // Cant is drawn on the profile, and the profile on the plan.
          for (const char* layer : {"IFCSEGMENTEDREFERENCECURVE", "IFCGRADIENTCURVE"}) {
            if (curve.is(layer) && !curve.is(type) && curve.has(2)) {
              curve = curve.reference(2, "BaseCurve");
            }
          }
          if (curve.is(type)) {
            std::vector<Entity> found = curve.references(0);
            // The release candidates before the fourth give IfcCurveSegment other attributes.
            std::erase_if(found, [](Entity each) {
              return !each.is("IFCCURVESEGMENT") || each.size() != 5 ||
                     each.number(3, "SegmentLength") == 0;
            });
            return found;
          }
        }
      }
    }
  }
  return {};
}

void Model::warn(Entity entity, std::string_view message) {
  warnings_->push_back(fmt::format("{}: {}", entity.place(), message));
}

std::string Model::shown(double metres) const {
  return fmt::format("{:.3f} {}", metres / station_unit_m(unit), unit.imperial ? "ft" : "m");
}

std::string key_of(std::string_view name) {
  std::string key = words_of(name);
  std::erase(key, ' ');
  return key;
}

Point point_of(Entity owner, std::size_t attribute, std::string_view name) {
  const std::vector<double> at =
      owner.reference(attribute, name, "IFCCARTESIANPOINT").coordinates();
  return {at[0], at[1]};
}

Pose pose_of(Entity placement) {
  const bool solid = placement.is("IFCAXIS2PLACEMENT3D");
  if (!solid && !placement.is("IFCAXIS2PLACEMENT2D")) {
    placement.fail("only IfcAxis2Placement2D and IfcAxis2Placement3D are read here");
  }
  if (solid && placement.has(1)) {
    const std::vector<double> up = placement.reference(1, "Axis", "IFCDIRECTION").coordinates();
    if (up.size() < 3 || std::hypot(up[0], up[1]) >= 1e-7 * up[2]) {
      placement.fail("its Axis does not point up, so the alignment is tilted or mirrored");
    }
  }
  Pose pose{point_of(placement, 0, "Location")};
  if (const std::size_t attribute = solid ? 2 : 1; placement.has(attribute)) {
    const std::vector<double> along =
        placement.reference(attribute, "RefDirection", "IFCDIRECTION").coordinates();
    pose.heading = std::atan2(along[1], along[0]);
  }
  return pose;
}

}  // namespace roadlint::core::ifc
