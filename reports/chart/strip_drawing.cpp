#include <algorithm>
#include <cmath>
#include <utility>

#include "reports/chart/labels.h"
#include "reports/chart/strips.h"
#include "reports/chart/verdicts.h"
#include "reports/road_text.h"

namespace roadlint::core {
namespace {

constexpr double left_margin = 58;
constexpr double right_margin = 26;
constexpr double heading_height = 30;
constexpr double row_height = 15;

Polyline outline(const Box& box) {
  return {{box.left, box.top},
          {box.right, box.top},
          {box.right, box.bottom},
          {box.left, box.bottom},
          {box.left, box.top}};
}

/// Appends a point, or moves the last one along if all three are level.
void extend(Polyline& line, Xy to) {
  const std::size_t size = line.size();
  const auto level = [&](Xy point) { return std::abs(point.y - to.y) < 0.01; };
  if (size >= 2 && level(line[size - 1]) && level(line[size - 2])) {
    line.pop_back();
  }
  line.push_back(to);
}

/// Draws from the top of the page down.
class StripPainter {
 public:
  StripPainter(const RoadAssessment& road, Drawing& drawing)
      : road_(road),
        drawing_(drawing),
        span_(drawing.span),
        right_(drawing.width - right_margin),
        scale_((right_ - left_margin) / span_.length()),
        equations_(equation_ticks(*road.road, span_)) {
    const double widest = text_width(span_text(*road.road, {span_.end_m, span_.end_m}, 0));
    stations_ = station_ticks(*road.road, span_, (widest + 24) / scale_);
  }

  void paint(const std::vector<Strip>& strips) {
    draw_equation_labels();
    draw_station_labels();
    draw_verdicts();
    for (const Strip& strip : strips) {
      draw_strip(strip);
    }
    y_ += 7;
    draw_station_labels();
    draw_equation_labels();
    drawing_.height = std::ceil(y_ + 2);
  }

 private:
  double x_of(double distance_m) const {
    return left_margin +
           scale_ * (std::clamp(distance_m, span_.start_m, span_.end_m) - span_.start_m);
  }

  Shape uprights(Ink ink, const std::vector<Tick>& ticks, double top, double bottom) const {
    Shape shape{ink};
    for (const Tick& tick : ticks) {
      shape.lines.push_back({{x_of(tick.at), top}, {x_of(tick.at), bottom}});
    }
    return shape;
  }

  void draw_station_labels() {
    LabelPlacer placer(drawing_, {0, y_, drawing_.width, y_ + row_height});
    for (const Tick& tick : stations_) {
      placer.place({tick.text, {x_of(tick.at), y_ + row_height / 2}});
    }
    y_ += row_height;
  }

  void draw_equation_labels() {
    constexpr int most_rows = 3;
    LabelPlacer placer(drawing_, {0, y_, drawing_.width, y_ + most_rows * row_height});
    int rows = 0;
    for (const Tick& tick : equations_) {
      const double half = text_width(tick.text) / 2 + 1;
      const double x = std::min(std::max(x_of(tick.at), half), drawing_.width - half);
      for (int row = 0; row < most_rows; ++row) {
        if (placer.place(
                {tick.text, {x, y_ + (row + 0.5) * row_height}, Align::centre, Ink::equation})) {
          rows = std::max(rows, row + 1);
          break;
        }
      }
    }
    y_ += rows * row_height;
  }

  void draw_verdicts() {
    drawing_.shapes.push_back(uprights(Ink::frame, stations_, y_, y_ + 5));
    y_ += 11;
    const double numbers_y = y_ + 13;
    LabelPlacer numbers(drawing_, {left_margin, y_, right_, numbers_y + row_height});
    std::vector<Shape> shapes;
    for (const ElementVerdict& place : element_verdicts(road_)) {
      const Span span = road_.road->plan.span_of(place.element);
      if (span.end_m > span_.start_m && span.start_m < span_.end_m) {
        shapes.push_back(
            verdict_shape(road_, place, {{x_of(span.start_m), y_}, {x_of(span.end_m), y_}}));
        const Span shown = part_within(span, span_);
        const std::string number = std::to_string(place.element + 1);
        if (text_width(number) < scale_ * shown.length()) {
          numbers.place({number, {x_of(shown.middle()), numbers_y}, Align::centre, Ink::note});
        }
      }
    }
    add_verdict_shapes(drawing_, std::move(shapes));
    drawing_.labels.push_back({tr("Verdict"), {left_margin - 6, y_}, Align::right, Ink::note});
    drawing_.labels.push_back(
        {tr("Element"), {left_margin - 6, numbers_y}, Align::right, Ink::note});
    y_ = numbers_y + 2;
  }

  void draw_heading(const Strip& strip) {
    const Label title{
        strip.title, {left_margin, y_ + heading_height - 10}, Align::left, Ink::text, true};
    drawing_.labels.push_back(title);
    drawing_.labels.push_back(
        {strip.unit, {box_of(title).right + 7, title.at.y}, Align::left, Ink::note});
    std::vector<LegendEntry> legend;
    for (const Series& series : strip.series) {
      if (!series.name.empty()) {
        legend.push_back({series.ink, series.name});
      }
    }
    draw_legend(drawing_, legend, {right_, title.at.y});
    y_ += heading_height;
  }

  /// Curves are shaded, so that the eye can follow one down through the strips.
  void draw_background(const Box& box) {
    Shape shade{Ink::shade};
    for (const Curve& curve : road_.layout.curves) {
      if (curve.span.end_m > span_.start_m && curve.span.start_m < span_.end_m) {
        shade.lines.push_back(
            outline({x_of(curve.span.start_m), box.top, x_of(curve.span.end_m), box.bottom}));
      }
    }
    drawing_.shapes.push_back(std::move(shade));
    drawing_.shapes.push_back(uprights(Ink::grid, stations_, box.top, box.bottom));
  }

  void draw_strip(const Strip& strip) {
    draw_heading(strip);
    const Box box{left_margin, y_, right_, y_ + strip.height};
    const auto at = [&](Sample sample) {
      const double share = (sample.value - strip.axis.low) / (strip.axis.high - strip.axis.low);
      return Xy{x_of(sample.distance_m),
                box.bottom - strip.height * (share > 0 ? std::min(share, 1.0) : 0)};
    };
    draw_background(box);
    Shape grid{Ink::grid};
    Shape frame{Ink::frame, {outline(box)}};
    for (const Tick& tick : strip.axis.ticks) {
      const Xy start = at({span_.start_m, tick.at});
      (tick.at == 0 ? frame : grid).lines.push_back({start, {right_, start.y}});
      drawing_.labels.push_back({tick.text, start + Xy{-6, 0}, Align::right, Ink::note});
    }
    drawing_.shapes.push_back(std::move(grid));
    drawing_.shapes.push_back(std::move(frame));
    drawing_.shapes.push_back(uprights(Ink::equation, equations_, box.top, box.bottom));

    LabelPlacer placer(drawing_, {box.left, box.top - 2, box.right, box.bottom + 2});
    for (const Series& series : strip.series) {
      Shape shape{series.ink};
      for (const std::vector<Sample>& run : series.runs) {
        Polyline& line = shape.lines.emplace_back();
        for (const Sample& sample : run) {
          extend(line, at(sample));
        }
        if (pen_of(series.ink).width == 0) {
          line = diamond(line.at(0), 4);
        }
        placer.reserve(line, std::max(0.5, pen_of(series.ink).width / 2 - 0.5));
      }
      drawing_.shapes.push_back(std::move(shape));
    }
    for (const Note& note : strip.notes) {
      place_note(placer, {note.text, at(note.at), Align::centre, note.ink}, note.below ? 1 : -1);
    }
    y_ = box.bottom;
  }

  /// `side` is +1 for below and -1 for above.
  static void place_note(LabelPlacer& placer, const Label& label, double side) {
    for (const double distance : {3, 5, 11, 17}) {
      if (placer.place_beside(label, {0, side}, distance) ||
          (distance > 3 && placer.place_beside(label, {0, -side}, distance))) {
        return;
      }
    }
    // On a steep line there is room only to the sides.
    for (const double distance : {4, 10}) {
      for (const Xy way : {Xy{0.8, 0.6 * side}, Xy{-0.8, 0.6 * side}, Xy{0.8, -0.6 * side},
                           Xy{-0.8, -0.6 * side}}) {
        Label aside = label;
        aside.align = way.x > 0 ? Align::left : Align::right;
        aside.at = label.at + distance * way + Xy{0, std::copysign(label_size / 2, way.y)};
        if (placer.place(aside)) {
          return;
        }
      }
    }
  }

  const RoadAssessment& road_;
  Drawing& drawing_;
  Span span_;
  double right_;
  double scale_;  ///< page units per metre
  std::vector<Tick> equations_;
  std::vector<Tick> stations_;
  double y_ = 2;
};

}  // namespace

double strips_width(double axis_length) {
  return left_margin + axis_length + right_margin;
}

Drawing draw_strips(const RoadAssessment& road, const std::vector<Strip>& strips, Span span,
                    double width) {
  Drawing drawing{tr("Diagrams, {}", span_text(*road.road, span)), span, width};
  StripPainter(road, drawing).paint(strips);
  return drawing;
}

}  // namespace roadlint::core
