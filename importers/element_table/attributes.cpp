#include "importers/element_table/attributes.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "importers/text/number.h"
#include "importers/text/words.h"

namespace roadlint::core::element_table {
namespace {

std::string words_in(const Record& record, std::string_view name) {
  const Field* field = record.find(name);
  return field == nullptr ? "" : words_of(field->cell.text);
}

double positive(const Record& record, std::string_view name, const Values& values) {
  const double value = values.required(record, name);
  if (value <= 0) {
    throw values.error(record, name, fmt::format("\"{}\" must be above zero", name));
  }
  return value;
}

void read_settings(const Record& settings, const Values& values, Road& road) {
  const auto text = [&](std::string_view name) {
    const Field* field = settings.column(name);
    if (field != nullptr && field->cell.kind == CellKind::error) {
      throw values.error(settings, name, fmt::format("the cell holds {}", field->cell.text));
    }
    return field == nullptr ? "" : text_of(values.sheet(), field->cell);
  };
  road.description = text("description");
  road.crs = {text("crs name"), std::nullopt, text("crs wkt")};
  if (settings.find("crs epsg") != nullptr) {
    const double code = parse_number(text("crs epsg")).value_or(-1);
    if (code < 0 || code > 1e9 || code != std::floor(code)) {
      throw values.error(settings, "crs epsg", "an EPSG code is a whole number, such as 32633");
    }
    road.crs.epsg = static_cast<int>(code);
  }
  if (settings.find("class") != nullptr) {
    road.road_class = text("class");
  }
  if (settings.find("lane width") != nullptr) {
    road.lane_width_m = positive(settings, "lane width", values);
  }
  if (settings.find("speed limit") != nullptr) {
    road.speed_limit = Speed::from_kmh(positive(settings, "speed limit", values));
  }
}

StationEquation equation_of(const Record& record, const Values& values) {
  const std::string counting = words_in(record, "counting");
  if (!counting.empty() && !is_one_of(counting, "up|down")) {
    throw values.error(record, "counting", "stations count up or down");
  }
  return {values.required(record, "distance"), values.required(record, "station ahead"),
          counting != "down"};
}

ProfileVertex vertex_of(const Record& record, const Values& values) {
  ProfileVertex vertex{values.required(record, "distance"), values.required(record, "height")};
  const std::string curve = words_in(record, "curve");
  const auto size = [&](std::string_view name, bool needed) {
    return needed ? values.required(record, name) : values.optional(record, name).value_or(0);
  };
  vertex.length_in_m = size("length in", curve == "parabola");
  vertex.length_out_m = size("length out", curve == "parabola");
  vertex.radius_m = size("radius", curve == "circle");
  if (is_one_of(curve, "parabola|circle")) {
    vertex.curve = curve == "circle" ? VerticalCurveKind::circle : VerticalCurveKind::parabola;
    if (curve == "circle" ? vertex.length_in_m != 0 || vertex.length_out_m != 0
                          : vertex.radius_m != 0) {
      throw values.error(
          record, "curve",
          "a parabola takes its two lengths and a circle its radius; clear the other cells");
    }
  } else if (curve != "none" && (!curve.empty() || vertex.length_in_m != 0 ||
                                 vertex.length_out_m != 0 || vertex.radius_m != 0)) {
    throw values.error(record, "curve", "the curve must be parabola, circle or none");
  }
  return vertex;
}

Profile profile_of(const Block& block, const Values& values) {
  std::vector<ProfileVertex> vertices;
  vertices.reserve(block.records.size());
  for (const Record& record : block.records) {
    vertices.push_back(vertex_of(record, values));
  }
  try {
    return {block.name, std::move(vertices)};
  } catch (const InputError& cause) {
    throw error_at(values.sheet(), block.row, cause.what());
  }
}

Span span_of(const Record& record, const Values& values) {
  const Span span{values.required(record, "from"), values.required(record, "to")};
  if (span.length() < 0) {
    throw values.error(record, "to", "the stretch ends before it starts");
  }
  return span;
}

SuperelevationZone zone_of(const Record& record, const Values& values) {
  const auto given = [&](std::string_view name) { return values.optional(record, name); };
  return {span_of(record, values), given("fall to left"), given("runout start"),
          given("runoff start"),   given("full start"),   given("full end"),
          given("runoff end"),     given("runout end")};
}

}  // namespace

void read_attributes(const RoadRecords& records, const Values& values, Road& road) {
  read_settings(records.settings, values, road);
  std::vector<StationEquation> equations;
  for (const Block& block : records.blocks) {
    if (block.section == Section::profile) {
      road.profiles.push_back(profile_of(block, values));
      continue;
    }
    for (const Record& record : block.records) {
      if (block.section == Section::equations) {
        equations.push_back(equation_of(record, values));
      } else if (block.section == Section::superelevation) {
        road.superelevation.push_back(zone_of(record, values));
      } else if (block.section == Section::lane_widths) {
        road.lane_widths.push_back({span_of(record, values), positive(record, "width", values)});
      } else {
        road.design_speeds.push_back({values.required(record, "distance"),
                                      Speed::from_kmh(positive(record, "speed", values))});
      }
    }
  }
  std::ranges::stable_sort(road.design_speeds, {}, &SpeedChange::distance_m);
  road.stationing = Stationing(values.optional(records.settings, "start station").value_or(0),
                               std::move(equations));
}

}  // namespace roadlint::core::element_table
