#include "reports/landxml/writer.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "geometry/error.h"
#include "reports/landxml/coord_geom.h"
#include "reports/timestamp.h"

namespace roadlint::core {
namespace {

using landxml::Tags;

void open_root(Tags& out) {
  const std::string stamp = iso_time(source_date_epoch().value_or(0));
  const std::string schema = "http://www.landxml.org/schema/LandXML-1.2";
  out.open("LandXML", {{"xmlns", schema},
                       {"xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance"},
                       {"xsi:schemaLocation", fmt::format("{0} {0}/LandXML-1.2.xsd", schema)},
                       {"version", "1.2"},
                       {"date", stamp.substr(0, 10)},
                       {"time", stamp.substr(11)}});
}

void write_units(Tags& out, LengthUnit unit) {
  std::string name(unit == units::us_survey_foot ? "USSurveyFoot" : unit.name);
  if (name.ends_with("metre")) {
    name.replace(name.size() - 2, 2, "er");
  }
  const bool us = unit.imperial;
  Tags::Attributes attributes{{"linearUnit", name},
                              {"areaUnit", us ? "squareFoot" : "squareMeter"},
                              {"volumeUnit", us ? "cubicYard" : "cubicMeter"},
                              {"temperatureUnit", us ? "fahrenheit" : "celsius"},
                              {"pressureUnit", us ? "inchHG" : "milliBars"},
                              {"velocityUnit", us ? "milesPerHour" : "kilometersPerHour"}};
  // The schema's default is the metre, even in an imperial file. It has no word for small units.
  if (unit == units::foot || unit == units::us_survey_foot) {
    attributes.emplace_back("elevationUnit", "feet");
  } else if (unit.metres > 1) {
    attributes.emplace_back("elevationUnit", us ? "miles" : "kilometer");
  }
  out.open("Units");
  out.leaf(us ? "Imperial" : "Metric", attributes);
  out.close();
}

void add_unless_empty(Tags::Attributes& attributes, std::string_view name,
                      const std::string& value) {
  if (!value.empty()) {
    attributes.emplace_back(name, value);
  }
}

void write_crs(Tags& out, const Crs& crs) {
  Tags::Attributes attributes;
  add_unless_empty(attributes, "name", crs.name);
  add_unless_empty(attributes, "epsgCode", crs.epsg ? std::to_string(*crs.epsg) : "");
  add_unless_empty(attributes, "ogcWktCode", crs.wkt);
  if (!attributes.empty()) {
    out.leaf("CoordinateSystem", attributes);
  }
}

/// The internal station, which ignores equations.
std::string station(const Tags& out, const Road& road, double distance_m) {
  return out.length(road.stationing.start_m() + distance_m);
}

std::string speed_text(const Road& road, Speed speed) {
  return Tags::number(road.unit.imperial ? speed.mph() : speed.kmh());
}

void write_equations(Tags& out, const Road& road) {
  for (const StationEquation& equation : road.stationing.equations()) {
    out.leaf("StaEquation",
             {{"staInternal", station(out, road, equation.distance_m)},
              {"staBack", out.length(road.stationing.station_back_at(equation.distance_m))},
              {"staAhead", out.length(equation.ahead_m)},
              {"staIncrement", equation.increasing ? "increasing" : "decreasing"}});
  }
}

void write_profile(Tags& out, const Road& road, const Profile& profile) {
  out.open("ProfAlign", {{"name", profile.name()}});
  const std::vector<ProfileVertex>& vertices = profile.vertices();
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    const ProfileVertex& vertex = vertices[i];
    const std::string place =
        station(out, road, vertex.distance_m) + ' ' + out.length(vertex.height_m);
    if (vertex.curve == VerticalCurveKind::none) {
      out.leaf("PVI", {}, place);
    } else if (vertex.curve == VerticalCurveKind::circle) {
      const double turn =
          i == 0 || i + 1 == vertices.size()
              ? 0
              : std::atan(profile.grade_after(i)) - std::atan(profile.grade_after(i - 1));
      out.leaf("CircCurve",
               {{"length", out.length(vertex.radius_m * std::abs(turn))},
                {"radius", out.length(vertex.radius_m)}},
               place);
    } else if (vertex.length_in_m == vertex.length_out_m) {
      out.leaf("ParaCurve", {{"length", out.length(2 * vertex.length_in_m)}}, place);
    } else {
      out.leaf("UnsymParaCurve",
               {{"lengthIn", out.length(vertex.length_in_m)},
                {"lengthOut", out.length(vertex.length_out_m)}},
               place);
    }
  }
  out.close();
}

void write_zone(Tags& out, const Road& road, const SuperelevationZone& zone) {
  const auto place = [&](std::string_view tag, std::optional<double> distance_m) {
    if (distance_m) {
      out.leaf(tag, {}, station(out, road, *distance_m));
    }
  };
  out.open("Superelevation", {{"staStart", station(out, road, zone.span.start_m)},
                              {"staEnd", station(out, road, zone.span.end_m)}});
  place("BeginRunoutSta", zone.runout_start_m);
  place("BeginRunoffSta", zone.runoff_start_m);
  place("FullSuperSta", zone.full_start_m);
  if (zone.bank) {
    out.leaf("FullSuperelev", {}, Tags::number(-100 * *zone.bank));
  }
  place("RunoffSta", zone.full_end_m);
  place("StartofRunoutSta", zone.runoff_end_m);
  place("EndofRunoutSta", zone.runout_end_m);
  // The sign is Civil 3D's, and AdverseSE serves programs that read only the size.
  const double inward = zone.bank.value_or(0) * road.plan.curvature_at(zone.full_span().middle());
  if (inward != 0) {
    out.leaf("AdverseSE", {}, inward > 0 ? "non-adverse" : "adverse");
  }
  out.close();
}

void write_features(Tags& out, const Road& road) {
  for (const SpeedChange& change : road.design_speeds) {
    out.feature({{"name", "SpeedStation"}}, {{"station", station(out, road, change.distance_m)},
                                             {"speed", speed_text(road, change.speed)}});
  }
  for (const LaneWidthZone& zone : road.lane_widths) {
    out.feature({{"code", "roadlintLaneWidth"}},
                {{"staStart", station(out, road, zone.span.start_m)},
                 {"staEnd", station(out, road, zone.span.end_m)},
                 {"width", out.length(zone.width_m)}});
  }
  Tags::Attributes own{{"formatVersion", "1"}};
  add_unless_empty(own, "class", road.road_class.value_or(""));
  add_unless_empty(own, "laneWidth", road.lane_width_m ? out.length(*road.lane_width_m) : "");
  add_unless_empty(own, "speedLimitKmh",
                   road.speed_limit ? Tags::number(road.speed_limit->kmh()) : "");
  out.feature({{"code", "roadlint"}}, own);
}

void write_alignment(Tags& out, const Road& road) {
  Tags::Attributes attributes{{"name", road.name},
                              {"length", out.length(road.plan.length())},
                              {"staStart", station(out, road, 0)}};
  add_unless_empty(attributes, "desc", road.description);
  out.open("Alignment", attributes);
  landxml::write_plan(out, road);
  write_equations(out, road);
  if (!road.profiles.empty()) {
    out.open("Profile", {{"name", road.name}});
    for (const Profile& profile : road.profiles) {
      write_profile(out, road, profile);
    }
    out.close();
  }
  for (const SuperelevationZone& zone : road.superelevation) {
    write_zone(out, road, zone);
  }
  write_features(out, road);
  out.close();
}

/// The design speeds again, in the schema's own form. That refers to an alignment by its name, so
/// it serves only where the name is one word and no other road answers to it.
void write_roadways(Tags& out, const std::vector<Road>& roads) {
  std::map<std::string, int> uses;
  for (const Road& road : roads) {
    std::string reference = road.name;
    std::ranges::replace(reference, ' ', '_');
    ++uses[reference];
  }
  const auto has_roadway = [&](const Road& road) {
    return !road.design_speeds.empty() && !road.name.empty() && uses[road.name] == 1;
  };
  if (std::ranges::none_of(roads, has_roadway)) {
    return;
  }
  out.open("Roadways");
  for (const Road& road : roads) {
    if (has_roadway(road)) {
      out.open("Roadway", {{"name", road.name}, {"alignmentRefs", road.name}});
      out.open("Speeds");
      for (const SpeedChange& change : road.design_speeds) {
        out.leaf("DesignSpeed", {{"staStart", station(out, road, change.distance_m)},
                                 {"speed", speed_text(road, change.speed)}});
      }
      out.close();
      out.close();
    }
  }
  out.close();
}

void require_one_frame(const std::vector<Road>& roads) {
  if (roads.empty()) {
    throw InputError("there is no road to write as LandXML");
  }
  const Road& first = roads.front();
  for (const Road& road : roads) {
    if (road.plan.elements().empty()) {
      throw InputError(fmt::format("\"{}\" has no plan to write as LandXML", road.name));
    }
    if (road.unit != first.unit || road.crs.name != first.crs.name ||
        road.crs.epsg != first.crs.epsg || road.crs.wkt != first.crs.wkt) {
      throw InputError(
          fmt::format("\"{}\" and \"{}\" differ in unit or coordinate system, and a "
                      "LandXML file has only one; write them one at a time",
                      first.name, road.name));
    }
  }
}

}  // namespace

std::string write_landxml(const std::vector<Road>& roads) {
  require_one_frame(roads);
  Tags out(roads.front().unit);
  open_root(out);
  write_units(out, roads.front().unit);
  write_crs(out, roads.front().crs);
  out.leaf("Application", {{"name", "roadlint"}});
  out.open("Alignments");
  for (const Road& road : roads) {
    write_alignment(out, road);
  }
  out.close();
  write_roadways(out, roads);
  out.close();
  return out.text();
}

}  // namespace roadlint::core
