#include "checks/standards/dm2001/limits.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "checks/tolerance.h"
#include "geometry/data_node.h"

namespace roadlint::core::dm2001 {
namespace {

constexpr double point_mass_constant = 127;  // 3.6² g, as the decree rounds it

RoadClass read_class(const std::string& name, const DataNode& tables) {
  const DataNode row = tables["classes"][name];
  RoadClass result{name,
                   Speed::from_kmh(row["vp_min_kmh"].positive()),
                   Speed::from_kmh(row["vp_max_kmh"].positive()),
                   row["lane_m"].positive(),
                   row["q_max"].positive(),
                   row["r_min_m"].positive(),
                   row["r_star_m"].positive(),
                   row["r_2_5_m"].positive(),
                   row["r_prime_m"].positive(),
                   LookupTable(tables["side_friction"][row["friction"].text()]),
                   row["two_lane_rural"].flag(),
                   row["needs_good_zone"].flag()};
  result.motorway = std::ranges::any_of(tables["sight"]["motorways"]["classes"].items(),
                                        [&](const DataNode& each) { return each.text() == name; });
  if (result.least_bank_radius_m <= result.full_speed_radius_m) {
    throw row.error("r_2_5_m must be above r_star_m");
  }
  // Wider arcs are given Vp max on the word of R*, so it must agree with the formula.
  const double needed = result.radius_for(result.top_speed);
  if (std::abs(result.full_speed_radius_m / needed - 1) > 0.005) {
    throw row.error(
        fmt::format("r_star_m is {:g}, but vp_max_kmh, q_max and the side friction give {:.0f}",
                    result.full_speed_radius_m, needed));
  }
  return result;
}

std::vector<Point> read_zone(const DataNode& corners) {
  std::vector<Point> zone;
  for (const DataNode& corner : corners.items()) {
    const std::vector<DataNode> radii = corner.items();
    if (radii.size() != 2) {
      throw corner.error("must hold two radii: [R1, R2]");
    }
    zone.push_back({radii[0].positive(), radii[1].positive()});
  }
  if (!zone.empty() && zone.size() < 3) {
    throw corners.error("a zone needs at least three corners");
  }
  return zone;
}

SpeedStepLimits read_steps(const DataNode& row) {
  return {row["from_vp_max_kmh"].positive(), row["between_curves_kmh"].positive(),
          row["between_curves_advised_kmh"].positive()};
}

std::string squeezed(const std::string& name) {
  std::string letters;
  for (const unsigned char letter : name) {
    if (std::isalnum(letter) != 0) {
      letters += static_cast<char>(std::tolower(letter));
    }
  }
  return letters;
}

}  // namespace

Speed RoadClass::arc_speed(double radius_m) const {
  if (at_least(radius_m, std::min(full_speed_radius_m, radius_for(top_speed)))) {
    return top_speed;
  }
  double low = 0;
  double high = top_speed.kmh();
  for (int i = 0; i < 44; ++i) {
    const double middle = (low + high) / 2;
    (radius_for(Speed::from_kmh(middle)) < radius_m ? low : high) = middle;
  }
  return Speed::from_kmh(high);
}

double RoadClass::radius_for(Speed speed) const {
  return speed.kmh() * speed.kmh() /
         (point_mass_constant * (max_superelevation + side_friction.at(speed.kmh())));
}

std::optional<double> RoadClass::superelevation(double radius_m, double crown) const {
  if (at_least(radius_m, normal_crown_radius_m)) {
    return std::nullopt;
  }
  // The abacus is a straight line on logarithmic axes from (R*, q max) to (R2.5, 2.5%).
  const double part = std::log(radius_m / full_speed_radius_m) /
                      std::log(least_bank_radius_m / full_speed_radius_m);
  return max_superelevation * std::pow(crown / max_superelevation, std::clamp(part, 0.0, 1.0));
}

Limits::Limits(const DataNode& pack) {
  const DataNode tables = pack["tables"];
  for (const std::string& name : tables["classes"].keys()) {
    classes.push_back(read_class(name, tables));
  }
  default_class = tables["default_class"].text();
  crown = tables["crown"].positive();
  acceleration_ms2 = tables["acceleration_ms2"].positive();
  sight = dm2001_sight(pack, false);
  motorway_sight = dm2001_sight(pack, true);

  const auto of = [&](const std::string& rule) {
    return pack["rules"]["dm2001/" + rule]["limits"];
  };
  tangent_min_length_m = LookupTable(of("tangent-min-length")["length_m_by_kmh"]);
  tangent_max_m_per_kmh = of("tangent-max-length")["metres_per_kmh"].positive();
  long_tangent_m = of("radius-after-tangent")["long_tangent_m"].positive();
  radius_after_long_tangent_m = of("radius-after-tangent")["radius_m"].positive();
  inflection_divisor = of("inflection-tangent")["divisor"].positive();
  arc_min_time_s = of("arc-min-length")["time_s"].positive();

  const DataNode radii = of("successive-radii");
  good_zone = read_zone(radii["good_zone"]);
  acceptable_zone = read_zone(radii["acceptable_zone"]);
  if (good_zone.empty() != acceptable_zone.empty()) {
    throw radii.error("give both good_zone and acceptable_zone, or neither");
  }
  stand_in_good_kmh = radii["stand_in_good_kmh"].positive();
  stand_in_acceptable_kmh = radii["stand_in_acceptable_kmh"].positive();

  cross = CrossLimits(pack);

  jerk_times_kmh = of("clothoid-jerk")["jerk_ms3_times_kmh"].positive();
  simple_jerk_factor = of("clothoid-jerk-simple")["factor"].positive();
  edge_slope_factor = of("clothoid-edge-slope")["factor"].positive();
  optical_divisor = of("clothoid-optical")["min_divisor"].positive();
  optical_max_factor = of("clothoid-optical")["max_factor"].positive();
  max_parameter_ratio = of("clothoid-ratio")["max_ratio"].positive();

  fast_road_from_kmh = of("speed-step")["fast_road_from_kmh"].positive();
  fast_road = read_steps(of("speed-step")["fast_road"]);
  slow_road = read_steps(of("speed-step")["slow_road"]);
  recognition_time_s = of("transition-distance")["recognition_time_s"].positive();
}

const RoadClass& Limits::road_class(const std::string& name) const {
  // The decree's own words, and the two categories whose subtypes differ only in width.
  std::string wanted = squeezed(name);
  for (const auto& [from, to] : {std::pair{"extraurbana", ""},
                                 {"extraurbano", ""},
                                 {"urbana", "urban"},
                                 {"urbano", "urban"},
                                 {"diservizio", "service"},
                                 {"servizio", "service"}}) {
    if (const std::size_t at = wanted.find(from); at != std::string::npos) {
      wanted.replace(at, std::string_view(from).size(), to);
    }
  }
  std::vector<std::string> names;
  for (const RoadClass& each : classes) {
    const std::string known = squeezed(each.name);
    if (known == wanted || known == wanted + "1") {
      return each;
    }
    names.push_back(each.name);
  }
  throw InputError(fmt::format("unknown road class '{}'{}", name, suggestion(name, names)));
}

}  // namespace roadlint::core::dm2001
