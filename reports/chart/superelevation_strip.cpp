#include "reports/chart/superelevation_strip.h"

#include <algorithm>
#include <cmath>

namespace roadlint::core {

std::optional<Strip> superelevation_strip(const RoadAssessment& road, Span span) {
  Strip strip{tr("Superelevation"), tr("%; falling to the left positive"), 84};
  strip.id = "superelevation";
  Series required{tr_as("superelevation", "required"), Ink::advice_threshold};
  Series provided{tr_as("superelevation", "provided"), Ink::trace};
  const auto add = [&](Series& series, Sample from, Sample to) {
    const Span part = part_within({from.distance_m, to.distance_m}, span);
    const auto at = [&](double distance_m) {
      const double share = (distance_m - from.distance_m) / (to.distance_m - from.distance_m);
      return Sample{distance_m, std::lerp(from.value, to.value, share)};
    };
    if (part.length() > 0) {
      series.runs.push_back({at(part.start_m), at(part.end_m)});
    }
  };
  bool any_given = false;
  for (const Finding& finding : road.findings) {
    if (!finding.rule->id.ends_with("/superelevation") || !finding.min) {
      continue;
    }
    const Span arc = finding.span;
    const double hand = road.road->plan.curvature_at(arc.middle()) < 0 ? -1 : 1;
    if (*finding.min > 0) {
      add(required, {arc.start_m, hand * *finding.min}, {arc.end_m, hand * *finding.min});
    }
    any_given = any_given || finding.value;
    // Beside a runoff that reaches into the arc, the file's own line says more.
    const auto own = std::ranges::find_if(road.road->superelevation, [&](const auto& zone) {
      return zone.bank && finding.value && zone.full_span().contains(arc.middle()) &&
             (std::abs(100 * hand * *zone.bank - *finding.value) < 1e-6 ||
              zone.full_span().length() < arc.length() - 1);
    });
    if (own != road.road->superelevation.end()) {
      const Sample first{own->full_span().start_m, 100 * *own->bank};
      const Sample last{own->full_span().end_m, first.value};
      add(provided, {own->runoff_start_m.value_or(first.distance_m), 0}, first);
      add(provided, first, last);
      add(provided, last, {own->runoff_end_m.value_or(last.distance_m), 0});
    } else if (finding.value) {
      add(provided, {arc.start_m, hand * *finding.value}, {arc.end_m, hand * *finding.value});
    }
  }
  strip.series = {std::move(provided), std::move(required)};
  fit_axis(strip, {-2, 2}, 1.1);
  return any_given ? std::optional(std::move(strip)) : std::nullopt;
}

}  // namespace roadlint::core
