#include "reports/diff/sections.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

#include "checks/crashes/prediction.h"
#include "geometry/diagnostics.h"
#include "reports/chart/axis.h"
#include "reports/chart/verdicts.h"
#include "reports/wording.h"

namespace roadlint::core::diff {
namespace {

constexpr std::array outcomes{Outcome::added,      Outcome::worse,  Outcome::unchecked,
                              Outcome::persisting, Outcome::better, Outcome::cleared};
const char* const absent = "–";

std::string outcome_title(Outcome outcome) {
  constexpr std::array titles{translatable("New findings"),
                              translatable("Findings that got worse"),
                              translatable("Findings that B's check cannot settle"),
                              translatable("Findings that persist"),
                              translatable("Findings that got better, and remain"),
                              translatable("Findings cleared")};
  return tr(titles.at(static_cast<std::size_t>(outcome)));
}

std::string edit_label(Edit edit) {
  return edit == Edit::moved     ? tr_as("element", "moved")
         : edit == Edit::changed ? tr_as("element", "changed")
         : edit == Edit::added   ? tr_as("element", "added")
                                 : tr_as("element", "removed");
}

bool is_failure(const Finding* finding) {
  return finding != nullptr && (finding->verdict == Verdict::fail || finding->deviation);
}

Entry headline_entry(const RoadAssessment& road) {
  const Tally tally = tally_of(road);
  const char* unfailed =
      tally.deviation + tally.waived > 0 ? "deviation" : (tally.incomplete ? "skipped" : "pass");
  return {headline(tally), tally.fail > 0 ? "fail" : unfailed};
}

std::string shift_note(const RoadDiff& diff) {
  const ShiftSample largest = diff.largest_shift();
  if (std::abs(largest.offset_m) < 0.0005) {
    return tr("The two plans coincide to a millimetre.");
  }
  const UnitSystem units = diff.b->units;
  return tr(largest.offset_m > 0
                ? translatable("B lies at most {} from A, to the left, at {}; on average {}.")
                : translatable("B lies at most {} from A, to the right, at {}; on average {}."),
            format(metres(std::abs(largest.offset_m)), units),
            station_text(*diff.b->road, largest.distance_m, 0),
            format(metres(diff.b_on_a.mean_offset_m()), units));
}

std::string outcomes_note(const RoadDiff& diff, bool failures) {
  const auto count = [&](Outcome outcome) {
    return std::ranges::count_if(diff.findings, [&](const FindingChange& each) {
      return each.outcome == outcome && (is_failure(each.a) || is_failure(each.b)) == failures;
    });
  };
  return tr(failures ? translatable("Failures: {} cleared, {} better, {} persisting, {} worse, {} "
                                    "new, {} not settled.")
                     : translatable("Advice: {} cleared, {} better, {} persisting, {} worse, {} "
                                    "new, {} not settled."),
            count(Outcome::cleared), count(Outcome::better), count(Outcome::persisting),
            count(Outcome::worse), count(Outcome::added), count(Outcome::unchecked));
}

void add_crash_rows(const RoadDiff& diff, Part& part) {
  const auto& a = diff.a->crashes;
  const auto& b = diff.b->crashes;
  if (!a && !b) {
    part.notes.push_back(tr("Crashes are predicted only for a two-lane rural road with --aadt."));
    return;
  }
  const auto predicted = [](const std::shared_ptr<const CrashPrediction>& crashes) {
    return crashes ? number_text(crashes->predicted_per_year(), 2) : absent;
  };
  part.rows.push_back({tr("Crashes predicted a year"), predicted(a), predicted(b)});
  if (const std::optional<double> expected = diff.expected_crashes_of_b()) {
    part.rows.push_back({tr("Crashes expected a year, given A's record"),
                         number_text(a->expected_per_year(), 2), number_text(*expected, 2)});
  }
  for (const auto& crashes : {a, b}) {
    if (crashes && std::ranges::any_of(crashes->sites, &CrashSite::outside_model)) {
      part.notes.push_back(tr("The AADT is outside the range of the crash model."));
      break;
    }
  }
  if ((a && a->relative) || (b && b->relative)) {
    part.notes.push_back(tr("The crash model is not calibrated: only the ratio of B to A counts."));
  }
}

std::vector<Entry> finding_row(const char* side, const RoadAssessment& road, const Finding& finding,
                               UnitSystem units) {
  return {{},
          {},
          std::string(side),
          station_text(*road.road, finding.span.start_m),
          {verdict_label(finding), verdict_key(finding)},
          message_of(finding, units)};
}

void add_change(const RoadDiff& diff, const FindingChange& change, Part& part) {
  const UnitSystem units = diff.b->units;
  const std::size_t first = part.rows.size();
  if (change.a != nullptr) {
    part.rows.push_back(finding_row("A", *diff.a, *change.a, units));
  }
  if (change.b == nullptr) {
    part.rows.push_back(
        {{},
         {},
         std::string("B"),
         {},
         {},
         change.outcome == Outcome::cleared
             ? tr("the rule finds nothing to report here")
             : tr("not examined: B does not reach here, or lacks data that A has, or "
                  "is checked by other rules")});
  } else {
    std::vector<Entry> row = finding_row("B", *diff.b, *change.b, units);
    if (change.a != nullptr &&
        std::equal(row.begin() + 4, row.end(), part.rows.back().begin() + 4,
                   [](const Entry& x, const Entry& y) { return x.text == y.text; })) {
      row[2].text = "A = B";
      part.rows.pop_back();
    }
    part.rows.push_back(std::move(row));
  }
  const Finding& finding = change.either();
  const Direction direction = change.a != nullptr ? change.a->direction : finding.direction;
  part.rows[first][0] = {
      finding.rule->id + (finding.verified() ? "" : "*"), {}, tr(finding.rule->title)};
  part.rows[first][1].text =
      direction == Direction::both ? "" : (direction == Direction::forward ? "→" : "←");
}

Part findings_part(const RoadDiff& diff, Outcome outcome, bool all) {
  Part part{fmt::format("{} ({})", outcome_title(outcome), diff.count(outcome)),
            "lllrll",
            {tr("Rule"), "", "", tr("Station"), tr("Verdict"), tr("Finding")}};
  std::size_t left_out = 0;
  for (const FindingChange& change : diff.findings) {
    if (change.outcome != outcome) {
      continue;
    }
    if (all || outcome != Outcome::persisting || is_failure(change.b)) {
      add_change(diff, change, part);
    } else {
      ++left_out;
    }
  }
  if (left_out > 0) {
    part.notes.push_back(tr("Advice that persists is listed with --all: {} more.", left_out));
  }
  return part;
}

Part elements_part(const RoadDiff& diff) {
  Part part{tr("Elements that differ ({})", diff.elements.size() - diff.count(Edit::unchanged)),
            "lrrlrrl",
            {"", "A", tr("Station"), "", "B", tr("Station"), ""}};
  for (const ElementChange& change : diff.elements) {
    if (change.edit == Edit::unchanged) {
      continue;
    }
    std::vector<Entry>& row = part.rows.emplace_back(1, edit_label(change.edit));
    for (const auto& [road, index] : {std::pair{diff.a, change.a}, {diff.b, change.b}}) {
      if (!index) {
        row.resize(row.size() + 3);
        continue;
      }
      const Span span = road->road->plan.span_of(*index);
      row.insert(row.end(), {std::to_string(*index + 1), station_text(*road->road, span.start_m),
                             fmt::format("{}, L {}", element_text(*road, *index),
                                         format(metres(span.length()), road->units))});
    }
  }
  return part;
}

/// In the order of the columns of curves_part(), after the station.
std::vector<std::string> curve_figures(const RoadAssessment& road, std::optional<std::size_t> index,
                                       UnitSystem units) {
  std::vector<std::string> figures(6, absent);
  if (!index) {
    return figures;
  }
  const auto speed_text = [&](Speed value) {
    return number_text(shown_value(value.kmh(), Measure::speed, units), 0);
  };
  const CurveFigures& curve = road.curves[*index];
  const double radius_m = std::abs(road.layout.curves[*index].radius_m);
  figures = {std::to_string(*index + 1),
             number_text(shown_value(radius_m, Measure::length, units), 1),
             curve.design_speed ? speed_text(*curve.design_speed) : absent,
             speed_text(curve.v85) + (curve.outside_model ? "†" : ""),
             ssc_text(road, curve.ssc),
             absent};
  if (road.crashes) {
    double per_year = 0;
    for (const CrashSite& site : road.crashes->sites) {
      per_year += site.curve == index ? site.predicted_per_year : 0;
    }
    figures.back() = per_year > 0 ? number_text(per_year, 3) : absent;
  }
  return figures;
}

Part curves_part(const RoadDiff& diff, bool all) {
  const UnitSystem units = diff.b->units;
  const std::string_view speeds = unit_symbol(Measure::speed, units);
  Part part{
      tr("Curves, A → B"),
      "rrrrrr",
      {tr("Station in B"), tr("Curve"), fmt::format("R ({})", unit_symbol(Measure::length, units)),
       fmt::format("{} ({})", tr("Design speed"), speeds), fmt::format("V85 ({})", speeds), "ssc"}};
  if (diff.a->crashes || diff.b->crashes) {
    part.alignment += 'r';
    part.header.push_back(tr("Crashes predicted a year"));
    part.notes.push_back(tr(
        "A longer curve takes over the crashes of the tangent it replaces: compare the totals."));
  }
  bool outside = false;
  for (const Match& match : diff.curves) {
    const std::vector<std::string> a = curve_figures(*diff.a, match.a, units);
    const std::vector<std::string> b = curve_figures(*diff.b, match.b, units);
    if (!all && std::equal(a.begin() + 1, a.end(), b.begin() + 1)) {
      continue;
    }
    const double start_m = match.b
                               ? diff.b->layout.curves[*match.b].span.start_m
                               : diff.a_on_b.on_other(diff.a->layout.curves[*match.a].span.start_m);
    std::vector<Entry>& row = part.rows.emplace_back(1, station_text(*diff.b->road, start_m));
    for (std::size_t i = 0; row.size() < part.header.size(); ++i) {
      row.emplace_back(a[i] == b[i] ? a[i] : fmt::format("{} → {}", a[i], b[i]));
      outside = outside || row.back().text.find("†") != std::string::npos;
    }
  }
  if (outside) {
    part.notes.push_back("† " + tr("Outside the V85 model"));
  }
  if (const std::size_t same = diff.curves.size() - part.rows.size(); same > 0) {
    part.notes.push_back(tr("Curves with the same figures are listed with --all: {} more.", same));
  }
  return part;
}

Part assumptions_part(const RoadDiff& diff, bool all) {
  Part part{tr("Assumptions"), "lll", {tr("Subject"), "", tr("Value")}};
  struct Both {
    std::string_view subject;
    std::array<std::string, 2> values = {};
    bool prominent = false;
  };
  std::vector<Both> subjects;
  for (const std::size_t side : {0, 1}) {
    for (const Assumption& each : (side == 0 ? diff.a : diff.b)->assumptions) {
      if (each.ideal_only) {
        continue;
      }
      const auto known = std::ranges::find(subjects, each.subject, &Both::subject);
      Both& both = known == subjects.end() ? subjects.emplace_back(Both{each.subject}) : *known;
      std::string& value = both.values.at(side);
      value += fmt::format("{}{} ({})", value.empty() ? "" : "; ", each.value.render(diff.b->units),
                           tr(name_of(each.origin)));
      both.prominent = both.prominent || each.prominent;
    }
  }
  for (const auto& [subject, values, prominent] : subjects) {
    if (values[0] != values[1]) {
      part.rows.push_back({tr(subject), std::string("A"), values[0].empty() ? absent : values[0]});
      part.rows.push_back({{}, std::string("B"), values[1].empty() ? absent : values[1]});
    } else if (all || prominent) {
      part.rows.push_back({tr(subject), std::string("A = B"), values[0]});
    }
  }
  part.notes.push_back(
      tr("→ ← direction of travel. * rests on a value not verified at its source. The check of "
         "each design lists its skipped rules and what no rule examines."));
  return part;
}

}  // namespace

std::string file_label(const Assessment& design, const Dossier& dossier) {
  return without_folders(design.file->path, dossier);
}

std::vector<std::string> shown_warnings(const Diff& diff, const Dossier& dossier) {
  std::vector<std::string> warnings(diff.warnings.size());
  std::ranges::transform(diff.warnings, warnings.begin(), [&](const std::string& warning) {
    return tr_message(without_folders(warning, dossier));
  });
  return warnings;
}

std::string pair_name(const RoadDiff& diff) {
  const auto named = [](const RoadAssessment* road) {
    return road->road->name.empty() ? tr("Unnamed alignment") : road->road->name;
  };
  return named(diff.a) == named(diff.b) ? named(diff.b) : named(diff.a) + " → " + named(diff.b);
}

Part summary_part(const RoadDiff& diff) {
  const UnitSystem units = diff.b->units;
  Part part{pair_name(diff), "lrr", {"", "A", "B"}};
  const auto add = [&](std::string label, const std::function<Entry(const RoadAssessment&)>& of) {
    part.rows.push_back({std::move(label), of(*diff.a), of(*diff.b)});
  };
  add(tr("Standard"), [](const RoadAssessment& road) {
    return standard_text(road.standard_title) + (road.road_class ? ", " + *road.road_class : "");
  });
  add(tr("Verdict"), headline_entry);
  for (const auto& [label, member] : {std::pair{"fail", &Tally::fail},
                                      {"deviation", &Tally::deviation},
                                      {"waived", &Tally::waived},
                                      {"uncertain", &Tally::uncertain},
                                      {"advice", &Tally::advice},
                                      {"skipped", &Tally::skipped}}) {
    const std::size_t a = tally_of(*diff.a).*member;
    const std::size_t b = tally_of(*diff.b).*member;
    if (a + b > 0) {
      part.rows.push_back({"  " + tr(label), std::to_string(a), std::to_string(b)});
    }
  }
  add(tr("Length"),
      [&](const RoadAssessment& road) { return format(metres(road.road->plan.length()), units); });
  add(tr("Smallest radius"), [&](const RoadAssessment& road) {
    double least_m = HUGE_VAL;
    for (const Curve& curve : road.layout.curves) {
      least_m = std::min(least_m, std::abs(curve.radius_m));
    }
    return std::isfinite(least_m) ? format(metres(least_m), units) : absent;
  });
  add(tr("Lowest ssc"), [](const RoadAssessment& road) {
    double least = HUGE_VAL;
    for (const CurveFigures& curve : road.curves) {
      least = std::fmin(least, curve.ssc);
    }
    return std::isfinite(least) ? ssc_text(road, least) : absent;
  });
  part.notes = {shift_note(diff), outcomes_note(diff, true), outcomes_note(diff, false)};
  add_crash_rows(diff, part);
  return part;
}

std::vector<Part> detail_parts(const RoadDiff& diff, bool all) {
  std::vector<Part> parts(outcomes.size());
  std::ranges::transform(outcomes, parts.begin(),
                         [&](Outcome outcome) { return findings_part(diff, outcome, all); });
  parts.insert(parts.end(),
               {elements_part(diff), curves_part(diff, all), assumptions_part(diff, all)});
  std::erase_if(parts, [](const Part& part) { return part.rows.empty() && part.notes.empty(); });
  return parts;
}

Part unpaired_part(const Diff& diff) {
  Part part{tr("Alignments with no counterpart"),
            "llll",
            {"", tr("Alignment"), tr("Verdict"), tr("Findings")}};
  for (const auto& [side, roads] : {std::pair{"A", &diff.only_in_a}, {"B", &diff.only_in_b}}) {
    for (const RoadAssessment* road : *roads) {
      part.rows.push_back({std::string(side), road->road->name, headline_entry(*road),
                           counts_text(tally_of(*road))});
    }
  }
  return part;
}

}  // namespace roadlint::core::diff
