#include "importers/opendrive/design.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "geometry/error.h"
#include "geometry/layout.h"
#include "geometry/projection.h"

namespace roadlint::core::opendrive {
namespace {

constexpr double height_tolerance_m = 1e-3;
/// A recovered plan that strays further than these from the curves gets advice, or fails.
constexpr double faithful_m = 0.05;
constexpr double misleading_m = 0.25;
constexpr double same_grade = 1e-7;
/// More than half of any lane, so that a ramp drawn along its edge passes.
constexpr double far_off_centre_m = 2.5;
constexpr double steepest_roll = 0.5;

/// Between the file's s and distance along the plan, which differ where the plan was recovered.
class Scale {
 public:
  Scale(const Track& track, const Recovered& recovered)
      : s_(track.starts), distances_(recovered.distances_m) {
    s_.push_back(track.length);
    distances_.push_back(recovered.plan.length());
  }

  double distance_of(double s) const { return convert(s_, distances_, s); }
  double s_of(double distance_m) const { return convert(distances_, s_, distance_m); }

 private:
  static double convert(const std::vector<double>& from, const std::vector<double>& to, double x) {
    const auto i = static_cast<std::size_t>(std::upper_bound(from.begin() + 1, from.end() - 1, x) -
                                            from.begin());
    const double run = from[i] - from[i - 1];
    return std::lerp(to[i - 1], to[i], run > 0 ? (x - from[i - 1]) / run : 0);
  }

  std::vector<double> s_;
  std::vector<double> distances_;
};

/// The parabolas of one record, with positions still in s. A cubic is cut into parts of two
/// parabolas each, which keep its height and grade at the cuts and stray by |d| L³ / 54 at most.
void add_parabolas(const Cubic& record, std::vector<ProfileVertex>& vertices) {
  const double length = record.span.length();
  const auto add = [&](double from, double run) {
    vertices.push_back({from + run, record.at(from) + run * record.slope_at(from),
                        VerticalCurveKind::parabola, std::abs(run), std::abs(run)});
  };
  const double cubic_m = std::abs(record.d) * length * length * length;
  if (cubic_m < 1e-6) {
    if (std::abs(record.c) * length * length > 1e-6) {
      add(record.span.start_m, length / 2);
    }
    return;
  }
  const int parts = static_cast<int>(std::cbrt(cubic_m / 54 / height_tolerance_m)) + 1;
  for (int i = 0; i < parts; ++i) {
    add(record.span.start_m + length * i / parts, length / parts / 4);
    add(record.span.start_m + length * (i + 1) / parts, -length / parts / 4);
  }
}

std::vector<ProfileVertex> vertices_of(const Cubics& records, RoadTally& tally) {
  std::vector<ProfileVertex> vertices{{records.front().span.start_m, records.front().a}};
  for (std::size_t i = 0; i < records.size(); ++i) {
    const Cubic& record = records[i];
    const double end = record.span.end_m;
    if (std::abs(record.d) * std::pow(record.span.length(), 3) + std::abs(record.at(end)) > 1e6) {
      throw InputError(fmt::format("the elevation before s = {:.3f} is not that of a road", end));
    }
    const std::size_t before = vertices.size();
    add_parabolas(record, vertices);
    tally.add_profile_vertices(vertices.size() - before);
    const Cubic* next = i + 1 < records.size() ? &records[i + 1] : nullptr;
    const bool step = next != nullptr && std::abs(next->a - record.at(end)) > height_tolerance_m;
    if (next == nullptr || step || std::abs(next->b - record.slope_at(end)) > same_grade) {
      vertices.push_back({end, record.at(end)});
    }
    if (step) {
      vertices.push_back({end, next->a});
    }
  }
  return vertices;
}

/// A Profile has no holes, so of several runs of records this is the longest.
Cubics longest_run(const Cubics& records) {
  Cubics best;
  Cubics run;
  const auto length = [](const Cubics& of) {
    return of.empty() ? 0 : of.back().span.end_m - of.front().span.start_m;
  };
  for (std::size_t i = 0; i < records.size(); ++i) {
    run.push_back(records[i]);
    if (i + 1 == records.size() || records[i + 1].span.start_m > records[i].span.end_m + 1e-3) {
      best = length(run) > length(best) ? run : best;
      run.clear();
    }
  }
  return best;
}

void set_profile(const Track& track, const Scale& scale, double datum_m, RoadTally& tally,
                 Road& road, std::vector<std::string>& warnings) {
  if (std::ranges::all_of(track.elevation, &Cubic::is_zero)) {
    return;
  }
  const Cubics records = longest_run(track.elevation);
  if (records.size() < track.elevation.size()) {
    warnings.emplace_back("its elevation has holes; only the longest stretch was read");
  }
  std::vector<ProfileVertex> vertices = vertices_of(records, tally);
  for (ProfileVertex& vertex : vertices) {
    const double from = scale.distance_of(vertex.distance_m - vertex.length_in_m);
    const double to = scale.distance_of(vertex.distance_m + vertex.length_out_m);
    vertex.distance_m = (from + to) / 2;
    vertex.length_in_m = vertex.length_out_m = (to - from) / 2;
    vertex.height_m += datum_m;
  }
  road.profiles.emplace_back("Elevation", std::move(vertices));
}

class Banking {
 public:
  Banking(const Track& track, const Scale& scale) : track_(track), scale_(scale) {}

  /// Positive when the road falls to the left, which is the opposite of the file's angle.
  std::optional<double> at(double distance_m) const {
    const double s = scale_.s_of(distance_m);
    const std::optional<double> roll = value_at(track_.roll, s);
    if (roll && std::abs(*roll) > steepest_roll) {
      throw InputError(fmt::format(
          "a superelevation of {:.3g} at s = {:.3f} is too steep; it must be in radians", *roll,
          s));
    }
    return roll ? std::optional(0 - std::tan(*roll)) : std::nullopt;
  }

  /// The least and the greatest fall towards the inside, over the middle third of an arc. Runoffs
  /// may take up the rest.
  std::optional<Interval> inward(const Segment& arc) const {
    std::vector<double> banks;
    for (int i = -8; i <= 8; ++i) {
      const std::optional<double> bank = at(arc.span.middle() + arc.span.length() * i / 48);
      if (!bank) {
        return std::nullopt;
      }
      banks.push_back(*bank * arc.hand());
    }
    return Interval{std::ranges::min(banks), std::ranges::max(banks)};
  }

  /// The first place between `from` and `to` where the road has lost `bank`, to half a metre.
  std::optional<double> level(double bank, double from, double to) const {
    const int steps = static_cast<int>(std::min(2 * std::abs(to - from), 1e4)) + 1;
    for (int i = 0; i < steps; ++i) {
      const double place = std::lerp(from, to, static_cast<double>(i) / steps);
      if (at(place).value_or(bank) * bank <= 1e-12) {
        return place;
      }
    }
    return std::nullopt;
  }

 private:
  const Track& track_;
  const Scale& scale_;
};

void set_superelevation(const Banking& banking, Road& road, std::vector<std::string>& warnings) {
  std::vector<Segment> arcs = lay_out(road.plan).segments;
  std::erase_if(arcs, [](const Segment& segment) { return !segment.is_arc(); });
  int varying = 0;
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    const Span span = arcs[i].span;
    if (const std::optional<Interval> inward = banking.inward(arcs[i])) {
      const double bank = inward->low * arcs[i].hand() + 0.0;
      const double before = i > 0 ? arcs[i - 1].span.end_m : 0;
      const double after = i + 1 < arcs.size() ? arcs[i + 1].span.start_m : road.plan.length();
      road.superelevation.push_back({.span = span,
                                     .bank = bank,
                                     .runoff_start_m = banking.level(bank, span.start_m, before),
                                     .runoff_end_m = banking.level(bank, span.end_m, after)});
      varying += inward->high - inward->low > 0.002 ? 1 : 0;
    }
  }
  if (varying > 0) {
    warnings.push_back(fmt::format(
        "the superelevation varies within {} of its arcs; the least favourable value was used",
        varying));
  }
}

/// Lengthens the last zone if `zone` follows it and their widths lie in one step of `step_cm`. The
/// lesser width is kept, so that none is overstated.
void add_zone(std::vector<LaneWidthZone>& zones, LaneWidthZone zone, double step_cm) {
  const auto step_of = [&](double width_m) {
    return std::floor(std::round(100 * width_m) / step_cm);
  };
  if (!zones.empty() && step_of(zones.back().width_m) == step_of(zone.width_m) &&
      zone.span.start_m - zones.back().span.end_m < 1e-3) {
    zones.back().span.end_m = zone.span.end_m;
    zones.back().width_m = std::min(zones.back().width_m, zone.width_m);
  } else {
    zones.push_back(zone);
  }
}

/// The commonest width is the road's, and the others are zones.
void set_lane_widths(const Track& track, const Scale& scale, Road& road) {
  std::vector<LaneWidthZone> fine;
  for (const Carriageway& cell : track.lanes) {
    if (cell.lane_width_m) {
      const Span span{scale.distance_of(cell.span.start_m), scale.distance_of(cell.span.end_m)};
      add_zone(fine, {span, std::round(100 * *cell.lane_width_m) / 100}, 1);
    }
  }
  bool after_steady = false;
  for (const LaneWidthZone& zone : fine) {
    // A surveyed width never holds for long, and would give a zone every few metres.
    const bool steady = zone.span.length() >= 20;
    add_zone(road.lane_widths, zone, steady || after_steady ? 1 : 5);
    after_steady = steady;
  }
  std::map<double, double> lengths;
  for (const LaneWidthZone& zone : road.lane_widths) {
    lengths[zone.width_m] += zone.span.length();
  }
  if (!lengths.empty()) {
    road.lane_width_m =
        std::ranges::max_element(lengths, {}, [](const auto& each) { return each.second; })->first;
  }
  std::erase_if(road.lane_widths,
                [&](const LaneWidthZone& zone) { return zone.width_m == road.lane_width_m; });
}

/// A limit can only ease the rules, so it is the highest, and only if the whole road has one.
void set_speed_limit(const Track& track, Road& road, std::vector<std::string>& warnings) {
  std::vector<double> limits;
  for (const Carriageway& cell : track.lanes) {
    if (cell.limit_kmh) {
      limits.push_back(std::round(*cell.limit_kmh * 1e6) / 1e6);
    }
  }
  if (limits.empty()) {
    return;
  }
  if (limits.size() < track.lanes.size()) {
    warnings.emplace_back("only part of it has a speed limit, so none was used");
    return;
  }
  const auto [lowest, highest] = std::ranges::minmax(limits);
  road.speed_limit = Speed::from_kmh(highest);
  if (lowest < highest) {
    warnings.push_back(
        fmt::format("its speed limit varies from {:.0f} to {:.0f} km/h; the highest was used",
                    lowest, highest));
  }
}

/// How far the file's curves lie from the plan. They are exact, so none of their points may be
/// excused as an outlier.
double departure_m(const Track& track, const Alignment& plan) {
  const Projector projector(plan);
  double farthest = 0;
  for (const PlanPiece& piece : track.pieces) {
    if (const auto* points = std::get_if<std::vector<Point>>(&piece)) {
      for (const Point point : *points) {
        farthest =
            std::max(farthest, distance(point, plan.point_at(projector.nearest(point).distance_m)));
      }
    }
  }
  return farthest;
}

/// A plan that does not follow the curves is used all the same, and contradicts the file.
Recovered recover_plan(const Track& track, std::vector<Contradiction>& contradictions) {
  Recovered found = assemble(track.pieces);
  const double departure = found.fit ? departure_m(track, found.plan) : 0;
  if (departure > faithful_m) {
    contradictions.push_back(
        {std::nullopt,
         {0, found.plan.length()},
         departure,
         departure > misleading_m,
         "the recovered elements, which were checked, depart from the file's polynomials"});
  }
  return found;
}

}  // namespace

Road design_of(const Track& track, double datum_m, RoadTally& tally,
               std::vector<std::string>& warnings) {
  Road road;
  Recovered recovered = recover_plan(track, road.contradictions);
  const Scale scale(track, recovered);
  road.plan = std::move(recovered.plan);
  road.fit = std::move(recovered.fit);
  set_profile(track, scale, datum_m, tally, road, warnings);
  set_superelevation(Banking(track, scale), road, warnings);
  set_lane_widths(track, scale, road);
  set_speed_limit(track, road, warnings);
  const auto farthest = std::ranges::max_element(track.lanes, {}, &Carriageway::off_centre_m);
  if (farthest != track.lanes.end() && farthest->off_centre_m > far_off_centre_m) {
    warnings.push_back(
        fmt::format("its reference line lies up to {:.1f} m from the middle of the driving lanes; "
                    "radii are those of the reference line",
                    farthest->off_centre_m));
  }
  return road;
}

}  // namespace roadlint::core::opendrive
