#include "reports/diff/sections.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "checks/crashes/prediction.h"
#include "reports/chart/axis.h"
#include "reports/finding_text.h"
#include "reports/road_text.h"
#include "reports/wording.h"

namespace roadlint::core::diff {
namespace {

constexpr std::array outcomes{Outcome::added,      Outcome::worse,  Outcome::unchecked,
                              Outcome::persisting, Outcome::better, Outcome::cleared};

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
  part.rows[first][0] = {starred_id(finding), {}, tr(finding.rule->title)};
  part.rows[first][1].text = arrow_of(direction);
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

  const CurveFigures& curve = road.curves[*index];
  const double radius_m = std::abs(road.layout.curves[*index].radius_m);
  figures = {std::to_string(*index + 1),
             number_text(shown_value(radius_m, Measure::length, units), 1),
             curve.design_speed ? whole_speed_text(*curve.design_speed, units) : absent,
             whole_speed_text(curve.v85, units) + (curve.outside_model ? "†" : ""),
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
      value += (value.empty() ? "" : "; ") + value_with_origin(each, diff.b->units);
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

std::vector<Part> detail_parts(const RoadDiff& diff, bool all) {
  std::vector<Part> parts(outcomes.size());
  std::ranges::transform(outcomes, parts.begin(),
                         [&](Outcome outcome) { return findings_part(diff, outcome, all); });
  parts.insert(parts.end(),
               {elements_part(diff), curves_part(diff, all), assumptions_part(diff, all)});
  std::erase_if(parts, [](const Part& part) { return part.rows.empty() && part.notes.empty(); });
  return parts;
}

}  // namespace roadlint::core::diff
