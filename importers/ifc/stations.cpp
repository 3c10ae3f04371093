#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "importers/ifc/layouts.h"
#include "importers/text/number.h"

namespace roadlint::core::ifc {
namespace {

/// Stations are often rounded to a centimetre.
constexpr double same_station_m = 0.011;
/// How many referents ahead are searched for one that still follows the old count.
constexpr std::size_t lookahead = 16;

/// A referent that gives a station.
struct Marker {
  Entity entity;
  double distance_m = 0;
  double station_m = 0;
  std::optional<double> incoming_m;
  std::optional<bool> increasing;
  bool restarts = false;  ///< it says that the count changes here
};

std::optional<double> distance_along(Entity referent) {
  // The attribute that leads to the distance has moved from one release to the next.
  for (const Entity placement : referent.references(5)) {
    for (std::size_t i = 0; placement.is("IFCLINEARPLACEMENT") && i < placement.size(); ++i) {
      for (Entity each : placement.references(i)) {
        if (each.is("IFCAXIS2PLACEMENTLINEAR")) {
          each = each.reference(0, "Location");
        }
        if (each.is("IFCPOINTBYDISTANCEEXPRESSION") || each.is("IFCDISTANCEEXPRESSION")) {
          return each.number(0, "DistanceAlong");
        }
      }
    }
  }
  return std::nullopt;
}

std::vector<Marker> markers_of(Model& model, std::vector<Entity> referents) {
  std::ranges::sort(referents, {}, &Entity::index);
  referents.erase(std::unique(referents.begin(), referents.end()), referents.end());
  std::vector<Marker> markers;
  std::vector<Marker> unplaced;
  for (const Entity referent : referents) {
    const std::optional<Entity> station = model.property(referent, "station");
    const std::optional<double> restart = referent.optional_number(8, "RestartDistance");
    if (!station && !restart) {
      continue;
    }
    const std::optional<double> along = distance_along(referent);
    Marker marker{referent, along.value_or(0) * model.unit.metres,
                  station ? property_m(model, *station) : *restart * model.unit.metres};
    if (const std::optional<Entity> incoming = model.property(referent, "incomingstation")) {
      marker.incoming_m = property_m(model, *incoming);
    }
    if (const std::optional<Entity> sense = model.property(referent, "hasincreasingstation")) {
      marker.increasing = sense->word(2) != "F" && key_of(sense->text(2)) != "false";
    }
    marker.restarts = marker.incoming_m || !station;
    (along ? markers : unplaced).push_back(marker);
  }
  if (markers.empty() && unplaced.size() == 1 && !unplaced.front().incoming_m) {
    model.warn(unplaced.front().entity,
               "it has no distance along the alignment, and was taken "
               "to give the start station");
    return unplaced;
  }
  if (!unplaced.empty()) {
    model.warn(unplaced.front().entity, fmt::format("referents with no distance along the "
                                                    "alignment were not used ({} in all)",
                                                    unplaced.size()));
  }
  std::ranges::stable_sort(markers, {}, &Marker::distance_m);
  return markers;
}

/// From the layout's StartDistAlong, which 4.3 dropped, or from a program's own property.
std::optional<double> stated_start(Model& model, const Layout& plan) {
  const std::optional<double> attribute =
      plan.entity.optional_number(plan.early() ? 0 : 7, "StartDistAlong");
  if (attribute && *attribute != 0) {
    return *attribute * model.unit.metres;
  }
  for (const Entity owner : {plan.alignment, plan.entity}) {
    if (const std::optional<Entity> property = model.property(
            owner,
            "station|startstation|startingstation|initialstation|stationstart|stastart|"
            "startchainage|startingchainage|progressivainiziale|pvistatvon")) {
      if (parse_number(property->at(2).text)) {
        return property_m(model, *property);
      }
      model.warn(*property, "the start station is not a number, and was not used");
    }
  }
  return std::nullopt;
}

double station_under(const StationEquation& count, double distance_m) {
  return count.ahead_m + (count.increasing ? 1 : -1) * (distance_m - count.distance_m);
}

bool follows(const Marker& marker, const StationEquation& count) {
  return std::abs(marker.incoming_m.value_or(marker.station_m) -
                  station_under(count, marker.distance_m)) <= same_station_m;
}

/// The count that starts at the first of `rest`. Unless it says so, the next tells its sense.
StationEquation count_from(std::span<const Marker> rest, bool increasing) {
  const Marker& marker = rest.front();
  StationEquation count{marker.distance_m, marker.station_m,
                        marker.increasing.value_or(increasing)};
  const StationEquation opposite{count.distance_m, count.ahead_m, !count.increasing};
  const bool turned = !marker.increasing && rest.size() > 1 && !follows(rest[1], count) &&
                      follows(rest[1], opposite);
  return turned ? opposite : count;
}

StationEquation first_count(Model& model, const Layout& plan, const std::vector<Marker>& markers) {
  const std::optional<double> stated = stated_start(model, plan);
  if (markers.empty() || (stated && markers.front().distance_m > same_station_m)) {
    return {0, stated.value_or(0)};
  }
  const Marker& first = markers.front();
  StationEquation count = count_from(markers, true);
  if (first.incoming_m && first.distance_m > same_station_m) {
    count = {first.distance_m, *first.incoming_m};
  }
  count = {0, station_under(count, 0), count.increasing};
  if (stated && std::abs(*stated - count.ahead_m) > same_station_m) {
    model.warn(first.entity,
               fmt::format("its start station was used, and not the alignment's own, {}",
                           format_station(*stated, model.unit)));
  }
  return count;
}

}  // namespace

void read_stations(Model& model, const Layout& plan, const std::vector<Entity>& referents,
                   const Frame& frame, Road& road) {
  const std::vector<Marker> markers = markers_of(model, referents);
  StationEquation count = first_count(model, plan, markers);
  const double start_m = count.ahead_m;
  std::vector<StationEquation> equations(count.increasing ? 0 : 1, count);
  std::vector<Marker> strays;
  const auto shown = [&](double station_m) { return format_station(station_m, model.unit); };
  for (std::span<const Marker> rest = markers; !rest.empty(); rest = rest.subspan(1)) {
    const Marker& marker = rest.front();
    const double counted = station_under(count, marker.distance_m);
    if (std::abs(marker.station_m - counted) <= same_station_m &&
        marker.increasing.value_or(count.increasing) == count.increasing) {
      continue;
    }
    const auto ahead = rest.subspan(1, std::min(lookahead, rest.size() - 1));
    if (!marker.restarts && !marker.increasing &&
        std::ranges::any_of(ahead, [&](const Marker& later) { return follows(later, count); })) {
      strays.push_back(marker);
      continue;
    }
    if (!marker.restarts) {
      model.warn(marker.entity,
                 fmt::format("the station jumps from {} to {} with no IncomingStation; the jump "
                             "was put at this referent, but may lie before it",
                             shown(counted), shown(marker.station_m)));
    } else if (marker.incoming_m && !follows(marker, count)) {
      model.warn(marker.entity, fmt::format("IncomingStation is {}, but the count reaches {} here",
                                            shown(*marker.incoming_m), shown(counted)));
    }
    // Pset_Stationing has an equation count upwards unless it says otherwise.
    count = count_from(rest, marker.incoming_m || count.increasing);
    equations.push_back({frame.scale * count.distance_m, count.ahead_m, count.increasing});
  }
  road.stationing = Stationing(start_m, std::move(equations));
  if (!strays.empty()) {
    const auto counted = [&](const Marker& each) {
      return road.stationing.station_at(frame.scale * each.distance_m);
    };
    const Marker& worst = *std::ranges::max_element(
        strays, {}, [&](const Marker& each) { return std::abs(each.station_m - counted(each)); });
    model.warn(worst.entity,
               fmt::format("it gives station {} where the referents around it give {}; such "
                           "referents were not used ({} in all), so a station jump may be missing",
                           shown(worst.station_m), shown(counted(worst)), strays.size()));
  }
}

}  // namespace roadlint::core::ifc
