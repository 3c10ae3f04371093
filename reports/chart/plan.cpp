#include "reports/chart/plan.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "reports/chart/axis.h"
#include "reports/chart/labels.h"
#include "reports/chart/plan_fit.h"
#include "reports/chart/verdicts.h"
#include "reports/road_text.h"
#include "reports/wording.h"

namespace roadlint::core {
namespace {

constexpr double side_margin = 76;  // room for an end station
constexpr double top_margin = 44;
constexpr double bottom_margin = 44;
constexpr double key_height = 30;  // scale bar and legend

class PlanPainter {
 public:
  PlanPainter(const RoadAssessment& road, const PlanView& view, Drawing& drawing)
      : assessed_(road),
        road_(*road.road),
        view_(view),
        drawing_(drawing),
        span_(drawing.span),
        placer_(drawing, {2, 2, drawing.width - 2, drawing.height - key_height}) {}

  void paint(const std::vector<DrawnPiece>& pieces, bool numbered) {
    draw_north_arrow();
    draw_scale_bar();
    draw_elements(pieces);
    label_ends();
    mark_gaps();
    for (const Tick& equation : equation_ticks(road_, span_)) {
      call_out(equation.at, {equation.text, {}, Align::centre, Ink::equation}, 1);
    }
    label_radii();
    mark_stations();
    if (numbered) {
      number_elements(pieces);
    }
  }

  void paint_over(const std::vector<DrawnPiece>& pieces, const EarlierPlan& earlier,
                  const std::vector<DrawnPiece>& earlier_pieces) {
    draw_north_arrow();
    draw_scale_bar();
    draw_plain(road_.plan, pieces, earlier.ink_of_b);
    draw_plain(earlier.road.road->plan, earlier_pieces, earlier.ink);
    draw_legend(drawing_,
                {{earlier.ink, "A"}, {earlier.ink_of_b, tr("B, with its radii and stations")}},
                {drawing_.width - 10, drawing_.height - key_height / 2});
    label_ends();
    for (const Tick& mark : earlier.marks) {
      call_out(mark.at, {mark.text, {}, Align::centre, Ink::text, true},
               road_.plan.curvature_at(mark.at) < 0 ? -1 : 1);
    }
    label_radii();
    mark_stations();
  }

 private:
  Xy at(double distance_m) const { return view_.at(road_.plan.point_at(distance_m)); }
  Xy left_at(double distance_m) const {
    return view_.direction(left_of(unit_vector(road_.plan.pose_at(distance_m).heading)));
  }

  void draw_north_arrow() {
    const Xy centre{drawing_.width - 34, 34};
    const Xy north = view_.direction({0, 1});
    const Xy east = view_.direction({1, 0});
    const Xy tail = centre - 15 * north;
    drawing_.shapes.push_back(
        {Ink::symbol,
         {{centre + 11 * north, tail + 6 * east, tail + 6 * north, tail - 6 * east}},
         tr("North")});
    drawing_.labels.push_back({"N", centre + 20 * north, Align::centre, Ink::text, true});
    placer_.reserve({centre.x - 26, centre.y - 26, centre.x + 26, centre.y + 26});
  }

  /// With a stroke across each joint, where the elements are long enough to tell apart.
  void draw_plain(const Alignment& plan, const std::vector<DrawnPiece>& pieces, Ink ink) {
    Shape shape{ink};
    for (const DrawnPiece& piece : pieces) {
      Polyline line(piece.points.size());
      std::ranges::transform(piece.points, line.begin(),
                             [&](Point on_map) { return view_.at(on_map); });
      placer_.reserve(line, 2);
      const Element& element = plan.elements()[piece.element];
      if (&piece != &pieces.front() && element.length() * view_.scale > 6) {
        const Xy across = 3 * view_.direction(left_of(unit_vector(element.start().heading)));
        shape.lines.push_back({line[0] + across, line[0] - across});
      }
      shape.lines.push_back(std::move(line));
    }
    drawing_.shapes.push_back(std::move(shape));
  }

  void draw_scale_bar() {
    const double per_unit = view_.scale / shown_value(1, Measure::length, assessed_.units);
    const double length = round_step(70 / per_unit);
    const Xy start{22, drawing_.height - key_height / 2};
    const Xy end = start + Xy{length * per_unit, 0};
    const Xy up{0, -4};
    const Xy down{0, 4};
    drawing_.shapes.push_back({Ink::text,
                               {{start, end}, {start + up, start + down}, {end + up, end + down}},
                               tr("Scale")});
    drawing_.labels.push_back({"0", start + Xy{-5, 0}, Align::right});
    drawing_.labels.push_back({number_text(length, length < 1 ? 1 : 0) + " " +
                                   std::string(unit_symbol(Measure::length, assessed_.units)),
                               end + Xy{5, 0}, Align::left});
  }

  void draw_elements(const std::vector<DrawnPiece>& pieces) {
    const std::vector<ElementVerdict> places = element_verdicts(assessed_);
    std::vector<Shape> shapes;
    for (const DrawnPiece& piece : pieces) {
      Polyline line;
      for (const Point point : piece.points) {
        line.push_back(view_.at(point));
      }
      placer_.reserve(line, 4);
      shapes.push_back(verdict_shape(assessed_, places[piece.element], std::move(line)));
    }
    add_verdict_shapes(drawing_, std::move(shapes));
    draw_legend(drawing_, verdict_legend(assessed_, places),
                {drawing_.width - 10, drawing_.height - key_height / 2});
  }

  /// A label beside the road with a line to its place, on `side` (+1 is left) if there is room.
  bool call_out(double distance_m, Label label, double side) {
    label.at = at(distance_m);
    for (const double reach : {15, 29}) {
      for (const double sense : {side, -side}) {
        const Xy out = sense * left_at(distance_m);
        if (placer_.place_beside(label, out, reach)) {
          const Polyline leader{label.at, label.at + (reach - 2) * out};
          drawing_.shapes.push_back({Ink::note, {leader}});
          placer_.reserve(leader, 1);
          return true;
        }
      }
    }
    return false;
  }

  void label_ends() {
    const auto label_end = [&](double distance_m, const std::string& text, double sense) {
      // Just inside the sheet, so that a gap at its edge does not move the mark.
      const double inside_m = distance_m - sense * 1e-9 * span_.length();
      const Label label{text, at(inside_m), Align::centre, Ink::text, true};
      const Xy left = left_at(inside_m);
      drawing_.shapes.push_back({Ink::text, {{label.at + 8 * left, label.at - 8 * left}}});
      if (!placer_.place_beside(label, sense * Xy{-left.y, left.x}, 8)) {
        call_out(inside_m, label, -1);
      }
    };
    label_end(span_.start_m, station_text(road_, span_.start_m, station_decimals(assessed_)), -1);
    label_end(span_.end_m, end_station_text(road_, span_.end_m, station_decimals(assessed_)), 1);
  }

  /// Narrower gaps cannot be seen at this scale, and are left to the findings.
  void mark_gaps() {
    for (const Joint& joint : joints_of(road_.plan)) {
      if (span_.contains(joint.distance_m) && joint.gap_m * view_.scale > 0.5) {
        call_out(joint.distance_m,
                 {tr("gap {}", format(metres(joint.gap_m), assessed_.units)),
                  {},
                  Align::centre,
                  Ink::fail},
                 1);
      }
    }
  }

  void label_radii() {
    std::vector<const Segment*> arcs;
    for (const Segment& segment : assessed_.layout.segments) {
      if (segment.is_arc() && span_.contains(segment.span.middle())) {
        arcs.push_back(&segment);
      }
    }
    // More would bury the road. It is then an overview, and its sheets give the radii.
    constexpr std::size_t most_radii = 30;
    if (arcs.size() > most_radii) {
      return;
    }
    std::ranges::stable_sort(arcs, {}, &Segment::radius);
    for (const Segment* arc : arcs) {
      call_out(arc->span.middle(), {dimension_text("R", arc->radius(), assessed_)}, -arc->hand());
    }
  }

  void mark_stations() {
    Shape marks{Ink::note};
    for (const Tick& tick : station_ticks(road_, span_, 60 / view_.scale)) {
      const Label label{tick.text, at(tick.at), Align::centre, Ink::note};
      const Xy left = left_at(tick.at);
      marks.lines.push_back({label.at + 7.5 * left, label.at - 7.5 * left});
      const double to_end_m = std::min(tick.at - span_.start_m, span_.end_m - tick.at);
      if (to_end_m * view_.scale > 8 && !placer_.place_beside(label, -1 * left, 10)) {
        placer_.place_beside(label, left, 10);
      }
    }
    drawing_.shapes.push_back(std::move(marks));
  }

  void number_elements(const std::vector<DrawnPiece>& pieces) {
    for (const DrawnPiece& piece : pieces) {
      const Span part = part_within(road_.plan.span_of(piece.element), span_);
      if (part.length() * view_.scale < 8) {
        continue;
      }
      const auto place = [&](double share, double side) {
        const double at_m = part.start_m + share * part.length();
        return placer_.place_beside(
            {fmt::format("({})", piece.element + 1), at(at_m), Align::centre, Ink::trace},
            side * left_at(at_m), 8);
      };
      for (const double share : {0.5, 0.3, 0.7}) {
        if (place(share, 1) || place(share, -1)) {
          break;
        }
      }
    }
  }

  const RoadAssessment& assessed_;
  const Road& road_;
  const PlanView& view_;
  Drawing& drawing_;
  Span span_;
  LabelPlacer placer_;
};

constexpr double upright_margins = top_margin + bottom_margin + key_height;

PlanView fitted_view(const std::vector<DrawnPiece>& pieces, double width, double max_height) {
  return best_plan_view(points_of(pieces), {width - 2 * side_margin, max_height - upright_margins});
}

Drawing painted_plan(const RoadAssessment& road, Span span, const std::vector<DrawnPiece>& pieces,
                     PlanView view, double width, bool numbered = false) {
  view.origin = {width / 2, top_margin + view.road_height / 2};
  Drawing drawing{tr("Plan, {}", span_text(*road.road, span)), span, width,
                  std::ceil(view.road_height + upright_margins)};
  PlanPainter(road, view, drawing).paint(pieces, numbered);
  return drawing;
}

}  // namespace

Drawing draw_plan(const RoadAssessment& road, Span span, double width, double max_height) {
  const std::vector<DrawnPiece> pieces = plan_pieces(road.road->plan, span);
  return painted_plan(road, span, pieces, fitted_view(pieces, width, max_height), width);
}

Drawing draw_plan_to_scale(const RoadAssessment& road, Span span, double per_metre,
                           double least_width) {
  const std::vector<DrawnPiece> pieces = plan_pieces(road.road->plan, span);
  PlanView view = best_plan_view(points_of(pieces), {least_width, least_width / 8});
  view.road_width *= per_metre / view.scale;
  view.road_height *= per_metre / view.scale;
  view.scale = per_metre;
  return painted_plan(road, span, pieces, view,
                      std::max(least_width, view.road_width + 2 * side_margin));
}

double largest_plan_scale(const RoadAssessment& road, Span span, double width, double max_height) {
  return fitted_view(plan_pieces(road.road->plan, span), width, max_height).scale;
}

Drawing draw_plan_sheet(const RoadAssessment& road, Span span, double width, double max_height,
                        double scale) {
  const std::vector<DrawnPiece> pieces = plan_pieces(road.road->plan, span);
  PlanView view = fitted_view(pieces, width, max_height);
  view.road_height = std::max(view.road_height * scale / view.scale, 0.4 * max_height);
  view.scale = scale;
  return painted_plan(road, span, pieces, view, width, true);
}

Drawing draw_plan_over(const RoadAssessment& road, Span span, const EarlierPlan& earlier,
                       double width, double max_height) {
  const std::vector<DrawnPiece> pieces = plan_pieces(road.road->plan, span);
  const std::vector<DrawnPiece> others = earlier.span.length() > 0
                                             ? plan_pieces(earlier.road.road->plan, earlier.span)
                                             : std::vector<DrawnPiece>();
  // The view is turned by the first point and the last, which must stay those of B.
  std::vector<Point> points = points_of(pieces);
  const std::vector<Point> more = points_of(others);
  points.insert(points.begin() + 1, more.begin(), more.end());
  PlanView view = best_plan_view(points, {width - 2 * side_margin, max_height - upright_margins});
  view.origin = {width / 2, top_margin + view.road_height / 2};
  Drawing drawing{tr("Plans overlaid"), span, width, std::ceil(view.road_height + upright_margins)};
  PlanPainter(road, view, drawing).paint_over(pieces, earlier, others);
  return drawing;
}

}  // namespace roadlint::core
