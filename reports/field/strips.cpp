#include "reports/field/strips.h"

#include <algorithm>

namespace roadlint::core::field {
namespace {

using Samples = std::vector<Sample>;

struct Plot {
  std::string_view id;
  std::string title;
  std::string unit;
  std::vector<float> Trace::*measured;
  double (*ideal)(const DriveState&);
  double factor = 1;
  double least = 1;  ///< of the axis, each side of zero; 0 for an axis that need not hold zero
};

/// The lines of one trace within a stretch, broken where it has no values.
void add_lines(const Trace& trace, const Plot& plot, Span span, std::size_t points,
               Series& series) {
  const std::vector<float>& values = trace.*plot.measured;
  const auto index_of = [&](double distance_m) {
    return std::clamp((distance_m - trace.start_m) / trace.step_m, 0.0,
                      static_cast<double>(values.size()));
  };
  const auto [low, high] = std::minmax({index_of(span.start_m), index_of(span.end_m)});
  const auto stride = 1 + static_cast<std::size_t>(span.length() / std::abs(trace.step_m)) / points;
  Samples line;
  const auto close = [&] {
    if (line.size() > 1) {
      series.runs.push_back(line);
    }
    line.clear();
  };
  for (auto i = static_cast<std::size_t>(std::ceil(low)); static_cast<double>(i) < high;
       i += stride) {
    if (std::isnan(values[i])) {
      close();
    } else {
      line.push_back(
          {trace.start_m + trace.step_m * static_cast<double>(i), plot.factor * values[i]});
    }
  }
  close();
}

void add_axis_and_boundaries(const RoadAssessment& road, Span span, double least, Strip& strip) {
  const ValueRange range = range_of(strip);
  const double low = least > 0 ? std::min(-least, range.low) : range.low;
  const double high = std::max(least, range.high);
  const double margin = least > 0 ? 0 : 3;
  strip.axis = value_axis(low - margin, high + margin, static_cast<int>(strip.height / 15));
  add_element_ends(road, span, strip);
}

}  // namespace

Span span_around(const Comparison& comparison, CurveKey key) {
  constexpr double margin_m = 150;
  const Span curve = comparison.curve_of(key).span;
  return part_within({curve.start_m - margin_m, curve.end_m + margin_m},
                     {0, comparison.road_of(key).road->plan.length()});
}

std::vector<Strip> measured_strips(const Comparison& comparison, std::size_t road, Span span,
                                   Direction direction, std::size_t points) {
  const RoadAssessment& assessed = comparison.assessment->roads[road];
  const double per_metre = shown_value(1, Measure::length, assessed.units);
  const std::string length(unit_symbol(Measure::length, assessed.units));
  const std::vector<Plot> plots{
      {"speed", tr("Speed"), std::string(unit_symbol(Measure::speed, assessed.units)),
       &Trace::speed_kmh, [](const DriveState& s) { return s.speed.kmh(); },
       shown_value(1, Measure::speed, assessed.units), 0},
      {"longitudinal-acceleration", tr("Longitudinal acceleration"), length + "/s²",
       &Trace::accel_long_ms2, [](const DriveState& s) { return s.accel_long_ms2; }, per_metre},
      {"lateral-acceleration", tr("Lateral acceleration"), tr("{}/s²; left positive", length),
       &Trace::accel_lat_ms2, [](const DriveState& s) { return s.accel_lat_ms2; }, per_metre},
      {"steering-angle", tr("Steering angle"), tr("° at the wheel; left positive"),
       &Trace::steering_angle_deg, [](const DriveState& s) { return s.steering_angle_deg; }},
      {"steering-speed", tr("Steering speed"), "°/s", &Trace::steering_speed_deg_s,
       [](const DriveState& s) { return s.steering_speed_deg_s; }},
      {"trajectories", tr("Trajectories"), tr("{} from the lane axis; left positive", length),
       &Trace::lateral_position_m, [](const DriveState&) { return 0.0; }, per_metre, per_metre}};
  IdealSetup setup = assessed.ideal;
  // One line cannot stand for several fitted vehicles.
  if (comparison.drives.size() == 1 && comparison.drives[0].fit) {
    setup.vehicle = comparison.drives[0].fit->vehicle;
  }
  const std::vector<DriveState> states =
      IdealDriver(assessed.road->plan, setup, direction)
          .trace(span, span.length() / static_cast<double>(points));
  std::vector<Strip> strips;
  for (const Plot& plot : plots) {
    Series measured{tr_as("drive", "measured"), Ink::measured};
    for (const Trace& trace : comparison.traces) {
      if (trace.road == road && trace.direction == direction) {
        add_lines(trace, plot, span, points, measured);
      }
    }
    if (measured.runs.empty()) {
      continue;
    }
    Series ideal{tr_as("drive", "ideal"), Ink::trace, {{}}};
    for (const DriveState& state : states) {
      ideal.runs[0].push_back({state.distance_m, plot.factor * plot.ideal(state)});
    }
    Strip& strip = strips.emplace_back(Strip{plot.title, plot.unit, 84});
    strip.id = plot.id;
    strip.series = {std::move(measured), std::move(ideal)};
    if (plot.measured == &Trace::speed_kmh) {
      strip.series.push_back({tr("predicted V85"),
                              Ink::v85,
                              {speed_samples(direction == Direction::reverse ? assessed.v85_reverse
                                                                             : assessed.v85_forward,
                                             span, assessed.units)}});
    }
    add_axis_and_boundaries(assessed, span, plot.least, strip);
  }
  return strips;
}

}  // namespace roadlint::core::field
