#include "reports/chart/plan_fit.h"

#include <algorithm>

#include "geometry/units.h"

namespace roadlint::core {
namespace {

PlanView turned_view(const std::vector<Point>& points, double heading, Xy room) {
  PlanView view{unit_vector(-heading)};
  Point low = rotated(points.front(), view.turn);
  Point high = low;
  for (const Point point : points) {
    const Point turned = rotated(point, view.turn);
    low = {std::min(low.east, turned.east), std::min(low.north, turned.north)};
    high = {std::max(high.east, turned.east), std::max(high.north, turned.north)};
  }
  const Point size = high - low;
  view.centre = 0.5 * (low + high);
  view.scale = 1 / std::max({size.east / room.x, size.north / room.y, 1e-3});
  view.road_width = size.east * view.scale;
  view.road_height = size.north * view.scale;
  return view;
}

}  // namespace

PlanView best_plan_view(const std::vector<Point>& points, Xy room) {
  const Point chord = points.back() - points.front();
  PlanView best = turned_view(points, heading_of(chord), room);
  for (int degrees = -80; degrees <= 90; degrees += 10) {
    const PlanView view = turned_view(points, heading_of(chord) + from_degrees(degrees), room);
    if (view.scale > 1.1 * best.scale && view.road_height < best.road_height + 1) {
      best = view;
    }
  }
  const PlanView north_up = turned_view(points, 0, room);
  const bool as_good = north_up.scale > 0.9 * best.scale && chord.east > -1e-3 &&
                       north_up.road_height < best.road_height + 60;
  return as_good ? north_up : best;
}

std::vector<DrawnPiece> plan_pieces(const Alignment& plan, Span span) {
  std::vector<DrawnPiece> pieces;
  for (std::size_t i = 0; i < plan.elements().size(); ++i) {
    const Span whole = plan.span_of(i);
    const Span part = part_within(whole, span);
    if (part.length() < 0 || (part.length() == 0 && whole.length() > 0)) {
      continue;
    }
    DrawnPiece& piece = pieces.emplace_back(DrawnPiece{i, {}});
    for (const double distance_m : plan.sample(part, span.length() / 4e4)) {
      piece.points.push_back(plan.elements()[i].point_at(distance_m - whole.start_m));
    }
  }
  return pieces;
}

std::vector<Point> points_of(const std::vector<DrawnPiece>& pieces) {
  std::vector<Point> points;
  for (const DrawnPiece& piece : pieces) {
    points.insert(points.end(), piece.points.begin(), piece.points.end());
  }
  return points;
}

}  // namespace roadlint::core
