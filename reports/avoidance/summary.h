#pragma once

#include <string>
#include <vector>

#include "checks/avoidance/study.h"
#include "reports/table/text_table.h"

// What the terminal and the HTML report both say, in the current language.
namespace roadlint::core::avoidance {

using Cells = std::vector<std::string>;

/// The least and the greatest of a column of a history. Both are NaN if it has no value.
struct Extremes {
  double least = NAN;
  double most = NAN;

  double largest() const { return std::fmax(-least, most); }
};

Extremes extremes_of(const Run& run, double Instant::*column);

std::string caveat();
std::string title_of(const Study& study);
std::string outcome_word(Outcome outcome);
/// The outcome, then what else happened.
std::string outcome_sentence(const Case& each, UnitSystem units);
/// A row for each run, which starts with its number. The outcome is in the last column.
TextTable runs_table(const Study& study);
/// Subject and text: the road, the vehicle, the obstacles and the driver.
std::vector<Cells> setting_of(const Case& each, UnitSystem units);
/// Subject and text: the coefficients, by who chose them.
std::vector<Cells> sources_of(const Case& each);
TextTable estimates_table(const Identification& fit);
/// The residuals, and what the intervals rest on.
std::vector<std::string> fit_notes(const Study& study);

}  // namespace roadlint::core::avoidance
