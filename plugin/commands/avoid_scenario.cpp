#include "commands/avoid_scenario.h"

#include <fmt/core.h>

#include "checks/sight/table.h"

namespace roadlint::core::avoidance {
namespace {

constexpr std::size_t most_obstacles = 20;

std::vector<std::string> joined(std::vector<std::string> first,
                                const std::vector<std::string>& more) {
  first.insert(first.end(), more.begin(), more.end());
  return first;
}

bool is_word(const DataNode& node, std::string_view word) {
  return node.is_text() && node.choice({std::string(word)}) == 0;
}

void take_coefficient(const DataNode& node, Coefficient& each, Source source) {
  if (const std::optional<DataNode> given = node.find(each.name)) {
    each.value = given->within(each.low, each.high);
    each.source = source;
  }
}

Form form_of(const DataNode& node, Form otherwise) {
  const std::optional<DataNode> shape = node.find("shape");
  return shape ? static_cast<Form>(shape->choice({"rectangle", "circle", "ellipse"})) : otherwise;
}

/// Nothing if the node gives no size.
std::optional<Outline> sized_outline(const DataNode& node, Form form) {
  const bool circle = form == Form::circle;
  for (const char* key : {"length_m", "width_m", "diameter_m"}) {
    if (node.find(key) && circle != (std::string_view(key) == "diameter_m")) {
      throw node[key].error("a circle takes diameter_m, and the other shapes length_m and width_m");
    }
  }
  if (!node.find("length_m") && !node.find("width_m") && !node.find("diameter_m")) {
    return std::nullopt;
  }
  return Outline{form, node[circle ? "diameter_m" : "length_m"].within(0.01, 100),
                 node[circle ? "diameter_m" : "width_m"].within(0.01, 100)};
}

Outline read_zone(const DataNode& owner, const Outline& body, std::string_view margin,
                  ScenarioFile& file, Case& result) {
  const std::optional<DataNode> zone = owner.find("zone");
  if (!zone) {
    return body.enclosed_by(body.form, default_size(result, margin));
  }
  zone->allow_only({"shape", "margin_m", "length_m", "width_m", "diameter_m"});
  const Form form = form_of(*zone, body.form);
  const std::optional<DataNode> given = zone->find("margin_m");
  const std::optional<Outline> sized = sized_outline(*zone, form);
  if (!sized) {
    return body.enclosed_by(form, given ? given->within(0, 10) : default_size(result, margin));
  }
  if (given) {
    throw given->error("a zone has a margin or a size, not both");
  }
  if (!sized->contains(body)) {
    file.warn(zone->error("does not enclose its body, which may collide before it does").what());
  }
  return *sized;
}

double read_speed(const DataNode& vehicle, const Case& result) {
  const std::optional<DataNode> kmh = vehicle.find("speed_kmh");
  if (const std::optional<DataNode> mph = vehicle.find("speed_mph")) {
    if (kmh) {
      throw mph->error("is also given in km/h");
    }
    return Speed::from_mph(mph->within(1, 155)).ms();
  }
  if (kmh && !is_word(*kmh, "v85")) {
    return Speed::from_kmh(kmh->within(1, 250)).ms();
  }
  if (!result.start) {
    throw vehicle.error("a straight has no V85: give speed_kmh as a number");
  }
  const RoadAssessment& road = *result.start->road;
  const bool forward = result.start->direction == Direction::forward;
  return (forward ? road.v85_forward : road.v85_reverse).at(result.start->distance_m).ms();
}

void read_vehicle(const DataNode& node, const Assessed* road, ScenarioFile& file, Case& result) {
  Scenario& scenario = result.scenario;
  std::vector<std::string> keys = scenario.vehicle.names();
  std::erase(keys, "friction");
  node.allow_only(joined({"speed_kmh", "speed_mph", "lateral_m", "zone"}, keys));
  const Settings& settings = road != nullptr ? road->request.settings : file.request.settings;
  const auto inherit = [&](const char* name, const Chosen<double>& chosen, double factor) {
    if (Coefficient& each = scenario.vehicle.at(name); chosen.given()) {
      each.value = std::clamp(factor * chosen.value, each.low, each.high);
      each.source = Source::given;
    }
  };
  inherit("wheelbase_m", settings.wheelbase_m, 1);
  inherit("steering_ratio", settings.steering_ratio, 1);
  inherit("understeer_deg_per_g", settings.understeer_rad_per_ms2, to_degrees(gravity_ms2));
  for (Coefficient& each : scenario.vehicle.list) {
    take_coefficient(node, each, Source::given);
  }
  scenario.speed_ms = read_speed(node, result);
  scenario.lateral_m = number_or(node, "lateral_m", -50, 50, 0);
  scenario.zone = read_zone(node, scenario.body(), "vehicle_margin_m", file, result);
  if (!starts_on_road(scenario)) {
    throw node.error("does not start within the road; lateral_m is from the centre of its lane");
  }
}

Model model_of(const DataNode& node) {
  return static_cast<Model>(node.choice({"reaction", "potential", "brake", "swerve"}));
}

/// From the JSON of an identification. What that did not change keeps its source.
void take_identified(const DataNode& from, ScenarioFile& file, Scenario& scenario) {
  const std::filesystem::path path = file.folder / from.text();
  const DataNode document = DataNode::parse(read_settings_file(path, file.request), path.string());
  document.require_version(1, "schema");
  const std::optional<DataNode> fit = document.find("identification");
  if (!fit || fit->is_null()) {
    throw from.error(
        "names a file that holds no identification; write one with avoid SCENARIO "
        "DRIVE -o FILE.json");
  }
  const DataNode driver = (*fit)["driver"];
  scenario.model = model_of(driver["model"]);
  scenario.driver = defaults(name_of(scenario.model));
  driver.allow_only(joined({"model"}, scenario.driver.names()));
  for (Coefficient& each : scenario.driver.list) {
    const Coefficient before = each;
    const bool fitted = (*fit)["estimates"].find(each.name).has_value();
    take_coefficient(driver, each, fitted ? Source::identified : Source::given);
    each.source = each.value == before.value ? before.source : each.source;
  }
}

void read_driver(const DataNode& node, ScenarioFile& file, Scenario& scenario) {
  if (const std::optional<DataNode> from = node.find("from")) {
    take_identified(*from, file, scenario);
    if (node.find("model") && model_of(node["model"]) != scenario.model) {
      throw node["model"].error("is not the model that was identified");
    }
  } else {
    scenario.model = model_of(node["model"]);
    scenario.driver = defaults(name_of(scenario.model));
  }
  node.allow_only(joined({"model", "from"}, scenario.driver.names()));
  for (Coefficient& each : scenario.driver.list) {
    take_coefficient(node, each, Source::given);
  }
}

/// How far the driver sees from the start.
double sight_ahead(const DataNode& node, ScenarioFile& file, const Case& result) {
  const std::optional<View> view = result.start && result.start->road->sight
                                       ? result.start->road->sight->stopping_at(
                                             result.start->distance_m, result.start->direction)
                                       : std::nullopt;
  if (!view || !view->blocked()) {
    throw node.error(
        "nothing that is known limits the sight from the start: give a distance, or a road with a "
        "design speed and the option clearance, obstacles or terrain");
  }
  if (view->proven_m < view->available_m) {
    file.warn(
        node.error("the profile or the roadside is not known, so the sight may be shorter").what());
  }
  return view->available_m;
}

Obstacle read_obstacle(const DataNode& node, ScenarioFile& file, Case& result) {
  node.allow_only({"name", "shape", "length_m", "width_m", "diameter_m", "zone", "ahead_m",
                   "lateral_m", "along_kmh", "across_kmh", "appears_s", "stops_s"});
  Obstacle obstacle{node.find("name") ? node["name"].text() : ""};
  const bool oblong = node.find("length_m") || node.find("width_m");
  const Form form = form_of(node, oblong ? Form::rectangle : Form::circle);
  if (const std::optional<Outline> sized = sized_outline(node, form)) {
    obstacle.body = *sized;
  } else if (form == Form::circle) {
    const double diameter_m = default_size(result, "obstacle_diameter_m");
    obstacle.body = {form, diameter_m, diameter_m};
  } else {
    throw node.error("needs length_m and width_m");
  }
  obstacle.zone = read_zone(node, obstacle.body, "obstacle_margin_m", file, result);
  obstacle.appears_s = number_or(node, "appears_s", 0, longest_run_s, 0);
  obstacle.stops_s = number_or(node, "stops_s", obstacle.appears_s, longest_run_s, INFINITY);
  const DataNode ahead = node["ahead_m"];
  if (!is_word(ahead, "sight")) {
    obstacle.ahead_m = ahead.within(0, 2000);
  } else if (obstacle.appears_s > 0) {
    throw ahead.error("the sight is that from the start, so appears_s must be 0");
  } else {
    obstacle.ahead_m = sight_ahead(ahead, file, result) + obstacle.body.length_m / 2;
  }
  obstacle.lateral_m = number_or(node, "lateral_m", -100, 100, 0);
  obstacle.along_ms = Speed::from_kmh(number_or(node, "along_kmh", -250, 250, 0)).ms();
  obstacle.across_ms = Speed::from_kmh(number_or(node, "across_kmh", -250, 250, 0)).ms();
  return obstacle;
}

}  // namespace

void ScenarioFile::warn(std::string warning) {
  if (std::ranges::count(request.warnings, warning) == 0) {
    request.warnings.push_back(std::move(warning));
  }
}

double number_or(const DataNode& object, std::string_view key, double low, double high,
                 double otherwise) {
  const std::optional<DataNode> node = object.find(key);
  return node ? node->within(low, high) : otherwise;
}

double default_size(Case& result, std::string_view name) {
  const Coefficient& size = defaults("outlines").at(name);
  if (std::ranges::count(result.outlines.list, size.name, &Coefficient::name) == 0) {
    result.outlines.list.push_back(size);
  }
  return size.value;
}

Case read_case(const ScenarioVariant& variant, ScenarioFile& file) {
  const DataNode& document = variant.document;
  Case result{variant.varied};
  Scenario& scenario = result.scenario;
  scenario.vehicle = defaults("vehicle");
  const DataNode road = document.find("road").value_or(DataNode::parse("{}", "road"));
  const Assessed* assessed = read_road(road, file, result);
  take_coefficient(road, scenario.vehicle.at("friction"), Source::given);
  read_vehicle(document["vehicle"], assessed, file, result);
  read_driver(document["driver"], file, scenario);
  const std::vector<DataNode> obstacles = document["obstacles"].items();
  if (obstacles.size() > most_obstacles) {
    throw document["obstacles"].error(fmt::format("lists more than {}", most_obstacles));
  }
  scenario.obstacles.reserve(obstacles.size());
  for (const DataNode& node : obstacles) {
    scenario.obstacles.push_back(read_obstacle(node, file, result));
  }
  scenario.step_s = number_or(document, "step_s", 0.001, 0.1, scenario.step_s);
  if (const std::optional<DataNode> duration = document.find("duration_s")) {
    scenario.duration_s = duration->within(0.1, longest_run_s);
  }
  return result;
}

}  // namespace roadlint::core::avoidance
