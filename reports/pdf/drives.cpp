// The results of measured drives in the audit report.
#include <fmt/core.h>

#include <algorithm>

#include "reports/field/strips.h"
#include "reports/field/tables.h"
#include "reports/field/words.h"
#include "reports/field/writers.h"
#include "reports/finding_text.h"
#include "reports/pdf/cells.h"
#include "reports/pdf/chapters.h"
#include "reports/road_text.h"

namespace roadlint::core::pdf {
namespace {

/// Unless every finding is asked for.
constexpr std::size_t most_curves = 5;
constexpr std::size_t most_passes = 12;

void add_field_table(Flow& flow, const Audit& audit, TextTable table) {
  for (std::vector<std::string>& row : table.rows) {
    for (std::string& cell : row) {
      cell = cell == "-" ? "–" : without_folders(std::move(cell), audit.dossier);
    }
  }
  // A last column of sentences takes the width that the figures leave.
  const bool wordy = std::ranges::any_of(table.rows, [](const std::vector<std::string>& row) {
    return !row.empty() && row.back().size() > 30;
  });
  flow.table(plain_table(table, wordy ? std::optional(table.alignment.size() - 1) : std::nullopt));
}

void add_titled(Flow& flow, const Audit& audit, const std::string& title, const std::string& note,
                TextTable table) {
  if (!table.rows.empty()) {
    flow.caption(title, "", 1);
    add_field_table(flow, audit, std::move(table));
    flow.footnote(note);
  }
}

void add_log_notes(Flow& flow, const Audit& audit) {
  const field::Comparison& comparison = *audit.drives;
  const std::vector<std::string>& known = audit.assessment.warnings;
  std::vector<std::string> notes;
  Table logs{{{tr("Log"), Align::left, 1}, {tr("As it was read"), Align::left, 2.5}}};
  for (const field::DriveRecord& drive : comparison.drives) {
    logs.rows.push_back(
        {{without_folders(drive.label.name, audit.dossier),
          drive.error.empty()
              ? Cell(field::drive_text(drive, audit.assessment.roads[0].units))
              : Cell(tr("Left out: {}", shown_message(drive.error, audit.dossier)), strong_type)}});
  }
  for (const std::string& warning : field::warnings_of(comparison)) {
    if (std::ranges::find(known, warning) == known.end()) {
      notes.push_back(shown_message(warning, audit.dossier));
    }
  }
  flow.table(logs);
  if (!notes.empty()) {
    flow.caption(tr("Warnings"));
    flow.bullets(notes, {8.3});
  }
}

void add_driven_curve(Flow& flow, const Audit& audit, field::CurveKey key,
                      std::vector<const field::MeasuredPass*> passes) {
  constexpr double scale = 0.58;
  const field::Comparison& comparison = *audit.drives;
  const RoadAssessment& road = audit.assessment.roads[key.road];
  const Curve& curve = comparison.curve_of(key);
  const Span span = field::span_around(comparison, key);
  const std::string place =
      fmt::format("{}, {}", span_text(*road.road, curve.span, station_decimals(road)),
                  dimension_text("R", std::abs(curve.radius_m), road));
  flow.caption(tr("Measured over ideal: curve {}", field::place_text(comparison, key)),
               key.direction == Direction::forward
                   ? tr("{}; driven forward", place)
                   : tr("{}; driven in reverse, from right to left", place),
               1);
  flow.drawing(
      draw_strips(road, field::measured_strips(comparison, key.road, span, key.direction, 160),
                  span, flow.width() / scale),
      scale);
  const std::size_t all = passes.size();
  passes.resize(audit.with_passes ? all : std::min(all, most_passes));
  for (const std::span<const field::Column> columns :
       {field::steering_columns(), field::pace_columns(), field::path_columns()}) {
    add_field_table(flow, audit, field::pass_table(comparison, passes, columns));
  }
  if (passes.size() < all) {
    flow.footnote(tr("The first {} of {} passes are listed. The statistics hold them all.",
                     passes.size(), all));
  }
}

}  // namespace

void add_field_results(Flow& flow, const Audit& audit) {
  const field::Comparison& comparison = *audit.drives;
  const UnitSystem units = audit.assessment.roads[0].units;
  flow.heading(0, tr("Field results"));
  flow.lead({{tr("Measured drives against the ideal driver: {}. They change no verdict.",
                 field::scope_text(comparison)),
              body_type}});
  add_log_notes(flow, audit);
  add_titled(flow, audit, tr("Curves by concern"),
             tr("In {} and {}. With one pass, V85 and ssc15 are its own. → forward, ← reverse. "
                "* Outside the range of the V85 model.",
                unit_symbol(Measure::length, units), unit_symbol(Measure::speed, units)),
             field::ranking_table(comparison));
  add_titled(flow, audit, tr("Across passes"), tr("Fitted / empirical (sample size)."),
             field::percentile_table(comparison));
  add_titled(flow, audit, tr("Trajectory classes"),
             tr("By radius and hand. G1 is safe and G3 dangerous."),
             field::share_table(comparison));
  add_field_table(flow, audit, field::test_table(comparison));
  add_titled(flow, audit, tr("Symbols"), "", field::key_table());
  add_titled(flow, audit, tr("Limits of these results"), "", field::gap_table(comparison));
  add_titled(flow, audit, tr("Assumptions"), "", field::basis_table(comparison));
  const std::size_t all = comparison.curves.size();
  const std::size_t drawn = audit.with_passes ? all : std::min(all, most_curves);
  if (drawn < all) {
    flow.paragraph(
        {{tr("The first {} of the {} curves by concern are drawn below.", drawn, all), body_type}});
  }
  const auto passes = field::passes_by_curve(comparison);
  for (std::size_t rank = 0; rank < drawn; ++rank) {
    const field::CurveKey key = comparison.curves[rank].key;
    add_driven_curve(flow, audit, key, passes.at(key));
  }
}

}  // namespace roadlint::core::pdf
