#include "checks/repair/edits.h"

#include <algorithm>

namespace roadlint::core::repair {
namespace {

/// The widest turn of a bend that may be taken out, and of one that may get two more beside it.
constexpr double removable_turn = from_degrees(60);
constexpr double slight_turn = from_degrees(20);
// First guesses for an added bend.
constexpr double added_radius_m = 700;
constexpr double added_turn = 0.22;

std::ptrdiff_t as_offset(std::size_t index) {
  return static_cast<std::ptrdiff_t>(index);
}

/// Whether the parts may be replaced, and a failure that is due depends on them.
bool worth_editing(const Patch& patch, Range range) {
  if (range.first < patch.free.first || range.last > patch.free.last) {
    return false;
  }
  for (std::size_t i = range.first; i <= range.last; ++i) {
    if (patch.parts[i].locked || patch.parts[i].held) {
      return false;
    }
  }
  return std::ranges::any_of(patch.score.unmet, [&](const PartMargin& margin) {
    return margin.parts.first <= range.last && margin.parts.last >= range.first &&
           patch.parts[margin.parts.last].visited && concession_for(patch.parts, margin) == nullptr;
  });
}

/// The new parts share the place of the old ones in proportion to their lengths.
Patch replaced(Patch patch, Range range, Chain parts) {
  const Part& first = patch.parts[range.first];
  const Part& last = patch.parts[range.last];
  double total = 1e-9;
  for (const Part& part : parts) {
    total += std::max(part.length, 0.0);
  }
  double reached = 0;
  for (Part& part : parts) {
    for (int i = 0; i <= pieces; ++i) {
      const double share = (reached + std::max(part.length, 0.0) * i / pieces) / total;
      part.feet.at(i) = std::lerp(first.feet.front(), last.feet.back(), share);
    }
    reached += std::max(part.length, 0.0);
    part.changed = true;
    part.visited = first.visited;
    part.concessions.clear();
  }
  parts.front().start = first.start;
  parts.back().end = last.end;
  patch.free.last += parts.size() - (range.last - range.first + 1);
  const auto gap = patch.parts.erase(patch.parts.begin() + as_offset(range.first),
                                     patch.parts.begin() + as_offset(range.last + 1));
  patch.parts.insert(gap, parts.begin(), parts.end());
  return patch;
}

std::optional<Span> origin_over(const Part& first, const Part& last) {
  return first.origin && last.origin
             ? std::optional(Span{first.origin->start_m, last.origin->end_m})
             : std::nullopt;
}

/// From one arc to another, as one arc of the same length and turn.
Patch merged(const Patch& patch, Range range) {
  const Chain& parts = patch.parts;
  Part arc = parts[range.first];
  const auto half_of = [&](std::size_t i) { return i < parts.size() ? parts[i].length / 2 : 0; };
  for (std::size_t i = range.first + 1; i <= range.last; ++i) {
    arc.length += parts[i].length;
    arc.turn += parts[i].turn;
    if (parts[i].is_tangent()) {
      arc.corner.reset();
      arc.pinned = false;
    }
  }
  arc.from = arc.to = arc.turn / (arc.length + half_of(range.first - 1) + half_of(range.last + 1));
  arc.origin = origin_over(parts[range.first], parts[range.last]);
  arc.knot = false;
  arc.was = 0;
  return replaced(patch, range, {arc});
}

Part no_link() {
  return {.kind = ElementKind::clothoid};
}

Patch joined(const Patch& patch, Range range) {
  Chain parts{patch.parts[range.first], no_link(), patch.parts[range.last]};
  Patch result = replaced(patch, range, std::move(parts));
  for (const Range& bend : bends_of(result.parts)) {
    for (std::size_t i = bend.first;
         bend.first <= range.first && range.first < bend.last && i <= bend.last; ++i) {
      result.parts[i].corner.reset();
    }
  }
  result.parts[range.first].pinned = false;
  return result;
}

Patch dropped(const Patch& patch, Range range) {
  Part tangent = patch.parts[range.first];
  for (std::size_t i = range.first + 1; i <= range.last; ++i) {
    tangent.length += patch.parts[i].length;
  }
  tangent.origin = origin_over(patch.parts[range.first], patch.parts[range.last]);
  tangent.pinned = false;
  return replaced(patch, range, {tangent});
}

/// Appends a bend and the tangent after it.
void add_bend(Chain& parts, double turn, double tangent_m) {
  const double curvature = std::copysign(1 / added_radius_m, turn);
  parts.push_back(no_link());
  parts.push_back({.kind = ElementKind::arc,
                   .length = turn / curvature,
                   .from = curvature,
                   .to = curvature,
                   .turn = turn,
                   .pinned = false});
  parts.push_back(no_link());
  parts.push_back({.length = tangent_m, .pinned = false});
}

/// `swerves` times out, across and back, evenly along a tangent.
Patch swerving(const Patch& patch, std::size_t index, int swerves, double turn) {
  constexpr double between_m = 5;
  const double swerve_m = 5 * added_turn * added_radius_m;
  const double straight_m = (patch.parts[index].length - swerves * swerve_m) / (swerves + 1);
  Chain parts{{.length = straight_m, .pinned = patch.parts[index].pinned}};
  for (int i = 0; i < swerves; ++i) {
    add_bend(parts, turn, between_m);
    add_bend(parts, -2 * turn, between_m);
    add_bend(parts, turn, straight_m);
  }
  return replaced(patch, {index, index}, std::move(parts));
}

Patch bent(const Patch& patch, std::size_t index, double turn) {
  const double half_m = (patch.parts[index].length - added_turn * added_radius_m) / 2;
  Chain parts{{.length = half_m, .pinned = false}};
  add_bend(parts, turn, half_m);
  return replaced(patch, {index, index}, std::move(parts));
}

Patch flanked(const Patch& patch, Range bend) {
  constexpr double between_m = 5;
  const double turn = patch.parts[bend.first + 2].turn;
  const double against = -std::copysign(added_turn, turn);
  const double taken_m = (2.5 * added_turn + std::abs(turn) / 2) * added_radius_m -
                         patch.parts[bend.first + 2].length / 2;
  Chain parts{{.length = patch.parts[bend.first].length - taken_m}};
  add_bend(parts, against, between_m);
  add_bend(parts, turn - 2 * against, between_m);
  add_bend(parts, against, patch.parts[bend.last].length - taken_m);
  parts[6].origin = patch.parts[bend.first + 2].origin;
  return replaced(patch, bend, std::move(parts));
}

/// One arc between two tangents.
bool is_slight(const Patch& patch, Range bend, double widest_turn) {
  const Chain& parts = patch.parts;
  return bend.last == bend.first + 4 && parts[bend.first].is_tangent() &&
         parts[bend.last].is_tangent() && std::abs(parts[bend.first + 2].turn) < widest_turn &&
         worth_editing(patch, bend) && worth_editing(patch, {bend.first + 1, bend.last - 1});
}

}  // namespace

std::vector<Patch> with_arcs_merged(const Patch& patch) {
  std::vector<Patch> edits;
  for (const Range& bend : bends_of(patch.parts)) {
    const Range arcs{bend.first + (patch.parts[bend.first].is_tangent() ? 2 : 0),
                     bend.last - (patch.parts[bend.last].is_tangent() ? 2 : 0)};
    if (bend.last < 2 || arcs.last <= arcs.first || !worth_editing(patch, arcs)) {
      continue;
    }
    edits.push_back(merged(patch, arcs));
    for (std::size_t i = arcs.first; arcs.last > arcs.first + 2 && i < arcs.last; i += 2) {
      if (worth_editing(patch, {i, i + 2}) && patch.parts[i].turn + patch.parts[i + 2].turn != 0) {
        edits.push_back(merged(patch, {i, i + 2}));
      }
    }
  }
  return edits;
}

std::vector<Patch> with_fewer_bends(const Patch& patch) {
  const Chain& parts = patch.parts;
  std::vector<Patch> edits;
  for (std::size_t i = patch.free.first + 2; i + 2 <= patch.free.last; ++i) {
    const Range pair{i - 2, i + 2};
    if (parts[i].is_tangent() && parts[i - 2].from * parts[i + 2].from > 0 &&
        worth_editing(patch, pair) && worth_editing(patch, {i, i})) {
      edits.push_back(merged(patch, pair));
      if (std::abs(std::log(parts[i - 2].from / parts[i + 2].from)) > 0.1) {
        edits.push_back(joined(patch, pair));
      }
    }
  }
  for (const Range& bend : bends_of(parts)) {
    if (is_slight(patch, bend, removable_turn)) {
      edits.push_back(dropped(patch, bend));
    }
  }
  return edits;
}

std::vector<Patch> with_more_bends(const Patch& patch) {
  constexpr int most_swerves = 4;
  std::vector<Patch> edits;
  for (const PartMargin& margin : patch.score.unmet) {
    const std::size_t index = margin.element;
    const bool too_long = margin.rule.ends_with("tangent-max-length");
    const bool in_the_way = margin.rule == keep_out_limit && edits.empty();
    if (!(too_long || in_the_way) || !patch.parts[index].is_tangent() ||
        !worth_editing(patch, {index, index})) {
      continue;
    }
    // The margin is 1 - length / limit.
    const int swerves = too_long ? static_cast<int>(std::ceil(-margin.value / 1.3)) : 1;
    for (const double turn : {added_turn, -added_turn}) {
      edits.push_back(swerving(patch, index, std::min(swerves, most_swerves), turn));
      if (index > patch.free.first && index < patch.free.last) {
        edits.push_back(bent(patch, index, turn));
      }
    }
  }
  for (const Range& bend : bends_of(patch.parts)) {
    if (is_slight(patch, bend, slight_turn)) {
      edits.push_back(flanked(patch, bend));
    }
  }
  return edits;
}

}  // namespace roadlint::core::repair
