#include "reports/field/words.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "geometry/diagnostics.h"
#include "reports/field/columns.h"
#include "reports/field/writers.h"
#include "reports/finding_text.h"
#include "reports/wording.h"

namespace roadlint::core::field {

namespace {

std::string passes_text(std::size_t passes) {
  return fmt::format(
      fmt::runtime(passes == 1 ? tr_as("drive", "{} pass") : tr_as("drive", "{} passes")), passes);
}

}  // namespace

std::string place_text(const Comparison& comparison, CurveKey key) {
  const bool several = comparison.assessment->roads.size() > 1;
  return fmt::format("{}{} {}", several ? comparison.road_of(key).road->name + " " : "",
                     key.curve + 1, arrow_of(key.direction));
}

std::string scope_text(const Comparison& comparison) {
  const auto bad = std::ranges::count_if(comparison.drives,
                                         [](const DriveRecord& d) { return !d.error.empty(); });
  const auto partial = std::ranges::count_if(comparison.passes, &MeasuredPass::partial);
  std::set<std::pair<std::size_t, std::size_t>> curves;
  for (const CurveSummary& curve : comparison.curves) {
    curves.emplace(curve.key.road, curve.key.curve);
  }
  return tr("{}{}, {}{} on {}", counted(comparison.drives.size(), "log"),
            bad > 0 ? tr(" ({} left out)", bad) : "", passes_text(comparison.passes.size()),
            partial > 0 ? tr(" ({} partial)", partial) : "", counted(curves.size(), "curve"));
}

std::string drive_text(const DriveRecord& drive, UnitSystem units) {
  std::string text = tr("{}, {} over {:.0f} s, {} {} on the road", tr_message(drive.format),
                        counted(drive.samples, "sample"), drive.duration_s,
                        figure_text(drive.matched_m, 0, Measure::length, units),
                        unit_symbol(Measure::length, units));
  for (const auto& [name, value] : {std::pair{tr("driver"), &drive.label.driver},
                                    {tr("vehicle"), &drive.label.vehicle},
                                    {tr("condition"), &drive.label.condition}}) {
    text += value->empty() ? "" : fmt::format("; {} {}", name, *value);
  }
  return text;
}

TextTable channel_table(const DriveRecord& drive) {
  TextTable table{"ll"};
  for (const ChannelRecord& channel : drive.channels) {
    std::string name(channel.name);
    std::ranges::replace(name, '_', ' ');
    std::string source = tr_message(channel.source);
    if (channel.source.empty()) {
      source = tr("absent");
    } else if (channel.provenance == Provenance::derived ||
               channel.provenance == Provenance::absent) {
      source = tr(channel.provenance == Provenance::derived ? "derived: {}" : "absent: {}", source);
    }
    table.rows.push_back({tr(name), std::move(source)});
  }
  if (const std::optional<VehicleFit>& fit = drive.fit) {
    table.rows.push_back(
        {tr("vehicle"),
         tr("fitted: steering ratio {:.1f}, understeer {:.2f}°/g{}, zero at {:.1f}°; {:.1f}° rms",
            fit->vehicle.steering_ratio,
            to_degrees(fit->vehicle.understeer_rad_per_ms2) * gravity_ms2,
            fit->understeer_fitted ? "" : tr(" (as given: the speeds are too alike to fit it)"),
            fit->zero_deg, fit->rms_deg)});
  }
  for (const std::string& note : drive.notes) {
    table.rows.push_back({tr("note"), tr_message(note)});
  }
  return table;
}

std::vector<std::string> warnings_of(const Comparison& comparison) {
  std::vector<std::string> warnings = warnings_with_irregularities(*comparison.assessment);
  for (const DriveRecord& drive : comparison.drives) {
    const std::string prefix = drive.label.name + ": ";
    for (const std::string& warning : drive.warnings) {
      warnings.push_back(warning.starts_with(prefix) ? warning : prefix + warning);
    }
  }
  return warnings;
}

}  // namespace roadlint::core::field
