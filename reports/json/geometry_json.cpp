#include "reports/json/geometry_json.h"

#include "geometry/error.h"
#include "geometry/intersection_points.h"
#include "reports/json/json_report.h"
#include "reports/wording.h"

namespace roadlint::core {
namespace {

Json point_json(Point point) {
  return Json::array({point.east, point.north});
}

/// An end that the points do not bound is infinite, which JSON writes as null.
Json interval_json(const std::optional<Interval>& interval) {
  return interval ? Json::array({interval->low, interval->high}) : Json(nullptr);
}

Json fit_json(const std::optional<Fit>& fit) {
  if (!fit) {
    return nullptr;
  }
  return {{"points", fit->residuals.size()},
          {"outliers", fit->outliers()},
          {"noise_m", fit->noise_m},
          {"residual_rms_m", fit->rms_m()},
          {"residual_max_m", fit->largest_m()}};
}

Json element_json(const Road& road, std::size_t index) {
  const Element& element = road.plan.elements()[index];
  Json object{{"index", index + 1}, {"kind", name_of(element.kind())}};
  add_span(object, road, road.plan.span_of(index));
  object["length_m"] = element.length();
  object["start"] = point_json(element.start().point);
  object["end"] = point_json(element.end().point);
  object["heading_start_rad"] = wrap_angle(element.start().heading);
  object["heading_end_rad"] = wrap_angle(element.end().heading);
  object["radius_start_m"] = or_null(radius_of(element.start_curvature()));
  object["radius_end_m"] = or_null(radius_of(element.end_curvature()));
  object["a_m"] = or_null(element.clothoid_parameter());
  if (road.fit && road.fit->bounds[index]) {
    const ElementBounds& bounds = *road.fit->bounds[index];
    object["length_interval_m"] = interval_json(bounds.length_m);
    object["radius_interval_m"] = interval_json(bounds.radius_m);
    object["a_interval_m"] = interval_json(bounds.a_m);
    object["hidden_a_m"] = bounds.hidden_a_m;
  }
  return object;
}

Json curve_json(const Road& road, const Layout& layout, std::size_t index) {
  const Curve& curve = layout.curves[index];
  Json object{{"index", index + 1},
              {"kind", name_of(curve.kind)},
              {"reverse", curve.reverse},
              {"radius_m", curve.radius_m}};
  add_span(object, road, curve.span);
  object["deflection_rad"] = curve.deflection;
  object["ccr_gon_km"] = curve.ccr_gon_km();
  if (const std::optional<Interval> interval = radius_interval(road, layout, curve)) {
    object["radius_interval_m"] = interval_json(interval);
  }
  return object;
}

Json profile_json(const Profile& profile) {
  Json vertices = Json::array();
  for (const ProfileVertex& vertex : profile.vertices()) {
    Json object{{"distance_m", vertex.distance_m}, {"height_m", vertex.height_m}};
    if (vertex.curve == VerticalCurveKind::parabola) {
      object["curve"] = "parabola";
      object["length_in_m"] = vertex.length_in_m;
      object["length_out_m"] = vertex.length_out_m;
    } else if (vertex.curve == VerticalCurveKind::circle) {
      object["curve"] = "circle";
      object["radius_m"] = vertex.radius_m;
    }
    vertices.push_back(std::move(object));
  }
  return {{"name", profile.name()}, {"vertices", std::move(vertices)}};
}

Json zone_json(const SuperelevationZone& zone) {
  return {{"start_m", zone.span.start_m},
          {"end_m", zone.span.end_m},
          {"bank", or_null(zone.bank)},
          {"runout_start_m", or_null(zone.runout_start_m)},
          {"runoff_start_m", or_null(zone.runoff_start_m)},
          {"full_start_m", or_null(zone.full_start_m)},
          {"full_end_m", or_null(zone.full_end_m)},
          {"runoff_end_m", or_null(zone.runoff_end_m)},
          {"runout_end_m", or_null(zone.runout_end_m)}};
}

Json contradiction_json(const Contradiction& each) {
  return {{"element", ordinal_json(each.element)},
          {"start_m", each.span.start_m},
          {"end_m", each.span.end_m},
          {"discrepancy_m", each.discrepancy_m},
          {"affects_geometry", each.affects_geometry},
          {"message", each.message}};
}

Json vertex_json(const PolygonVertex& vertex) {
  Json object{{"point", point_json(vertex.point)}};
  if (vertex.bend) {
    object["radius_m"] = vertex.bend->radius_m;
    object["a_in_m"] = vertex.bend->entry.parameter_m;
    object["a_out_m"] = vertex.bend->exit.parameter_m;
  }
  return object;
}

Json crs_json(const Crs& crs) {
  if (crs.name.empty() && !crs.epsg && crs.wkt.empty()) {
    return nullptr;
  }
  return {{"name", crs.name}, {"epsg", or_null(crs.epsg)}, {"wkt", crs.wkt}};
}

}  // namespace

void add_span(Json& object, const Road& road, Span span) {
  object["start_m"] = span.start_m;
  object["end_m"] = span.end_m;
  object["start_station"] = station_text(road, span.start_m);
  object["end_station"] =
      span.length() > 0 ? end_station_text(road, span.end_m) : station_text(road, span.end_m);
}

Json document_for(const RoadFile& file, const std::vector<std::string>& warnings) {
  return {
      {"schema", 1},
      {"source", {{"path", file.path}, {"format", file.format}, {"application", file.application}}},
      {"warnings", warnings},
      {"alignments", Json::array()}};
}

Json geometry_of(const Road& road, const Layout& layout) {
  Json object{{"name", road.name},
              {"description", road.description},
              {"length_m", road.plan.length()},
              {"file_unit", road.unit.name},
              {"crs", crs_json(road.crs)},
              {"fit", fit_json(road.fit)},
              {"start_station_m", road.stationing.start_m()}};
  if (road.driven) {
    object["driven"] = true;
  }
  object["station_equations"] = array_of(road.stationing.equations(), [](const StationEquation& e) {
    return Json{{"distance_m", e.distance_m}, {"ahead_m", e.ahead_m}, {"increasing", e.increasing}};
  });
  Json& elements = object["elements"] = Json::array();
  for (std::size_t i = 0; i < road.plan.elements().size(); ++i) {
    elements.push_back(element_json(road, i));
  }
  Json& curves = object["curves"] = Json::array();
  for (std::size_t i = 0; i < layout.curves.size(); ++i) {
    curves.push_back(curve_json(road, layout, i));
  }
  object["profiles"] = array_of(road.profiles, profile_json);
  object["superelevation"] = array_of(road.superelevation, zone_json);
  object["stated"] = {
      {"class", or_null(road.road_class)},
      {"lane_width_m", or_null(road.lane_width_m)},
      {"lane_widths", array_of(road.lane_widths,
                               [](const LaneWidthZone& zone) {
                                 return Json{{"start_m", zone.span.start_m},
                                             {"end_m", zone.span.end_m},
                                             {"width_m", zone.width_m}};
                               })},
      {"speed_limit_kmh", kmh_or_null(road.speed_limit)},
      {"design_speeds", array_of(road.design_speeds, [](const SpeedChange& change) {
         return Json{{"distance_m", change.distance_m}, {"speed_kmh", change.speed.kmh()}};
       })}};
  return object;
}

Json finding_json(const Road& road, const Finding& finding) {
  Json object{{"rule", finding.rule->id},
              {"verdict", name_of(finding.verdict)},
              {"deviation", finding.deviation},
              {"uncertain", finding.uncertain},
              {"element", ordinal_json(finding.element)}};
  add_span(object, road, finding.span);
  object["direction"] = name_of(finding.direction);
  object["value"] = or_null(finding.value);
  object["min"] = or_null(finding.min);
  object["max"] = or_null(finding.max);
  object["unit"] = finding.symbol.empty() ? "" : unit_symbol(finding.measure, UnitSystem::metric);
  object["rating"] = finding.rating.empty() ? Json(nullptr) : Json(finding.rating);
  object["waiver"] = finding.waiver.empty() ? Json(nullptr) : Json(finding.waiver);
  object["clause"] = finding.rule->clause;
  object["verified"] = finding.verified();
  object["message"] = message_of(finding, UnitSystem::metric);
  object["formula"] =
      finding.formula.empty() ? Json(nullptr) : Json(finding.formula.render(UnitSystem::metric));
  return object;
}

Json assumptions_json(const RoadAssessment& road, UnitSystem units) {
  return array_of(road.assumptions, [&](const Assumption& assumption) {
    return Json{{"subject", tr(assumption.subject)},
                {"value", assumption.value.render(units)},
                {"origin", tr(name_of(assumption.origin))},
                {"prominent", assumption.prominent}};
  });
}

std::string serialize(const Json& document) {
  return document.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::string one_line(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string write_geometry_json(const RoadFile& file) {
  Json document = document_for(file, warnings_with_irregularities(file));
  for (const Road& road : file.roads) {
    Json& object = document["alignments"].emplace_back(geometry_of(road, lay_out(road.plan)));
    object["contradictions"] = array_of(road.contradictions, contradiction_json);
    if (road.fit) {
      object["fit"]["residuals"] = array_of(road.fit->residuals, [](const Residual& each) {
        return Json::array({each.distance_m, each.offset_m, each.outlier ? 1 : 0});
      });
    }
  }
  document["source"]["warnings"] = file.warnings;
  return serialize(document);
}

std::string write_polygon_json(const RoadFile& file) {
  Json document = document_for(file, file.warnings);
  for (const Road& road : file.roads) {
    Json& object = document["alignments"].emplace_back(geometry_of(road, {}));
    for (const char* key : {"elements", "curves", "fit", "length_m"}) {
      object.erase(key);
    }
    try {
      object["polygon"] = array_of(intersection_points(road.plan), vertex_json);
    } catch (const InputError& failure) {
      throw InputError("alignment '" + road.name + "': " + failure.what());
    }
  }
  return serialize(document);
}

}  // namespace roadlint::core
