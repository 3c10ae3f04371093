#include "reports/crash_table.h"

#include <fmt/core.h>

#include <algorithm>

#include "checks/crashes/prediction.h"
#include "reports/road_text.h"

namespace roadlint::core {
namespace {

/// The best estimate, a year and a metre.
double density(const CrashSite* site) {
  return (site->record ? site->record->expected_per_year : site->predicted_per_year) /
         site->span.length();
}

std::vector<std::string> row_of(const RoadAssessment& road, const CrashSite& site) {
  const double modified = site.predicted_per_year / site.base_per_year / road.crashes->calibration;
  std::vector<std::string> row{
      stretch_text(*road.road, site.span),
      site.curve ? tr("curve {}", *site.curve + 1) : tr("tangent"),
      fmt::format("{}{:.0f}", site.outside_model ? tr("(outside) ") : "", site.aadt),
      fmt::format("{:.2f}", modified), fmt::format("{:.3f}", site.predicted_per_year)};
  if (site.record) {
    row.push_back(std::to_string(site.record->observed));
    row.push_back(fmt::format("{:.3f}", site.record->expected_per_year));
  }
  row.push_back(fmt::format("{:.2f}", density(&site) * crash_rate_unit(road.units).metres));
  return row;
}

std::string notes_of(const CrashPrediction& crashes) {
  std::string notes = tr(
      "Crashes of all severities, by chapter 10 of the Highway Safety Manual. CMF: the product of "
      "the crash modification factors.");
  if (crashes.years) {
    notes +=
        tr(" Observed is over all the years; Expected weighs it against Predicted (Empirical "
           "Bayes), and is the figure given by length.");
  }
  if (crashes.relative) {
    notes +=
        tr(" Without --crash-calibration the figures only compare places and designs: they do "
           "not forecast a number of crashes.");
  }
  if (std::ranges::any_of(crashes.sites, &CrashSite::outside_model)) {
    notes += tr(" Figures for an AADT above the method's range are extrapolated.");
  }
  if (!crashes.verified) {
    notes += tr(" Not all of the method was verified at its source: see the rule hsm/range.");
  }
  return notes;
}

}  // namespace

LengthUnit crash_rate_unit(UnitSystem system) {
  return system == UnitSystem::us ? units::mile : units::kilometre;
}

CrashTableText crash_table_text(const RoadAssessment& road, std::size_t most_rows) {
  const CrashPrediction& crashes = *road.crashes;
  std::vector<const CrashSite*> sites;
  double length_m = 0;
  for (const CrashSite& site : crashes.sites) {
    sites.push_back(&site);
    length_m += site.span.length();
  }
  CrashTableText text{
      .title =
          tr(crashes.relative ? "Crashes a year (relative: not calibrated)" : "Crashes a year"),
      .summary = tr("{:.2f} predicted over {}", crashes.predicted_per_year(),
                    format(metres(length_m), road.units)),
      .table = {"ll", {tr("Stations"), tr("Site"), tr("AADT"), "CMF", tr("Predicted")}},
      .notes = notes_of(crashes)};
  TextTable& table = text.table;
  if (crashes.years) {
    text.summary += tr("; {:.2f} expected, with {} observed in {:g} years",
                       crashes.expected_per_year(), crashes.observed(), *crashes.years);
    table.header.insert(table.header.end(), {tr("Observed"), tr("Expected")});
  }
  text.summary += '.';
  table.header.emplace_back(tr(road.units == UnitSystem::us ? "Per mile" : "Per km"));
  table.alignment.resize(table.header.size(), 'r');
  table.rows.reserve(std::min(sites.size(), most_rows));
  if (sites.size() > most_rows) {
    text.summary += tr(" The worst {} of {} sites for their length; --all lists them all.",
                       most_rows, sites.size());
    std::ranges::stable_sort(sites, std::greater(), density);
    sites.resize(most_rows);
    std::ranges::sort(sites, {}, [](const CrashSite* site) { return site->span.start_m; });
  }
  for (const CrashSite* site : sites) {
    table.rows.push_back(row_of(road, *site));
  }
  return text;
}

}  // namespace roadlint::core
