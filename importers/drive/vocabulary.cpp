#include "importers/drive/vocabulary.h"

#include <algorithm>

#include "importers/text/words.h"

namespace roadlint::core::logs {
namespace {

using enum Quantity;

enum Trait : unsigned {
  plain = 0,
  left = 1,        ///< the name says that it is positive to the left
  right = 2,       ///< or to the right
  any_axis = 4,    ///< it names an axis of a device, which may lie any way in the vehicle
  needs_unit = 8,  ///< it means something else without one
};

struct Names {
  Quantity quantity;
  std::string_view names;  ///< squeezed
  unsigned traits = plain;
  std::string_view unit;  ///< if the name implies it
  std::string_view format;
};

/// Earlier rows are preferred.
constexpr std::array vocabulary{
    Names{time, "seconds|secs|secondi", plain, "s"},
    Names{time, "milliseconds|millis|millisecondi", plain, "ms"},
    Names{time,
          "time|t|tempo|elapsedtime|timeelapsed|elapsed|simtime|simulationtime|sessiontime|"
          "runtime|tempotrascorso|temposimulazione|secondselapsed"},
    Names{time,
          "timestamp|datetime|loggingtime|utctime|utc|timeutc|unixtime|epoch|dataora|ora|orario|"
          "istante|timestampsince1970|timeofday"},
    Names{x, "x|posx|xpos|positionx|xposition|coordx|xcoord|posizionex|easting|east|est"},
    Names{y, "y|posy|ypos|positiony|yposition|coordy|ycoord|posizioney|northing|north|nord"},
    Names{lat, "lat|latitude|latitudine|latitudeyposition|positionlat"},
    Names{lon, "lon|long|lng|longitude|longitudine|longitudexposition|positionlong"},
    Names{distance,
          "distance|dist|distanza|progressiva|chainage|distancetravelled|distancetraveled|"
          "distanzapercorsa|ascissa|ascissacurvilinea|lapdistance|lapdist|totaldistance"},
    Names{distance, "odometer|odometro|contachilometri|tripdistance"},
    Names{distance, "s|station", needs_unit},
    Names{speed, "speed|velocity|velocita|v|vel|groundspeed|speedoverground"},
    Names{speed,
          "speedx|vx|velocityx|velocitax|forwardspeed|longitudinalspeed|longitudinalvelocity|"
          "velocitalongitudinale"},
    Names{accel_long,
          "accellong|acclong|longacc|longaccel|lonaccel|accellon|longitudinalacceleration|"
          "accelerationlongitudinal|longitudinalaccel|longacceleration|accelforward|"
          "accelerazionelongitudinale|acclongitudinale|inlineacc"},
    Names{accel_long, "long|lon|longitudinal|inline", needs_unit},
    Names{accel_long, "acceleration|accel|acc|accelerazione"},
    Names{accel_long, "accx|accelx|ax|accelerationx|xacceleration|accelerazionex", any_axis},
    Names{accel_lat,
          "accellat|acclat|latacc|lataccel|lateralacceleration|accelerationlateral|lateralaccel|"
          "lateralacc|latacceleration|accelerazionelaterale|accelerazionetrasversale|acclaterale"},
    Names{accel_lat, "accelleft", left},
    Names{accel_lat, "accelright", right},
    Names{accel_lat, "lat|lateral", needs_unit},
    Names{accel_lat, "accy|accely|ay|accelerationy|yacceleration|accelerazioney", any_axis},
    Names{steering_angle,
          "steeringwheelangle|steeringwheel|swa|handwheelangle|angolovolante|angolodelvolante|"
          "volante"},
    Names{steering_angle,
          "steeringangle|steerangle|steering|steer|sa|angolosterzo|angolodisterzo|"
          "angolodisterzata|angolosterzata|sterzo"},
    Names{steering_speed,
          "steeringspeed|steeringwheelspeed|steeringrate|steeringwheelrate|steeringvelocity|"
          "steeringwheelvelocity|steeringanglerate|steerrate|ss|velocitasterzo|velocitadisterzo|"
          "velocitadisterzata|velocitasterzata|velocitavolante"},
    Names{lateral_position,
          "lateralposition|laneposition|laneoffset|lateraloffset|lanegap|lanelateralshift|"
          "driverlanelateralshift|posizionelaterale|posizionetrasversale|scostamentolaterale"},
    Names{yaw_rate, "yawrate|yawspeed|yawvelocity|velocitaimbardata|velocitadiimbardata"},
    Names{yaw_rate, "gyrodown", right},
    Names{curvature, "curvature|pathcurvature|curvatura"},

    Names{x, "vehicleupdatepos001", plain, "m", "SCANeR"},
    Names{y, "vehicleupdatepos002", plain, "m", "SCANeR"},
    Names{x, "vehicleupdatecogpos001", plain, "m", "SCANeR"},
    Names{y, "vehicleupdatecogpos002", plain, "m", "SCANeR"},
    Names{speed, "vehicleupdatespeed001", plain, "m/s", "SCANeR"},
    Names{yaw_rate, "vehicleupdatespeed004", left, "rad/s", "SCANeR"},
    Names{accel_long, "vehicleupdateaccel001", plain, "m/s2", "SCANeR"},
    Names{accel_lat, "vehicleupdateaccel002", left, "m/s2", "SCANeR"},
    Names{steering_angle, "vehicleupdatesteeringwheelangle", plain, "rad", "SCANeR"},
    Names{steering_speed, "vehicleupdatesteeringwheelspeed", plain, "rad/s", "SCANeR"},
    Names{lateral_position, "vehicleupdateroadinfolanegap0", plain, "m", "SCANeR"},

    Names{speed, "vego", plain, "m/s", "OpenLKA"},
    Names{accel_long, "aego", plain, "m/s2", "OpenLKA"},
    Names{steering_angle, "opstatesteerangle", left, "deg", "OpenLKA"},
    Names{curvature, "opcurvatureactual", right, "1/m", "OpenLKA"},
    Names{left_line, "opleftlaneline", plain, "m", "OpenLKA"},
    Names{right_line, "oprightlaneline", plain, "m", "OpenLKA"},
    Names{left_line_trust, "oplaneleftprob", plain, "1", "OpenLKA"},
    Names{right_line_trust, "oplanerightprob", plain, "1", "OpenLKA"},

    Names{fix_quality, "solutiontype|fixquality", plain, "1"},
};

/// The headings of roadlint's own layout, whose signs are to the left.
constexpr std::string_view own_headings =
    "accellatms2|steeringangledeg|steeringspeeddegs|lateralpositionm|curvatureperm";
constexpr std::array<std::string_view, 7> prefixes{"gps", "gnss",     "vehicle", "ego",
                                                   "car", "location", "veicolo"};
constexpr int without_unit = 1000;
constexpr int prefixed = 100;
constexpr int other_vehicle = 5000;

std::optional<Heading> named(std::string_view name, std::string_view unit_text) {
  for (const Names& row : vocabulary) {
    if (!is_one_of(name, row.names)) {
      continue;
    }
    const Unit* unit = unit_text.empty() ? nullptr : unit_spelled(row.quantity, unit_text);
    if (unit == nullptr && (!unit_text.empty() || (row.traits & needs_unit) != 0)) {
      continue;
    }
    unit = unit == nullptr && !row.unit.empty() ? &unit_of(row.quantity, row.unit) : unit;
    const bool lesser = (row.traits & any_axis) != 0 || name.ends_with('x');
    return Heading{row.quantity,
                   unit,
                   static_cast<int>(&row - vocabulary.data()) +
                       (unit == nullptr ? without_unit : 0) +
                       (lesser && row.quantity != x ? 2 * without_unit : 0),
                   (row.traits & (left | right)) != 0 ? Sign::by_name : Sign::unknown,
                   (row.traits & right) != 0,
                   (row.traits & any_axis) != 0,
                   row.format};
  }
  return std::nullopt;
}

/// Tries each way to part the words into a name and a unit.
std::optional<Heading> named_with_unit(std::string_view words) {
  constexpr std::size_t longest_unit = 24;
  for (std::size_t cut = words.size(); cut > 0 && words.size() - cut <= longest_unit; --cut) {
    // A short name needs a break after it: "th" is no time in hours.
    if (cut == words.size() || words[cut] == ' ' || cut >= 4) {
      if (auto found = named(squeezed(words.substr(0, cut)), squeezed(words.substr(cut)))) {
        return found;
      }
    }
  }
  return std::nullopt;
}

std::optional<Heading> named_with_prefix(std::string_view text) {
  const std::string words = words_of(text);
  std::optional<Heading> found = named_with_unit(words);
  for (const std::string_view prefix : prefixes) {
    if (!found && words.starts_with(prefix) && words.size() > prefix.size() + 1) {
      const std::size_t start = prefix.size() + (words[prefix.size()] == ' ' ? 1 : 0);
      found = named_with_unit(std::string_view(words).substr(start));
      if (found) {
        found->rank += prefixed;
      }
    }
  }
  return found;
}

/// "[00].VehicleUpdate-pos.001", or "[74 (Driver/Lane Lateral Shift)].ExportChannel-val".
std::optional<Heading> scaner_heading(std::string_view heading) {
  const std::size_t close = heading.find("].");
  const std::string_view id = heading.substr(1, close - 1);
  if (heading.substr(close).starts_with("].ExportChannel")) {
    return named_with_prefix(id.substr(id.find_last_of("(/") + 1));
  }
  std::optional<Heading> found = named(squeezed(heading.substr(close)), {});
  if (found && id.find_first_not_of('0') != std::string_view::npos) {
    found->rank += other_vehicle;
  }
  return found;
}

}  // namespace

std::string squeezed(std::string_view text) {
  std::string words = words_of(text);
  std::erase(words, ' ');
  return words;
}

const Unit* unit_spelled(Quantity quantity, std::string_view text) {
  const std::string spelling = words_of(text) == "m m" ? "m" : squeezed(text);  // said twice
  for (const Unit& unit : units_of(quantity)) {
    if (is_one_of(spelling, unit.spellings)) {
      return &unit;
    }
  }
  return nullptr;
}

const Unit* unit_ending(Quantity quantity, std::string_view heading) {
  const std::string words = words_of(heading);
  std::string_view rest = words;
  for (take_word(rest); !rest.empty(); take_word(rest)) {
    if (const Unit* unit = unit_spelled(quantity, rest)) {
      return unit;
    }
  }
  return nullptr;
}

std::optional<Heading> recognise(std::string_view heading) {
  constexpr std::size_t longest_heading = 100;
  const auto opens = [](char c) { return c == '(' || c == '['; };
  if (heading.size() > longest_heading || std::ranges::count_if(heading, opens) > 5 ||
      std::ranges::none_of(heading, [](char c) {
        return (c | 0x20) >= 'a' && (c | 0x20) <= 'z' && (c | 0x20) != 'e';
      })) {
    return std::nullopt;
  }
  const std::size_t open = heading.find_last_of("([");
  const bool bracketed =
      open != std::string::npos && (heading.ends_with(')') || heading.ends_with(']'));
  std::optional<Heading> bare = bracketed ? recognise(heading.substr(0, open)) : std::nullopt;
  if (bare && bare->unit != nullptr) {
    // Of two units that differ, as in "speed_kmh [m/s]", neither is believed.
    const Unit* second = unit_spelled(bare->quantity, heading.substr(open));
    bare->unit = second == nullptr || second == bare->unit ? bare->unit : nullptr;
    return bare;
  }
  if (heading.starts_with('[') && heading.find("].") != std::string_view::npos) {
    return scaner_heading(heading);
  }
  std::optional<Heading> found = named_with_prefix(heading);
  if (!found && bare) {
    found = bare;  // the brackets hold something other than a known unit, such as "(txt)"
    found->rank += 2 * prefixed;
  }
  if (found && is_one_of(squeezed(heading), own_headings)) {
    found->sign = Sign::by_name;
  }
  return found;
}

}  // namespace roadlint::core::logs
