#include "reports/pdf/cells.h"

#include <fmt/core.h>

#include "reports/chart/axis.h"
#include "reports/chart/verdicts.h"
#include "reports/wording.h"

namespace roadlint::core::pdf {

Cell badge_cell(std::string_view key, std::string text, double size) {
  Style style{size, Face::bold};
  std::uint32_t colour = white;
  if (key == "fail" || key == "deviation") {
    style.rgb = white;
    colour = key == "fail" ? 0xa31621 : 0x7a2f8a;
  } else if (key == "waived") {
    colour = 0xd4b5dc;
  } else if (key == "advice" || key == "uncertain") {
    colour = key == "advice" ? 0xf6c453 : 0xfbe3ad;
  } else if (key == "skipped") {
    colour = 0xd9dde2;
  } else {
    style = {size, Face::regular, navy};
  }
  Cell cell(std::move(text), style);
  cell.badge = colour;
  return cell;
}

Cell verdict_cell(const Finding& finding) {
  return badge_cell(verdict_key(finding), verdict_label(finding));
}

Cell headline_cell(const Tally& tally, double size) {
  const bool deviates = tally.deviation + tally.waived > 0;
  return badge_cell(tally.fail > 0 ? "fail" : (deviates ? "deviation" : "skipped"), headline(tally),
                    size);
}

std::string road_name(const RoadAssessment& road) {
  return road.road->name.empty() ? tr("Unnamed alignment") : plain_line(road.road->name);
}

std::string length_text(const RoadAssessment& road, double length_m) {
  const LengthUnit unit = road.road->unit;
  // In the foot of the stations, which may be the survey foot, so that the two agree.
  const double shown = unit.imperial == (road.units == UnitSystem::us)
                           ? length_m / station_unit_m(unit)
                           : shown_value(length_m, Measure::length, road.units);
  return fmt::format("{} {}", number_text(shown, station_decimals(road)),
                     unit_symbol(Measure::length, road.units));
}

std::string rule_title(const Finding& finding) {
  return tr(finding.rule->title) + (finding.verified() ? "" : "\u00a0†");
}

std::string clause_label(const RuleInfo& rule) {
  const bool numbered = !rule.clause.empty() && rule.clause[0] >= '0' && rule.clause[0] <= '9';
  return (numbered ? "§ " : "") + clause_text(rule);
}

std::string dagger_note() {
  return tr("† Rests on a value that has not been verified against its source.");
}

std::string capitalised(std::string text) {
  if (!text.empty() && text[0] >= 'a' && text[0] <= 'z') {
    text[0] = static_cast<char>(text[0] - 'a' + 'A');
  }
  return text;
}

Table plain_table(const std::vector<std::string>& header,
                  const std::vector<std::vector<std::string>>& rows, std::string_view alignment,
                  std::optional<std::size_t> wide) {
  Table table;
  table.columns.reserve(alignment.size());
  for (std::size_t i = 0; i < alignment.size(); ++i) {
    table.columns.push_back({i < header.size() ? header[i] : "",
                             alignment[i] == 'r' ? Align::right : Align::left,
                             i == wide ? 1 : 0.0});
  }
  table.rows.reserve(rows.size());
  for (const std::vector<std::string>& row : rows) {
    table.rows.push_back({{row.begin(), row.end()}});
  }
  return table;
}

}  // namespace roadlint::core::pdf
