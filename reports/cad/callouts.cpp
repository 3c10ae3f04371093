#include "reports/cad/callouts.h"

#include <algorithm>
#include <optional>

namespace roadlint::core::cad {
namespace {

/// In cells. Rings grow apart ever faster, so what finds no room within this goes in a column.
constexpr double farthest_reach = 1000;

}  // namespace

std::uint64_t Callouts::key_of(Point point) const {
  const auto index = [&](double at) {
    return static_cast<std::uint32_t>(std::llround(at / cell_));
  };
  return std::uint64_t{index(point.east)} << 32U | index(point.north);
}

/// Whether `test` holds for each cell under a line.
template <class Test>
bool Callouts::along(Point from, Point to, const Test& test) const {
  constexpr double most_steps = 1e5;
  const int steps = static_cast<int>(std::min(distance(from, to) / cell_, most_steps)) + 1;
  for (int i = 0; i <= steps; ++i) {
    if (!test(key_of(from + static_cast<double>(i) / steps * (to - from)))) {
      return false;
    }
  }
  return true;
}

/// The same under a block.
template <class Test>
bool Callouts::within(Point top_left, Point size, const Test& test) const {
  const int rows = static_cast<int>(size.north / cell_) + 1;
  for (int i = 0; i <= rows; ++i) {
    const Point left = top_left - Point{0, size.north * i / rows};
    if (!along(left, left + Point{size.east, 0}, test)) {
      return false;
    }
  }
  return true;
}

void Callouts::reserve(const std::vector<Point>& line) {
  for (std::size_t i = 1; i < line.size(); ++i) {
    along(line[i - 1], line[i], [&](std::uint64_t key) {
      taken_.try_emplace(key, Use::line);
      return true;
    });
  }
}

Callouts::Spot Callouts::find(Point anchor, Point side, Point size) const {
  // This many cells out, the search for a leader that crosses no text is given up.
  constexpr double tidy_reach = 120;
  const auto is_free = [&](std::uint64_t key) { return !taken_.contains(key); };
  const auto has_no_text = [&](std::uint64_t key) {
    const auto found = taken_.find(key);
    return found == taken_.end() || found->second != Use::text;
  };
  std::optional<Spot> nearest;
  for (int ring = 0;; ++ring) {
    const double reach = 5 * std::pow(1.2, ring);
    if (nearest && reach > tidy_reach) {
      return *nearest;
    }
    if (reach > farthest_reach) {
      Point corner = anchor + Point{reach * cell_, 0};
      while (!within(corner, size, is_free)) {
        corner.north -= size.north + cell_;
      }
      return {corner, corner};
    }
    for (const int degrees :
         {0, 20, -20, 180, 160, -160, 40, -40, 140, -140, 60, -60, 120, -120, 90, -90}) {
      const Point out = rotated(side, unit_vector(from_degrees(degrees)));
      const Point end = anchor + reach * cell_ * out;
      const Spot spot{end - Point{out.east < 0 ? size.east : 0, 0}, end};
      if ((nearest && !along(anchor, end, has_no_text)) || !within(spot.top_left, size, is_free)) {
        continue;
      }
      if (nearest || along(anchor, end, has_no_text)) {
        return spot;
      }
      nearest = spot;
    }
  }
}

Callouts::Spot Callouts::place(Point anchor, Point side, Point size) {
  const Spot spot = find(anchor, side, size);
  within(spot.top_left, size, [&](std::uint64_t key) {
    taken_[key] = Use::text;
    return true;
  });
  if (distance(anchor, spot.leader_end) <= farthest_reach * cell_) {
    reserve({anchor, spot.leader_end});
  }
  return spot;
}

}  // namespace roadlint::core::cad
