#include "reports/chart/crash_strip.h"

#include <algorithm>

#include "checks/crashes/prediction.h"
#include "reports/crash_table.h"

namespace roadlint::core {

Strip crash_strip(const RoadAssessment& road, Span span) {
  const LengthUnit unit = crash_rate_unit(road.units);
  Strip strip{
      tr("Crashes"),
      (road.units == UnitSystem::us ? tr("a year and a mile") : tr("a year and a kilometre")) +
          (road.crashes->relative ? "; " + tr("relative: not calibrated") : ""),
      72};
  strip.id = "crashes";
  Series predicted{tr("predicted"), Ink::trace};
  Series expected{tr("expected, given the record"), Ink::second_trace};
  for (const CrashSite& site : road.crashes->sites) {
    const Span part = part_within(site.span, span);
    if (part.length() <= 0) {
      continue;
    }
    const auto add = [&](Series& series, double per_year) {
      const double value = per_year / site.span.length() * unit.metres;
      if (series.runs.empty() || series.runs.back().back().distance_m < part.start_m - 1e-6) {
        series.runs.emplace_back();
      }
      series.runs.back().push_back({part.start_m, value});
      series.runs.back().push_back({part.end_m, value});
    };
    add(predicted, site.predicted_per_year);
    if (site.record) {
      add(expected, site.record->expected_per_year);
    }
  }
  strip.series.push_back(std::move(predicted));
  if (!expected.runs.empty()) {
    strip.series.push_back(std::move(expected));
  }
  if (std::ranges::any_of(road.crashes->sites, &CrashSite::outside_model)) {
    strip.unit += "; " + tr("AADT outside the method");
  }
  fit_axis(strip, {0, 0.1});
  return strip;
}

}  // namespace roadlint::core
