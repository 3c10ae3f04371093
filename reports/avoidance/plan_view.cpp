#include "reports/avoidance/figures.h"
#include "reports/chart/axis.h"
#include "reports/chart/labels.h"

namespace roadlint::core::avoidance {
namespace {

constexpr double plan_width = 1000;
constexpr double tallest_plan = 380;
constexpr double plan_margin = 12;
constexpr double scale_row = 26;

/// What lies along the road, on the map.
struct Lines {
  std::vector<Point> left;
  std::vector<Point> right;
  std::vector<std::vector<Point>> dividers;
};

Lines road_lines(const Track& track, Span span) {
  constexpr int pieces = 120;
  Lines lines;
  lines.dividers.resize(track.lanes() - 1);
  for (int i = 0; i <= pieces; ++i) {
    const double ahead_m = span.start_m + span.length() * i / pieces;
    lines.left.push_back(track.pose(ahead_m, track.edges(ahead_m).left_m).point);
    lines.right.push_back(track.pose(ahead_m, track.edges(ahead_m).right_m).point);
    double lateral_m = track.off_side() * track.lane_width_m() / 2;
    for (std::vector<Point>& divider : lines.dividers) {
      divider.push_back(track.pose(ahead_m, lateral_m).point);
      lateral_m += track.off_side() * track.lane_width_m();
    }
  }
  return lines;
}

/// Scales and places the page so that it holds the points.
void fit_page(PlanView& view, double heading, const std::vector<Point>& points) {
  const Point back = unit_vector(-heading);
  Box box{HUGE_VAL, HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
  for (const Point point : points) {
    const Point turned = rotated(point - points[0], back);
    box = {std::min(box.left, turned.east), std::min(box.top, -turned.north),
           std::max(box.right, turned.east), std::max(box.bottom, -turned.north)};
  }
  view.per_metre = std::min((plan_width - 2 * plan_margin) / (box.right - box.left),
                            tallest_plan / (box.bottom - box.top));
  const Point corner{(box.left + box.right - plan_width / view.per_metre) / 2,
                     plan_margin / view.per_metre - box.top};
  view.frame = {points[0] + rotated(corner, unit_vector(heading)), heading};
  view.drawing.width = plan_width;
  view.drawing.height =
      std::ceil(view.per_metre * (box.bottom - box.top) + plan_margin + scale_row);
}

void draw_scale(PlanView& view, UnitSystem units) {
  const double per_unit = view.per_metre / shown_value(1, Measure::length, units);
  const double length = round_step(60 / per_unit);
  const Xy from{plan_margin, view.drawing.height - 9};
  const Xy to = from + Xy{length * per_unit, 0};
  view.drawing.shapes.push_back({Ink::note, {{from + Xy{0, -4}, from, to, to + Xy{0, -4}}}});
  view.drawing.labels.push_back({format(metres(length * per_unit / view.per_metre), units),
                                 to + Xy{6, -2}, Align::left, Ink::note});
}

}  // namespace

Xy PlanView::on_page(Point point) const {
  const Point turned = rotated(point - frame.point, unit_vector(-frame.heading));
  return {per_metre * turned.east, -per_metre * turned.north};
}

PlanView plan_of(const Case& each, UnitSystem units) {
  const Scenario& scenario = each.scenario;
  const Track& track = *scenario.track;
  const std::vector<Instant>& history = each.run.history;
  const double reach_m = std::max(scenario.zone.radius(), scenario.body().radius()) + 1;
  Span span{-reach_m, std::max(history.back().ahead_m + reach_m, 30.0)};
  std::vector<Point> shown;
  std::vector<std::vector<Point>> walks;
  for (const Obstacle& obstacle : scenario.obstacles) {
    // The view holds an obstacle where it appears. One that goes far may leave it.
    const double radius_m = std::max(obstacle.zone.radius(), obstacle.body.radius());
    span.end_m = std::max(span.end_m, obstacle.ahead_m + radius_m + 1);
    for (const double side : {-1.0, 1.0}) {
      shown.push_back(
          track.pose(obstacle.ahead_m, obstacle.lateral_m + side * obstacle.zone.width_m / 2)
              .point);
    }
    std::vector<Point>& walk = walks.emplace_back();
    for (int i = 0; i <= 20; ++i) {
      walk.push_back(pose_of(scenario, obstacle, history.back().time_s * i / 20).point);
    }
  }
  Lines lines = road_lines(track, span);
  std::vector<Point> pavement = lines.left;
  pavement.insert(pavement.end(), lines.right.rbegin(), lines.right.rend());
  shown.insert(shown.end(), pavement.begin(), pavement.end());

  PlanView view{{tr("The run from above")}};
  fit_page(view, heading_of(lines.left.back() - lines.left.front()), shown);
  const auto draw = [&](Ink ink, const std::vector<std::vector<Point>>& paths) {
    Shape& shape = view.drawing.shapes.emplace_back(Shape{ink});
    for (const std::vector<Point>& path : paths) {
      std::ranges::transform(path, std::back_inserter(shape.lines.emplace_back()),
                             [&](Point point) { return view.on_page(point); });
    }
  };
  std::vector<Point> driven;
  for (std::size_t i = 0; i < history.size(); i += 1 + history.size() / 200) {
    driven.push_back(history[i].pose.point);
  }
  driven.push_back(history.back().pose.point);
  draw(Ink::shade, {pavement});
  draw(Ink::text, {lines.left, lines.right});
  draw(Ink::boundary, lines.dividers);
  draw(Ink::jump, walks);
  draw(Ink::trace, {driven});
  draw_scale(view, units);
  return view;
}

}  // namespace roadlint::core::avoidance
