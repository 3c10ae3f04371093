#pragma once

#include <vector>

#include "geometry/alignment.h"
#include "reports/chart/drawing.h"

// How a stretch of a plan is turned and scaled to lie on a page.
namespace roadlint::core {

/// From the map to the page: a turn, one scale for both axes, and a shift.
struct PlanView {
  Point turn{1, 0};
  Point centre;      ///< of the turned road
  double scale = 1;  ///< page units per metre
  double road_width = 0;
  double road_height = 0;
  Xy origin;  ///< where the centre lands

  Xy direction(Point vector) const {
    const Point turned = rotated(vector, turn);
    return {turned.east, -turned.north};
  }
  Xy at(Point point) const {
    return origin + scale * (direction(point) + Xy{-centre.east, centre.north});
  }
};

/// The part of an element that lies on the sheet.
struct DrawnPiece {
  std::size_t element = 0;
  std::vector<Point> points;
};

std::vector<DrawnPiece> plan_pieces(const Alignment& plan, Span span);
std::vector<Point> points_of(const std::vector<DrawnPiece>& pieces);

/// From left to right, unless north up is about as good. The origin is left to the caller.
PlanView best_plan_view(const std::vector<Point>& points, Xy room);

}  // namespace roadlint::core
