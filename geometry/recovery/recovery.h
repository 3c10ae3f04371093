#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "geometry/alignment.h"
#include "geometry/recovery/fit.h"

namespace roadlint::core {

struct Recovered {
  Alignment plan;
  std::optional<Fit> fit;  ///< none when the result is exact
  /// recover(): where each point falls along the plan. assemble(): where each piece starts.
  std::vector<double> distances_m;
};

/// The tangents, arcs and clothoids behind points in order along one road, in metres on the ground.
/// The result is one continuous alignment, with a kink only at a corner that no vehicle could
/// round. Repeated points, uneven spacing and outliers are taken as they come. Throws InputError
/// for fewer than two distinct points, and if the best elements leave the line: they are another
/// road, which must not be checked in its place.
///
/// Errors that neighbours share, as along a driven path, look like shape and not like noise. The
/// points are never taken as better than `assumed_noise_m`, which can stand for them.
Recovered recover(const std::vector<Point>& points, double assumed_noise_m = 0);

/// An exact element, or points along a stretch whose elements are not known.
using PlanPiece = std::variant<Element, std::vector<Point>>;

/// Pieces in order along one road. Exact elements stay as they are. Each run of points is
/// recovered, tangent to its exact neighbours where the points allow; a run that lies on the one
/// clothoid between them becomes exactly that clothoid.
Recovered assemble(const std::vector<PlanPiece>& pieces);

}  // namespace roadlint::core
