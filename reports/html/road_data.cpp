#include "reports/html/road_data.h"

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <tuple>

#include "reports/chart/axis.h"
#include "reports/chart/verdicts.h"
#include "reports/finding_text.h"
#include "reports/html/packing.h"
#include "reports/html/tables.h"
#include "reports/road_text.h"
#include "reports/wording.h"

namespace roadlint::core {
namespace {

using nlohmann::json;

/// Under a pixel at the closest view.
constexpr double plan_tolerance_m = 0.015;

/// "<" could end the element or open a comment, and occurs only inside strings.
std::string script_text(const json& data) {
  std::string text;
  for (const char byte : data.dump(-1, ' ', false, json::error_handler_t::replace)) {
    if (byte == '<') {
      text += "\\u003c";
    } else {
      text += byte;
    }
  }
  return text;
}

json stations_data(const Road& road) {
  json parts = json::array({json::array({0, road.stationing.start_m(), 1})});
  for (const StationEquation& equation : road.stationing.equations()) {
    if (equation.distance_m <= 0) {
      parts.clear();
    }
    parts.push_back(
        json::array({equation.distance_m, equation.ahead_m, equation.increasing ? 1 : -1}));
  }
  return {{"unit_m", station_unit_m(road.unit)},
          {"digits", road.unit.imperial ? 2 : 3},
          {"parts", std::move(parts)}};
}

/// Its start, ink, text, label, the side for a radius (+1 is left) and its points.
json element_data(const RoadAssessment& road, const ElementVerdict& place) {
  const Alignment& plan = road.road->plan;
  const Element& element = plan.elements()[place.element];
  const Span span = plan.span_of(place.element);
  const double curvature = element.kind() == ElementKind::arc ? element.start_curvature() : 0;
  const int outside = curvature == 0 ? 0 : (curvature > 0 ? -1 : 1);
  std::vector<double> distances = plan.sample(span, plan_tolerance_m);
  if (distances.size() < 2) {
    distances = {span.start_m, span.end_m};
  }
  const Point origin = plan.point_at(0);
  StepList<3> points({0.001, 0.001, 0.001});
  for (const double distance_m : distances) {
    const Point point = element.point_at(distance_m - span.start_m) - origin;
    points.add({distance_m - span.start_m, point.east, point.north});
  }
  return json::array({to_thousandths(span.start_m), pen_of(place.ink).name,
                      element_text(road, place.element), element_label(road, place.element),
                      outside, points.steps()});
}

void add_plan_data(json& data, const RoadAssessment& road) {
  for (const char* key : {"elements", "legend", "curves", "equations", "gaps"}) {
    data[key] = json::array();
  }
  const std::vector<ElementVerdict> places = element_verdicts(road);
  for (const ElementVerdict& place : places) {
    data["elements"].push_back(element_data(road, place));
  }
  for (const LegendEntry& entry : verdict_legend(road, places)) {
    data["legend"].push_back(json::array({pen_of(entry.ink).name, entry.text}));
  }
  for (const Curve& curve : road.layout.curves) {
    data["curves"].push_back(
        json::array({to_thousandths(curve.span.start_m), to_thousandths(curve.span.end_m)}));
  }
  for (const Tick& tick : equation_ticks(*road.road, {0, road.road->plan.length()})) {
    data["equations"].push_back(json::array({tick.at, tick.text}));
  }
  for (const Joint& joint : joints_of(road.road->plan)) {
    if (joint.gap_m > plan_tolerance_m) {
      data["gaps"].push_back(json::array(
          {joint.distance_m, joint.gap_m, tr("gap {}", format(metres(joint.gap_m), road.units))}));
    }
  }
}

/// Numbers its keys as they first appear, and keeps a row of JSON for each.
template <class Key>
class Interned {
 public:
  template <class MakeRow>
  std::size_t index_of(const Key& key, const MakeRow& make_row) {
    const auto [entry, fresh] = indices_.try_emplace(key, indices_.size());
    if (fresh) {
      rows_.push_back(make_row());
    }
    return entry->second;
  }
  json take() { return std::move(rows_); }

 private:
  std::map<Key, std::size_t> indices_;
  json rows_ = json::array();
};

/// Thousands of sentences differ only in their numbers. Moves those to `numbers`, and leaves a 0
/// in place of each.
std::string without_numbers(std::string_view sentence, std::string& numbers) {
  std::string pattern;
  for (std::size_t at = 0; at < sentence.size();) {
    if (sentence[at] < '0' || sentence[at] > '9') {
      pattern += sentence[at++];
      continue;
    }
    const std::size_t end =
        std::min(sentence.find_first_not_of("0123456789.", at), sentence.size());
    numbers += numbers.empty() ? "" : " ";
    numbers += sentence.substr(at, end - at);
    pattern += '0';
    at = end;
  }
  return pattern;
}

void add_findings_data(json& data, const RoadAssessment& road) {
  Interned<std::string_view> rules;
  Interned<std::tuple<double, double, std::optional<std::size_t>>> places;
  Interned<std::string> patterns;
  json findings = json::array();
  for (const Finding& finding : road.findings) {
    const RuleInfo& rule = *finding.rule;
    const Span span = finding.span;
    std::string numbers;
    const auto pattern_of = [&](const std::string& sentence) {
      const std::string pattern = without_numbers(sentence, numbers);
      return patterns.index_of(pattern, [&] { return json(pattern); });
    };
    const std::size_t message = pattern_of(message_of(finding, road.units));
    const std::size_t formula = pattern_of(finding.formula.render(road.units));
    const std::size_t rule_index = rules.index_of(rule.id, [&] {
      return json::array({rule.id, tr(rule.title), cited_clause(rule)});
    });
    const std::size_t place = places.index_of({span.start_m, span.end_m, finding.element}, [&] {
      return json::array({to_thousandths(span.start_m), to_thousandths(span.end_m),
                          finding.element ? json(*finding.element) : json(-1),
                          span_text(*road.road, span)});
    });
    findings.push_back(json::array({rule_index, verdict_rank(verdict_key(finding)),
                                    static_cast<int>(finding.direction), place,
                                    finding.verified() ? 0 : 1, message, formula, numbers}));
  }
  data["rules"] = rules.take();
  data["places"] = places.take();
  data["patterns"] = patterns.take();
  data["findings"] = std::move(findings);
}

}  // namespace

std::string shared_script_data() {
  json data;
  for (int ink = 0; ink <= static_cast<int>(Ink::fail); ++ink) {
    const Pen pen = pen_of(static_cast<Ink>(ink));
    data["pens"][std::string(pen.name)] = {
        {"colour", fmt::format("#{:06x}", pen.rgb)},
        {"width", pen.width},
        {"dash", pen.dash > 0 ? json::array({pen.dash, pen.gap}) : json::array()}};
  }
  for (const VerdictStyle& verdict : verdict_styles) {
    data["verdicts"].push_back(
        {{"key", verdict.key}, {"label", tr(verdict.key)}, {"ink", pen_of(verdict.ink).name}});
  }
  data["words"] = {{"forward", "→ " + tr(name_of(Direction::forward))},
                   {"reverse", "← " + tr(name_of(Direction::reverse))},
                   {"element", tr("element {}: {}")},
                   {"listed", tr("{}–{} of {}")},
                   {"none", tr("No finding matches these filters.")},
                   {"no_station", tr("This alignment has no such station.")}};
  return script_text(data);
}

std::string road_script_data(const RoadAssessment& road) {
  json data{{"length_m", road.road->plan.length()},
            {"stations", stations_data(*road.road)},
            {"unit", json::array({unit_symbol(Measure::length, road.units),
                                  1 / shown_value(1, Measure::length, road.units)})}};
  add_plan_data(data, road);
  add_strip_data(data, road);
  add_findings_data(data, road);
  return script_text(data);
}

}  // namespace roadlint::core
