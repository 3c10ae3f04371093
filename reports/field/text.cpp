
#include "geometry/diagnostics.h"
#include "reports/field/tables.h"
#include "reports/field/words.h"
#include "reports/field/writers.h"
#include "reports/road_text.h"
#include "reports/terminal/lines.h"
#include "reports/wording.h"

namespace roadlint::core::field {
namespace {

constexpr std::size_t most_passes_listed = 40;

void put(const TextTable& table, const std::string& title, Page& page) {
  if (table.rows.empty()) {
    return;
  }
  if (!table.header.empty()) {
    page.line();
  }
  if (!title.empty()) {
    page.paragraph({title, Tint::bold});
  }
  page.table(lines_of(table), table.alignment);
}

void put_drives(const Comparison& comparison, Page& page) {
  TextTable before;
  for (const DriveRecord& drive : comparison.drives) {
    if (!drive.error.empty()) {
      page.line();
      page.paragraph({tr("Left out: {}", tr_message(drive.error)), Tint::red});
      before = {};
      continue;
    }
    const TextTable channels = channel_table(drive);
    const bool repeated = channels.rows == before.rows;
    if (!repeated) {
      page.line();
    }
    page.line({{drive.label.name + ":", Tint::bold},
               drive_text(drive, comparison.assessment->roads[0].units) +
                   (repeated ? tr("; read as above") : "")});
    put(repeated ? TextTable{} : channels, "", page);
    before = channels;
  }
}

}  // namespace

std::string write_text(const Comparison& comparison, bool with_passes, TerminalStyle style) {
  Page page(style);
  const std::vector<RoadAssessment>& roads = comparison.assessment->roads;
  const UnitSystem units = roads[0].units;
  page.line({{(roads.size() == 1 ? road_name(roads[0]) : counted(roads.size(), "alignment")) + ":",
              Tint::bold},
             tr("{}; in {} and {}", scope_text(comparison), unit_symbol(Measure::length, units),
                unit_symbol(Measure::speed, units))});
  put(basis_table(comparison), "", page);
  put(ranking_table(comparison),
      tr("Curves by concern (with one pass, V85 and ssc15 are its own; * outside the V85 model)"),
      page);
  put(percentile_table(comparison), tr("Across passes: fitted / empirical (sample size)"), page);
  put_drives(comparison, page);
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

}  // namespace roadlint::core::field
