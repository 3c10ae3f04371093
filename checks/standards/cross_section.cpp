#include "checks/standards/cross_section.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace roadlint::core {
namespace {

/// The ends of a stretch and the sections' ends within it, in order.
std::vector<double> cuts_of(const Site& site, Span span) {
  std::vector<double> cuts{span.start_m, span.end_m};
  for (const Section& section : site.settings.sections) {
    for (const double at_m : {section.span.start_m, section.span.end_m}) {
      if (at_m > span.start_m && at_m < span.end_m) {
        cuts.push_back(at_m);
      }
    }
  }
  std::ranges::sort(cuts);
  return cuts;
}

}  // namespace

std::optional<ArcBank> bank_along(const Site& site, const Segment& arc, double margin_m) {
  if (site.road.superelevation.empty() && site.settings.sections.empty()) {
    return std::nullopt;
  }
  const double middle_m = arc.span.middle();
  const double reach_m = std::max(0.0, arc.span.length() / 2 - margin_m);
  const Span span{middle_m - reach_m, middle_m + reach_m};
  std::vector<double> cuts = cuts_of(site, span);
  for (const SuperelevationZone& zone : site.road.superelevation) {
    for (const double at_m : {zone.full_span().start_m, zone.full_span().end_m}) {
      if (span.contains(at_m)) {
        cuts.push_back(at_m);
      }
    }
  }
  std::ranges::sort(cuts);
  std::vector<double> places{span.start_m, span.end_m, middle_m};
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    if (cuts[i] - cuts[i - 1] > station_hair_m) {
      places.push_back((cuts[i - 1] + cuts[i]) / 2);
    }
  }
  std::optional<ArcBank> bank;
  bool whole = true;
  for (const double at_m : places) {
    Segment point = arc;
    point.span = {at_m, at_m};
    const auto given = site.provided_superelevation(point);
    whole = whole && given;
    if (given) {
      bank = {std::min(given->value, bank ? bank->least : given->value),
              std::max(given->value, bank ? bank->most : given->value)};
    }
  }
  if (bank) {
    bank->whole = whole;
  }
  return bank;
}

void allow_for_rest_of_arc(const ArcBank& bank, Finding& finding) {
  if (finding.verdict != Verdict::fail &&
      !Reading{{}, Measure::slope, 100 * bank.most, {}, finding.max}.within_limits()) {
    finding.verdict = Verdict::fail;
    finding.value = 100 * bank.most;
  } else if (finding.verdict == Verdict::pass && !bank.whole) {
    finding.verdict = Verdict::skipped;
    append_note(finding, "it is given for only a part of the arc");
  }
}

std::optional<double> value_at(const std::vector<Stretch>& stretches, double distance_m) {
  std::optional<double> least;
  for (auto each = std::ranges::lower_bound(stretches, distance_m - length_tolerance_m, {},
                                            [](const Stretch& one) { return one.span.end_m; });
       each != stretches.end() && at_least(distance_m, each->span.start_m); ++each) {
    least = std::min(each->value, least.value_or(each->value));
  }
  return least;
}

std::optional<double> least_on(const std::vector<Stretch>& stretches, Span span) {
  const double reach_m = std::max(span.length() / 2 - station_slack_m, 1e-3);
  double known_to_m = span.middle() - reach_m;
  double least = HUGE_VAL;
  for (const Stretch& stretch : stretches) {
    if (stretch.span.end_m > known_to_m && stretch.span.start_m <= known_to_m + station_hair_m) {
      least = std::min(least, stretch.value);
      known_to_m = stretch.span.end_m;
      if (known_to_m >= span.middle() + reach_m - station_hair_m) {
        return least;
      }
    }
  }
  return std::nullopt;
}

void judge_widths(const Site& site, Span road, const std::vector<Stretch>& widths,
                  const char* option, const std::function<WidthLimit(double distance_m)>& limit_at,
                  Recorder& out) {
  std::vector<double> cuts = cuts_of(site, road);
  for (const Stretch& stretch : widths) {
    cuts.insert(cuts.end(), {stretch.span.start_m, stretch.span.end_m});
  }
  for (const SpeedChange& change : site.road.design_speeds) {
    cuts.push_back(change.distance_m);
  }
  std::erase_if(cuts, [&](double at_m) { return !road.contains(at_m); });
  std::ranges::sort(cuts);
  Finding* run = nullptr;
  auto width = widths.begin();
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    const Span piece{cuts[i - 1], cuts[i]};
    while (width != widths.end() && width->span.end_m <= piece.middle()) {
      ++width;
    }
    const bool known = width != widths.end() && width->span.start_m <= piece.middle();
    const double rounding_m = known || widths.empty() ? station_hair_m : station_slack_m;
    if (piece.length() <= std::min(rounding_m, road.length() / 2)) {
      continue;
    }
    WidthLimit limit = limit_at(piece.middle());
    const Reading reading{"width", Measure::length,
                          known ? std::optional(width->value) : std::nullopt, limit.width_m};
    const Verdict verdict =
        known ? (reading.within_limits() ? Verdict::pass : Verdict::fail) : Verdict::skipped;
    if (run != nullptr && run->verdict == verdict && run->min == reading.min) {
      run->span.end_m = piece.end_m;
      run->value = std::min(run->value, reading.value);
    } else {
      run = &out.record({std::nullopt, piece}, verdict, std::move(limit.context), reading);
      if (!known) {
        append_note(*run, Text("none is known: give {}", {Text(option)}));
      }
    }
    run->unverified = run->unverified || limit.unverified;
  }
}

double widest_lane(const std::vector<Stretch>& lanes, Span span, double otherwise_m) {
  double widest_m = least_on(lanes, span) ? 0 : otherwise_m;
  for (const Stretch& lane : lanes) {
    if (part_within(lane.span, span).length() >= -station_hair_m) {
      widest_m = std::max(widest_m, lane.value);
    }
  }
  return widest_m;
}

void state_lanes_rotated(const Site& site, RoadAssessment& result) {
  if (!site.layout.curves.empty()) {
    result.assumptions.push_back({"Lanes rotated",
                                  Text("{}", {ratio(lanes_rotated(site.settings))}),
                                  site.settings.lanes_rotated.origin});
  }
}

}  // namespace roadlint::core
