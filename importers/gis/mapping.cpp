#include "importers/gis/mapping.h"

#include <fmt/format.h>

#include <algorithm>

#include "geometry/data_node.h"
#include "importers/text/letter_case.h"
#include "importers/text/number.h"
#include "importers/text/sheet.h"
#include "importers/text/words.h"

namespace roadlint::core::gis {
namespace {

constexpr int mapping_version = 1;
constexpr std::string_view built_in_mapping =
#include "embedded/mapping.json.inc"
    ;

const std::vector<std::string>& role_names() {
  static const std::vector<std::string> names{"ref",  "name",    "class",     "limit",
                                              "aadt", "one_way", "roundabout"};
  return names;
}

std::string mapping_key(std::string_view value) {
  return lower_case(without_padding(value));
}

bool is_road_speed(double kmh) {
  return kmh >= 4 && kmh <= 200;
}

/// 8.500 and 8,500 could each be two numbers, and 0 or -9999 stand for a count that is missing.
std::optional<double> daily_traffic_of(std::string_view text) {
  const std::size_t mark = text.find_first_of(".,");
  const std::optional<double> number = parse_number(text);
  const bool ambiguous = mark <= 3 && text.size() == mark + 4;
  return number && !ambiguous && *number >= 1 && *number <= 1e6 ? number : std::nullopt;
}

template <class Each>
void for_entries(const DataNode& document, std::string_view key, const Each& each) {
  if (const std::optional<DataNode> table = document.find(key)) {
    for (const std::string& value : table->keys()) {
      each(mapping_key(value), (*table)[value]);
    }
  }
}

}  // namespace

std::optional<Speed> speed_limit_of(std::string_view text, bool bare_in_mph) {
  const std::size_t digits = std::min(text.find_first_not_of("0123456789."), text.size());
  const double number = parse_number(text.substr(0, digits)).value_or(0);
  const std::string unit = mapping_key(text.substr(digits));
  if (number <= 0 || !(unit.empty() || is_one_of(unit, "mph|km/h|kmh|kph"))) {
    return std::nullopt;
  }
  return unit == "mph" || (unit.empty() && bare_in_mph) ? Speed::from_mph(number)
                                                        : Speed::from_kmh(number);
}

std::string_view Mapping::name_of(Role role) {
  return role_names().at(index(role));
}

Mapping::Mapping(const MappingOptions& options) {
  read(DataNode::parse(built_in_mapping, "the built-in mapping"), false);
  if (!options.json_name.empty()) {
    read(DataNode::parse(options.json, options.json_name), true);
  }
  read_fields(options.fields);
}

void Mapping::read(const DataNode& document, bool of_user) {
  document.require_version(mapping_version);
  document.allow_only({"$schema", "format_version", "fields", "limit_unit", "classes", "limits",
                       "one_way", "roundabout", "score"});
  if (const std::optional<DataNode> fields = document.find("fields")) {
    fields->allow_only(role_names());
    for (std::size_t role = 0; role < role_count; ++role) {
      if (const std::optional<DataNode> node = fields->find(role_names()[role])) {
        const std::vector<DataNode> names =
            node->dump().starts_with('[') ? node->items() : std::vector{*node};
        fields_.at(role).clear();
        std::ranges::transform(names, std::back_inserter(fields_.at(role)), &DataNode::text);
        chosen_.at(role) = of_user;
      }
    }
  }
  if (const std::optional<DataNode> unit = document.find("limit_unit")) {
    limits_in_mph_ = unit->choice({"km/h", "mph"}) == 1;
  }
  for_entries(document, "classes", [&](const std::string& value, const DataNode& node) {
    node.allow_only({"class", "top_speed_kmh", "top_speed_mph", "use", "one_way"});
    Kind& kind = kinds_[value];
    for (const std::string& key : node.keys()) {
      const DataNode each = node[key];
      if (key == "class") {
        kind.road_class = each.text();
      } else if (key == "use") {
        kind.use = static_cast<Use>(each.choice({"screen", "slip_road", "junctions", "ignore"}));
      } else if (key == "one_way") {
        kind.one_way = each.flag();
      } else if (node.find("top_speed_kmh") && node.find("top_speed_mph")) {
        throw each.error("the top speed is given both in km/h and in mph");
      } else {
        kind.top_speed_kmh = speed_limit_of("1", key == "top_speed_mph")->kmh() * each.number();
        if (!is_road_speed(*kind.top_speed_kmh)) {
          throw each.error("is no speed of a road");
        }
      }
    }
  });
  for_entries(document, "limits", [&](const std::string& value, const DataNode& node) {
    const std::optional<Speed> speed = speed_limit_of(node.scalar(), limits_in_mph_ == true);
    if (speed ? !is_road_speed(speed->kmh()) : node.scalar() != "none") {
      throw node.error("must be a speed such as \"50 km/h\" or \"30 mph\", or \"none\"");
    }
    limits_kmh_[value] = speed ? std::optional(speed->kmh()) : std::nullopt;
  });
  for_entries(document, "one_way", [&](const std::string& value, const DataNode& node) {
    directions_[value] = static_cast<int>(node.choice({"reverse", "both", "forward"})) - 1;
  });
  for_entries(document, "roundabout", [&](const std::string& value, const DataNode& node) {
    roundabouts_[value] = node.flag();
  });
}

void Mapping::read_fields(std::string_view text) {
  while (!text.empty()) {
    const std::string_view item = trimmed(text.substr(0, text.find(',')));
    text.remove_prefix(std::min(text.find(','), text.size() - 1) + 1);
    const std::size_t equals = item.find('=');
    if (equals == std::string_view::npos) {
      throw InputError(fmt::format("--fields: {} should be like class=TYPE or limit=SPEED[mph]",
                                   in_quotes(item)));
    }
    std::string name = mapping_key(item.substr(0, equals));
    std::ranges::replace(name, '-', '_');
    const std::size_t role = std::ranges::find(role_names(), name) - role_names().begin();
    if (role == role_count) {
      throw InputError(
          fmt::format("--fields: '{}' is not known{}", name, suggestion(name, role_names())));
    }
    std::string_view field = trimmed(item.substr(equals + 1));
    if (const std::size_t bracket = field.find('['); bracket != std::string_view::npos) {
      const std::string unit = mapping_key(field.substr(bracket));
      if (role != index(Role::limit) || !is_one_of(unit, "[mph]|[km/h]|[kmh]")) {
        throw InputError(fmt::format("--fields: in {}, only a limit takes a unit: [km/h] or [mph]",
                                     in_quotes(item)));
      }
      limits_in_mph_ = unit == "[mph]";
      field = trimmed(field.substr(0, bracket));
    }
    fields_.at(role).assign(field.empty() ? 0 : 1, std::string(field));
    chosen_.at(role) = true;
  }
}

Mapping::Known Mapping::interpret(const Values& values) {
  Known known{{static_cast<std::uint32_t>(traits_.size())}};
  const auto look_up = [&](Role role, const auto& table) {
    const auto entry = table.find(mapping_key(values.at(index(role))));
    known.unmapped.at(index(role)) = entry == table.end();
    return entry == table.end() ? nullptr : &entry->second;
  };
  RoadTraits traits{.name = values[index(Role::name)], .kind = values[index(Role::kind)]};
  if (const Kind* kind = look_up(Role::kind, kinds_)) {
    traits.road_class = kind->road_class;
    traits.top_speed_kmh = kind->top_speed_kmh;
    traits.one_way = kind->one_way;
    traits.slip_road = kind->use == Use::slip_road;
    known.mapped.use = kind->use;
  }
  const std::string& limit = values[index(Role::limit)];
  if (const std::optional<double>* kmh = look_up(Role::limit, limits_kmh_)) {
    traits.limit_kmh = *kmh;
  } else if (const std::optional<Speed> speed = speed_limit_of(limit, limits_in_mph_ == true);
             speed && is_road_speed(speed->kmh())) {
    traits.limit_kmh = speed->kmh();
    known.unmapped[index(Role::limit)] = false;
    bare_limit_ = bare_limit_ || parse_number(limit);
  }
  traits.aadt = daily_traffic_of(values[index(Role::aadt)]);
  known.unmapped[index(Role::aadt)] = !traits.aadt;
  if (const int* direction = look_up(Role::one_way, directions_)) {
    traits.one_way = *direction != 0;
    known.mapped.reversed = *direction < 0;
  }
  const bool* roundabout = look_up(Role::roundabout, roundabouts_);
  known.mapped.roundabout = roundabout != nullptr && *roundabout;
  known.mapped.one_way = traits.one_way;
  traits_.push_back(std::move(traits));
  return known;
}

Mapping::Mapped Mapping::map(const Values& values, bool counted) {
  std::string key;
  for (std::size_t role = index(Role::name); role < role_count; ++role) {
    key.append(values.at(role)).push_back('\0');
  }
  auto entry = known_.find(key);
  if (entry == known_.end()) {
    entry = known_.emplace(std::move(key), interpret(values)).first;
  }
  const Known& known = entry->second;
  for (std::size_t role = 0; role < role_count; ++role) {
    if (!values.at(role).empty()) {
      seen_.at(role) = true;
      if (counted && known.unmapped.at(role) && known.mapped.use <= Use::slip_road) {
        ++unmapped_.at(role)[values.at(role)];
      }
    }
  }
  return known.mapped;
}

void Mapping::warn(bool map_in_feet, std::vector<std::string>& warnings) const {
  if (bare_limit_ && !limits_in_mph_ && map_in_feet) {
    throw InputError(
        "the map is in feet, so its speed limits could be mph or km/h; say which with "
        "--fields limit=FIELD[mph], or with limit_unit in the mapping");
  }
  if (bare_limit_ && !limits_in_mph_ && is_chosen(Role::limit)) {
    warnings.emplace_back(
        "speed limits without a unit were taken as km/h; --fields limit=FIELD[mph], or limit_unit "
        "in the mapping, says otherwise");
  }
  for (std::size_t role = 0; role < role_count; ++role) {
    if (chosen_.at(role) && !fields_.at(role).empty() && !seen_.at(role)) {
      warnings.push_back(fmt::format("no line has a value for {} in {}", role_names()[role],
                                     fmt::join(fields_.at(role), ", ")));
    }
    constexpr std::size_t most_values = 12;
    std::vector<std::pair<std::string, std::size_t>> values(unmapped_.at(role).begin(),
                                                            unmapped_.at(role).end());
    std::ranges::stable_sort(values, std::greater{}, [](const auto& each) { return each.second; });
    std::string list;
    for (std::size_t i = 0; i < std::min(values.size(), most_values); ++i) {
      list += fmt::format("{}{} ({})", i == 0 ? "" : ", ", in_quotes(values[i].first),
                          values[i].second);
    }
    if (!values.empty()) {
      warnings.push_back(fmt::format(
          "the mapping cannot read these values of {}, so their lines count as having none: {}{}",
          role_names()[role], list,
          values.size() > most_values ? fmt::format(", … (+{})", values.size() - most_values)
                                      : ""));
    }
  }
}

}  // namespace roadlint::core::gis
