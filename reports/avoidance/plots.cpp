#include <fmt/core.h>

#include "reports/avoidance/figures.h"
#include "reports/chart/axis.h"
#include "reports/chart/labels.h"

namespace roadlint::core::avoidance {
namespace {

constexpr Box plot_box{46, 24, 480, 124};

struct Plotted {
  std::string title;
  std::string unit;
  std::function<double(const Instant&)> value_of;
  int decimals = 2;
  double ceiling = INFINITY;  ///< the line is broken above it, where nothing is at stake
  std::optional<Trace::Kind> measured = {};
  double factor = 1;  ///< from a trace to the unit shown
};

std::vector<Plotted> quantities_of(UnitSystem units) {
  const double metre = shown_value(1, Measure::length, units);
  const double pace = shown_value(3.6, Measure::speed, units);
  const std::string length(unit_symbol(Measure::length, units));
  const auto scaled = [](double Instant::*column, double factor) {
    return [=](const Instant& row) { return factor * row.*column; };
  };
  using Kind = Trace::Kind;
  return {
      {tr("Speed"), std::string(unit_symbol(Measure::speed, units)),
       scaled(&Instant::speed_ms, pace), 1, INFINITY, Kind::speed, pace},
      {tr("Deceleration"), length + "/s²", scaled(&Instant::deceleration_ms2, metre), 2, INFINITY,
       Kind::deceleration, metre},
      {tr("Steering wheel"), tr("{}, left positive", "°"),
       scaled(&Instant::steering_rad, to_degrees(1)), 1, INFINITY, Kind::steering, to_degrees(1)},
      {tr("Lateral position"), tr("{}, left positive", length), scaled(&Instant::lateral_m, metre),
       2, INFINITY, Kind::lateral, metre},
      {tr("Gap between the zones"), length, scaled(&Instant::zone_gap_m, metre), 2, 10 * metre},
      {tr("Time to collision"), "s", scaled(&Instant::ttc_s, 1), 2, 10},
      {tr("Potential along the road"), "Ux", scaled(&Instant::potential_x, 1), 0},
      {tr("Potential across the road"), "Uy", scaled(&Instant::potential_y, 1), 0}};
}

class PlotPainter {
 public:
  PlotPainter(const Study& study, const Plotted& quantity, const ValueAxis& time)
      : study_(study), quantity_(quantity), time_(time) {
    if (study.identification && quantity.measured) {
      const std::vector<Trace>& traces = study.identification->traces;
      const auto found = std::ranges::find(traces, *quantity.measured, &Trace::kind);
      trace_ = found == traces.end() ? nullptr : &*found;
    }
  }

  /// Nothing if no run has this quantity.
  std::optional<Plot> paint() {
    double low = NAN;
    double high = NAN;
    const auto include = [&](double value) {
      low = std::fmin(low, value);
      high = std::fmax(high, value > quantity_.ceiling ? quantity_.ceiling : value);
    };
    for (const Case& each : study_.cases) {
      for (const Instant& row : each.run.history) {
        include(quantity_.value_of(row));
      }
    }
    for (std::size_t i = 0; trace_ != nullptr && i < trace_->values.size(); ++i) {
      include(quantity_.factor * trace_->values[i]);
    }
    if (std::isnan(low)) {
      return std::nullopt;
    }
    axis_ = value_axis(std::min(low, 0.0), std::max(high, 1.0), 6);
    Plot plot{{quantity_.title, {}, plot_box.right + 14, plot_box.bottom + 22},
              plot_box.left,
              (plot_box.right - plot_box.left) / time_.high,
              plot_box.top,
              plot_box.bottom,
              quantity_.value_of,
              quantity_.decimals};
    draw_axes(plot.drawing);
    draw_lines(plot.drawing);
    return plot;
  }

 private:
  Xy at(double time_s, double value) const {
    return {
        std::lerp(plot_box.left, plot_box.right, time_s / time_.high),
        std::lerp(plot_box.bottom, plot_box.top, (value - axis_.low) / (axis_.high - axis_.low))};
  }

  void draw_axes(Drawing& drawing) const {
    const Label title{quantity_.title, {plot_box.left, 12}, Align::left, Ink::text, true};
    drawing.labels = {title,
                      {quantity_.unit, {box_of(title).right + 7, 12}, Align::left, Ink::note}};
    Shape grid{Ink::grid};
    Shape frame{Ink::frame, {{at(0, axis_.low), at(0, axis_.high)}}};
    for (const Tick& tick : axis_.ticks) {
      (tick.at == 0 ? frame : grid).lines.push_back({at(0, tick.at), at(time_.high, tick.at)});
      drawing.labels.push_back({tick.text, at(0, tick.at) + Xy{-6, 0}, Align::right, Ink::note});
    }
    for (const Tick& tick : time_.ticks) {
      const Xy foot = at(tick.at, axis_.low);
      grid.lines.push_back({foot, at(tick.at, axis_.high)});
      drawing.labels.push_back({tick.text + " s", foot + Xy{0, 12}, Align::centre, Ink::note});
    }
    drawing.shapes = {std::move(grid), std::move(frame)};
  }

  void draw_lines(Drawing& drawing) const {
    if (trace_ != nullptr) {
      Polyline line;
      for (std::size_t i = 0; i < trace_->values.size() && trace_->times_s[i] <= time_.high; ++i) {
        line.push_back(at(trace_->times_s[i], quantity_.factor * trace_->values[i]));
      }
      drawing.shapes.push_back({Ink::measured, {std::move(line)}, tr("recorded")});
    }
    for (std::size_t run = 0; run < study_.cases.size(); ++run) {
      const std::vector<Instant>& history = study_.cases[run].run.history;
      Shape shape{Ink::trace, {{}}, tr("Run {}", run + 1), run};
      for (const Instant& row : history) {
        const double value = quantity_.value_of(row);
        Polyline& line = shape.lines.back();
        const Xy next = at(row.time_s, value);
        if (!(value <= quantity_.ceiling)) {
          shape.lines.resize(shape.lines.size() + (line.empty() ? 0 : 1));
        } else if (line.empty() || &row == &history.back() ||
                   std::hypot(next.x - line.back().x, next.y - line.back().y) > 2) {
          line.push_back(next);
        }
      }
      drawing.shapes.push_back(std::move(shape));
    }
  }

  const Study& study_;
  const Plotted& quantity_;
  const ValueAxis& time_;
  const Trace* trace_ = nullptr;
  ValueAxis axis_;
};

}  // namespace

std::vector<Plot> plots_of(const Study& study) {
  double end_s = 0.1;
  for (const Case& each : study.cases) {
    end_s = std::max(end_s, each.run.history.back().time_s);
  }
  const ValueAxis time = value_axis(0, end_s, 10);
  std::vector<Plot> plots;
  for (const Plotted& quantity : quantities_of(study.units)) {
    if (std::optional<Plot> plot = PlotPainter(study, quantity, time).paint()) {
      plots.push_back(std::move(*plot));
    }
  }
  return plots;
}

}  // namespace roadlint::core::avoidance
