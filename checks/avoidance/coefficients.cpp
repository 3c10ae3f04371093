#include "checks/avoidance/coefficients.h"

#include <algorithm>
#include <array>
#include <map>
#include <stdexcept>

#include "geometry/data_node.h"

namespace roadlint::core::avoidance {
namespace {

constexpr std::string_view coefficients_json =
#include "embedded/coefficients.json.inc"
    ;

template <class List>
auto& named(List& list, std::string_view name) {
  const auto found = std::ranges::find(list, name, &Coefficient::name);
  if (found == list.end()) {
    throw std::logic_error("no coefficient " + std::string(name));
  }
  return *found;
}

Coefficients read_group(const DataNode& group) {
  Coefficients all;
  for (const std::string& name : group.keys()) {
    const DataNode entry = group[name];
    const std::vector<double> range = entry["range"].numbers();
    const std::optional<DataNode> unit = entry.find("unit");
    all.list.push_back({name, entry["value"].number(),
                        entry["source"].text() == "paper" ? Source::paper : Source::ours,
                        range.at(0), range.at(1), entry.find("fit").has_value(),
                        unit ? unit->text() : ""});
  }
  return all;
}

}  // namespace

std::string_view name_of(Source source) {
  constexpr std::array<std::string_view, 4> names{"paper", "ours", "given", "identified"};
  return names.at(static_cast<std::size_t>(source));
}

Coefficient& Coefficients::at(std::string_view name) {
  return named(list, name);
}

const Coefficient& Coefficients::at(std::string_view name) const {
  return named(list, name);
}

std::vector<std::string> Coefficients::names() const {
  std::vector<std::string> all;
  all.reserve(list.size());
  for (const Coefficient& each : list) {
    all.push_back(each.name);
  }
  return all;
}

const Coefficients& defaults(std::string_view group) {
  static const std::map<std::string, Coefficients> groups = [] {
    const DataNode document = DataNode::parse(coefficients_json, "coefficients.json");
    std::map<std::string, Coefficients> all;
    for (const std::string& name : document.keys()) {
      if (name != "paper") {
        all.emplace(name, read_group(document[name]));
      }
    }
    return all;
  }();
  return groups.at(std::string(group));
}

}  // namespace roadlint::core::avoidance
