#include "importers/landxml/speeds.h"

#include <fmt/core.h>

#include <algorithm>

#include "importers/landxml/unread.h"

namespace roadlint::core::landxml {
namespace {

/// A name as it stands in a list of references, where a space would split it.
std::string as_reference(std::string_view name) {
  std::string reference(name);
  std::ranges::replace(reference, ' ', '_');
  return reference;
}

class SpeedList {
 public:
  SpeedList(Source& source, const StationMap& stations) : source_(source), stations_(stations) {}

  void add(Node node, std::optional<double> station_m, std::optional<double> speed) {
    if (speed.value_or(0) > 0) {
      changes_.push_back(
          {station_m ? stations_.distance_of(*station_m) : 0, source_.speed(*speed)});
      nodes_.push_back(node);
    } else {
      source_.warn(node, "this design speed is missing or not above zero, and was left out");
    }
  }

  std::vector<SpeedChange> sorted() {
    std::ranges::stable_sort(changes_, {}, &SpeedChange::distance_m);
    return std::move(changes_);
  }

  /// A speed holds until the next, even if its staEnd comes first.
  void warn_of_early_ends(const std::vector<SpeedChange>& sorted, double length_m) {
    constexpr double slack_m = 1;
    for (const Node node : nodes_) {
      const std::optional<double> station = source_.metres(node, "staEnd");
      const double end_m = station ? stations_.distance_of(*station) : length_m;
      const auto next =
          std::ranges::lower_bound(sorted, end_m - slack_m, {}, &SpeedChange::distance_m);
      if (std::min(next == sorted.end() ? length_m : next->distance_m, length_m) >
          end_m + slack_m) {
        source_.warn(node,
                     "no design speed is given from this one's staEnd; it was kept until "
                     "the next, or the end of the road");
      }
    }
  }

 private:
  Source& source_;
  const StationMap& stations_;
  std::vector<SpeedChange> changes_;
  std::vector<Node> nodes_;
};

bool same_speeds(const std::vector<SpeedChange>& a, const std::vector<SpeedChange>& b) {
  return std::ranges::equal(a, b, [](const SpeedChange& x, const SpeedChange& y) {
    return x.speed == y.speed && std::abs(x.distance_m - y.distance_m) < 1;
  });
}

}  // namespace

DesignSpeeds::DesignSpeeds(Source& source, const std::vector<Node>& alignments) : source_(source) {
  for (const Node alignment : alignments) {
    roadways_[as_reference(attribute(alignment, "name"))];
  }
  for (const Node group : children(source.root(), "Roadways")) {
    for (const Node roadway : children(group, "Roadway")) {
      // It should be a list, but some programs write one name with its spaces.
      const std::string_view references = attribute(roadway, "alignmentRefs");
      if (const auto whole = roadways_.find(as_reference(references)); whole != roadways_.end()) {
        whole->second.push_back(roadway);
        continue;
      }
      for (const std::string_view name : words_of(references)) {
        roadways_[std::string(name)].push_back(roadway);
      }
    }
  }
}

std::vector<SpeedChange> DesignSpeeds::of(Node alignment, const StationMap& stations,
                                          double length_m) const {
  SpeedList features(source_, stations);
  for (const Node feature : children(alignment, "Feature")) {
    if (attribute(feature, "name") == "SpeedStation") {
      features.add(feature, source_.metres(property(feature, "station"), "value"),
                   source_.number(property(feature, "speed"), "value"));
    }
  }
  std::vector<SpeedChange> used = features.sorted();
  for (const Node roadway : roadways_.at(as_reference(attribute(alignment, "name")))) {
    warn_of_unread_roadway(source_, roadway);
    SpeedList list(source_, stations);
    for (const Node group : children(roadway, "Speeds")) {
      for (const Node node : children(group, "DesignSpeed")) {
        list.add(node, source_.metres(node, "staStart"), source_.number(node, "speed"));
      }
    }
    std::vector<SpeedChange> offered = list.sorted();
    if (used.empty()) {
      used = std::move(offered);
      list.warn_of_early_ends(used, length_m);
    } else if (!offered.empty() && !same_speeds(used, offered)) {
      source_.warn(roadway, fmt::format("this Roadway's design speeds differ from those already "
                                        "given for alignment \"{}\", and were not used",
                                        attribute(alignment, "name")));
    }
  }
  return used;
}

}  // namespace roadlint::core::landxml
