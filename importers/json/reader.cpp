#include "importers/json/reader.h"

#include <fmt/core.h>

#include <algorithm>

#include "importers/json/plan.h"
#include "importers/selection.h"
#include "importers/text/decode.h"

namespace roadlint::core {
namespace json {
namespace {

std::string text_or_empty(const DataNode& object, std::string_view key) {
  const std::optional<DataNode> node = given(object, key);
  return node ? node->text() : "";
}

Span span_of(const DataNode& node) {
  const Span span{node["start_m"].number(), node["end_m"].number()};
  if (span.length() < 0) {
    throw node.error("end_m is before start_m");
  }
  return span;
}

LengthUnit unit_of(const DataNode& node) {
  std::vector<std::string> names;
  for (const LengthUnit& unit : units::all) {
    if (unit.name == node.text()) {
      return unit;
    }
    names.emplace_back(unit.name);
  }
  throw node.error("unknown unit" + suggestion(node.text(), names));
}

Profile profile_of(const DataNode& node) {
  node.allow_only({"name", "vertices"});
  std::vector<ProfileVertex> vertices;
  for (const DataNode& item : node["vertices"].items()) {
    ProfileVertex& vertex = vertices.emplace_back(
        ProfileVertex{item["distance_m"].number(), item["height_m"].number()});
    const std::string curve = text_or_empty(item, "curve");
    if (curve == "parabola") {
      item.allow_only({"distance_m", "height_m", "curve", "length_in_m", "length_out_m"});
      vertex = {vertex.distance_m, vertex.height_m, VerticalCurveKind::parabola,
                item["length_in_m"].number(), item["length_out_m"].number()};
    } else if (curve == "circle") {
      item.allow_only({"distance_m", "height_m", "curve", "radius_m"});
      vertex.curve = VerticalCurveKind::circle;
      vertex.radius_m = item["radius_m"].number();
    } else if (!curve.empty()) {
      throw item["curve"].error("must be parabola or circle");
    } else {
      item.allow_only({"distance_m", "height_m", "curve"});
    }
  }
  std::string name = text_or_empty(node, "name");
  try {
    return {std::move(name), std::move(vertices)};
  } catch (const InputError& failure) {
    throw node.error(failure.what());
  }
}

SuperelevationZone zone_of(const DataNode& node) {
  node.allow_only({"start_m", "end_m", "bank", "runout_start_m", "runoff_start_m", "full_start_m",
                   "full_end_m", "runoff_end_m", "runout_end_m"});
  const auto number = [&](std::string_view key) { return number_or_none(node, key); };
  if (std::abs(number("bank").value_or(0)) > 1) {
    throw node["bank"].error("is a fraction: 0.07 for 7%");
  }
  return {span_of(node),
          number("bank"),
          number("runout_start_m"),
          number("runoff_start_m"),
          number("full_start_m"),
          number("full_end_m"),
          number("runoff_end_m"),
          number("runout_end_m")};
}

void read_stated(const DataNode& node, Road& road) {
  node.allow_only({"class", "lane_width_m", "lane_widths", "speed_limit_kmh", "design_speeds"});
  if (const auto name = given(node, "class")) {
    road.road_class = name->text();
  }
  if (const auto width = given(node, "lane_width_m")) {
    road.lane_width_m = width->positive();
  }
  if (const auto limit = given(node, "speed_limit_kmh")) {
    road.speed_limit = Speed::from_kmh(limit->positive());
  }
  for (const DataNode& zone : items_of(node, "lane_widths")) {
    zone.allow_only({"start_m", "end_m", "width_m"});
    road.lane_widths.push_back({span_of(zone), zone["width_m"].positive()});
  }
  for (const DataNode& change : items_of(node, "design_speeds")) {
    change.allow_only({"distance_m", "speed_kmh"});
    road.design_speeds.push_back(
        {change["distance_m"].number(), Speed::from_kmh(change["speed_kmh"].positive())});
  }
  std::ranges::stable_sort(road.design_speeds, {}, &SpeedChange::distance_m);
}

Contradiction contradiction_of(const DataNode& node, const Road& road) {
  node.allow_only({"element", "start_m", "end_m", "discrepancy_m", "affects_geometry", "message"});
  Contradiction result{{},
                       {node["start_m"].number(), node["end_m"].number()},
                       node["discrepancy_m"].number(),
                       node["affects_geometry"].flag(),
                       node["message"].text()};
  if (const auto element = given(node, "element")) {
    if (element->number() < 1 || element->number() != std::floor(element->number()) ||
        element->number() > static_cast<double>(road.plan.elements().size())) {
      throw element->error("is no element of the plan");
    }
    result.element = static_cast<std::size_t>(element->number()) - 1;
  }
  return result;
}

Road road_of(const DataNode& node, const std::string& name, RoadTally& tally) {
  // The last three are written for the reader's convenience, and follow from the rest.
  node.allow_only({"name", "description", "elements", "polygon", "points", "offset", "file_unit",
                   "crs", "fit", "driven", "start_station_m", "station_equations", "profiles",
                   "superelevation", "stated", "contradictions", "length_m", "curves", "fix"});
  Road road{name, text_or_empty(node, "description")};
  for (const DataNode& profile : items_of(node, "profiles")) {
    road.profiles.push_back(profile_of(profile));
  }
  read_plan(node, tally, road);
  road.driven = given(node, "driven") && node["driven"].flag();
  std::vector<StationEquation> equations;
  for (const DataNode& each : items_of(node, "station_equations")) {
    each.allow_only({"distance_m", "ahead_m", "increasing"});
    equations.push_back({each["distance_m"].number(), each["ahead_m"].number(),
                         !given(each, "increasing") || each["increasing"].flag()});
  }
  road.stationing =
      Stationing(number_or_none(node, "start_station_m").value_or(0), std::move(equations));
  for (const DataNode& zone : items_of(node, "superelevation")) {
    road.superelevation.push_back(zone_of(zone));
  }
  for (const DataNode& each : items_of(node, "contradictions")) {
    road.contradictions.push_back(contradiction_of(each, road));
  }
  if (const auto stated = given(node, "stated")) {
    read_stated(*stated, road);
  }
  if (const auto unit = given(node, "file_unit")) {
    road.unit = unit_of(*unit);
  }
  if (const auto crs = given(node, "crs")) {
    crs->allow_only({"name", "epsg", "wkt"});
    road.crs = {text_or_empty(*crs, "name"), {}, text_or_empty(*crs, "wkt")};
    if (const auto code = given(*crs, "epsg")) {
      road.crs.epsg = static_cast<int>(std::min(code->positive(), 1e9));
    }
  }
  return road;
}

DataNode parse(const std::string& text, const RoadFile& file) {
  try {
    return DataNode::parse(text, file.path);
  } catch (const InputError& failure) {
    // A wrong code page can turn half of a letter into a backslash.
    throw InputError(failure.what() + (file.warnings.empty() ? "" : "; " + file.warnings.front()));
  }
}

/// The first position from `at` that is neither white space nor in a comment, or npos.
/// It also passes # lines and Markdown fences, so that it is the JSON parser that names them.
std::size_t skip_comments(std::string_view text, std::size_t at) {
  while ((at = text.find_first_not_of(" \t\r\n", at)) != std::string_view::npos) {
    if (text.substr(at, 2) == "//" || text[at] == '#' || text[at] == '`') {
      at = text.find_first_of("\r\n", at);
    } else if (text.substr(at, 2) == "/*") {
      at = std::min(text.find("*/", at + 2), text.size()) + 2;
    } else {
      break;
    }
  }
  return at;
}

}  // namespace
}  // namespace json

bool looks_like_road_document(std::string_view bytes) {
  // Without its zero bytes, UTF-16 shows its keys too.
  std::string head(bytes.substr(0, 4096));
  std::erase(head, '\0');
  const std::size_t brace =
      json::skip_comments(head, head.find_first_not_of("\xEF\xBB\xBF\xFF\xFE"));
  if (brace == std::string::npos || head[brace] != '{') {
    return false;
  }
  // The first key settles it: the words of GeoJSON may also be the names of alignments.
  const std::size_t first = std::min(json::skip_comments(head, brace + 1), head.size());
  const std::string_view rest = std::string_view(head).substr(first);
  if (rest.starts_with("\"schema\"") || rest.starts_with("\"alignments\"")) {
    return true;
  }
  const auto has = [&](std::string_view key) { return head.find(key) != std::string::npos; };
  return (has("\"schema\"") || has("\"alignments\"")) && !has("\"Feature") &&
         !has("\"coordinates\"");
}

RoadFile read_road_document(const std::string& path, std::string bytes,
                            const ReadOptions& options) {
  RoadFile file{path, "roadlint JSON"};
  const auto naming_the_file = [&](const auto& work) {
    try {
      return work();
    } catch (const InputError& failure) {
      throw InputError(fmt::format("{}: {}", path, failure.what()));
    }
  };
  if (options.unit && *options.unit != units::metre) {
    throw InputError(path + ": --units does not apply to roadlint JSON, which is always in metres");
  }
  bytes = naming_the_file([&] { return decode_text(bytes, options.encoding, file.warnings); });
  const DataNode document = json::parse(bytes, file);
  document.require_version(1, "schema");
  if (document.find("program_version")) {
    throw document.error("these are results; `convert` and `inspect` write the road itself");
  }
  document.allow_only({"schema", "source", "warnings", "alignments"});
  if (const auto source = json::given(document, "source")) {
    for (const DataNode& warning : json::items_of(*source, "warnings")) {
      file.warnings.push_back(warning.text());
    }
  }
  const std::vector<DataNode> alignments = document["alignments"].items();
  if (alignments.empty()) {
    throw document["alignments"].error("is empty");
  }
  std::vector<std::string> names;
  names.reserve(alignments.size());
  for (const DataNode& alignment : alignments) {
    names.push_back(json::text_or_empty(alignment, "name"));
  }
  names = distinct_names(names, "Alignment");
  RoadTally tally;
  for (const std::size_t i :
       naming_the_file([&] { return select_alignments(names, options.alignment); })) {
    file.roads.push_back(json::road_of(alignments[i], names[i], tally));
  }
  if (options.profile) {
    naming_the_file([&] { choose_profiles(file, options.profile); });
  }
  return file;
}

}  // namespace roadlint::core
