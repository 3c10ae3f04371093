#pragma once

#include "geometry/road.h"
#include "importers/ifc/frame.h"
#include "importers/ifc/model.h"

namespace roadlint::core::ifc {

/// A horizontal or vertical layout, with the alignment it belongs to.
struct Layout {
  Entity alignment;
  Entity entity;

  /// Whether it is written with the entities of IFC 4x1.
  bool early() const { return entity.type().starts_with("IFCALIGNMENT2D"); }
  /// The curve segments that draw it, which have no length of zero among them.
  std::vector<Entity> drawn(std::string_view curve_type) const {
    return early() ? std::vector<Entity>() : Model::drawn_segments({entity, alignment}, curve_type);
  }
};

/// How a StartDirection becomes a heading.
struct Directions {
  double radians = 1;    ///< in its unit
  bool azimuth = false;  ///< clockwise from north

  double heading(double stated) const {
    return azimuth ? pi / 2 - stated * radians : stated * radians;
  }
};

/// The declared unit of angles, unless the plans close only in another, which a warning names.
Directions choose_directions(Model& model, const std::vector<Layout>& plans);

// These three fill in a road in this order, and add to its contradictions.
void read_plan(Model& model, const Layout& plan, Directions directions, const Frame& frame,
               Road& road);
void read_stations(Model& model, const Layout& plan, const std::vector<Entity>& referents,
                   const Frame& frame, Road& road);
/// Leaves out, with a warning, a profile that is empty or holds a vertical clothoid.
void read_profile(Model& model, const Layout& profile, const std::string& name, const Frame& frame,
                  Road& road);

}  // namespace roadlint::core::ifc
