#include "reports/chart/strips.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "reports/chart/avoidance_strip.h"
#include "reports/chart/crash_strip.h"
#include "reports/chart/profile_strip.h"
#include "reports/chart/sight_strips.h"
#include "reports/chart/superelevation_strip.h"
#include "reports/road_text.h"

namespace roadlint::core {
namespace {

using Run = std::vector<Sample>;

/// Straight pieces across a sheet: enough for a parabola to look smooth.
constexpr double pieces_per_sheet = 200;
/// However long the sheet: a host zooms into a strip and reads values off it.
constexpr double longest_piece_m = 15;

/// Adds a line that is broken where curvature jumps, and the jumps as a series of their own.
void add_with_jumps(Strip& strip, Series line, const Run& samples,
                    const std::vector<double>& jumps_m) {
  Series jumps{tr("jump"), Ink::jump};
  line.runs.emplace_back();
  for (const Sample& sample : samples) {
    const Run& run = line.runs.back();
    if (!run.empty() && std::abs(run.back().distance_m - sample.distance_m) < 1e-6 &&
        run.back().value != sample.value) {
      const auto jump = std::ranges::lower_bound(jumps_m, sample.distance_m - 1e-6);
      if (jump != jumps_m.end() && *jump < sample.distance_m + 1e-6) {
        jumps.runs.push_back({run.back(), sample});
        line.runs.emplace_back();
      }
    }
    line.runs.back().push_back(sample);
  }
  strip.series.push_back(std::move(line));
  if (!jumps.runs.empty()) {
    strip.series.push_back(std::move(jumps));
  }
}

Run curvature_samples(const Alignment& plan, Span span, double factor) {
  Run samples;
  for (std::size_t i = plan.index_at(span.start_m);
       i < plan.elements().size() && plan.span_of(i).start_m < span.end_m; ++i) {
    const Element& element = plan.elements()[i];
    const Span whole = plan.span_of(i);
    const Span part = part_within(whole, span);
    const bool linear = !is_spiral(element.kind()) || element.kind() == ElementKind::clothoid;
    const int pieces = linear ? 1 : 16;
    for (int j = 0; j <= pieces && part.length() > 0; ++j) {
      const double distance_m = part.start_m + part.length() * j / pieces;
      samples.push_back({distance_m, factor * element.curvature_at(distance_m - whole.start_m)});
    }
  }
  return samples;
}

Strip curvature_strip(const RoadAssessment& road, Span span, const std::vector<double>& jumps_m) {
  const double factor = 1000 / shown_value(1, Measure::length, road.units);
  Strip strip{tr("Curvature"),
              tr("1000/R, R in {}; left positive", unit_symbol(Measure::length, road.units)), 104};
  strip.id = "curvature";
  add_with_jumps(strip, {}, curvature_samples(road.road->plan, span, factor), jumps_m);
  for (const Segment& segment : road.layout.segments) {
    if (segment.is_arc() && span.contains(segment.span.middle())) {
      strip.notes.push_back({{segment.span.middle(), factor * segment.start_curvature},
                             dimension_text("R", segment.radius(), road),
                             Ink::text,
                             segment.hand() < 0});
    }
  }
  std::ranges::stable_sort(strip.notes, std::greater(),
                           [](const Note& note) { return std::abs(note.at.value); });
  fit_axis(strip, {-0.1, 0.1}, 1.45);
  return strip;
}

Strip speed_strip(const RoadAssessment& road, Span span) {
  Strip strip{tr("Speed"), std::string(unit_symbol(Measure::speed, road.units)), 104};
  strip.id = "speed";
  if (road.design_speed) {
    strip.series.push_back(
        {tr("design speed"), Ink::trace, {speed_samples(*road.design_speed, span, road.units)}});
  } else {
    strip.unit += "; " + tr("design speed not given");
  }
  const bool two_speeds = road.v85_by_direction && !road.one_way;
  strip.series.push_back({two_speeds ? tr("V85 forward") : "V85",
                          Ink::v85,
                          {speed_samples(road.v85_forward, span, road.units)}});
  if (two_speeds) {
    strip.series.push_back({tr("V85 reverse"),
                            Ink::second_trace,
                            {speed_samples(road.v85_reverse, span, road.units)}});
  }
  Series limits{tr("posted limit"), Ink::speed_limit};
  for (const SpeedZone& zone : road.speed_limits) {
    const Span part = part_within(zone.span, span);
    const double value = shown_value(zone.speed.kmh(), Measure::speed, road.units);
    if (part.length() > 0) {
      limits.runs.push_back({{part.start_m, value}, {part.end_m, value}});
    }
  }
  if (!limits.runs.empty()) {
    strip.series.push_back(std::move(limits));
  }
  const auto [low, high] = range_of(strip);
  // The margin keeps a level line off the frame.
  fit_axis(strip, {std::max(0.0, low - 6), high + 6}, 1);
  return strip;
}

/// The offsets of the points that a plan was recovered from.
Strip residual_strip(const RoadAssessment& road, Span span) {
  Strip strip{tr("Points"),
              tr("offset from the recovered line, {}; left positive",
                 unit_symbol(Measure::length, road.units)),
              64};
  strip.id = "points";
  // Of the points that share a column of the drawing, the two outermost stand for all.
  constexpr int columns = 600;
  std::map<int, std::pair<Sample, Sample>> outermost;
  for (const Residual& residual : road.road->fit->residuals) {
    if (span.contains(residual.distance_m) && !residual.outlier) {
      const Sample sample{residual.distance_m,
                          shown_value(residual.offset_m, Measure::length, road.units)};
      const auto column =
          static_cast<int>(columns * (sample.distance_m - span.start_m) / span.length());
      auto& [low, high] = outermost.try_emplace(column, sample, sample).first->second;
      low = sample.value < low.value ? sample : low;
      high = sample.value > high.value ? sample : high;
    }
  }
  Series stems;
  for (const auto& [column, ends] : outermost) {
    stems.runs.push_back({{ends.first.distance_m, std::min(ends.first.value, 0.0)},
                          {ends.first.distance_m, std::max(ends.second.value, 0.0)}});
  }
  strip.series = {std::move(stems)};
  fit_axis(strip, {-0.01, 0.01});
  return strip;
}

Strip stability_strip(const RoadAssessment& road, Span span) {
  // Gentle curves reach any ssc. They stop at the top so that the thresholds stay apart.
  const double top = std::max(3.0, 2 * road.ssc_advice_below);
  Strip strip{tr("Stability"), tr("ssc at V85"), 84};
  strip.id = "stability";
  Series bars;
  Series markers{"", Ink::symbol};
  for (std::size_t i = 0; i < road.curves.size(); ++i) {
    const Span arc = road.layout.segments[road.layout.curves[i].tightest].span;
    const Span part = part_within(arc, span);
    const double ssc = road.curves[i].ssc;
    if (part.length() >= 0 && !std::isnan(ssc)) {
      const Sample middle{part.middle(), std::min(ssc, top)};
      if (ssc <= top) {
        bars.runs.push_back({{part.start_m, ssc}, {part.end_m, ssc}});
      }
      markers.runs.push_back({middle});
      const std::string text = ssc > top ? "↑ " + number_text(ssc, 1) : ssc_text(road, ssc);
      strip.notes.push_back({middle, text + (road.curves[i].outside_model ? "*" : ""), Ink::text,
                             ssc < road.ssc_fail_below});
    }
  }
  std::ranges::stable_sort(strip.notes, {}, [](const Note& note) { return note.at.value; });
  const auto threshold = [&](const char* pattern, double value, Ink ink) {
    return Series{tr(pattern, format(ratio(value), road.units)),
                  ink,
                  {{{span.start_m, value}, {span.end_m, value}}}};
  };
  strip.series = {
      threshold(translatable("advice below {}"), road.ssc_advice_below, Ink::advice_threshold),
      threshold(translatable("fail below {}"), road.ssc_fail_below, Ink::fail_threshold), bars,
      markers};
  if (std::ranges::any_of(road.curves, &CurveFigures::outside_model)) {
    strip.unit += "; " + tr("* outside the V85 model");
  }
  fit_axis(strip, {std::min(0.5, road.ssc_fail_below), 2}, 1);
  return strip;
}

Run channel(const std::vector<DriveState>& states, double DriveState::*member, double factor = 1) {
  Run samples;
  samples.reserve(states.size());
  for (const DriveState& state : states) {
    samples.push_back({state.distance_m, factor * state.*member});
  }
  return samples;
}

Strip steering_speed_strip(const std::vector<DriveState>& states, std::vector<SteeringJump> jumps) {
  Strip strip{tr("Ideal steering speed"), "°/s", 72};
  strip.id = "steering-speed";
  strip.series.push_back({"", Ink::trace, {channel(states, &DriveState::steering_speed_deg_s)}});
  Series marks{tr("angle jumps: no finite speed"), Ink::jump_mark};
  std::ranges::stable_sort(jumps, std::greater(),
                           [](const SteeringJump& jump) { return std::abs(jump.angle_deg); });
  for (const SteeringJump& jump : jumps) {
    marks.runs.push_back({{jump.distance_m, 0}});
    const double size = std::abs(jump.angle_deg);
    if (size < 0.05) {
      continue;
    }
    const std::string text = number_text(jump.angle_deg, size < 10 ? 1 : 0);
    strip.notes.push_back({{jump.distance_m, 0},
                           (jump.angle_deg > 0 ? "+" : "") + text + "°",
                           Ink::jump_mark,
                           jump.angle_deg < 0});
  }
  if (!jumps.empty()) {
    strip.series.push_back(std::move(marks));
  }
  fit_axis(strip, {-1, 1});
  return strip;
}

/// The profile goes under the curvature, so that the two can be read together.
std::vector<Strip> with_profile(std::vector<Strip> strips, const RoadAssessment& road, Span span) {
  if (std::optional<Strip> profile = profile_strip(road, span)) {
    strips.insert(strips.begin() + 1, std::move(*profile));
  }
  return strips;
}

std::vector<Strip> with_sight(std::vector<Strip> strips, const RoadAssessment& road, Span span) {
  for (Strip& strip : sight_strips(road, span)) {
    fit_axis(strip, {0, 1});
    strips.push_back(std::move(strip));
  }
  if (std::optional<Strip> strip = avoidance_strip(road, span)) {
    strips.push_back(std::move(*strip));
  }
  return strips;
}

}  // namespace

ValueRange range_of(const Strip& strip) {
  ValueRange range;
  for (const Series& series : strip.series) {
    for (const Run& run : series.runs) {
      for (const Sample& sample : run) {
        range = {std::min(range.low, sample.value), std::max(range.high, sample.value)};
      }
    }
  }
  return range;
}

void fit_axis(Strip& strip, ValueRange least, double headroom) {
  constexpr double tick_spacing = 14;
  const ValueRange range = range_of(strip);
  strip.axis = value_axis(std::min(least.low, range.low * headroom),
                          std::max(least.high, range.high * headroom),
                          static_cast<int>(strip.height / tick_spacing));
}

void add_element_ends(const RoadAssessment& road, Span span, Strip& strip) {
  Series boundaries{"", Ink::boundary};
  for (const Segment& segment : road.layout.segments) {
    if (const double at = segment.span.start_m; span.start_m < at && at < span.end_m) {
      boundaries.runs.push_back({{at, strip.axis.low}, {at, strip.axis.high}});
    }
  }
  strip.series.insert(strip.series.begin(), std::move(boundaries));
}

std::vector<Sample> speed_samples(const SpeedProfile& profile, Span span, UnitSystem units) {
  Run samples;
  const std::vector<SpeedProfile::Knot>& knots = profile.knots();
  for (std::size_t i = 1; i < knots.size(); ++i) {
    const Span whole{knots[i - 1].distance_m, knots[i].distance_m};
    const Span part = part_within(whole, span);
    if (part.length() <= 0) {
      continue;
    }
    const double from = knots[i - 1].speed.kmh();
    const double to = knots[i].speed.kmh();
    const double piece_m = std::min(4 * span.length() / pieces_per_sheet, longest_piece_m);
    const int pieces = from == to ? 1 : 1 + static_cast<int>(part.length() / piece_m);
    for (int j = 0; j <= pieces; ++j) {
      const double distance_m = part.start_m + part.length() * j / pieces;
      const double share = (distance_m - whole.start_m) / whole.length();
      const double kmh = std::sqrt(std::max(0.0, std::lerp(from * from, to * to, share)));
      samples.push_back({distance_m, shown_value(kmh, Measure::speed, units)});
    }
  }
  return samples;
}

std::vector<Strip> strips_of(const RoadAssessment& road, Span span, Direction direction) {
  if (road.curves.empty()) {
    std::vector<Strip> strips{curvature_strip(road, span, {}), speed_strip(road, span)};
    if (road.crashes) {
      strips.push_back(crash_strip(road, span));
    }
    return with_sight(with_profile(std::move(strips), road, span), road, span);
  }
  const IdealDriver driver(road.road->plan, road.ideal, direction);
  const std::vector<DriveState> states =
      driver.trace(span, std::min(span.length() / pieces_per_sheet, longest_piece_m));
  std::vector<SteeringJump> jumps = driver.jumps();
  std::erase_if(jumps, [&](const SteeringJump& jump) { return !span.contains(jump.distance_m); });
  std::vector<double> jumps_m;
  jumps_m.reserve(jumps.size());
  for (const SteeringJump& jump : jumps) {
    jumps_m.push_back(jump.distance_m);
  }
  std::ranges::sort(jumps_m);

  Strip angle{tr("Ideal steering angle"),
              direction == Direction::reverse
                  ? tr("° at the steering wheel, driving in reverse; left positive")
                  : tr("° at the steering wheel, driving forward; left positive"),
              72};
  angle.id = "steering-angle";
  add_with_jumps(angle, {}, channel(states, &DriveState::steering_angle_deg), jumps_m);
  fit_axis(angle, {-1, 1});

  const double per_metre = shown_value(1, Measure::length, road.units);
  Strip acceleration{tr("Ideal acceleration"),
                     fmt::format("{}/s²", unit_symbol(Measure::length, road.units)), 84};
  acceleration.id = "acceleration";
  acceleration.series.push_back({tr("longitudinal"),
                                 Ink::second_trace,
                                 {channel(states, &DriveState::accel_long_ms2, per_metre)}});
  add_with_jumps(acceleration, {tr("lateral")},
                 channel(states, &DriveState::accel_lat_ms2, per_metre), jumps_m);
  fit_axis(acceleration, {-1, 1});

  std::vector<Strip> strips{curvature_strip(road, span, jumps_m),
                            speed_strip(road, span),
                            stability_strip(road, span),
                            std::move(angle),
                            steering_speed_strip(states, std::move(jumps)),
                            std::move(acceleration)};
  if (road.crashes) {
    strips.insert(strips.begin() + 3, crash_strip(road, span));
  }
  if (std::optional<Strip> strip = superelevation_strip(road, span)) {
    strips.insert(strips.begin() + 2, std::move(*strip));
  }
  if (road.road->fit) {
    strips.insert(strips.begin() + 1, residual_strip(road, span));
  }
  return with_sight(with_profile(std::move(strips), road, span), road, span);
}

}  // namespace roadlint::core
