#include <algorithm>
#include <cmath>
#include <functional>

#include "checks/crashes/prediction.h"
#include "reports/chart/axis.h"
#include "reports/diff/sections.h"
#include "reports/finding_text.h"
#include "reports/road_text.h"
#include "reports/wording.h"

namespace roadlint::core::diff {
namespace {

/// The alignment's name, or both if they differ.
std::string pair_name(const RoadDiff& diff) {
  const std::string a = road_name(*diff.a);
  const std::string b = road_name(*diff.b);
  return a == b ? b : a + " → " + b;
}

Entry headline_entry(const RoadAssessment& road) {
  const Tally tally = tally_of(road);
  return {headline(tally), headline_verdict(tally)};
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

}  // namespace

std::string file_label(const Assessment& design, const Dossier& dossier) {
  return without_folders(design.file->path, dossier);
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
    return ssc_text(road, least);
  });
  part.notes = {shift_note(diff), outcomes_note(diff, true), outcomes_note(diff, false)};
  add_crash_rows(diff, part);
  return part;
}

Part unpaired_part(const Diff& diff) {
  Part part{tr("Alignments with no counterpart"),
            "llll",
            {"", tr("Alignment"), tr("Verdict"), tr("Findings")}};
  for (const auto& [side, roads] : {std::pair{"A", &diff.only_in_a}, {"B", &diff.only_in_b}}) {
    for (const RoadAssessment* road : *roads) {
      part.rows.push_back({std::string(side), road_name(*road), headline_entry(*road),
                           counts_text(tally_of(*road))});
    }
  }
  return part;
}

}  // namespace roadlint::core::diff
