#include "importers/gis/missing_points.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "importers/xml/document.h"

namespace roadlint::core::gis {
namespace {

using xml::Node;

bool has_position(Node point) {
  return !xml::attribute(point, "lat").empty() && !xml::attribute(point, "lon").empty();
}

std::vector<Node> points_without_position(Node gpx) {
  std::vector<Node> missing;
  const auto look_in = [&](Node parent, std::string_view tag) {
    std::ranges::remove_copy_if(xml::children(parent, tag), std::back_inserter(missing),
                                has_position);
  };
  look_in(gpx, "wpt");
  for (const Node route : xml::children(gpx, "rte")) {
    look_in(route, "rtept");
  }
  for (const Node track : xml::children(gpx, "trk")) {
    for (const Node segment : xml::children(track, "trkseg")) {
      look_in(segment, "trkpt");
    }
  }
  return missing;
}

std::vector<Node> references_without_node(Node osm, WayGaps& gaps) {
  std::unordered_set<std::string_view> ids;
  for (const Node node : osm.children("node")) {
    if (has_position(node)) {
      ids.insert(xml::attribute(node, "id"));
    }
  }
  std::vector<Node> missing;
  for (const Node way : osm.children("way")) {
    if (way.find_child_by_attribute("tag", "k", "highway").empty()) {
      continue;
    }
    std::size_t vertices = 0;
    for (const Node reference : way.children("nd")) {
      if (ids.contains(xml::attribute(reference, "ref"))) {
        ++vertices;
      } else {
        missing.push_back(reference);
        gaps[way.attribute("id").as_llong()].push_back(vertices);
      }
    }
  }
  return missing;
}

}  // namespace

WayGaps find_missing_points(const std::string& text, std::vector<std::string>& warnings) {
  xml::Document document(text, std::nullopt, warnings);
  WayGaps gaps;
  if (xml::tag_of(document.root()) == "gpx") {
    if (const std::vector<Node> missing = points_without_position(document.root());
        !missing.empty()) {
      document.warn(missing.front(),
                    fmt::format("a point lacks lat or lon; such points were left out ({} in all), "
                                "so a road may stop short or lack a bend there",
                                missing.size()));
    }
  } else if (const std::vector<Node> missing = references_without_node(document.root(), gaps);
             !missing.empty()) {
    const Node first = missing.front();
    document.warn(
        first, fmt::format("way {} needs node {}, which the file does not place; ways were cut at "
                           "such nodes ({} in all), so a road may stop short or have a gap there",
                           xml::attribute(first.parent(), "id"), xml::attribute(first, "ref"),
                           missing.size()));
  }
  return gaps;
}

}  // namespace roadlint::core::gis
