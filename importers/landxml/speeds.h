#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "importers/landxml/stations.h"

namespace roadlint::core::landxml {

/// The design speeds of a file: SpeedStation features of an alignment, or else the DesignSpeed
/// elements of the Roadway that refers to it.
class DesignSpeeds {
 public:
  DesignSpeeds(Source& source, const std::vector<Node>& alignments);

  std::vector<SpeedChange> of(Node alignment, const StationMap& stations, double length_m) const;

 private:
  Source& source_;
  std::unordered_map<std::string, std::vector<Node>> roadways_;  ///< by alignment name
};

}  // namespace roadlint::core::landxml
