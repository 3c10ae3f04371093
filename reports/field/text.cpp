#include <fmt/core.h>

#include "geometry/diagnostics.h"
#include "reports/field/tables.h"
#include "reports/field/writers.h"
#include "reports/wording.h"

namespace roadlint::core::field {
namespace {

constexpr std::size_t most_passes_listed = 40;

void put(const Table& table, const std::string& title, Page& page) {
  if (table.rows.empty()) {
    return;
  }
  std::vector<Line> rows;
  if (!table.header.empty()) {
    page.line();
    if (!title.empty()) {
      page.paragraph({title, Tint::bold});
    }
    rows.emplace_back();
    for (const std::string& cell : table.header) {
      rows[0].emplace_back(cell, Tint::bold);
    }
  }
  for (const std::vector<std::string>& row : table.rows) {
    Line& line = rows.emplace_back();
    for (const std::string& cell : row) {
      line.emplace_back(cell, row[1] == tr("ideal") ? Tint::dim : Tint::none);
    }
  }
  page.table(rows, table.alignment);
}

void put_drives(const Comparison& comparison, Page& page) {
  Table before;
  for (const DriveRecord& drive : comparison.drives) {
    if (!drive.error.empty()) {
      page.line();
      page.paragraph({tr("Left out: {}", tr_message(drive.error)), Tint::red});
      before = {};
      continue;
    }
    const Table channels = channel_table(drive);
    const bool repeated = channels.rows == before.rows;
    if (!repeated) {
      page.line();
    }
    page.line({{drive.label.name + ":", Tint::bold},
               drive_text(drive, comparison.assessment->roads[0].units) +
                   (repeated ? tr("; read as above") : "")});
    put(repeated ? Table{} : channels, "", page);
    before = channels;
  }
}

}  // namespace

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

std::string write_text(const Comparison& comparison, bool with_passes, TerminalStyle style) {
  Page page(style);
  const std::vector<RoadAssessment>& roads = comparison.assessment->roads;
  const UnitSystem units = roads[0].units;
  page.line({{(roads.size() == 1 ? roads[0].road->name : counted(roads.size(), "alignment")) + ":",
              Tint::bold},
             tr("{}; in {} and {}", scope_text(comparison), unit_symbol(Measure::length, units),
                unit_symbol(Measure::speed, units))});
  put(basis_table(comparison), "", page);
  put_drives(comparison, page);
  put(ranking_table(comparison),
      tr("Curves by concern (with one pass, V85 and ssc15 are its own; * outside the V85 model)"),
      page);
  put(percentile_table(comparison), tr("Across passes: fitted / empirical (sample size)"), page);
  if (with_passes || comparison.passes.size() <= most_passes_listed) {
    std::vector<const MeasuredPass*> passes;
    for (const auto& [key, of_curve] : passes_by_curve(comparison)) {
      passes.insert(passes.end(), of_curve.begin(), of_curve.end());
    }
    put(pass_table(comparison, passes, steering_columns()), tr("Steering"), page);
    put(pass_table(comparison, passes, pace_columns()), tr("Speed and acceleration"), page);
    put(pass_table(comparison, passes, path_columns()), tr("Path, and deviation from the ideal"),
        page);
  } else {
    page.line();
    page.paragraph({tr("For the indicators of each pass, add --all or -o passes.csv."), Tint::dim});
  }
  put(share_table(comparison), tr("Trajectory classes"), page);
  put(test_table(comparison), "", page);
  put(gap_table(comparison), "", page);
  return page.take();
}

std::string write_text(const Calibration& calibration, TerminalStyle style) {
  Page page(style);
  const V85Model& model = calibration.model;
  const std::string line =
      fmt::format("{:.5g} {} {:.4g} CCRs", model.coefficients[0],
                  model.coefficients[1] < 0 ? '-' : '+', std::abs(model.coefficients[1]));
  page.line(
      {{model.reciprocal ? "V85 = 1e6/(" + line + ")" : "V85 = " + line, Tint::bold},
       tr("km/h, for CCRs from {:.0f} to {:.0f} gon/km", model.lowest_ccr, model.highest_ccr)});
  page.paragraph(tr("Error over {}: {:.1f} km/h rms{}. The default model has {:.1f}.",
                    counted(calibration.sites.size(), "site"), calibration.rms_kmh,
                    calibration.left_out_rms_kmh ? tr(", or {:.1f} on a site left out of the fit",
                                                      *calibration.left_out_rms_kmh)
                                                 : "",
                    calibration.standard_rms_kmh));
  put(site_table(calibration), "", page);
  page.line();
  page.paragraph({tr("Save it with -o model.json, and use it with check --speed-model model.json."),
                  Tint::dim});
  return page.take();
}

}  // namespace roadlint::core::field
