#include "importers/landxml/unread.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace roadlint::core::landxml {
namespace {

void warn_if_filled(Document& document, Node node) {
  if (node.first_child() || node.attribute("speedLimit")) {
    document.warn(node, fmt::format("{} is not read; give what the checks need of it in a "
                                    "project file",
                                    tag_of(node)));
  }
}

}  // namespace

void warn_of_strangers(Document& document, Node parent,
                       std::initializer_list<std::string_view> known) {
  std::set<std::string_view> seen(known);
  seen.insert({"", "Feature"});
  for (const Node node : parent.children()) {
    if (seen.insert(tag_of(node)).second) {
      document.warn(node, fmt::format("{} is not a known part of {}, and was not read", node.name(),
                                      tag_of(parent)));
    }
  }
}

void warn_of_unread_parts(Document& document, Node alignment, const Road& road) {
  warn_of_strangers(document, alignment,
                    {"Start", "CoordGeom", "AlignPIs", "Cant", "StaEquation", "Profile",
                     "CrossSects", "Superelevation"});
  for (const Node block : children(alignment, "Superelevation")) {
    warn_of_strangers(document, block,
                      {"BeginRunoutSta", "BeginRunoffSta", "FullSuperSta", "FullSuperelev",
                       "RunoffSta", "StartofRunoutSta", "EndofRunoutSta", "AdverseSE"});
  }
  Node ground;
  for (const Node group : children(alignment, "Profile")) {
    warn_of_strangers(document, group, {"ProfAlign", "ProfSurf"});
    ground = ground ? ground : child(group, "ProfSurf");
  }
  if (ground && road.profiles.empty()) {
    document.warn(ground, fmt::format("alignment \"{}\" has no design profile; its ProfSurf is a "
                                      "sampled surface, and was not read",
                                      road.name));
  }
  if (std::ranges::none_of(road.superelevation,
                           [](const SuperelevationZone& zone) { return zone.bank.has_value(); })) {
    warn_if_filled(document, child(alignment, "Cant"));
    warn_if_filled(document, child(alignment, "CrossSects"));
  }
}

void warn_of_unread_roadway(Document& document, Node roadway) {
  warn_if_filled(document, child(roadway, "Lanes"));
  warn_if_filled(document, child(roadway, "Roadside"));
  for (const Node speeds : children(roadway, "Speeds")) {
    warn_if_filled(document, child(speeds, "PostedSpeed"));
  }
}

}  // namespace roadlint::core::landxml
