#pragma once

#include <map>

#include "checks/avoidance/study.h"
#include "commands/assessed.h"
#include "geometry/data_node.h"

// The reading of a scenario file. Everything throws InputError that names the place in it.
namespace roadlint::core::avoidance {

/// What the variants of one scenario share.
struct ScenarioFile {
  std::filesystem::path folder;  ///< that relative paths start from
  Options options;               ///< of the command: they beat the scenario's
  Request request;               ///< gathers the inputs and the warnings
  std::map<std::string, std::shared_ptr<const Assessed>> roads;  ///< by file and options

  void warn(std::string warning);
};

struct ScenarioVariant {
  std::vector<std::pair<std::string, std::string>> varied;
  DataNode document;
};

/// One for each combination of the values under "vary"; without that, the scenario itself.
std::vector<ScenarioVariant> variants_of(const DataNode& document, const std::string& name);

/// All but its run.
Case read_case(const ScenarioVariant& variant, ScenarioFile& file);

/// Sets the track, and for a real road the start. Returns that road's assessment, or null.
const Assessed* read_road(const DataNode& node, ScenarioFile& file, Case& result);

/// `otherwise` if the object lacks the key.
double number_or(const DataNode& object, std::string_view key, double low, double high,
                 double otherwise);
/// A default for a size, which is noted among those that the case uses.
double default_size(Case& result, std::string_view name);

}  // namespace roadlint::core::avoidance
