#include <fmt/core.h>

#include <algorithm>

#include "reports/chart/strips.h"
#include "reports/chart/verdicts.h"
#include "reports/json/geometry_json.h"
#include "reports/json/json_report.h"
#include "reports/road_text.h"
#include "reports/wording.h"

namespace roadlint::core {
namespace {

constexpr double chord_tolerance_m = 0.02;

/// Short numbers keep the document quick to write and to read.
double rounded(double value) {
  return std::round(value * 1e4) / 1e4;
}

Json pair_json(double first, double second) {
  return Json::array({rounded(first), rounded(second)});
}

std::string colour_of(Ink ink) {
  return fmt::format("#{:06x}", pen_of(ink).rgb);
}

Json element_json(const RoadAssessment& road, const ElementVerdict& place) {
  const Alignment& plan = road.road->plan;
  const Element& element = plan.elements()[place.element];
  const Span span = plan.span_of(place.element);
  Json distances = Json::array();
  Json points = Json::array();
  for (const double distance_m : plan.sample(span, chord_tolerance_m)) {
    const Point point = element.point_at(distance_m - span.start_m);
    distances.push_back(rounded(distance_m));
    points.push_back(pair_json(point.east, point.north));
  }
  return {{"index", place.element + 1},
          {"verdict", place.status},
          {"width", pen_of(place.ink).width},
          {"colour", colour_of(place.ink)},
          {"label", element_label(road, place.element)},
          {"distances_m", std::move(distances)},
          {"points", std::move(points)}};
}

Json finding_json(const RoadAssessment& road, const Finding& finding) {
  Json object = Json::object();
  object.get_ref<Json::object_t&>().reserve(16);  // growing would copy every member
  object["verdict"] = verdict_key(finding);
  object["verdict_text"] = verdict_label(finding);
  object["colour"] = colour_of(ink_of(finding));
  object["rule"] = finding.rule->id;
  object["title"] = tr(finding.rule->title);
  object["clause"] = clause_text(*finding.rule);
  object["verified"] = finding.verified();
  object["stations"] = span_text(*road.road, finding.span);
  object["element"] = ordinal_json(finding.element);
  object["direction"] = name_of(finding.direction);
  object["start_m"] = rounded(finding.span.start_m);
  object["end_m"] = rounded(finding.span.end_m);
  object["message"] = message_of(finding, road.units);
  object["formula"] = finding.formula.render(road.units);
  return object;
}

Json strip_json(const Strip& strip) {
  Json ticks = Json::array();
  for (const Tick& tick : strip.axis.ticks) {
    ticks.push_back(tick.at);
  }
  Json all = Json::array();
  for (const Series& series : strip.series) {
    Json runs = Json::array();
    for (const std::vector<Sample>& run : series.runs) {
      Json& samples = runs.emplace_back(Json::array());
      for (const Sample& sample : run) {
        samples.push_back(pair_json(sample.distance_m, sample.value));
      }
    }
    const Pen pen = pen_of(series.ink);
    all.push_back({{"name", series.name},
                   {"colour", colour_of(series.ink)},
                   {"dashed", pen.dash > 0},
                   {"markers", pen.width == 0},
                   {"read", pen.width > 0 && series.ink != Ink::fail_threshold &&
                                series.ink != Ink::advice_threshold && series.ink < Ink::unchecked},
                   {"runs", std::move(runs)}});
  }
  Json notes = Json::array();
  for (const Note& note : strip.notes) {
    notes.push_back({{"at", pair_json(note.at.distance_m, note.at.value)},
                     {"text", note.text},
                     {"colour", colour_of(note.ink)},
                     {"below", note.below}});
  }
  return {{"title", strip.title},     {"unit", strip.unit},        {"low", strip.axis.low},
          {"high", strip.axis.high},  {"ticks", std::move(ticks)}, {"series", std::move(all)},
          {"notes", std::move(notes)}};
}

/// Enough for a host to word the station under its cursor.
Json stationing_json(const Road& road) {
  const double unit_m = station_unit_m(road.unit);
  Json stretches = Json::array();
  const auto add = [&](const StationEquation& from) {
    stretches.push_back({{"distance_m", from.distance_m},
                         {"station", from.ahead_m / unit_m},
                         {"per_metre", (from.increasing ? 1 : -1) / unit_m}});
  };
  add({0, road.stationing.start_m()});
  std::ranges::for_each(road.stationing.equations(), add);
  return {{"digits", road.unit.imperial ? 2 : 3}, {"stretches", std::move(stretches)}};
}

Json road_json(const RoadAssessment& road, const std::vector<Strip>& diagrams) {
  const Span whole{0, road.road->plan.length()};
  const Tally tally = tally_of(road);
  Json object{{"name", road.road->name},
              {"headline", headline(tally)},
              {"counts", counts_text(tally)},
              {"length_m", whole.length()},
              {"assumptions", assumptions_json(road, road.units)},
              {"not_covered", Json::array()}};
  // A host shows the words, and goes by the keys.
  object["headline_key"] = [&] {
    const LanguageScope english(Language::english);
    return headline(tally);
  }();
  for (std::size_t i = 0; i < road.assumptions.size(); ++i) {
    object["assumptions"][i]["key"] = road.assumptions[i].subject;
  }
  for (const std::string& subject : road.not_covered) {
    object["not_covered"].push_back(tr(subject));
  }
  object["stationing"] = stationing_json(*road.road);
  const std::vector<ElementVerdict> places = element_verdicts(road);
  Json& legend = object["legend"] = Json::array();
  for (const auto& [ink, text] : verdict_legend(road, places)) {
    legend.push_back({{"text", text}, {"colour", colour_of(ink)}, {"width", pen_of(ink).width}});
  }
  Json& elements = object["elements"] = Json::array();
  for (const ElementVerdict& place : places) {
    elements.push_back(element_json(road, place));
  }
  Json& marks = object["marks"] = Json::array();
  for (const Tick& tick :
       station_ticks(*road.road, whole,
                     std::max(std::min(whole.length() / 12, 100.0), whole.length() / 250))) {
    const Pose pose = road.road->plan.pose_at(tick.at);
    marks.push_back({{"distance_m", rounded(tick.at)},
                     {"point", pair_json(pose.point.east, pose.point.north)},
                     {"heading_rad", rounded(pose.heading)},
                     {"text", tick.text}});
  }
  Json& findings = object["findings"] = Json::array();
  for (const Finding& finding : road.findings) {
    findings.push_back(finding_json(road, finding));
  }
  Json& strips = object["strips"] = Json::array();
  for (const Strip& strip : diagrams) {
    strips.push_back(strip_json(strip));
  }
  return object;
}

}  // namespace

std::string write_view_json(const Assessment& assessment) {
  return write_view_json(assessment, assessment.warnings, [&](std::size_t index) {
    const RoadAssessment& road = assessment.roads[index];
    return strips_of(road, {0, road.road->plan.length()}, Direction::forward);
  });
}

std::string write_view_json(const Assessment& assessment, const std::vector<std::string>& warnings,
                            const std::function<std::vector<Strip>(std::size_t)>& strips_for) {
  Json document = document_for(*assessment.file, warnings);
  for (std::size_t i = 0; i < assessment.roads.size(); ++i) {
    document["alignments"].push_back(road_json(assessment.roads[i], strips_for(i)));
  }
  return one_line(document) + '\n';
}

}  // namespace roadlint::core
