#include "options/option_table.h"

#include <fmt/format.h>

#include <algorithm>

#include "checks/pack.h"
#include "checks/speed/prediction.h"
#include "geometry/crash_history.h"
#include "geometry/error.h"
#include "importers/roadside/roadside.h"
#include "importers/text/number.h"
#include "importers/text/words.h"

namespace roadlint::core {
namespace {

using Value = const OptionValue&;

void choose_standard(Value value, Request& request) {
  std::shared_ptr<const Pack> pack = built_in_pack(value.lower_case());
  if (!pack) {
    const std::filesystem::path path = value.folder / value.text;
    if (std::error_code ignored; !std::filesystem::exists(path, ignored)) {
      throw InputError(fmt::format("'{}' is neither a built-in standard ({}) nor a file",
                                   path.string(), fmt::join(built_in_pack_ids(), ", ")));
    }
    pack = parse_pack(read_settings_file(path, request), path.string());
  }
  request.settings.standard = value.as(std::move(pack));
}

void choose_speed_model(Value value, Request& request) {
  const std::vector<std::string> names = built_in_pack("dm2001")->speed_choices->names();
  if (std::ranges::find(names, value.lower_case()) != names.end()) {
    request.settings.speed_model = value.as(value.lower_case());
    return;
  }
  const std::filesystem::path path = value.folder / value.text;
  if (std::error_code ignored; !std::filesystem::exists(path, ignored)) {
    throw InputError(fmt::format("'{}' is neither a built-in model ({}) nor a file", path.string(),
                                 fmt::join(names, ", ")));
  }
  request.settings.v85_model = value.as(std::make_shared<const V85Model>(
      parse_v85_model(read_settings_file(path, request), path.string())));
}

std::string word_of(Value value, const std::vector<std::string>& words) {
  return words[value.choice(words)];
}

void choose_ideal_speed(Value value, Request& request) {
  const std::string word = value.lower_case();
  if (word.find_first_of("0123456789") == 0) {
    request.settings.ideal_speed = value.as(IdealSpeed::constant);
    request.settings.ideal_constant_speed = value.speed().in(UnitSystem::metric);
  } else {
    request.settings.ideal_speed =
        value.as(static_cast<IdealSpeed>(value.choice({"design", "v85"})));
  }
}

constexpr std::string_view reading = "check fix inspect convert ideal compare calibrate avoid";
constexpr std::string_view assessing = "check ideal compare";
constexpr std::string_view measuring = "compare calibrate";

std::vector<OptionSpec> reading_options() {
  return {
      {"project", "FILE.json", reading, "Options, and what varies along the road", nullptr},
      {"lang", "it|en", "check inspect convert ideal compare calibrate avoid rules",
       "The language of the terminal and the reports (default: the locale's)",
       [](Value v, Request& r) {
         r.language = static_cast<Language>(v.choice({"en", "it"}));
       }},
      {"alignment", "NAME", reading, "Only this alignment (default: all)",
       [](Value v, Request& r) { r.reading.alignment = v.text; }},
      {"profile", "NAME", reading, "The design profile to use (default: the first)",
       [](Value v, Request& r) { r.reading.profile = v.text; }},
      {"units", "m|mm|ft|usft|...", reading, "The unit of the file's lengths, whatever it says",
       [](Value v, Request& r) { r.reading.unit = v.length_unit(); }},
      {"layer", "NAME", reading, "The layer of a drawing or a GIS file",
       [](Value v, Request& r) { r.reading.layer = v.text; }},
      {"where", "FILTER", reading, "Only the GIS features that match, such as \"ref = 'CG-2'\"",
       [](Value v, Request& r) { r.reading.where = v.text; }},
      {"crs", "CRS", reading,
       "The CRS of the file's coordinates, such as EPSG:32632, whatever it says",
       [](Value v, Request& r) { r.reading.crs = v.text; }},
      {"terrain", "FILE", reading,
       "The ground, as a raster or a LandXML surface: it blocks the view, and gives heights to a "
       "road without a design profile",
       [](Value v, Request& r) {
         r.reading.terrain = (v.folder / v.text).string();
         r.inputs.emplace_back(terrain_file(*r.reading.terrain).path);
       }},
      {"reverse", "", reading, "Turn each alignment round",
       [](Value v, Request& r) { r.reading.reverse = v.flag(); }},
      {"columns", "MAP", reading,
       "The columns of a drive log, such as \"speed=v[mph],steering_angle=-SW[rad]\"",
       [](Value v, Request& r) { r.reading.columns = v.text; }},
      {"encoding", "NAME", reading, "The file's text encoding, such as windows-1250",
       [](Value v, Request& r) { r.reading.encoding = v.text; }},
      {"decimal-mark", "point|comma", reading, "For a table in which 1,015 could mean either",
       [](Value v, Request& r) {
         r.reading.decimal_mark = v.choice({"point", "comma", ".", ","}) % 2 == 0 ? '.' : ',';
       }},
  };
}

std::vector<OptionSpec> design_options() {
  return {
      {"standard", "dm2001|aashto2011|PACK.json", "check ideal compare rules",
       "The standard (default: dm2001)", choose_standard},
      {"class", "CLASS", assessing,
       "D.M. 2001 class: A, B, C1, C2, D, E, F1, F2, ... (default: C1)",
       [](Value v, Request& r) { r.settings.road_class = v.as(v.text); }},
      {"design-speed", "SPEED", assessing,
       "Such as 80km/h or 50mph; a bare number is in the report's unit. Under dm2001 it lowers Vp "
       "max",
       [](Value v, Request& r) { r.settings.design_speed = v.as(v.speed()); }},
      {"emax", "PERCENT", assessing, "AASHTO's maximum superelevation (default: 8)",
       [](Value v, Request& r) {
         r.settings.max_superelevation = v.as(v.number(1, 20, "%") / 100);
       }},
      {"functional-class", "arterial|collector|local", "check", "For AASHTO's maximum grade",
       [](Value v, Request& r) {
         r.settings.functional_class = v.as(word_of(v, {"arterial", "collector", "local"}));
       }},
      {"terrain-type", "level|rolling|mountainous", "check", "For AASHTO's maximum grade",
       [](Value v, Request& r) {
         r.settings.terrain_type = v.as(word_of(v, {"level", "rolling", "mountainous"}));
       }},
      {"kerbed", "", "check", "The road has kerbs: AASHTO then checks that its profile drains",
       [](Value v, Request& r) { r.settings.kerbed = v.as(v.flag()); }},
      {"existing", "", "check compare", "An existing road: list deviations instead of failing",
       [](Value v, Request& r) { r.settings.existing = v.as(v.flag()); }},
      {"one-way", "", assessing, "Travelled only forward, with one cross slope on tangents",
       [](Value v, Request& r) { r.settings.one_way = v.as(v.flag()); }},
      {"traffic", "right|left", assessing, "The side that traffic keeps to (default: right)",
       [](Value v, Request& r) {
         r.settings.left_hand_traffic = v.as(v.choice({"right", "left"}) == 1);
       }},
      {"speed-limit", "SPEED", "check", "The posted limit, for the speed diagram",
       [](Value v, Request& r) { r.settings.speed_limit = v.as(v.speed()); }},
      {"lane-width", "LENGTH", assessing, "Such as 3.5 or 12ft (default: the standard's)",
       [](Value v, Request& r) { r.settings.lane_width_m = v.as(v.length_m(1.5, 7)); }},
      {"shoulder-width", "LENGTH", "check", "Of the outer shoulder, such as 1.5 or 6ft",
       [](Value v, Request& r) { r.settings.shoulder_width_m = v.as(v.length_m(0, 6)); }},
      {"lanes-rotated", "NUMBER", "check",
       "Between the axis of rotation and the outer edge (default: 1)",
       [](Value v, Request& r) { r.settings.lanes_rotated = v.as(v.number(1, 6)); }},
      {"clothoid-speed", "highest|arc", "check",
       "Check clothoids at the highest speed on them (default), or at their arc's",
       [](Value v, Request& r) {
         r.settings.clothoids_at_arc_speed = v.as(v.choice({"highest", "arc"}) == 1);
       }},
      {"stability", "bordin|point-mass", "check compare",
       "The form of the ssc formula (default: bordin)",
       [](Value v, Request& r) {
         r.settings.point_mass_stability = v.as(v.choice({"bordin", "point-mass"}) == 1);
       }},
      {"display-units", "metric|us", assessing,
       "The report's units, and AASHTO's set of values (default under AASHTO: the file's)",
       [](Value v, Request& r) {
         r.settings.display_units = v.as(static_cast<UnitSystem>(v.choice({"metric", "us"})));
       }},
      {"speed-model", "NAME|MODEL.json", assessing,
       "The V85 model: bordin (default), ihsdm, lamm, lamm-germany, lamm-greece, lamm-usa, "
       "lamm-new-york, or a file that calibrate wrote",
       choose_speed_model},
      {"all", "", "check compare", "List the passes in the terminal too",
       [](Value v, Request& r) { r.with_passes = v.flag(); }},
  };
}

void choose_crashes(Value value, Request& request) {
  // The table is read by resolve(), once its encoding and decimal mark are known.
  request.settings.crashes = std::make_shared<const CrashHistory>(
      CrashHistory{.path = (value.folder / value.text).string()});
}

void choose_driveways(Value value, Request& request) {
  const std::string text = value.lower_case();
  if (!text.ends_with("/km") && !text.ends_with("/mi")) {
    throw InputError(fmt::format("'{}' needs a unit, as in 4/km or 6/mi", value.text));
  }
  request.settings.driveways_per_km =
      value.as(text.ends_with("/km") ? value.number(0, 60, "/km")
                                     : value.number(0, 100, "/mi") * 1000 / units::mile.metres);
}

std::vector<OptionSpec> crash_options() {
  return {
      {"aadt", "VEHICLES", "check", "Daily traffic, both ways together: predicts crashes",
       [](Value v, Request& r) { r.settings.aadt = v.as(v.daily_traffic()); }},
      {"crash-calibration", "FACTOR", "check",
       "The local calibration factor; without one, crash figures are relative",
       [](Value v, Request& r) { r.settings.crash_calibration = v.as(v.number(0.01, 20)); }},
      {"crashes", "FILE", "check", "A table of recorded crashes, for Empirical Bayes",
       choose_crashes},
      {"crash-years", "YEARS", "check", "How many years that table covers",
       [](Value v, Request& r) { r.settings.crash_years = v.as(v.number(0.1, 50)); }},
      {"shoulder-surface", "paved|gravel|composite|turf", "check", "For crashes (default: paved)",
       [](Value v, Request& r) {
         const std::vector<std::string> surfaces{"paved", "gravel", "composite", "turf"};
         r.settings.shoulder_surface = v.as(surfaces[v.choice(surfaces)]);
       }},
      {"driveways", "DENSITY", "check",
       "For crashes: on both sides together, such as 4/km or 6/mi (default: 5/mi)",
       choose_driveways},
      {"roadside-rating", "RATING", "check",
       "For crashes: the roadside's hazard, from 1 to 7 (default: 3)",
       [](Value v, Request& r) { r.settings.roadside_rating = v.as(v.number(1, 7)); }},
  };
}

std::vector<OptionSpec> sight_options() {
  return {
      {"clearance", "LENGTH", "check", "From the alignment to what blocks the view, on both sides",
       [](Value v, Request& r) { r.settings.clearance_m = v.as(v.length_m(0.5, 1000)); }},
      {"obstacles", "FILE;...", "check", "What blocks the view: DXF, GIS, STEP, IGES or BREP",
       [](Value v, Request& r) {
         for (const std::string& item : items_of(v.text)) {
           r.obstacles.push_back((v.folder / item).string());
         }
       }},
      {"obstacle-layers", "NAME;...", "check", "Only these layers of the obstacles (default: all)",
       [](Value v, Request& r) { r.obstacle_layers = items_of(v.text); }},
      {"obstacle-units", "m|mm|ft|usft|...", "check",
       "The obstacles are in the road's coordinates and this unit, whatever they say",
       [](Value v, Request& r) { r.obstacle_unit = v.length_unit(); }},
      {"lane-offset", "LENGTH", "check",
       "From the alignment to the driver, for sight (default: half a lane)",
       [](Value v, Request& r) { r.settings.lane_offset_m = v.as(v.length_m(0, 50)); }},
  };
}

std::vector<OptionSpec> driver_options() {
  return {
      {"speed", "design|v85|KMH", assessing, "The ideal driver's speed (default: design)",
       choose_ideal_speed},
      {"path", "lane|axis", assessing, "The ideal driver's path (default: lane)",
       [](Value v, Request& r) {
         r.settings.ideal_on_axis = v.as(v.choice({"lane", "axis"}) == 1);
       }},
      {"wheelbase", "LENGTH", assessing, "Default: 2.7 m",
       [](Value v, Request& r) { r.settings.wheelbase_m = v.as(v.length_m(0.5, 20)); }},
      {"steering-ratio", "RATIO", assessing, "Steering wheel to road wheels (default: 16)",
       [](Value v, Request& r) { r.settings.steering_ratio = v.as(v.number(0.1, 100)); }},
      {"understeer", "DEG_PER_G", assessing, "Understeer gradient at the road wheels (default: 0)",
       [](Value v, Request& r) {
         r.settings.understeer_rad_per_ms2 = v.as(from_degrees(v.number(-20, 20)) / gravity_ms2);
       }},
      {"step", "LENGTH", "ideal", "Between samples (default: 1 m)",
       [](Value v, Request& r) { r.step_m = v.length_m(0.001, 10000); }},
      {"direction", "forward|reverse", "check ideal compare calibrate",
       "Of the sampled pass, or of a log without positions (default: forward)",
       [](Value v, Request& r) {
         r.settings.direction =
             v.choice({"forward", "reverse"}) == 0 ? Direction::forward : Direction::reverse;
       }},
  };
}

std::vector<OptionSpec> field_options() {
  return {
      {"manifest", "FILE.csv", measuring, "Logs with their driver, vehicle and condition",
       [](Value v, Request& r) { r.manifest = r.inputs.emplace_back(v.folder / v.text); }},
      {"spot-speeds", "FILE.csv", "calibrate", "Speeds measured at the roadside",
       [](Value v, Request& r) { r.spot_speeds = r.inputs.emplace_back(v.folder / v.text); }},
      {"drive-crs", "CRS", measuring, "The CRS of a log's x and y (default: the road's)",
       [](Value v, Request& r) { r.driving.crs = v.text; }},
      {"positions", "precise|coarse", measuring,
       "Whether positions are good to centimetres (default: x and y are, degrees are not)",
       [](Value v, Request& r) {
         r.driving.precise_positions = v.choice({"precise", "coarse"}) == 0;
       }},
      {"filter", "HZ", measuring, "The cut-off for derived channels (default: by the log's noise)",
       [](Value v, Request& r) { r.driving.cutoff_hz = v.number(0.01, 100, "hz"); }},
      {"start-at", "LENGTH", measuring, "How far along the road a log without positions begins",
       [](Value v, Request& r) { r.settings.start_at_m = v.length_m(-1e7, 1e7); }},
      {"max-offset", "LENGTH", measuring,
       "A drive this far from the alignment has left it (default: 15 m, or 25 m for GNSS)",
       [](Value v, Request& r) { r.settings.max_offset_m = v.length_m(1, 200); }},
      {"fit-vehicle", "", "compare", "Fit the steering ratio and understeer to each drive",
       [](Value v, Request& r) { r.settings.fit_vehicle = v.flag(); }},
      {"correction", "or|and", "compare",
       "Whether a correction takes spread or lateral acceleration (default), or both",
       [](Value v, Request& r) {
         r.settings.correction_needs_both = v.as(v.choice({"or", "and"}) == 1);
       }},
  };
}

}  // namespace

bool OptionSpec::is_for(std::string_view command) const {
  const auto lists = [&](std::string_view each) {
    return fmt::format(" {} ", commands).find(fmt::format(" {} ", each)) != std::string::npos;
  };
  if (lists(command)) {
    return true;
  }
  if (command == "diff") {  // It checks both designs, and draws no sheets.
    return lists("check") && !is_one_of(name, "scale|sheet-width|direction");
  }
  if (command == "fix") {  // All that bear on a verdict.
    return is_one_of(name,
                     "lang|standard|class|design-speed|emax|functional-class|terrain-type|kerbed|"
                     "existing|one-way|traffic|speed-limit|lane-width|shoulder-width|lanes-rotated|"
                     "clothoid-speed|stability|display-units|speed-model|clearance|obstacles|"
                     "obstacle-layers|obstacle-units|lane-offset");
  }
  return command == "screen" &&
         is_one_of(name,
                   "project|lang|alignment|units|layer|where|crs|encoding|standard|class|"
                   "design-speed|emax|existing|one-way|speed-limit|stability|display-units|"
                   "speed-model|aadt");
}

std::string OptionSpec::key() const {
  std::string text(name);
  std::ranges::replace(text, '-', '_');
  return text;
}

std::vector<std::string> items_of(std::string_view text) {
  std::vector<std::string> items;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find(';'), text.size());
    if (const std::string_view item = trimmed(text.substr(0, end)); !item.empty()) {
      items.emplace_back(item);
    }
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  if (items.empty()) {
    throw InputError("names nothing");
  }
  return items;
}

const std::vector<OptionSpec>& option_table() {
  static const std::vector<OptionSpec> table = [] {
    std::vector<OptionSpec> all;
    for (const auto& group : {design_options(), sight_options(), crash_options(), screen_options(),
                              reading_options(), export_options(), driver_options(), fix_options(),
                              field_options(), avoidance_options()}) {
      all.insert(all.end(), group.begin(), group.end());
    }
    return all;
  }();
  return table;
}

}  // namespace roadlint::core
