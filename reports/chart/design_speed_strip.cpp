#include "reports/chart/design_speed_strip.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "reports/chart/verdicts.h"
#include "reports/road_text.h"

namespace roadlint::core {
namespace {

/// A stretch over which the speed only rises, only falls, or stays.
struct Phase {
  Span span;
  int sense = 0;
  Speed last;
};

std::vector<Phase> phases_of(const SpeedProfile& profile) {
  std::vector<Phase> phases;
  const std::vector<SpeedProfile::Knot>& knots = profile.knots();
  for (std::size_t i = 1; i < knots.size(); ++i) {
    const double change = (knots[i].speed - knots[i - 1].speed).kmh();
    const Phase phase{{knots[i - 1].distance_m, knots[i].distance_m},
                      std::abs(change) < 1e-6 ? 0 : (change > 0 ? 1 : -1),
                      knots[i].speed};
    if (phase.sense == 0 && phase.span.length() < 1e-6) {
      continue;
    }
    if (!phases.empty() && phases.back().sense == phase.sense) {
      phases.back() = {{phases.back().span.start_m, phase.span.end_m}, phase.sense, phase.last};
    } else {
      phases.push_back(phase);
    }
  }
  return phases;
}

Sample design_sample(const RoadAssessment& road, double distance_m) {
  return {distance_m,
          shown_value(road.design_speed->at(distance_m).kmh(), Measure::speed, road.units)};
}

std::string bare_speed(const RoadAssessment& road, double kmh) {
  const std::string text = format({kmh, Measure::speed}, road.units);
  return text.substr(0, text.find(' '));
}

void mark_phases(const RoadAssessment& road, Span span, Strip& strip) {
  const std::vector<Phase> phases = phases_of(*road.design_speed);
  std::vector<Note> transitions;
  for (std::size_t i = 0; i < phases.size(); ++i) {
    const Phase& phase = phases[i];
    const Span part = part_within(phase.span, span);
    const int next = i + 1 < phases.size() ? phases[i + 1].sense : 0;
    const std::string speed = bare_speed(road, phase.last.kmh());
    if (phase.sense == 0 && part.length() > 0) {
      const bool low = next > 0 || (i > 0 && phases[i - 1].sense < 0);
      strip.notes.push_back({design_sample(road, part.middle()), speed, Ink::trace, low});
    } else if (phase.sense * next < 0 && span.contains(phase.span.end_m)) {
      strip.notes.push_back({design_sample(road, phase.span.end_m), speed, Ink::trace, next > 0});
    }
    // At an end of the road, only a part of the change is known.
    if (phase.sense != 0 && i > 0 && i + 1 < phases.size() && phase.span.length() > 0 &&
        span.contains(phase.span.middle())) {
      transitions.push_back({design_sample(road, phase.span.middle()),
                             dimension_text("DT", phase.span.length(), road), Ink::note});
    }
  }
  std::ranges::move(transitions, std::back_inserter(strip.notes));
}

/// Each at the end of the arc that the driver comes to.
void mark_drops(const RoadAssessment& road, Span span, Strip& strip) {
  for (const Finding& finding : road.findings) {
    const bool reverse = finding.direction == Direction::reverse;
    const double at_m = reverse ? finding.span.end_m : finding.span.start_m;
    if (finding.rule->of_standard && finding.symbol == "ΔV" && finding.value &&
        ink_of(finding) > Ink::advice && span.contains(at_m)) {
      const std::string drop = "ΔV " + bare_speed(road, *finding.value);
      strip.notes.push_back(
          {design_sample(road, at_m), reverse ? "← " + drop : drop + " →", ink_of(finding), true});
    }
  }
}

}  // namespace

std::optional<Strip> design_speed_strip(const RoadAssessment& road, Span span) {
  if (!road.design_speed) {
    return std::nullopt;
  }
  Strip strip{tr("Design speed"), std::string(unit_symbol(Measure::speed, road.units)), 190};
  strip.id = "design-speed";
  Series arcs{tr("circular curve"), Ink::vertical_curve};
  for (const Segment& segment : road.layout.segments) {
    if (const Span part = part_within(segment.span, span); segment.is_arc() && part.length() > 0) {
      arcs.runs.push_back(speed_samples(*road.design_speed, part, road.units));
    }
  }
  if (!arcs.runs.empty()) {
    strip.series.push_back(std::move(arcs));
  }
  strip.series.push_back({"", Ink::trace, {speed_samples(*road.design_speed, span, road.units)}});
  const auto [low, high] = range_of(strip);
  // The margins hold the labels.
  strip.axis = value_axis(std::max(0.0, std::min(low - 9, high - 20)), high + 5, 10);
  mark_phases(road, span, strip);
  const std::size_t figures = strip.notes.size();
  mark_drops(road, span, strip);
  for (const Assumption& assumption : road.assumptions) {
    if (assumption.subject == "Design speeds" || assumption.subject == "Vp max") {
      strip.unit +=
          fmt::format("; {}: {}", tr(assumption.subject), assumption.value.render(road.units));
    }
  }
  if (std::ranges::any_of(strip.notes, [](const Note& note) { return note.ink == Ink::note; })) {
    strip.unit +=
        "; " + tr("DT: transition distance, {}", unit_symbol(Measure::length, road.units));
  }
  if (strip.notes.size() > figures) {
    strip.unit += "; " + tr("ΔV: a drop beyond its limit");
  }
  add_element_ends(road, span, strip);
  // As ticks: whole lines would leave no room for the figures.
  strip.series[0].ink = Ink::note;
  for (std::vector<Sample>& end : strip.series[0].runs) {
    end[1].value = std::lerp(strip.axis.low, strip.axis.high, 0.04);
  }
  return strip;
}

}  // namespace roadlint::core
