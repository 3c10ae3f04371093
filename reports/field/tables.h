#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "checks/field/comparison.h"
#include "reports/field/columns.h"

// The tables of a comparison, worded once for the terminal, HTML and PDF.
namespace roadlint::core::field {

TextTable ranking_table(const Comparison& comparison);
/// Fitted and empirical percentiles with their sample sizes, in order along the road.
TextTable percentile_table(const Comparison& comparison);
/// A row for each pass, under one for the ideal driver wherever that changes. The columns of the
/// path come with the trajectory class. It is empty if nothing in it was measured.
TextTable pass_table(const Comparison& comparison, const std::vector<const MeasuredPass*>& passes,
                     std::span<const Column> columns);

TextTable share_table(const Comparison& comparison);
/// Pairs of radii are many, and are left to the JSON.
TextTable test_table(const Comparison& comparison);
/// What could not be computed, on how many passes, and why; then the notes on passes.
TextTable gap_table(const Comparison& comparison);

/// The passes of each curve and direction, in order along the road.
std::map<CurveKey, std::vector<const MeasuredPass*>> passes_by_curve(const Comparison& comparison);
/// The assumptions that bear on a comparison.
TextTable basis_table(const Comparison& comparison);

}  // namespace roadlint::core::field
