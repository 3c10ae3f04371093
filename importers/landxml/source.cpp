#include "importers/landxml/source.h"

#include <fmt/core.h>

#include <utility>

#include "geometry/stationing.h"

namespace roadlint::core::landxml {
namespace {

std::optional<LengthUnit> length_unit_named(std::string_view name) {
  static const std::unordered_map<std::string_view, LengthUnit> known{
      {"meter", units::metre},
      {"metre", units::metre},
      {"m", units::metre},
      {"millimeter", units::millimetre},
      {"millimetre", units::millimetre},
      {"centimeter", units::centimetre},
      {"centimetre", units::centimetre},
      {"kilometer", units::kilometre},
      {"kilometre", units::kilometre},
      {"foot", units::foot},
      {"feet", units::foot},
      {"internationalfoot", units::foot},
      {"ussurveyfoot", units::us_survey_foot},
      {"ussurveyfeet", units::us_survey_foot},
      {"inch", units::inch},
      {"mile", units::mile}};
  std::string key = keyword(name);
  if (key.size() > 2 && key.back() == 's') {
    key.pop_back();
  }
  const auto found = known.find(key);
  return found == known.end() ? std::nullopt : std::optional(found->second);
}

/// 45.3025 is 45 degrees, 30 minutes and 25 seconds.
std::optional<double> from_packed_degrees(double value) {
  // Rounded, or 45.30 held as 45.2999... would become 29 minutes and 100 seconds.
  const double packed = std::round(std::abs(value) * 1e10) / 1e6;
  const double seconds = std::fmod(packed, 100);
  const double minutes = std::fmod(std::floor(packed / 100), 100);
  if (seconds > 60 || minutes > 60) {
    return std::nullopt;
  }
  return std::copysign(from_degrees(std::floor(packed / 1e4) + minutes / 60 + seconds / 3600),
                       value);
}

}  // namespace

Source::Source(std::string bytes, const ReadOptions& options, std::vector<std::string>& warnings)
    : Document(std::move(bytes), options.encoding, warnings) {}

void Source::read_units(std::optional<LengthUnit> chosen) {
  const Node all = child(root(), "Units");
  const Node system = child(all, "Metric") ? child(all, "Metric") : child(all, "Imperial");
  const std::string_view name = attribute(system, "linearUnit");
  const std::optional<LengthUnit> declared = length_unit_named(name);
  if (!chosen && name.empty()) {
    fail(all ? all : root(),
         "the file does not state its unit of length (Units, linearUnit); name it with --units");
  }
  if (!chosen && !declared) {
    fail(system, fmt::format("unknown linearUnit \"{}\"; name the unit with --units", name));
  }
  unit_ = chosen ? *chosen : *declared;
  if (declared && unit_ != *declared) {
    warn(system, fmt::format("the file's unit is the {}; it was read as the {}, as asked",
                             declared->name, unit_.name));
  }
  read_height_unit(system, declared);
  // velocityUnit also serves for flow in pipes, so only the two units of road speed count.
  const std::string velocity = keyword(attribute(system, "velocityUnit"));
  mph_ = velocity == "milesperhour" || (velocity != "kilometersperhour" && unit_.imperial);
  angle_unit_ = keyword(attribute(system, "angularUnit"));
  direction_unit_ = keyword(attribute(system, "directionUnit"));
}

void Source::read_height_unit(Node system, std::optional<LengthUnit> declared) {
  height_unit_m_ = unit_.metres;
  const std::string_view name = attribute(system, "elevationUnit");
  if (name.empty()) {
    return;
  }
  const std::optional<LengthUnit> unit = length_unit_named(name);
  if (!unit) {
    fail(system, fmt::format("unknown elevationUnit \"{}\"", name));
  }
  // The schema has one word, "feet", for heights in either foot.
  if (std::abs(unit->metres / declared.value_or(unit_).metres - 1) > 1e-5) {
    height_unit_m_ = unit->metres;
    warn(system, fmt::format("heights were read in the elevationUnit ({}), which is not the unit "
                             "of lengths ({})",
                             unit->name, unit_.name));
  }
}

Speed Source::speed(double value) const {
  const Speed read = mph_ ? Speed::from_mph(value) : Speed::from_kmh(value);
  // 80 km/h that was written in mph must come back as 80, or it misses its row in a table.
  const double whole_kmh = std::round(read.kmh());
  return std::abs(read.kmh() - whole_kmh) < 1e-9 ? Speed::from_kmh(whole_kmh) : read;
}

std::string Source::shown(double metres) const {
  return fmt::format("{:.3f} {}", metres / station_unit_m(unit_), unit_.imperial ? "ft" : "m");
}

std::optional<double> Source::metres(Node node, const char* name) const {
  const std::optional<double> value = number(node, name);
  return value ? std::optional(*value * unit_.metres) : std::nullopt;
}

std::optional<double> Source::length(Node node, const char* name) const {
  const std::optional<double> value = metres(node, name);
  // Exporters leave a few nanometres of either sign where a length should be zero.
  if (value && *value < -1e-6) {
    fail(node, fmt::format("{} has a negative {}", tag_of(node), name));
  }
  return value && *value < 0 ? 0 : value;
}

double Source::required_length(Node node, const char* name) const {
  required_number(node, name);
  return *length(node, name);
}

std::optional<double> Source::radians(Node node, const char* name, std::string_view unit) const {
  const std::optional<double> value = number(node, name);
  if (!value || unit.empty() || unit == "radians") {
    return value;
  }
  if (unit == "grads" || unit == "gon") {
    return from_gon(*value);
  }
  if (unit == "decimaldegrees" || unit == "decimaldd" || unit == "degrees") {
    return from_degrees(*value);
  }
  if (unit != "decimalddmmss") {
    fail(node, fmt::format("{} is needed here, but its unit \"{}\" is unknown", name, unit));
  }
  const std::optional<double> unpacked = from_packed_degrees(*value);
  if (!unpacked) {
    fail(node, fmt::format("{} {} is not in dd.mm.ss, as Units declares", name, *value));
  }
  return unpacked;
}

std::optional<double> Source::angle(Node node, const char* name) const {
  return radians(node, name, angle_unit_);
}

std::optional<double> Source::direction(Node node, const char* name) const {
  return radians(node, name, direction_unit_);
}

Point Source::map_point(double northing, double easting) const {
  return {easting * unit_.metres, northing * unit_.metres};
}

std::optional<Point> Source::coordinates(Node node) const {
  const std::vector<double> values = numbers(node);
  if (values.empty()) {
    return std::nullopt;
  }
  if (values.size() != 2 && values.size() != 3) {
    fail(node, fmt::format("{} needs northing, easting and perhaps a height, but holds {} number{}",
                           tag_of(node), values.size(), values.size() == 1 ? "" : "s"));
  }
  return map_point(values[0], values[1]);
}

std::optional<Point> Source::point(Node parent, std::string_view tag) {
  const Node node = child(parent, tag);
  if (const std::optional<Point> own = coordinates(node)) {
    return own;
  }
  const std::string_view name = attribute(node, "pntRef");
  return name.empty() ? std::nullopt : std::optional(named_point(node, name));
}

void Source::index_points() {
  points_.emplace();
  // Groups of points nest to any depth; find_node walks them without recursion.
  root().find_node([&](Node node) {
    if (tag_of(node) == "CgPoint" && !attribute(node, "name").empty()) {
      const std::string_view name = attribute(node, "name");
      if (attribute(node, "pntRef") == name && text_of(node).empty()) {
        return false;  // a group that lists a point defined elsewhere
      }
      const auto [entry, is_new] = points_->try_emplace(name, NamedPoint{node});
      if (!is_new && words_of(text_of(node)) != words_of(text_of(entry->second.node))) {
        entry->second.rival = node;
      }
    }
    return false;
  });
}

Point Source::named_point(Node user, std::string_view name) {
  if (!points_) {
    index_points();
  }
  std::vector<NamedPoint*> trail;
  std::optional<Point> place;
  while (!place) {
    const auto found = points_->find(name);
    if (found == points_->end()) {
      fail(user, fmt::format("{} refers to the point \"{}\", which the file does not define",
                             tag_of(user), name));
    }
    NamedPoint& entry = found->second;
    if (entry.rival) {
      fail(entry.rival, fmt::format("two different points are named \"{}\"", name));
    }
    if (!entry.place && std::exchange(entry.visited, true)) {
      fail(entry.node, fmt::format("the pntRef of point \"{}\" leads back to itself", name));
    }
    trail.push_back(&entry);
    place = entry.place ? entry.place : coordinates(entry.node);
    if (!place && attribute(entry.node, "pntRef").empty()) {
      fail(entry.node, fmt::format("the point \"{}\" has no coordinates", name));
    }
    user = entry.node;
    name = attribute(entry.node, "pntRef");
  }
  for (NamedPoint* entry : trail) {
    entry->place = place;
  }
  return *place;
}

}  // namespace roadlint::core::landxml
