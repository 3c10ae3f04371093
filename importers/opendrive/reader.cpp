#include "importers/opendrive/reader.h"

#include <fmt/core.h>

#include <algorithm>

#include "importers/opendrive/design.h"
#include "importers/opendrive/network.h"
#include "importers/read_road.h"
#include "importers/selection.h"
#include "importers/text/number.h"

namespace roadlint::core {
namespace opendrive {
namespace {

using xml::attribute;
using xml::child;
using xml::Document;
using xml::Node;

Offset read_offset(const Document& document, Node header) {
  const Node node = child(header, "offset");
  if (!node) {
    return {};
  }
  return {{{document.required_number(node, "x"), document.required_number(node, "y")},
           document.number(node, "hdg").value_or(0)},
          document.number(node, "z").value_or(0)};
}

/// Mostly a PROJ string, which is kept as the name. It is never applied to the coordinates.
Crs read_crs(Node header) {
  const std::string whole = xml::text_of(child(header, "geoReference"));
  std::string text;
  for (const std::string_view word : xml::words_of(whole)) {
    text += fmt::format("{}{}", text.empty() ? "" : " ", word);
  }
  try {
    return crs_labelled(text.starts_with("+init=") ? text.substr(6) : text);
  } catch (const InputError&) {
    return {text};
  }
}

/// The roads of a file and the alignments they form.
class Reader {
 public:
  Reader(Document& document, std::vector<std::string>& warnings)
      : document_(document),
        warnings_(warnings),
        roads_(xml::children(document.root(), "road")),
        offset_(read_offset(document, child(document.root(), "header"))) {
    if (roads_.empty()) {
      document.fail(document.root(), "the file has no road");
    }
    require_bounded_polynomials(document, roads_);
    tracks_.reserve(roads_.size());
    for (const Node road : roads_) {
      tracks_.push_back(read_track(document, road, offset_, tally_));
    }
    chains_ = chain_roads(document, roads_, tracks_);
    for (const Chain& chain : chains_) {
      const std::string_view own = attribute(roads_[chain.lead], "name");
      names_.push_back(own.empty() ? fmt::format("Road {}", id_of(chain.lead)) : std::string(own));
    }
    names_ = distinct_names(names_, "Road");
  }

  /// By name, or else by the id of any of its roads.
  std::vector<std::size_t> choose(const std::optional<std::string>& wanted) {
    for (std::size_t i = 0; wanted && i < chains_.size(); ++i) {
      const auto has_id = [&](Step step) { return id_of(step.road) == trimmed(*wanted); };
      if (std::ranges::any_of(chains_[i].steps, has_id) && !find_name(names_, *wanted)) {
        return {i};
      }
    }
    std::vector<std::size_t> chosen = select_alignments(names_, wanted);
    const auto connects = [&](std::size_t i) { return is_connector(roads_[chains_[i].lead]); };
    if (!std::ranges::all_of(chosen, connects)) {
      if (const std::size_t count = std::erase_if(chosen, connects); count > 0) {
        warnings_.push_back(
            fmt::format("junction connectors left out: {}; --alignment ID reads one, such as {}",
                        count, id_of(chains_.back().lead)));
      }
    }
    return chosen;
  }

  Road read(std::size_t index) {
    const Chain& chain = chains_[index];
    Track track;
    std::string ids;
    for (const Step step : chain.steps) {
      track.append(step.backwards ? tracks_[step.road].reversed() : tracks_[step.road]);
      ids += fmt::format("{}{}{}", ids.empty() ? "" : ", ", id_of(step.road),
                         step.backwards ? " reversed" : "");
    }
    std::vector<std::string> doubts = unread_parts(chain);
    Road road = document_.at(roads_[chain.lead],
                             [&] { return design_of(track, offset_.height_m, tally_, doubts); });
    road.name = names_[index];
    road.description = fmt::format("OpenDRIVE road{} {}", chain.steps.size() > 1 ? "s" : "", ids);
    for (const std::string& doubt : doubts) {
      document_.warn(roads_[chain.lead], fmt::format("\"{}\": {}", road.name, doubt));
    }
    return road;
  }

 private:
  std::string_view id_of(std::size_t road) const { return attribute(roads_[road], "id"); }

  std::vector<std::string> unread_parts(const Chain& chain) const {
    bool left_hand = false;
    bool shaped = false;
    bool level = false;
    for (const Step step : chain.steps) {
      const Node lateral = child(roads_[step.road], "lateralProfile");
      left_hand = left_hand || attribute(roads_[step.road], "rule") == "LHT";
      shaped = shaped || child(lateral, "shape") || child(lateral, "crossfall") ||
               child(lateral, "crossSectionSurface");
      const Track& track = tracks_[step.road];
      level =
          level || (!track.roll.empty() && std::ranges::any_of(track.lanes, &Carriageway::level));
    }
    std::vector<std::string> doubts;
    if (left_hand) {
      doubts.emplace_back("traffic keeps left; give --traffic left to check it so");
    }
    if (shaped) {
      doubts.emplace_back("its crossfall or lateral shape was not read, only its superelevation");
    }
    if (level) {
      doubts.emplace_back(
          "a driving lane is marked level, but was checked with the road's superelevation");
    }
    return doubts;
  }

  Document& document_;
  std::vector<std::string>& warnings_;
  std::vector<Node> roads_;
  Offset offset_;
  RoadTally tally_;
  std::vector<Track> tracks_;
  std::vector<Chain> chains_;
  std::vector<std::string> names_;
};

RoadFile read_file(const std::string& path, std::string bytes, const ReadOptions& options) {
  if (options.unit && *options.unit != units::metre) {
    throw InputError("OpenDRIVE is always in metres; leave out --units");
  }
  if (options.profile && *options.profile != "Elevation") {
    throw InputError("the only profile of an OpenDRIVE road is named \"Elevation\"");
  }
  RoadFile file{path, "OpenDRIVE"};
  Document document(std::move(bytes), options.encoding, file.warnings);
  const Node header = child(document.root(), "header");
  if (!attribute(header, "revMajor").empty()) {
    file.format +=
        fmt::format(" {}.{}", attribute(header, "revMajor"), attribute(header, "revMinor"));
  }
  file.application = attribute(header, "vendor");
  const auto is_include = [](Node node) { return xml::tag_of(node) == "include"; };
  if (const Node include = document.root().find_node(is_include)) {
    document.warn(include, fmt::format("included files, such as \"{}\", are not read",
                                       attribute(include, "file")));
  }
  const Crs crs = read_crs(header);
  Reader reader(document, file.warnings);
  for (const std::size_t index : reader.choose(options.alignment)) {
    file.roads.emplace_back(reader.read(index)).crs = crs;
  }
  return file;
}

}  // namespace
}  // namespace opendrive

RoadFile read_opendrive(const std::string& path, std::string bytes, const ReadOptions& options) {
  try {
    return opendrive::read_file(path, std::move(bytes), options);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", path, error.what()));
  }
}

}  // namespace roadlint::core
