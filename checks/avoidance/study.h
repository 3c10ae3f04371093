#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checks/assessment.h"
#include "checks/avoidance/identification.h"
#include "checks/avoidance/simulation.h"

namespace roadlint::core::avoidance {

/// Where on a real road a run starts.
struct Start {
  std::shared_ptr<const RoadAssessment> road;
  std::string file;
  double distance_m = 0;
  Direction direction = Direction::forward;
  bool has_grade = false;
  std::optional<Origin> bank_origin;  ///< the least sure of the curves that the run meets
};

/// One variant of a scenario, and what came of it.
struct Case {
  std::vector<std::pair<std::string, std::string>> varied;  ///< keys, and values as JSON
  Scenario scenario;
  std::optional<Start> start;  ///< none on a straight
  Coefficients outlines;       ///< the defaults for sizes that it uses
  Run run;
};

/// The one result model behind every report of `avoid`.
struct Study {
  std::string program_version;
  std::string path;
  std::string title;
  UnitSystem units = UnitSystem::metric;
  std::vector<Case> cases;  ///< never empty
  std::string log;          ///< the name of the recorded run, if there is one
  std::optional<Identification> identification;
  std::vector<std::string> warnings;
};

}  // namespace roadlint::core::avoidance
