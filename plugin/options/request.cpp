#include "options/request.h"

#include <fmt/core.h>

#include <algorithm>

#include "api_call.h"
#include "geometry/data_node.h"
#include "importers/crash_table.h"
#include "importers/file_bytes.h"
#include "importers/text/decode.h"
#include "importers/text/number.h"
#include "options/option_table.h"
#include "options/project_parts.h"

namespace roadlint::core {
namespace {

constexpr int project_version = 1;
constexpr std::size_t most_list_items = 20'000;
constexpr std::uintmax_t largest_settings_mib = 64;

std::vector<DataNode> list_in(const DataNode& project, std::string_view key) {
  const std::optional<DataNode> list = project.find(key);
  std::vector<DataNode> items = list ? list->items() : std::vector<DataNode>();
  if (list && items.size() > most_list_items) {
    throw list->error(fmt::format("lists more than {}", most_list_items));
  }
  return items;
}

/// The files that options name are read again by each step that takes the options.
void require_rereadable(const std::filesystem::path& path) {
  if (std::error_code absent; std::filesystem::is_other(path, absent)) {
    throw InputError(
        fmt::format("{}: must be an ordinary file, not a pipe or a device", path.string()));
  }
}

/// Whether a length has no unit, and would be another length that is allowed if it were in feet.
bool may_be_feet(const OptionSpec& spec, OptionValue value) {
  if (spec.value != "LENGTH" || parse_number(value.lower_case()).value_or(0) == 0) {
    return false;
  }
  value.text = value.lower_case() + "ft";
  try {
    Request unused;
    spec.apply(value, unused);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

void apply_option(const OptionSpec& spec, const OptionValue& value, Request& request) {
  if (value.text.find('\0') != std::string::npos) {
    throw InputError("holds a zero byte");
  }
  if (value.text.empty() && spec.value.starts_with("FILE")) {
    throw InputError("names nothing");
  }
  if (spec.value.ends_with(".json") || spec.name == "crashes") {
    require_rereadable(value.folder / value.text);
  }
  if (spec.apply != nullptr) {
    spec.apply(value, request);
  }
  if (may_be_feet(spec, value)) {
    const std::string number = value.lower_case();
    request.warnings_in_us_units.push_back(
        fmt::format("--{} {} is taken as metres, although the report is in feet; write {}ft or {}m",
                    spec.name, number, number, number));
  }
}

void read_traffic(const DataNode& node, Section& section) {
  if (const auto aadt = node.find("aadt")) {
    const OptionValue value{aadt->scalar()};
    try {
      section.aadt = value.daily_traffic();
    } catch (const InputError& failure) {
      throw aadt->error(failure.what());
    }
  }
  if (const auto density = node.find("driveways_per_km")) {
    section.driveways_per_km = density->within(0, 60);
  }
  if (const auto rating = node.find("roadside_rating")) {
    section.roadside_rating = rating->within(1, 7);
  }
}

void read_crashes(Request& request) {
  Settings& settings = request.settings;
  if ((settings.crashes != nullptr) != settings.crash_years.given()) {
    throw InputError("--crashes and --crash-years go together: the table, and the years it covers");
  }
  if (settings.crashes) {
    const std::filesystem::path& path = request.inputs.emplace_back(settings.crashes->path);
    settings.crashes = std::make_shared<const CrashHistory>(
        read_crash_table(path, request.reading, request.warnings));
  }
}

std::optional<Speed> speed_in(const DataNode& node, const std::string& key) {
  const std::optional<DataNode> kmh = node.find(key + "_kmh");
  const std::optional<DataNode> mph = node.find(key + "_mph");
  if (kmh && mph) {
    throw mph->error("is also given in km/h");
  }
  if (mph) {
    return Speed::from_mph(mph->within(3, 250));
  }
  return kmh ? std::optional(Speed::from_kmh(kmh->within(5, 400))) : std::nullopt;
}

Section read_section(const DataNode& node) {
  node.allow_only({"alignment", "from_m", "to_m", "from_station", "to_station", "class",
                   "design_speed_kmh", "design_speed_mph", "speed_limit_mph", "speed_limit_kmh",
                   "lane_width_m", "shoulder_width_m", "widening_m", "superelevation_percent",
                   "aadt", "driveways_per_km", "roadside_rating", "clearance_left_m",
                   "clearance_right_m"});
  Section section = read_range(node);
  if (const auto name = node.find("alignment")) {
    section.alignment = name->text();
  }
  if (const auto name = node.find("class")) {
    section.road_class = name->text();
  }
  section.design_speed = speed_in(node, "design_speed");
  section.speed_limit = speed_in(node, "speed_limit");
  if (const auto width = node.find("lane_width_m")) {
    section.lane_width_m = width->within(1.5, 7);
  }
  if (const auto clearance = node.find("clearance_left_m")) {
    section.clearance_left_m = clearance->within(0.5, 1000);
  }
  if (const auto clearance = node.find("clearance_right_m")) {
    section.clearance_right_m = clearance->within(0.5, 1000);
  }
  if (const auto width = node.find("shoulder_width_m")) {
    section.shoulder_width_m = width->within(0, 6);
  }
  if (const auto added = node.find("widening_m")) {
    section.widening_m = added->within(0, 10);
  }
  if (const auto rate = node.find("superelevation_percent")) {
    section.superelevation = slope_of(*rate, 20);
  }
  read_traffic(node, section);
  return section;
}

/// Stations and points on the map stay where they are when a road is turned round. These do not.
bool depends_on_direction(const Settings& settings) {
  const auto section_does = [](const Section& each) {
    return !each.by_station || each.clearance_left_m != each.clearance_right_m;
  };
  const auto waiver_does = [](const Waiver& each) {
    return each.direction.value_or(Direction::both) != Direction::both;
  };
  return std::ranges::any_of(settings.sections, section_does) ||
         std::ranges::any_of(settings.waivers, waiver_does);
}

/// Returns whether the file was written for a road that is turned round.
bool apply_project(const std::filesystem::path& path, const Options& options, Request& request) {
  const DataNode project = DataNode::parse(read_settings_file(path, request), path.string());
  project.require_version(project_version);
  std::vector<std::string> keys{"$schema", "format_version", "sections", "waivers", "title_block"};
  for (const OptionSpec& spec : option_table()) {
    if (spec.apply != nullptr) {
      keys.push_back(spec.key());
    }
  }
  project.allow_only(keys);
  for (const OptionSpec& spec : option_table()) {
    const std::optional<DataNode> node = project.find(spec.key());
    if (node && !options.contains(std::string(spec.name))) {
      const std::string value = node->scalar();
      try {
        apply_option(spec, {value, Origin::project, path.parent_path()}, request);
      } catch (const InputError& failure) {
        throw node->error(failure.what());
      }
    }
  }
  if (const auto block = project.find("title_block")) {
    request.title = read_title_block(*block);
  }
  for (const DataNode& node : list_in(project, "waivers")) {
    request.settings.waivers.push_back(read_waiver(node));
  }
  for (const DataNode& node : list_in(project, "sections")) {
    request.settings.sections.push_back(read_section(node));
  }
  const std::optional<DataNode> reverse = project.find("reverse");
  return reverse && OptionValue{reverse->scalar()}.flag();
}

}  // namespace

std::string read_settings_file(const std::filesystem::path& path, Request& request) {
  std::error_code unknown;
  if (const std::uintmax_t size = std::filesystem::file_size(path, unknown);
      !unknown && size > largest_settings_mib << 20U) {
    throw InputError(fmt::format("{}: is larger than the limit of {} MiB for settings",
                                 path.string(), largest_settings_mib));
  }
  const std::string bytes = read_bytes(path);
  request.inputs.push_back(path);
  std::vector<std::string> warnings;
  try {
    std::string text = decode_text(bytes, std::nullopt, warnings);
    if (!warnings.empty()) {
      request.warnings.push_back(path.string() + ": not UTF-8, so it was read as Windows-1252");
    }
    return text;
  } catch (const InputError& failure) {
    throw InputError(fmt::format("{}: {}", path.string(), failure.what()));
  }
}

void add_warnings_of(const Request& request, bool in_us_units, std::vector<std::string>& warnings) {
  std::ranges::copy(request.warnings, std::back_inserter(warnings));
  if (in_us_units) {
    std::ranges::copy(request.warnings_in_us_units, std::back_inserter(warnings));
  }
}

Request resolve(const Options& options) {
  ApiCall::note(options);
  Request request;
  Ledger ledger;
  const LedgerScope scope(ledger);
  bool written_reversed = false;
  if (const auto project = options.find("project");
      project != options.end() && !project->second.empty()) {
    require_rereadable(project->second);
    written_reversed = apply_project(project->second, options, request);
  }
  for (const auto& [name, value] : options) {
    const auto spec = std::ranges::find(option_table(), name, &OptionSpec::name);
    if (spec == option_table().end()) {
      std::vector<std::string> names;
      for (const OptionSpec& each : option_table()) {
        names.emplace_back(each.name);
      }
      throw InputError(fmt::format("unknown option '{}'{}", name, suggestion(name, names)));
    }
    try {
      apply_option(*spec, {value, Origin::option, {}}, request);
    } catch (const InputError& failure) {
      throw InputError(fmt::format("--{}: {}", name, failure.what()));
    }
  }
  if (request.reading.reverse != written_reversed && depends_on_direction(request.settings)) {
    request.warnings.emplace_back(
        "--reverse turns the road round but not the project file: its distances now count from "
        "the other end, and its sides and directions are exchanged");
  }
  request.driving.columns = request.reading.columns;
  request.driving.encoding = request.reading.encoding;
  request.driving.decimal_mark = request.reading.decimal_mark;
  read_crashes(request);
  request.ledger = ledger;
  return request;
}

}  // namespace roadlint::core
