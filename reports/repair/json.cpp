#include <array>

#include "reports/json/geometry_json.h"
#include "reports/json/json_report.h"
#include "reports/repair/writers.h"

namespace roadlint::core {
namespace {

Json placed(const RoadAssessment& road, Span span, Json object = Json::object()) {
  add_span(object, *road.road, span);
  return object;
}

Json bend_json(const RoadAssessment& road, const std::vector<std::size_t>& curves, Span span) {
  if (curves.empty()) {
    return nullptr;
  }
  Json object =
      placed(road, span, {{"curves", array_of(curves, [](std::size_t i) { return i + 1; })}});
  Json& elements = object["elements"] = Json::array();
  for (std::size_t i = road.layout.curves[curves.front()].first;
       i <= road.layout.curves[curves.back()].last; ++i) {
    const Segment& segment = road.layout.segments[i];
    elements.push_back(
        {{"kind", name_of(segment.kind)},
         {"length_m", segment.span.length()},
         {"radius_m", segment.is_arc() ? Json(1 / segment.start_curvature) : Json(nullptr)},
         {"a_m",
          segment.kind == ElementKind::clothoid ? Json(segment.parameter()) : Json(nullptr)}});
  }
  return object;
}

Json counts_json(const std::vector<RuleCount>& counts) {
  return array_of(counts, [](const RuleCount& each) {
    return Json{{"rule", each.rule->id}, {"before", each.before}, {"after", each.after}};
  });
}

Json findings_json(const RoadAssessment& road, const std::vector<Finding>& findings) {
  return array_of(findings, [&](const Finding& each) { return finding_json(*road.road, each); });
}

Json account_json(const RoadRepair& road, const RepairLimits& limits) {
  Json object{{"status", name_of(road.status)}, {"changed", road.design.changed}};
  if (road.status == RepairStatus::left_out) {
    return object;
  }
  object["standard"] = road.after.standard_id;
  object["class"] = or_null(road.after.road_class);
  object["bend"] = or_null(limits.bend);
  object["recovered"] = road.before.road->fit.has_value();
  object["max_shift_m"] = limits.max_shift_m;
  object["length_before_m"] = road.before.road->plan.length();
  object["shift"] = {{"largest_m", road.largest_shift_m},
                     {"largest_at_m", road.largest_shift_at_m},
                     {"mean_m", road.mean_shift_m}};
  object["changes"] = array_of(road.changes, [&](const BendChange& change) {
    return Json{{"before", bend_json(road.before, change.before, change.old_span)},
                {"after", bend_json(road.after, change.after, change.new_span)},
                {"shift_m", change.shift_m},
                {"intersection_point_moved_m", or_null(change.corner_moved_m)}};
  });
  object["failures_before"] = findings_json(road.before, road.faults_before);
  object["failures"] = findings_json(road.after, road.faults);
  object["failures_elsewhere"] = road.faults_elsewhere;
  object["areas_entered"] = array_of(road.intrusions, [&](const repair::Intrusion& each) {
    return placed(road.after, each.span, {{"name", each.area}});
  });
  object["beyond_corridor"] = road.beyond_corridor;
  object["untouched"] = array_of(road.design.untouched, [&](const Untouched& each) {
    constexpr std::array reasons{"lock", "spiral", "gap"};
    return placed(road.before, each.span,
                  {{"reason", reasons.at(static_cast<std::size_t>(each.why))}});
  });
  object["trials"] = array_of(road.trials, [](const Trial& each) {
    return Json{{"eased", each.eased},
                {"flags", each.flags},
                {"failures", each.faults},
                {"largest_shift_m", each.shift_m}};
  });
  object["trials_cut_short"] = road.trials_cut_short;
  for (const char* verdict : {"advice", "skipped", "uncertain", "waived"}) {
    object[verdict] = counts_json(unsettled(road, limits.lamm, verdict));
  }
  object["open_ends"] = findings_json(road.after, road.open_ends);
  object["other_failures"] = counts_json(other_failures(road));
  object["new_other_failures"] = findings_json(road.after, road.new_failures);
  object["worse_other_failures"] = findings_json(road.after, road.worse_failures);
  object["vertical_curves_shortened"] = road.design.carried.vertical_curves_shortened;
  object["superelevation_zones_dropped"] = road.design.carried.zones_dropped;
  object["sections_moved"] = array_of(road.moved_sections, [&](const MovedSection& each) {
    return Json{{"before", placed(road.before, each.was)}, {"after", placed(road.after, each.now)}};
  });
  object["assumptions"] = assumptions_json(road.after, UnitSystem::metric);
  return object;
}

}  // namespace

std::string write_repair_json(const Repair& repair) {
  Json document = Json::parse(write_geometry_json(*repair.file));
  document["warnings"] = repair.warnings;
  for (std::size_t i = 0; i < repair.roads.size(); ++i) {
    document["alignments"][i]["fix"] = account_json(repair.roads[i], repair.limits);
  }
  return serialize(document);
}

}  // namespace roadlint::core
