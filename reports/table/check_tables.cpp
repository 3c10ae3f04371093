#include "reports/table/check_tables.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>

#include "checks/crashes/prediction.h"
#include "reports/chart/verdicts.h"
#include "reports/finding_text.h"
#include "reports/road_text.h"
#include "reports/wording.h"

namespace roadlint::core {
namespace {

using enum DataType;

DataColumn measured(const char* key, const std::string& heading, std::string_view unit) {
  return {key, fmt::format("{} ({})", heading, unit), number};
}

/// Builds a table whose rows each lie on a stretch of one alignment.
class PlacedTable {
 public:
  PlacedTable(const char* key, std::string title, UnitSystem units)
      : table_{key, std::move(title), {{"alignment", tr("Alignment")}}}, units_(units) {}

  DataColumn lengths(const char* key, const std::string& heading) const {
    return measured(key, heading, unit_symbol(Measure::length, units_));
  }
  DataColumn speeds(const char* key, const std::string& heading) const {
    return measured(key, heading, unit_symbol(Measure::speed, units_));
  }

  /// The columns of the stretch go between the two lists.
  void columns(std::vector<DataColumn> before, std::vector<DataColumn> after) {
    before.insert(before.end(), {{"start_station", tr("From station")},
                                 {"end_station", tr("To station")},
                                 {"start_m", "", number},
                                 {"end_m", "", number}});
    std::ranges::move(before, std::back_inserter(table_.columns));
    std::ranges::move(after, std::back_inserter(table_.columns));
  }

  /// A road drawn in survey feet is shown in them: the other foot would move it by metres.
  DataCell length(const Road& road, std::optional<double> length_m, int decimals = 2) const {
    const double foot = road.unit.imperial ? station_unit_m(road.unit) : units::foot.metres;
    const double unit_m = units_ == UnitSystem::us ? foot : 1;
    return length_m ? number_cell(*length_m / unit_m, decimals) : DataCell();
  }
  DataCell speed(std::optional<Speed> value) const {
    return value ? number_cell(shown_value(value->kmh(), Measure::speed, units_), 1) : DataCell();
  }

  void row(const Road& road, Span span, std::optional<Ink> ink, std::vector<DataCell> before,
           std::vector<DataCell> after) {
    const Stationing& stations = road.stationing;
    const double end_m =
        span.length() > 0 ? stations.station_back_at(span.end_m) : stations.station_at(span.end_m);
    std::vector<DataCell> cells;
    cells.reserve(table_.columns.size());
    cells.emplace_back(road.name);
    std::ranges::move(before, std::back_inserter(cells));
    cells.insert(cells.end(), {DataStation{stations.station_at(span.start_m), road.unit},
                               DataStation{end_m, road.unit}, length(road, span.start_m),
                               length(road, span.end_m)});
    std::ranges::move(after, std::back_inserter(cells));
    table_.rows.push_back({std::move(cells), &road, span, ink});
  }

  DataTable take() { return std::move(table_); }

 private:
  DataTable table_;
  UnitSystem units_;
};

/// How many decimals show that the value misses a limit; none if it does not.
int decimals_of_miss(const Finding& finding, UnitSystem units) {
  constexpr double most_decimals = 6;
  if (!finding.value || finding.verdict == Verdict::pass) {
    return 0;
  }
  const double value = *finding.value;
  const double miss = shown_value(
      std::max(finding.min.value_or(value) - value, value - finding.max.value_or(value)),
      finding.measure, units);
  return miss > 0 ? static_cast<int>(std::clamp(std::ceil(-std::log10(miss)), 0.0, most_decimals))
                  : 0;
}

DataCell reading_cell(std::optional<double> value, const Finding& finding, UnitSystem units) {
  if (!value) {
    return {};
  }
  const Measure measure = finding.measure;
  const double shown = shown_value(*value, measure, units);
  const int decimals = std::max(measure == Measure::speed ? 1 : (std::abs(shown) < 2 ? 3 : 2),
                                decimals_of_miss(finding, units));
  return number_cell(shown, measure == Measure::count ? 0 : decimals);
}

DataCell ordinal_cell(std::optional<std::size_t> index) {
  return index ? count_cell(*index + 1) : DataCell();
}

}  // namespace

DataTable findings_data(const Assessment& assessment, UnitSystem units) {
  PlacedTable table("findings", tr("Findings"), units);
  table.columns({{"status", tr("Verdict")}, {"verdict", ""}, {"element", tr("Element"), whole}},
                {{"direction", tr("Direction")},
                 {"title", tr("Check")},
                 {"symbol", tr("Symbol")},
                 {"value", tr("Value"), number},
                 {"min", tr("Minimum"), number},
                 {"max", tr("Maximum"), number},
                 {"unit", tr("Unit")},
                 {"message", tr("Finding")},
                 {"formula", tr("Formula")},
                 {"rule", tr("Rule")},
                 {"clause", tr("Clause")},
                 {"verified", tr("Limit verified"), flag},
                 {"rating", tr("Rating")},
                 {"waiver", tr("Waiver")}});
  for (const RoadAssessment& road : assessment.roads) {
    for (const Finding& each : road.findings) {
      const auto reading = [&](std::optional<double> value) {
        return reading_cell(value, each, units);
      };
      table.row(
          *road.road, each.span, ink_of(each),
          {verdict_label(each), std::string(name_of(each.verdict)), ordinal_cell(each.element)},
          {tr(name_of(each.direction)), tr(each.rule->title), tr(each.symbol), reading(each.value),
           reading(each.min), reading(each.max),
           std::string(each.symbol.empty() ? "" : unit_symbol(each.measure, units)),
           message_of(each, units), each.formula.render(units), each.rule->id,
           clause_text(*each.rule), each.verified(), tr(each.rating), each.waiver});
    }
  }
  return table.take();
}

DataTable elements_data(const Assessment& assessment, UnitSystem units) {
  PlacedTable table("elements", tr("Elements"), units);
  table.columns(
      {{"element", tr("Element"), whole}, {"kind", tr("Kind")}, {"status", tr("Verdict")}},
      {table.lengths("length_m", tr("Length")),
       table.lengths("radius_start_m", tr("R at start, left positive")),
       table.lengths("radius_end_m", tr("R at end, left positive")), table.lengths("a_m", "A"),
       table.speeds("design_speed_kmh", tr("Design speed")), table.speeds("v85_kmh", "V85"),
       table.lengths("start_east_m", tr("East at start")),
       table.lengths("start_north_m", tr("North at start")),
       table.lengths("end_east_m", tr("East at end")),
       table.lengths("end_north_m", tr("North at end"))});
  for (const RoadAssessment& assessed : assessment.roads) {
    const Road& road = *assessed.road;
    for (const ElementVerdict& place : element_verdicts(assessed)) {
      const Element& element = road.plan.elements()[place.element];
      const Span span = road.plan.span_of(place.element);
      const Point start = element.start().point;
      const Point end = element.end().point;
      table.row(
          road, span, place.ink,
          {ordinal_cell(place.element), tr(name_of(element.kind())), tr(place.status)},
          {table.length(road, element.length()),
           table.length(road, radius_of(element.start_curvature())),
           table.length(road, radius_of(element.end_curvature())),
           table.length(road, element.clothoid_parameter()),
           assessed.design_speed ? table.speed(assessed.design_speed->highest(span)) : DataCell(),
           table.speed(assessed.v85.highest(span)), table.length(road, start.east, 3),
           table.length(road, start.north, 3), table.length(road, end.east, 3),
           table.length(road, end.north, 3)});
    }
  }
  return table.take();
}

DataTable curves_data(const Assessment& assessment, UnitSystem units) {
  const bool recovered = std::ranges::any_of(
      assessment.roads, [](const RoadAssessment& each) { return each.road->fit.has_value(); });
  const auto bound = [&](const char* key, const std::string& heading) {
    return recovered ? measured(key, heading, unit_symbol(Measure::length, units))
                     : DataColumn{key, "", number};
  };
  PlacedTable table("curves", tr("Curves"), units);
  table.columns({{"curve", tr("Curve"), whole}, {"kind", tr("Kind")}, {"status", tr("Verdict")}},
                {table.lengths("radius_m", tr("Smallest R, left positive")),
                 bound("radius_low_m", tr("R at least, 95%")),
                 bound("radius_high_m", tr("R at most, 95%")),
                 measured("deflection_deg", tr("Deflection"), "°"),
                 measured("ccr_gon_km", "CCRs", "gon/km"),
                 table.speeds("design_speed_kmh", tr("Design speed")),
                 table.speeds("v85_kmh", "V85"),
                 table.speeds("v85_forward_kmh", tr("V85 forward")),
                 table.speeds("v85_reverse_kmh", tr("V85 reverse")),
                 {"outside_model", tr("Outside the V85 model"), flag},
                 measured("superelevation_percent", tr("Superelevation"), "%"),
                 {"superelevation_origin", tr("Origin of the superelevation")},
                 {"ssc", "ssc", number}});
  for (const RoadAssessment& assessed : assessment.roads) {
    const Road& road = *assessed.road;
    const std::vector<ElementVerdict> places = element_verdicts(assessed);
    for (std::size_t i = 0; i < assessed.curves.size(); ++i) {
      const Curve& curve = assessed.layout.curves[i];
      const CurveFigures& figures = assessed.curves[i];
      ElementVerdict worst;
      for (std::size_t j = assessed.layout.segments[curve.first].element;
           j < places.size() && road.plan.span_of(j).start_m < curve.span.end_m - 1e-3; ++j) {
        if (verdict_rank(places[j].status) < verdict_rank(worst.status)) {
          worst = places[j];
        }
      }
      const std::optional<Interval> radii = radius_interval(road, assessed.layout, curve);
      table.row(road, curve.span, worst.ink,
                {count_cell(i + 1), tr(name_of(curve.kind)), tr(worst.status)},
                {table.length(road, curve.radius_m),
                 radii ? table.length(road, radii->low, 1) : DataCell(),
                 radii ? table.length(road, radii->high, 1) : DataCell(),
                 number_cell(to_degrees(curve.deflection), 2), number_cell(curve.ccr_gon_km(), 0),
                 table.speed(figures.design_speed), table.speed(figures.v85),
                 table.speed(figures.v85_forward),
                 assessed.one_way ? DataCell() : table.speed(figures.v85_reverse),
                 figures.outside_model, number_cell(100 * figures.superelevation, 1),
                 tr(name_of(figures.superelevation_origin)), number_cell(figures.ssc, 3)});
    }
  }
  return table.take();
}

DataTable crashes_data(const Assessment& assessment, UnitSystem units) {
  PlacedTable table("crashes", tr("Crashes"), units);
  table.columns({{"curve", tr("Curve"), whole}},
                {{"aadt", tr("AADT"), number},
                 {"predicted_per_year", tr("Predicted a year"), number},
                 {"observed", tr("Recorded"), whole},
                 {"expected_per_year", tr("Expected a year"), number},
                 {"calibrated", tr("Calibrated"), flag},
                 {"outside_model", tr("AADT outside the method"), flag}});
  for (const RoadAssessment& road : assessment.roads) {
    if (!road.crashes) {
      continue;
    }
    for (const CrashSite& site : road.crashes->sites) {
      table.row(*road.road, site.span, std::nullopt, {ordinal_cell(site.curve)},
                {number_cell(site.aadt, 0), number_cell(site.predicted_per_year, 3),
                 site.record ? count_cell(site.record->observed) : DataCell(),
                 site.record ? number_cell(site.record->expected_per_year, 3) : DataCell(),
                 !road.crashes->relative, site.outside_model});
    }
  }
  return table.take();
}

DataTable alignments_data(const Assessment& assessment, UnitSystem units) {
  PlacedTable table("alignments", tr("Alignments"), units);
  table.columns({{"status", tr("Verdict")}}, {table.lengths("length_m", tr("Length")),
                                              {"fail", tr("fail"), whole},
                                              {"deviation", tr("deviation"), whole},
                                              {"waived", tr("waived"), whole},
                                              {"uncertain", tr("uncertain"), whole},
                                              {"advice", tr("advice"), whole},
                                              {"skipped", tr("skipped"), whole},
                                              {"pass", tr("pass"), whole},
                                              {"standard", tr("Standard")},
                                              {"class", tr("Class")},
                                              {"crs", tr("Coordinates")}});
  for (const RoadAssessment& assessed : assessment.roads) {
    const Road& road = *assessed.road;
    const Tally tally = tally_of(assessed);

    table.row(road, {0, road.plan.length()},
              verdict_styles.at(verdict_rank(headline_verdict(tally))).ink, {headline(tally)},
              {table.length(road, road.plan.length()), count_cell(tally.fail),
               count_cell(tally.deviation), count_cell(tally.waived), count_cell(tally.uncertain),
               count_cell(tally.advice), count_cell(tally.skipped), count_cell(tally.pass),
               standard_text(assessed.standard_title), assessed.road_class.value_or(""),
               crs_label(road.crs)});
  }
  return table.take();
}

DataTable assumptions_data(const Assessment& assessment, UnitSystem units) {
  DataTable table{"assumptions",
                  tr("Assumptions"),
                  {{"alignment", tr("Alignment")},
                   {"subject", tr("Subject")},
                   {"value", tr("Value")},
                   {"origin", tr("Origin")}}};
  for (const RoadAssessment& road : assessment.roads) {
    for (const Assumption& each : road.assumptions) {
      table.rows.push_back({{road.road->name, tr(each.subject), each.value.render(units),
                             tr(name_of(each.origin))}});
    }
  }
  return table;
}

DataTable unchecked_data(const Assessment& assessment, UnitSystem units) {
  DataTable table{"unchecked",
                  tr("Not checked"),
                  {{"alignment", tr("Alignment")},
                   {"title", tr("Check")},
                   {"reason", tr("Reason")},
                   {"places", tr("Places"), whole},
                   {"rule", tr("Rule")},
                   {"clause", tr("Clause")}}};
  constexpr std::size_t places_column = 3;
  for (const RoadAssessment& road : assessment.roads) {
    std::map<std::pair<const RuleInfo*, std::string>, std::size_t> row_of;
    for (const Finding& each : road.findings) {
      if (each.verdict != Verdict::skipped) {
        continue;
      }
      const auto [entry, fresh] =
          row_of.try_emplace({each.rule, message_of(each, units)}, table.rows.size());
      if (fresh) {
        table.rows.push_back({{road.road->name, tr(each.rule->title), entry->first.second,
                               count_cell(0), each.rule->id, clause_text(*each.rule)}});
      }
      ++std::get<DataNumber>(table.rows[entry->second].cells[places_column]).value;
    }
    for (const std::string& part : road.not_covered) {
      table.rows.push_back({{road.road->name, tr(part), tr("No rule examines it."), DataCell(),
                             DataCell(), DataCell()}});
    }
  }
  return table;
}

DataTable for_programs(CheckTable table, const Assessment& assessment) {
  const LanguageScope english(Language::english);
  return table(assessment, UnitSystem::metric);
}

}  // namespace roadlint::core
