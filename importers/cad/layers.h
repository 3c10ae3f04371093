#pragma once

#include "importers/cad/chain.h"
#include "importers/cad/drawing.h"

namespace roadlint::core::cad {

/// How much a chain looks like a centreline.
enum class Likeness { clutter, ring, straight, curved };
Likeness likeness_of(const Chain& chain);

/// Layers that are chained together.
struct LayerGroup {
  std::vector<std::size_t> layers;
  Chained lines;
};

/// The layers that `wanted` names, or else those that hold the centrelines. Takes the drawing's
/// strokes, and warns of what it leaves out. Throws InputError if the choice is not clear.
std::vector<LayerGroup> choose_layers(Drawing& drawing, const std::optional<std::string>& wanted);

}  // namespace roadlint::core::cad
