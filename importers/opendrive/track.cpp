#include "importers/opendrive/track.h"

#include <algorithm>
#include <array>
#include <limits>

namespace roadlint::core::opendrive {
namespace {

using xml::attribute;
using xml::child;
using xml::children;
using xml::Document;
using xml::Node;

/// A lane that is narrower than this somewhere in its section opens or closes there.
constexpr double taper_m = 1.5;
/// Such a lane counts only where its width changes by less than this in a metre.
constexpr double steady_width = 1e-3;
/// Far enough inside a cell to miss the record that ends at its edge.
constexpr double inset_m = 1e-7;
constexpr double cell_m = 5;
constexpr double most_cells = 2000;
constexpr double no_limit = std::numeric_limits<double>::infinity();

struct Lane {
  bool driving = false;
  bool taper = false;
  bool level = false;
  Cubics width;
  Cubics border;  ///< the place of the outer edge, which older files give instead
  Cubics limit_kmh;
};

/// Sorts records, of which only the starts are known, and ends each where the next starts.
Cubics closed(Cubics cubics, double end) {
  std::ranges::stable_sort(cubics, {}, [](const Cubic& cubic) { return cubic.span.start_m; });
  for (std::size_t i = 0; i < cubics.size(); ++i) {
    cubics[i].span.end_m = i + 1 < cubics.size() ? std::min(cubics[i + 1].span.start_m, end) : end;
  }
  std::erase_if(cubics, [](const Cubic& cubic) { return cubic.span.length() < 1e-6; });
  return cubics;
}

/// The records with this tag, each from `origin` plus its attribute `start` to the next one or to
/// `end`.
Cubics read_cubics(const Document& document, Node parent, std::string_view tag, const char* start,
                   double origin, double end) {
  Cubics cubics;
  for (const Node node : children(parent, tag)) {
    const auto number = [&](const char* name) { return document.required_number(node, name); };
    cubics.push_back(
        {{origin + number(start)}, number("a"), number("b"), number("c"), number("d")});
  }
  return closed(std::move(cubics), end);
}

double limit_kmh(const Document& document, Node speed) {
  const std::string max = xml::keyword(attribute(speed, "max"));
  if (!speed || max == "nolimit" || max == "undefined") {
    return no_limit;
  }
  const double value = document.required_number(speed, "max");
  const std::string unit = xml::keyword(attribute(speed, "unit"));
  if (!unit.empty() && unit != "ms" && unit != "kmh" && unit != "mph") {
    document.fail(speed, "the unit of a speed must be m/s, km/h or mph");
  }
  if (value <= 0) {
    return no_limit;
  }
  return unit == "kmh" ? value : unit == "mph" ? Speed::from_mph(value).kmh() : value * 3.6;
}

Lane read_lane(const Document& document, Node node, Span section) {
  constexpr std::array driving{"driving", "bidirectional",  "entry",    "exit",    "onramp",
                               "offramp", "connectingramp", "mwyentry", "mwyexit", "sliplane"};
  Lane lane{std::ranges::count(driving, xml::keyword(attribute(node, "type"))) > 0};
  lane.level = attribute(node, "level") == "true" || attribute(node, "level") == "1";
  lane.width = read_cubics(document, node, "width", "sOffset", section.start_m, section.end_m);
  lane.border = read_cubics(document, node, "border", "sOffset", section.start_m, section.end_m);
  for (const Node speed : children(node, "speed")) {
    lane.limit_kmh.push_back({{section.start_m + document.required_number(speed, "sOffset")},
                              limit_kmh(document, speed)});
  }
  lane.limit_kmh = closed(std::move(lane.limit_kmh), section.end_m);
  return lane;
}

/// The lanes of one side, from the centre outwards.
std::vector<Lane> read_side(const Document& document, Node side, Span section) {
  std::vector<Node> nodes = children(side, "lane");
  std::ranges::stable_sort(
      nodes, {}, [&](Node node) { return std::abs(document.required_number(node, "id")); });
  std::vector<Lane> lanes;
  lanes.reserve(nodes.size());
  for (const Node node : nodes) {
    lanes.push_back(read_lane(document, node, section));
  }
  return lanes;
}

/// The width of each lane of one side.
std::vector<double> widths_at(const std::vector<Lane>& side, double s) {
  std::vector<double> widths;
  widths.reserve(side.size());
  double inner = 0;
  for (const Lane& lane : side) {
    const double to_border = std::abs(value_at(lane.border, s).value_or(inner)) - inner;
    inner += widths.emplace_back(std::max(value_at(lane.width, s).value_or(to_border), 0.0));
  }
  return widths;
}

void mark_tapers(std::vector<Lane>& side, const std::vector<Span>& cells) {
  for (const Span cell : cells) {
    for (const double s : {cell.start_m + inset_m, cell.end_m - inset_m}) {
      const std::vector<double> widths = widths_at(side, s);
      for (std::size_t i = 0; i < side.size(); ++i) {
        Lane& lane = side[i];
        lane.taper = lane.taper ||
                     (widths[i] < taper_m && (value_at(lane.width, s) || value_at(lane.border, s)));
      }
    }
  }
}

/// `sides` holds the left lanes, then the right.
Carriageway carriageway(const std::array<std::vector<Lane>, 2>& sides, Span span, double shift_m,
                        double road_limit_kmh) {
  const double s = span.middle();
  Carriageway result{span};
  std::vector<double> edges;
  double limit = 0;
  for (const int sense : {1, -1}) {
    const std::vector<Lane>& side = sides.at(sense > 0 ? 0 : 1);
    const std::vector<double> widths = widths_at(side, s);
    const std::vector<double> first = widths_at(side, span.start_m + inset_m);
    double inner = 0;
    for (std::size_t i = 0; i < side.size(); ++i) {
      const Lane& lane = side[i];
      const double width = widths[i];
      if (lane.driving && width > 0) {
        edges.insert(edges.end(), {sense * inner, sense * (inner + width)});
        result.level = result.level || lane.level;
        limit = std::max(limit, value_at(lane.limit_kmh, s).value_or(road_limit_kmh));
        const bool steady = std::abs(width - first[i]) <= steady_width * span.length() / 2;
        if ((steady || !lane.taper) && width >= taper_m) {
          result.lane_width_m = std::min(width, result.lane_width_m.value_or(width));
        }
      }
      inner += width;
    }
  }
  if (edges.empty()) {
    limit = road_limit_kmh;
  } else {
    result.off_centre_m =
        std::abs(shift_m + (std::ranges::min(edges) + std::ranges::max(edges)) / 2);
  }
  result.limit_kmh = limit < no_limit ? std::optional(limit) : std::nullopt;
  return result;
}

/// Cuts a section wherever a width or a limit starts, and into cells between.
std::vector<Span> cells_of(const std::array<std::vector<Lane>, 2>& sides, Span section,
                           const Cubics& road_limits) {
  std::vector<double> cuts{section.end_m};
  const auto add = [&](const Cubics& records) {
    const auto start_of = [](const Cubic& record) { return record.span.start_m; };
    for (auto record = std::ranges::upper_bound(records, section.start_m, {}, start_of);
         record != records.end() && record->span.start_m < section.end_m; ++record) {
      cuts.push_back(record->span.start_m);
    }
  };
  add(road_limits);
  for (const std::vector<Lane>& side : sides) {
    for (const Lane& lane : side) {
      add(lane.width);
      add(lane.border);
      add(lane.limit_kmh);
    }
  }
  const int count = static_cast<int>(std::min(section.length() / cell_m, most_cells)) + 1;
  for (int i = 0; i < count; ++i) {
    cuts.push_back(section.start_m + section.length() * i / count);
  }
  std::ranges::sort(cuts);
  std::vector<Span> cells;
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    if (cuts[i] - cuts[i - 1] > 1e-6) {
      cells.push_back({cuts[i - 1], cuts[i]});
    }
  }
  return cells;
}

std::vector<Carriageway> read_lanes(const Document& document, Node road, double length) {
  Cubics limits;
  for (const Node type : children(road, "type")) {
    limits.push_back(
        {{document.required_number(type, "s")}, limit_kmh(document, child(type, "speed"))});
  }
  limits = closed(std::move(limits), length);
  const Cubics shift = read_cubics(document, child(road, "lanes"), "laneOffset", "s", 0, length);
  std::vector<Node> sections = children(child(road, "lanes"), "laneSection");
  const auto start_of = [&](Node node) {
    return node ? std::clamp(document.required_number(node, "s"), 0.0, length) : 0;
  };
  std::ranges::stable_sort(sections, {}, start_of);
  if (sections.empty() || start_of(sections.front()) > 1e-3) {
    sections.insert(sections.begin(), Node());
  }
  std::vector<Carriageway> lanes;
  std::array<std::vector<Lane>, 2> sides;
  for (std::size_t i = 0; i < sections.size(); ++i) {
    const Span section{start_of(sections[i]),
                       i + 1 < sections.size() ? start_of(sections[i + 1]) : length};
    for (std::size_t side = 0; side < 2; ++side) {
      // A section of a single side lets the other side run on.
      const Node own = child(sections[i], side == 0 ? "left" : "right");
      if (own || attribute(sections[i], "singleSide") != "true") {
        sides.at(side) = read_side(document, own, {section.start_m, length});
      }
    }
    const std::vector<Span> cells = cells_of(sides, section, limits);
    for (std::vector<Lane>& side : sides) {
      mark_tapers(side, cells);
    }
    for (const Span cell : cells) {
      lanes.push_back(carriageway(sides, cell, value_at(shift, cell.middle()).value_or(0),
                                  value_at(limits, cell.middle()).value_or(no_limit)));
    }
  }
  return lanes;
}

/// The same function, times `sign`, against distance from the other end.
Cubics mirrored(const Cubics& cubics, double length, double sign) {
  Cubics result;
  for (auto each = cubics.rbegin(); each != cubics.rend(); ++each) {
    const double end = each->span.end_m;
    result.push_back({{length - end, length - each->span.start_m},
                      sign * each->at(end),
                      -sign * each->slope_at(end),
                      sign * (each->c + 3 * each->d * each->span.length()),
                      -sign * each->d});
  }
  return result;
}

template <class Record>
void append_shifted(std::vector<Record>& records, const std::vector<Record>& more, double shift) {
  for (Record record : more) {
    record.span = {record.span.start_m + shift, record.span.end_m + shift};
    records.push_back(record);
  }
}

}  // namespace

std::optional<double> value_at(const Cubics& cubics, double s) {
  const auto found = std::ranges::lower_bound(cubics, s - 1e-9, {},
                                              [](const Cubic& each) { return each.span.end_m; });
  if (found == cubics.end() || found->span.start_m > s + 1e-9) {
    return std::nullopt;
  }
  return found->at(s);
}

Point Track::end_point(bool last) const {
  const PlanPiece& piece = last ? pieces.back() : pieces.front();
  if (const auto* element = std::get_if<Element>(&piece)) {
    return element->point_at(last ? element->length() : 0);
  }
  const auto& points = std::get<std::vector<Point>>(piece);
  return last ? points.back() : points.front();
}

Track Track::reversed() const {
  Track back{.length = length,
             .elevation = mirrored(elevation, length, 1),
             .roll = mirrored(roll, length, -1),
             .lanes = {lanes.rbegin(), lanes.rend()}};
  for (std::size_t i = pieces.size(); i-- > 0;) {
    back.starts.push_back(i + 1 < starts.size() ? length - starts[i + 1] : 0);
    if (const auto* element = std::get_if<Element>(&pieces[i])) {
      back.pieces.emplace_back(element->reversed());
    } else {
      const auto& points = std::get<std::vector<Point>>(pieces[i]);
      back.pieces.emplace_back(std::vector<Point>(points.rbegin(), points.rend()));
    }
  }
  for (Carriageway& cell : back.lanes) {
    cell.span = {length - cell.span.end_m, length - cell.span.start_m};
  }
  return back;
}

void Track::append(Track next) {
  std::ranges::move(next.pieces, std::back_inserter(pieces));
  for (const double start : next.starts) {
    starts.push_back(length + start);
  }
  append_shifted(elevation, next.elevation, length);
  append_shifted(roll, next.roll, length);
  append_shifted(lanes, next.lanes, length);
  length += next.length;
}

Track read_track(Document& document, Node road, const Offset& offset, RoadTally& tally) {
  Track track;
  read_plan(document, road, offset, tally, track);
  track.elevation =
      read_cubics(document, child(road, "elevationProfile"), "elevation", "s", 0, track.length);
  track.roll =
      read_cubics(document, child(road, "lateralProfile"), "superelevation", "s", 0, track.length);
  // Editors write zeros where nothing was designed.
  if (std::ranges::all_of(track.roll, &Cubic::is_zero)) {
    track.roll.clear();
  }
  track.lanes = read_lanes(document, road, track.length);
  return track;
}

}  // namespace roadlint::core::opendrive
