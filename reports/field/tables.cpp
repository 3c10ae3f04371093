#include "reports/field/tables.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "checks/field/trajectory.h"
#include "geometry/diagnostics.h"
#include "reports/field/words.h"
#include "reports/finding_text.h"
#include "reports/wording.h"

namespace roadlint::core::field {
namespace {

UnitSystem units_of(const Comparison& comparison) {
  return comparison.assessment->roads[0].units;
}

std::string best(const Percentile& figure, int decimals, Measure measure, UnitSystem units) {
  return figure.count > 0 ? figure_text(figure.best(), decimals, measure, units) : "-";
}

/// One dangerous pass in a fleet's thousand must not read as none.
std::string share(std::size_t part, std::size_t whole) {
  if (whole == 0) {
    return "-";
  }
  const double percent = 100 * static_cast<double>(part) / static_cast<double>(whole);
  if (part > 0 && percent < 1) {
    return "<1%";
  }
  return part < whole && percent > 99 ? ">99%" : fmt::format("{:.0f}%", percent);
}

std::string pass_name(const Comparison& comparison, const MeasuredPass& pass) {
  const std::string& name = comparison.drives[pass.drive].label.name;
  return fmt::format("{}{}{}{}", name.substr(name.find_last_of('/') + 1),
                     pass.number > 1 ? fmt::format(" #{}", pass.number) : "",
                     pass.partial ? tr(" (partial)") : "", pass.stopped ? tr(" (stopped)") : "");
}

/// What a test is of, or by.
std::string test_word(std::string_view word) {
  for (const auto& [english, shown] : {std::pair{"class", tr_as("trajectory", "class")},
                                       {"group", tr("group")},
                                       {"radius", tr("radius")},
                                       {"hand", tr("hand")},
                                       {"condition", tr("condition")},
                                       {"vehicle", tr("vehicle")}}) {
    if (word == english) {
      return shown;
    }
  }
  return std::string(word);
}

std::string levels_text(const SignificanceTest& test) {
  std::string text;
  for (const std::string& level : test.levels) {
    const std::string shown = test.factor == "hand" ? tr(level) : level;
    text = &level == test.levels.data() ? shown : tr("{} against {}", text, shown);
  }
  return text;
}

}  // namespace

TextTable ranking_table(const Comparison& comparison) {
  TextTable table{
      "rrrrrrrrrrl",
      {tr("Rank"), tr("Curve"), tr("From"), "R", tr_as("drive", "Passes"), "V85",
       tr_as("speed", "Predicted"), tr_as("speed", "Design"), "ssc15", "G3", tr("Concern")}};
  const UnitSystem units = units_of(comparison);
  for (const CurveSummary& curve : comparison.curves) {
    const RoadAssessment& road = comparison.road_of(curve.key);
    const CurveFigures& predicted = road.curves[curve.key.curve];
    const Curve& shape = comparison.curve_of(curve.key);
    std::vector<std::string> concerns;
    concerns.reserve(curve.concerns.size());
    for (const Text& concern : curve.concerns) {
      concerns.push_back(concern.render(units));
    }
    table.rows.push_back(
        {curve.passes > 0 ? std::to_string(table.rows.size() + 1) : "-",
         place_text(comparison, curve.key), station_text(*road.road, shape.span.start_m),
         figure_text(std::abs(shape.radius_m), 0, Measure::length, units),
         std::to_string(curve.passes), best(curve.speed_kmh, 1, Measure::speed, units),
         figure_text(predicted.v85_towards(curve.key.direction).kmh(), 1, Measure::speed, units) +
             (predicted.outside_model ? "*" : ""),
         predicted.design_speed
             ? figure_text(predicted.design_speed->kmh(), 1, Measure::speed, units)
             : "-",
         best(curve.ssc, 2, Measure::ratio, units),
         share(curve.trajectories.groups[2], curve.trajectories.total),
         curve.passes > 0 ? fmt::format("{}", fmt::join(concerns, "; "))
                          : tr("not judged: every pass is partial or has a stop")});
  }
  return table;
}

TextTable percentile_table(const Comparison& comparison) {
  const bool conditions = !comparison.curves_by_condition.empty();
  TextTable table{"rlrrrrr",
                  {tr("Curve"), conditions ? tr("Condition") : "", "V85", "ssc15", "Λ85", "Ψ85",
                   tr("Δ85 or Δ15")}};
  std::multimap<CurveKey, const CurveSummary*> ordered;
  for (const auto* list : {&comparison.curves, &comparison.curves_by_condition}) {
    for (const CurveSummary& curve : *list) {
      if (curve.passes > 1) {
        ordered.emplace(curve.key, &curve);
      }
    }
  }
  const UnitSystem units = units_of(comparison);
  const auto cell = [&](const Percentile& figure, int decimals, Measure measure) {
    return figure.count == 0
               ? "-"
               : fmt::format("{} / {} ({})",
                             figure.fitted ? best(figure, decimals, measure, units) : "-",
                             figure_text(figure.empirical, decimals, measure, units), figure.count);
  };
  for (const auto& [key, curve] : ordered) {
    table.rows.push_back(
        {place_text(comparison, key),
         curve->condition.value_or(conditions ? tr_as("conditions", "all") : ""),
         cell(curve->speed_kmh, 1, Measure::speed), cell(curve->ssc, 2, Measure::ratio),
         cell(curve->lambda_m, 1, Measure::length), cell(curve->psi_m, 2, Measure::length),
         cell(curve->delta_m, 2, Measure::length)});
  }
  return table;
}

TextTable pass_table(const Comparison& comparison, const std::vector<const MeasuredPass*>& passes,
                     std::span<const Column> columns) {
  const bool of_path = columns.data() == path_columns().data();
  TextTable table{"rl" + std::string(columns.size() + (of_path ? 1 : 0), 'r'),
                  {tr("Curve"), tr_as("drive", "Pass")}};
  for (const Column& column : columns) {
    table.header.emplace_back(tr(column.header));
  }
  if (of_path) {
    table.header.emplace_back(tr_as("trajectory", "Class"));
  }
  const auto row_of = [&](CurveKey key, std::string name, const std::vector<Indicator>& figures) {
    std::vector<std::string> row{place_text(comparison, key), std::move(name)};
    for (const Column& column : columns) {
      row.push_back(cell_of(figures, column, units_of(comparison)));
    }
    return row;
  };
  std::vector<std::string> last_ideal;
  for (const MeasuredPass* pass : passes) {
    std::vector<std::string> row =
        row_of(pass->key, pass_name(comparison, *pass), of_path ? pass->figures : pass->indicators);
    const Trajectory& trajectory = pass->trajectory;
    if (of_path) {
      const std::string_view group = group_of(trajectory.name);
      row.push_back(trajectory.name.empty()
                        ? "-"
                        : fmt::format("{}{}{}", trajectory.name, group.empty() ? "" : " ", group));
    }
    if (std::all_of(row.begin() + 2, row.end(),
                    [](const std::string& cell) { return cell == "-"; })) {
      continue;
    }
    if (auto ideal = row_of(pass->key, tr("ideal"), *pass->ideal);
        !of_path && ideal != last_ideal) {
      table.muted.insert(table.rows.size());
      table.rows.push_back(ideal);
      last_ideal = std::move(ideal);
    }
    table.rows.push_back(std::move(row));
  }
  return table;
}

TextTable share_table(const Comparison& comparison) {
  TextTable table{
      "rlrrrrrrrrrrr",
      {"R, m", tr("Hand"), tr_as("drive", "Passes"), tr("1 ideal"), tr("2 normal"), tr("3 centre"),
       tr("4 outside"), tr("5 cutting"), tr("6 correcting"), tr("7 other"), "G1", "G2", "G3"}};
  for (const ClassShare& each : comparison.shares) {
    std::vector<std::string>& row = table.rows.emplace_back(
        std::vector<std::string>{tr_message(each.radius), tr(each.left ? "left" : "right"),
                                 std::to_string(each.counts.total)});
    for (const std::size_t part : each.counts.classes) {
      row.push_back(share(part, each.counts.total));
    }
    for (const std::size_t part : std::span(each.counts.groups).first(3)) {
      row.push_back(share(part, each.counts.total));
    }
  }
  return table;
}

TextTable test_table(const Comparison& comparison) {
  TextTable table{"lllrrrrl", {tr("Test"), tr("Of"), tr("By"), "n", "χ²", tr("df"), "p", ""}};
  for (const SignificanceTest& test : comparison.tests) {
    const bool paired = test.test == "bhapkar";
    if (paired && test.factor == "radius") {
      continue;
    }
    const ChiSquared& result = test.result;
    const double p = result.p_value.value_or(1);
    table.rows.push_back({paired ? "Bhapkar" : "CATANOVA", test_word(test.response),
                          paired ? levels_text(test) : test_word(test.factor),
                          std::to_string(result.count),
                          result.statistic ? fmt::format("{:.2f}", *result.statistic) : "-",
                          result.statistic ? std::to_string(result.freedom) : "-",
                          !result.p_value ? "-" : (p < 0.001 ? "<0.001" : fmt::format("{:.3f}", p)),
                          tr(result.reason)});
  }
  return table;
}

TextTable gap_table(const Comparison& comparison) {
  struct Gap {
    std::size_t passes = 0;
    const MeasuredPass* last = nullptr;
    std::vector<std::string> figures;
  };
  std::map<std::string_view, Gap> gaps;
  for (const MeasuredPass& pass : comparison.passes) {
    const auto add = [&](std::string_view reason, const std::string& figure) {
      if (reason.empty()) {
        return;
      }
      Gap& gap = gaps[reason];
      gap.passes += std::exchange(gap.last, &pass) == &pass ? 0 : 1;
      if (!figure.empty() && std::ranges::find(gap.figures, figure) == gap.figures.end()) {
        gap.figures.push_back(figure);
      }
    };
    for (const std::vector<Indicator>* list : {&pass.indicators, &pass.figures}) {
      for (const Indicator& each : *list) {
        add(each.reason, each.reason.empty() ? "" : tr(header_of(each.key)));
      }
    }
    add(pass.trajectory.reason, tr_as("trajectory", "class"));
    for (const std::string_view note : pass.notes) {
      add(note, "");
    }
  }
  TextTable table{"rl", {tr_as("drive", "Passes"), tr("Not computed, and notes")}};
  for (const auto& [reason, gap] : gaps) {
    table.rows.push_back({std::to_string(gap.passes),
                          fmt::format("{}{}{}", tr(reason), gap.figures.empty() ? "" : ": ",
                                      fmt::join(gap.figures, ", "))});
  }
  return table;
}

std::map<CurveKey, std::vector<const MeasuredPass*>> passes_by_curve(const Comparison& comparison) {
  std::map<CurveKey, std::vector<const MeasuredPass*>> passes;
  for (const MeasuredPass& pass : comparison.passes) {
    passes[pass.key].push_back(&pass);
  }
  return passes;
}

TextTable basis_table(const Comparison& comparison) {
  TextTable table{"ll"};
  for (const RoadAssessment& road : comparison.assessment->roads) {
    for (const Assumption& each : road.assumptions) {
      const std::vector<std::string> row{tr(each.subject), value_with_origin(each, road.units)};
      const bool bears = each.ideal_only || each.prominent || each.subject == "Superelevation" ||
                         each.subject == "V85 model";
      if (bears && std::ranges::find(table.rows, row) == table.rows.end()) {
        table.rows.push_back(row);
      }
    }
  }
  return table;
}

}  // namespace roadlint::core::field
