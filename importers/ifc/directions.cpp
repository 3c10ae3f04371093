#include <fmt/core.h>

#include <algorithm>

#include "geometry/error.h"
#include "importers/ifc/plan_segments.h"

namespace roadlint::core::ifc {
namespace {

/// A segment's chord, as the file places it and as it would lie with a heading of zero.
struct Chord {
  Point placed;
  Point unturned;
  double direction = 0;
};

std::vector<Chord> chords_of(const Model& model, const std::vector<Layout>& plans) {
  std::vector<Chord> chords;
  RoadTally tally;
  for (const Layout& plan : plans) {
    try {
      const std::vector<PlanSegment> segments = read_segments(model, plan);
      for (std::size_t i = 0; i + 1 < segments.size(); ++i) {
        const PlanSegment& each = segments[i];
        const Element unturned = element_of(each, each.shape, 0);
        tally.add(unturned);
        chords.push_back({segments[i + 1].start - each.start, unturned.end().point - each.start,
                          each.direction});
      }
    } catch (const InputError&) {
      continue;  // Reported if this alignment is one that is asked for.
    }
  }
  return chords;
}

std::string described(Directions directions) {
  const double size = directions.radians;
  const std::string unit = size == 1                 ? "radians"
                           : size == from_degrees(1) ? "degrees"
                           : size == from_gon(1)     ? "grads"
                                                     : fmt::format("units of {:g} radians", size);
  return directions.azimuth ? unit + " clockwise from north" : unit;
}

}  // namespace

Directions choose_directions(Model& model, const std::vector<Layout>& plans) {
  const std::vector<Chord> chords = chords_of(model, plans);
  const auto closed = [&](Directions directions) {
    return static_cast<std::size_t>(std::ranges::count_if(chords, [&](const Chord& chord) {
      const Point turned =
          rotated(chord.unturned, unit_vector(directions.heading(chord.direction)));
      return distance(turned, chord.placed) <= closure_m + 1e-4 * norm(chord.placed);
    }));
  };
  const Directions declared{declared_angle_unit(model)};
  Directions best = declared;
  std::size_t most = std::max(closed(declared), chords.size() / 2);
  for (const bool azimuth : {false, true}) {
    for (const double radians : {1.0, from_degrees(1), from_gon(1)}) {
      if (const std::size_t count = closed({radians, azimuth}); count > most) {
        best = {radians, azimuth};
        most = count;
      }
    }
  }
  if (described(best) != described(declared)) {
    model.warn(plans.front().entity,
               fmt::format("directions are declared in {}, but the plan closes only in {}, which "
                           "were used",
                           described(declared), described(best)));
  }
  return best;
}

}  // namespace roadlint::core::ifc
