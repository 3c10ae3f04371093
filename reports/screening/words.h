#pragma once

#include <array>
#include <string>
#include <vector>

#include "checks/screening/screening.h"

// What all the reports of a screening say alike, in the current language.
namespace roadlint::core {

struct CurveReason {
  std::string_view rule;  ///< the id of the rule whose measure and limits it uses
  std::string text;
};

/// Why a ranked curve has its score, in its worse direction. Empty if every measure is good.
std::vector<CurveReason> reasons_for(const ScreenedCurve& curve, UnitSystem units);
/// What its speeds rest on, and what is not known.
std::vector<std::string> notes_on(const ScreenedCurve& curve, const RoadTraits& traits,
                                  UnitSystem units);
/// With semicolons between.
std::string joined_reasons(const ScreenedCurve& curve, UnitSystem units);

/// To the nearest whole unit.
std::string rounded_text(double value, Measure measure, UnitSystem units);
/// In kilometres or miles.
std::string long_length_text(double length_m, UnitSystem units);
/// The route, and the street if that adds anything.
std::string place_name(const RankedCurve& place, const Screening& screening);
/// The way that drivers are heading as they enter it in its worse direction.
std::string heading_text(const ScreenedCurve& curve);
/// "high: score from 20".
std::string legend_of(Priority priority, const ScoreModel& score);
std::string label_of(Sureness sureness);
std::uint32_t colour_of(Priority priority);

struct ScreeningTotals {
  std::size_t routes = 0;
  std::array<double, 4> known_m{};      ///< as in ScreenedRoute
  std::array<std::size_t, 4> curves{};  ///< by Priority
  std::size_t not_ranked = 0;
  std::vector<NetworkFailure> failures;  ///< of lines, then of routes
};

ScreeningTotals totals_of(const Screening& screening);
/// The first `most` of what was not screened, each with its cause.
std::vector<std::string> failure_lines(const ScreeningTotals& totals, std::size_t most);
/// Sentences on what was screened, and on what the attributes left unknown.
std::vector<std::string> summary_of(const Screening& screening, const ScreeningTotals& totals);
std::string score_explanation();

}  // namespace roadlint::core
