#include "checks/sections.h"

#include <fmt/core.h>

#include <algorithm>

#include "checks/tolerance.h"
#include "geometry/error.h"

namespace roadlint::core {
namespace {

/// A station before the start or beyond the end stands for that end.
double distance_of(const Road& road, double station, std::size_t section) {
  const double length = road.plan.length();
  const double station_m = station * station_unit_m(road.unit);
  const std::vector<double> places = road.stationing.distances_of(station_m, length);
  if (!places.empty() && places.back() - places.front() < 1e-3) {
    return places[0];
  }
  const double first = road.stationing.station_at(0);
  const double last = road.stationing.station_back_at(length);
  if (places.empty() && (station_m < std::min(first, last) || station_m > std::max(first, last))) {
    return std::abs(station_m - first) < std::abs(station_m - last) ? 0 : length;
  }
  throw InputError(fmt::format(
      "sections[{}] of the project file: an equation of alignment '{}' {} station {}; give from_m "
      "and to_m",
      section, road.name, places.empty() ? "skips" : "repeats",
      format_station(station_m, road.unit)));
}

/// A section typed to the centimetre is meant to end where the element beside it does.
double at_joint_if_near(const Alignment& plan, double distance_m) {
  const Span element = plan.span_of(plan.index_at(distance_m));
  const double joint_m = distance_m < element.middle() ? element.start_m : element.end_m;
  return std::abs(distance_m - joint_m) <= station_hair_m ? joint_m : distance_m;
}

std::optional<Span> span_on(const Road& road, const Settings& settings, std::size_t index) {
  const Section& section = settings.sections[index];
  if (section.alignment.value_or(road.name) != road.name) {
    return std::nullopt;
  }
  Span span = section.span;
  if (section.by_station) {
    const auto [low, high] =
        std::minmax({distance_of(road, span.start_m, index), distance_of(road, span.end_m, index)});
    span = {low, high};
  }
  span = {at_joint_if_near(road.plan, span.start_m), at_joint_if_near(road.plan, span.end_m)};
  const bool on_road = span.length() > 0 && span.start_m < road.plan.length() && span.end_m > 0;
  return on_road ? std::optional(span) : std::nullopt;
}

}  // namespace

std::vector<Stretch> section_values(
    const Site& site, std::optional<Chosen<double>> whole,
    const std::function<std::optional<double>(const Section&)>& value_of, std::optional<Span> range,
    const std::vector<Section>& from_file) {
  const Span within = range.value_or(site.whole_road().span);
  const bool overridden = whole && whole->origin == Origin::option;
  std::vector<Stretch> given;
  std::vector<double> cuts{within.start_m, within.end_m};
  for (const std::vector<Section>* sections : {&from_file, &site.settings.sections}) {
    for (const Section& section : *sections) {
      const bool applies = !section.alignment || *section.alignment == site.road.name;
      const std::optional<double> value = applies ? value_of(section) : std::nullopt;
      const Span span = part_within(section.span, within);
      if (value && span.length() > 0 && !overridden) {
        given.push_back({span, *value});
        cuts.insert(cuts.end(), {span.start_m, span.end_m});
      }
    }
  }
  std::ranges::sort(cuts);
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
  // Of the piece that starts at each cut.
  std::vector<std::optional<double>> values(cuts.size(),
                                            whole ? std::optional(whole->value) : std::nullopt);
  const auto piece_at = [&](double cut) {
    return values.begin() + (std::ranges::lower_bound(cuts, cut) - cuts.begin());
  };
  for (const Stretch& stretch : given) {
    std::fill(piece_at(stretch.span.start_m), piece_at(stretch.span.end_m), stretch.value);
  }
  std::vector<Stretch> stretches;
  for (std::size_t i = 0; i + 1 < cuts.size(); ++i) {
    const std::optional<double>& value = values[i];
    if (value && i > 0 && value == values[i - 1]) {
      stretches.back().span.end_m = cuts[i + 1];
    } else if (value) {
      stretches.push_back({{cuts[i], cuts[i + 1]}, *value});
    }
  }
  return stretches;
}

Settings placed_on(const Road& road, Settings settings) {
  std::vector<Section> placed;
  for (std::size_t i = 0; i < settings.sections.size(); ++i) {
    if (const std::optional<Span> span = span_on(road, settings, i)) {
      Section& section = placed.emplace_back(settings.sections[i]);
      section.span = *span;
      section.by_station = false;
    }
  }
  settings.sections = std::move(placed);
  return settings;
}

std::vector<std::string> unused_sections(const std::vector<Road>& roads, const Settings& settings) {
  std::vector<std::string> warnings;
  for (std::size_t i = 0; i < settings.sections.size(); ++i) {
    if (std::ranges::none_of(
            roads, [&](const Road& road) { return span_on(road, settings, i).has_value(); })) {
      warnings.push_back(fmt::format(
          "sections[{}] of the project file lies on none of the alignments checked{}", i,
          settings.sections[i].by_station
              ? ""
              : "; from_m and to_m are distances from the start, not stations"));
    }
  }
  return warnings;
}

}  // namespace roadlint::core
