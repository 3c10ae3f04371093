#include "importers/landxml/reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <map>

#include "importers/landxml/banking.h"
#include "importers/landxml/plan.h"
#include "importers/landxml/profiles.h"
#include "importers/landxml/speeds.h"
#include "importers/landxml/unread.h"
#include "importers/selection.h"

namespace roadlint::core {
namespace landxml {
namespace {

std::vector<Node> alignments_of(Document& document) {
  std::vector<Node> found;
  for (const Node node : document.root().children()) {
    if (tag_of(node) == "Alignments") {
      warn_of_strangers(document, node, {"Alignment"});
      std::ranges::copy(children(node, "Alignment"), std::back_inserter(found));
    } else if (tag_of(node) == "Alignment") {
      found.push_back(node);
    }
  }
  return found;
}

/// "it holds CgPoints, Surfaces", for a file with no road in it.
std::string contents_of(Node root) {
  std::map<std::string_view, int> counts;
  for (const Node node : root.children()) {
    ++counts[tag_of(node)];
  }
  for (const char* heading : {"", "Units", "Project", "Application", "CoordinateSystem",
                              "FeatureDictionary", "Alignments"}) {
    counts.erase(heading);
  }
  std::string text;
  for (const auto& entry : counts) {
    text += fmt::format("{}{}", text.empty() ? "it holds " : ", ", entry.first);
  }
  return text.empty() ? "it holds no other data" : text;
}

std::string joined(std::string_view first, std::string_view second) {
  return fmt::format("{}{}{}", first, first.empty() || second.empty() ? "" : " ", second);
}

Crs read_crs(Source& source) {
  const Node node = child(source.root(), "CoordinateSystem");
  Crs crs{std::string(attribute(node, "name")), std::nullopt, node.attribute("ogcWktCode").value()};
  if (const auto zone = attribute(node, "horizontalCoordinateSystemName"); !zone.empty()) {
    crs.name = joined(attribute(node, "horizontalDatum"), zone);
  } else if (crs.name.empty()) {
    crs.name = attribute(node, "desc");
  }
  std::string_view code = attribute(node, "epsgCode");
  code.remove_prefix(code.rfind(':') + 1);
  int epsg = 0;
  const auto [end, error] = std::from_chars(code.data(), code.data() + code.size(), epsg);
  if (error == std::errc() && end == code.data() + code.size() && epsg > 0) {
    crs.epsg = epsg;
  } else if (!code.empty() && code != "0") {
    source.warn(node, fmt::format("epsgCode \"{}\" is not a code, and was ignored", code));
  }
  return crs;
}

void read_own_properties(Source& source, Node feature, Road& road) {
  const auto positive = [&](std::string_view label) {
    const Node node = property(feature, label);
    const std::optional<double> value = source.number(node, "value");
    if (value && *value <= 0) {
      source.fail(node, fmt::format("{} must be above zero", label));
    }
    return value;
  };
  if (positive("formatVersion") > 1.0) {
    source.warn(feature, "a newer roadlint wrote this Feature; some of it may not have been read");
  }
  if (const auto name = attribute(property(feature, "class"), "value"); !name.empty()) {
    road.road_class = name;
  }
  if (const std::optional<double> width = positive("laneWidth")) {
    road.lane_width_m = *width * source.unit().metres;
  }
  if (const std::optional<double> limit = positive("speedLimitKmh")) {
    road.speed_limit = Speed::from_kmh(*limit);
  }
}

std::vector<LaneWidthZone> read_lane_widths(Source& source, Node alignment,
                                            const StationMap& stations) {
  std::vector<LaneWidthZone> zones;
  for (const Node feature : children(alignment, "Feature")) {
    if (attribute(feature, "code") != "roadlintLaneWidth") {
      continue;
    }
    const auto value = [&](std::string_view label) {
      return source.metres(property(feature, label), "value");
    };
    const std::optional<double> from = value("staStart");
    const std::optional<double> to = value("staEnd");
    const std::optional<double> width = value("width");
    if (!from || !to || !width || *to < *from || *width <= 0) {
      source.fail(feature, "a lane width needs staStart, a later staEnd, and a width above zero");
    }
    zones.push_back({{stations.distance_of(*from), stations.distance_of(*to)}, *width});
  }
  return zones;
}

void set_plan(const std::vector<Piece>& pieces, Road& road) {
  std::vector<Element> elements;
  elements.reserve(pieces.size());
  for (const Piece& piece : pieces) {
    elements.push_back(piece.element);
  }
  road.plan = Alignment(std::move(elements));
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    for (const Doubt& doubt : pieces[i].doubts) {
      road.contradictions.push_back(
          {i, road.plan.span_of(i), doubt.discrepancy_m, doubt.affects_geometry, doubt.message});
    }
  }
}

void read_roads(Source& source, const std::vector<Node>& nodes, const ReadOptions& options,
                RoadFile& file) {
  const std::vector<std::string> names = names_of(nodes, "Alignment");
  const bool only = options.alignment.has_value();
  const std::vector<std::size_t> chosen = select_alignments(names, options.alignment);
  const Crs crs = read_crs(source);
  const DesignSpeeds speeds(source, nodes);
  const bool civil_3d = keyword(file.application).find("civil3d") != std::string::npos;
  std::vector<std::string> empty;
  for (const std::size_t i : chosen) {
    const Node node = nodes[i];
    Road road{names[i], node.attribute("desc").value()};
    const std::vector<Piece> pieces = read_plan(source, node);
    set_plan(pieces, road);
    if (road.plan.length() == 0) {
      source.warn(node, fmt::format("alignment \"{}\" has no plan, and was left out", road.name));
      empty.push_back(road.name);
      continue;
    }
    road.unit = source.unit();
    road.crs = crs;
    const StationMap stations = read_stations(source, node, pieces, road);
    read_profiles(source, node, stations, options.profile, road);
    road.superelevation =
        read_superelevation(source, node, stations, road.plan, civil_3d || own_feature(node));
    road.design_speeds = speeds.of(node, stations, road.plan.length());
    road.lane_widths = read_lane_widths(source, node, stations);
    read_own_properties(source, own_feature(node), road);
    warn_of_unread_parts(source, node, road);
    file.roads.push_back(std::move(road));
  }
  if (file.roads.empty()) {
    source.fail(nodes[chosen.front()],
                fmt::format("there is no plan (CoordGeom or AlignPIs) of any length in {} {}{}",
                            empty.size() == 1 ? "alignment" : "alignments", listed(empty),
                            only ? "" : "; otherwise " + contents_of(source.root())));
  }
}

RoadFile read_file(const std::string& path, std::string bytes, const ReadOptions& options) {
  RoadFile file{path};
  Source source(std::move(bytes), options, file.warnings);
  const Node root = source.root();
  if (tag_of(root) != "LandXML") {
    source.fail(root, fmt::format("this is not LandXML: the document is <{}>", root.name()));
  }
  file.format = joined("LandXML", attribute(root, "version"));
  const Node application = child(root, "Application");
  file.application = joined(attribute(application, "name"), attribute(application, "version"));
  const std::vector<Node> nodes = alignments_of(source);
  if (nodes.empty()) {
    throw InputError(fmt::format("the file has no Alignment; {}", contents_of(root)));
  }
  source.read_units(options.unit);
  read_roads(source, nodes, options, file);
  if (options.profile) {
    require_profile(file.roads, *options.profile);
  }
  return file;
}

}  // namespace
}  // namespace landxml

RoadFile read_landxml(const std::string& path, std::string bytes, const ReadOptions& options) {
  try {
    return landxml::read_file(path, std::move(bytes), options);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", path, error.what()));
  }
}

}  // namespace roadlint::core
