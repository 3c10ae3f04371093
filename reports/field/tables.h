#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "checks/field/calibration.h"

// The tables of a comparison, worded once for the terminal and for HTML.
namespace roadlint::core::field {

struct Table {
  std::string alignment;  ///< 'l' or 'r' for each column
  std::vector<std::string> header;
  std::vector<std::vector<std::string>> rows;
};

struct Column {
  std::string_view key;
  const char* header;
  int decimals = 2;
  Measure measure = Measure::ratio;
};

std::span<const Column> steering_columns();
std::span<const Column> pace_columns();
std::span<const Column> path_columns();
/// The figure in this column, or a dash.
std::string cell_of(const std::vector<Indicator>& figures, const Column& column, UnitSystem units);

/// "3 →", with the alignment's name if there are several.
std::string place_text(const Comparison& comparison, CurveKey key);
/// "4 logs, 56 passes (2 partial) on 14 curves".
std::string scope_text(const Comparison& comparison);
/// "SCANeR export, 3600 samples over 180 s, 2.41 km on the road".
std::string drive_text(const DriveRecord& drive, UnitSystem units);

Table channel_table(const DriveRecord& drive);
Table ranking_table(const Comparison& comparison);
/// Fitted and empirical percentiles with their sample sizes, in order along the road.
Table percentile_table(const Comparison& comparison);
/// A row for each pass, under one for the ideal driver wherever that changes. The columns of the
/// path come with the trajectory class. It is empty if nothing in it was measured.
Table pass_table(const Comparison& comparison, const std::vector<const MeasuredPass*>& passes,
                 std::span<const Column> columns);
/// What the symbols of pass_table() stand for.
Table key_table();
Table share_table(const Comparison& comparison);
/// Pairs of radii are many, and are left to the JSON.
Table test_table(const Comparison& comparison);
/// What could not be computed, on how many passes, and why; then the notes on passes.
Table gap_table(const Comparison& comparison);
Table site_table(const Calibration& calibration);

/// The passes of each curve and direction, in order along the road.
std::map<CurveKey, std::vector<const MeasuredPass*>> passes_by_curve(const Comparison& comparison);
/// The assumptions that bear on a comparison.
Table basis_table(const Comparison& comparison);

}  // namespace roadlint::core::field
