#include "importers/gis/missing_points.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "importers/text/number.h"
#include "importers/text/sheet.h"
#include "importers/xml/document.h"

namespace roadlint::core::gis {
namespace {

using xml::Node;

/// GDAL would read as much of "46,1" as looks like a number, so that is an error here.
bool has_position(const xml::Document& document, Node point) {
  return document.number(point, "lat") && document.number(point, "lon");
}

std::vector<Node> points_without_position(const xml::Document& document) {
  const Node gpx = document.root();
  std::vector<Node> missing;
  const auto look_in = [&](Node parent, std::string_view tag) {
    std::ranges::remove_copy_if(xml::children(parent, tag), std::back_inserter(missing),
                                [&](Node point) { return has_position(document, point); });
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

std::vector<Node> references_without_node(const xml::Document& document, WayGaps& gaps) {
  const Node osm = document.root();
  std::unordered_set<std::string_view> ids;
  for (const Node node : osm.children("node")) {
    if (has_position(document, node)) {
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
    if (const std::vector<Node> missing = points_without_position(document); !missing.empty()) {
      document.warn(missing.front(),
                    fmt::format("a point lacks lat or lon; such points were left out ({} in all), "
                                "so a road may stop short or lack a bend there",
                                missing.size()));
    }
  } else if (const std::vector<Node> missing = references_without_node(document, gaps);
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

void require_kml_numbers(const std::string& text, std::vector<std::string>* links) {
  std::vector<std::string> doubts;
  const xml::Document document(text, std::nullopt, doubts);
  document.root().find_node([&](Node node) {
    if (links != nullptr && xml::tag_of(node) == "href" &&
        xml::tag_of(node.parent().parent()) == "NetworkLink") {
      links->emplace_back(trimmed(xml::text_of(node)));
    }
    if (xml::tag_of(node) == "coordinates" || xml::tag_of(node) == "coord") {
      std::string numbers = xml::text_of(node);
      std::ranges::replace(numbers, ',', ' ');
      for (const std::string_view word : xml::words_of(numbers)) {
        if (!parse_number(word)) {
          document.fail(node, fmt::format("{} is no coordinate", in_quotes(word)));
        }
      }
    }
    return false;
  });
}

void require_whole_geojson_parts(std::string_view text) {
  constexpr std::string_view key = "\"coordinates\"";
  for (std::size_t at = 0; (at = text.find(key, at)) != std::string_view::npos;) {
    int depth = 0;
    int deepest = 0;
    std::size_t opened = 0;  // of the innermost list; 0 once one has closed inside it
    std::optional<std::size_t> fault;
    for (at = text.find_first_not_of(": \t\r\n", at + key.size());
         at < text.size() && (depth > 0 || (deepest == 0 && text[at] == '[')); ++at) {
      if (text[at] == '[') {
        deepest = std::max(deepest, ++depth);
        opened = at;
      } else if (text[at] == ']') {
        const std::string_view items =
            opened == 0 ? "" : trimmed(text.substr(opened + 1, at - opened - 1));
        if (!items.empty() && items.find(',') == std::string_view::npos) {
          fault = fault.value_or(at);
        }
        opened = 0;
        --depth;
      } else if (text.substr(at).starts_with("null")) {
        fault = fault.value_or(at);
      }
    }
    if (fault && deepest > 2) {
      throw InputError(fmt::format("line {}: a coordinate is missing",
                                   std::ranges::count(text.substr(0, *fault), '\n') + 1));
    }
  }
}

}  // namespace roadlint::core::gis
