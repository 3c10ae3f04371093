// The key "road" of a scenario.
#include <fmt/format.h>

#include "checks/avoidance/surface.h"
#include "checks/sections.h"
#include "commands/avoid_scenario.h"
#include "importers/text/number.h"
#include "options/option_table.h"
#include "options/project_parts.h"
#include "reports/wording.h"

namespace roadlint::core::avoidance {
namespace {

/// Enough for the longest run at any speed that a scenario may have.
constexpr double longest_track_m = 6000;

int lanes_of(const DataNode& road, int otherwise) {
  const double lanes = number_or(road, "lanes", 1, 6, otherwise);
  if (lanes != std::floor(lanes)) {
    throw road["lanes"].error("must be a whole number");
  }
  return static_cast<int>(lanes);
}

double slope_in(const DataNode& road, std::string_view key, double steepest_percent) {
  const std::optional<DataNode> percent = road.find(key);
  return percent ? slope_of(*percent, steepest_percent) : 0;
}

void read_straight(const DataNode& road, Case& result) {
  road.allow_only({"file", "friction", "lanes", "lane_width_m", "shoulder_width_m", "grade_percent",
                   "bank_percent", "traffic"});
  const std::optional<DataNode> width = road.find("lane_width_m");
  const std::optional<DataNode> traffic = road.find("traffic");
  const Track::Straight straight{
      width ? width->within(1.5, 7) : default_size(result, "lane_width_m"),
      number_or(road, "shoulder_width_m", 0, 6, 0), slope_in(road, "grade_percent", 30),
      slope_in(road, "bank_percent", 20),
      traffic && traffic->choice({"right", "left"}) == 1 ? -1.0 : 1.0};
  result.scenario.track = std::make_shared<const Track>(straight, lanes_of(road, 2));
}

/// An option's value with its paths starting from the scenario's folder. Some options take either
/// a file or a built-in name, which has no point in it.
std::string anchored(const OptionSpec& spec, std::string_view value,
                     const std::filesystem::path& folder) {
  const bool takes_file = spec.value.starts_with("FILE") ||
                          (spec.value.ends_with(".json") && value.find('.') != std::string::npos);
  if (!takes_file || value.find_first_not_of("; \t\r\n") == std::string_view::npos) {
    return std::string(value);
  }
  std::vector<std::string> paths =
      spec.value.ends_with(";...") ? items_of(value) : std::vector{std::string(trimmed(value))};
  for (std::string& path : paths) {
    path = (folder / path).string();
  }
  return fmt::format("{}", fmt::join(paths, ";"));
}

Options options_of_road(const DataNode& road, const ScenarioFile& file) {
  Options options = file.options;
  const std::optional<DataNode> given = road.find("options");
  if (!given) {
    return options;
  }
  std::vector<std::string> keys;
  for (const OptionSpec& spec : option_table()) {
    if (const std::optional<DataNode> value = given->find(keys.emplace_back(spec.key()))) {
      options.emplace(spec.name, anchored(spec, value->scalar(), file.folder));
    }
  }
  given->allow_only(keys);
  return options;
}

std::shared_ptr<const Assessed> open_road(const DataNode& road, ScenarioFile& file) {
  const std::filesystem::path path = file.folder / road["file"].text();
  const Options options = options_of_road(road, file);
  const std::optional<DataNode> given = road.find("options");
  std::shared_ptr<const Assessed>& done = file.roads[path.string() + (given ? given->dump() : "")];
  if (done) {
    return done;
  }
  try {
    const RoadsState roads = open_roads(path, options);
    if (roads.file->roads.size() > 1) {
      std::vector<std::string> names;
      names.reserve(roads.file->roads.size());
      for (const Road& each : roads.file->roads) {
        names.push_back(each.name);
      }
      names.resize(std::min<std::size_t>(names.size(), 10));
      throw InputError(fmt::format("{} has {} alignments; name one as the option alignment: {}",
                                   path.string(), roads.file->roads.size(),
                                   fmt::join(names, ", ")));
    }
    done = assess(roads, {}, {.roadside = true});
  } catch (const InputError& failure) {
    throw road.error(failure.what());
  }
  std::ranges::copy(done->request.inputs, std::back_inserter(file.request.inputs));
  for (std::string& warning : warnings_with_irregularities(done->assessment)) {
    file.warn(std::move(warning));
  }
  return done;
}

double start_of(const DataNode& node, const Road& road) {
  const std::optional<DataNode> station = node.find("station");
  if (station.has_value() == node.find("distance_m").has_value()) {
    throw node.error("needs either station or distance_m, for where the vehicle starts");
  }
  const double length_m = road.plan.length();
  if (!station) {
    return node["distance_m"].within(0, length_m);
  }
  const std::vector<double> places =
      road.stationing.distances_of(station_of(*station) * station_unit_m(road.unit), length_m);
  if (places.empty()) {
    throw station->error(fmt::format("is not on the road, which runs from {} to {}",
                                     station_text(road, 0), end_station_text(road, length_m)));
  }
  if (places.back() - places.front() > 1e-3) {
    throw station->error("an equation repeats this station; give distance_m");
  }
  return places.front();
}

}  // namespace

const Assessed* read_road(const DataNode& node, ScenarioFile& file, Case& result) {
  if (!node.find("file")) {
    read_straight(node, result);
    return nullptr;
  }
  node.allow_only({"file", "station", "distance_m", "direction", "lanes", "friction", "options"});
  const std::shared_ptr<const Assessed> done = open_road(node, file);
  const RoadAssessment& road = done->assessment.roads.front();
  const std::optional<DataNode> direction = node.find("direction");
  const bool reverse = direction && direction->choice({"forward", "reverse"}) == 1;
  if (reverse && road.one_way) {
    throw direction->error("reverse contradicts the option one_way");
  }
  const double start_m = start_of(node, *road.road);
  const Settings settings = placed_on(*road.road, done->request.settings);
  const Site site{*road.road, road.layout, settings, road.units};
  const Surface surface(site, road);
  const int lanes = lanes_of(node, road.one_way ? 1 : 2);
  try {
    result.scenario.track =
        std::make_shared<const Track>(surface, start_m, reverse ? -1 : 1, lanes, longest_track_m);
  } catch (const InputError& failure) {
    throw node.error(failure.what());
  }
  result.start = {{done, &road},
                  done->assessment.file->path,
                  start_m,
                  reverse ? Direction::reverse : Direction::forward};
  return done.get();
}

}  // namespace roadlint::core::avoidance
