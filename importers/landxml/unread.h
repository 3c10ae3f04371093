#pragma once

#include "geometry/road.h"
#include "importers/landxml/nodes.h"

namespace roadlint::core::landxml {

/// Warns of what an Alignment holds that bears on the checks and did not reach `road`.
void warn_of_unread_parts(Document& document, Node alignment, const Road& road);
/// The same for a Roadway.
void warn_of_unread_roadway(Document& document, Node roadway);
/// Warns, once for each tag, of the children that are none of `known`, such as a misspelt one.
void warn_of_strangers(Document& document, Node parent,
                       std::initializer_list<std::string_view> known);

}  // namespace roadlint::core::landxml
