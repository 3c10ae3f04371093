#include "checks/repair/carry.h"

#include <algorithm>

namespace roadlint::core {

DistanceMap::DistanceMap(const repair::Chain& chain) {
  const std::vector<Span> spans = repair::spans_of(chain);
  const double old_end_m = chain.back().origin.value_or(Span{0, chain.back().feet.back()}).end_m;
  for (std::size_t i = 0; i < chain.size(); ++i) {
    for (int j = 0; j <= repair::pieces; ++j) {
      const double from = chain[i].feet.at(j);
      const double to = spans[i].start_m + spans[i].length() * j / repair::pieces;
      // Feet are good to a centimetre, so those of a changed part give way to exact ones.
      while (!chain[i].changed && knots_.size() > 1 && from <= knots_.back().first) {
        knots_.pop_back();
      }
      if (from > knots_.back().first && to > knots_.back().second && from < old_end_m - 0.02) {
        knots_.emplace_back(from, to);
      }
    }
  }
  knots_.emplace_back(old_end_m, spans.back().end_m);
}

double DistanceMap::operator()(double original_m) const {
  const auto after =
      std::ranges::upper_bound(knots_, original_m, {}, &std::pair<double, double>::first);
  if (after == knots_.begin() || after == knots_.end()) {
    const auto& [from, to] = after == knots_.begin() ? knots_.front() : knots_.back();
    return original_m + (to - from);
  }
  const auto& [from, to] = *std::prev(after);
  return std::lerp(to, after->second, (original_m - from) / (after->first - from));
}

namespace repair {
namespace {

/// Vertical curves keep their size, unless their vertices have come too close for that.
Profile carried_profile(const Profile& profile, const DistanceMap& map, Carried& carried) {
  const auto overlap_m = [](const Profile& of, std::size_t i) {
    return of.curve_span(i - 1).end_m - of.curve_span(i).start_m;
  };
  std::vector<ProfileVertex> vertices = profile.vertices();
  for (ProfileVertex& vertex : vertices) {
    vertex.distance_m = map(vertex.distance_m);
  }
  const Profile moved(profile.name(), vertices);
  std::vector<double> scales(vertices.size(), 1);
  for (std::size_t i = 1; i < vertices.size(); ++i) {
    const double excess_m = overlap_m(moved, i) - std::max(overlap_m(profile, i), 0.0);
    const double needed_m =
        overlap_m(moved, i) + vertices[i].distance_m - vertices[i - 1].distance_m;
    if (excess_m > 1e-4) {
      scales[i] = 1 - excess_m / needed_m;
      scales[i - 1] = std::min(scales[i - 1], scales[i]);
    }
  }
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    vertices[i].length_in_m *= scales[i];
    vertices[i].length_out_m *= scales[i];
    vertices[i].radius_m *= scales[i];
    carried.vertical_curves_shortened +=
        scales[i] < 1 && vertices[i].curve != VerticalCurveKind::none ? 1 : 0;
  }
  return {profile.name(), std::move(vertices)};
}

/// One end of an arc, and the far end of the transition there, before and after.
struct ArcEnd {
  int outwards = 0;
  double old_arc_m = 0;
  double new_arc_m = 0;
  double old_spiral_m = 0;  ///< lengths
  double new_spiral_m = 0;
  double half_m = 0;  ///< of the new arc

  /// A station keeps its place along the transition, and elsewhere its distance from it.
  void move(double& distance_m) const {
    const double out_m = outwards * (distance_m - old_arc_m);
    double new_out_m = std::max(out_m, -half_m);
    if (out_m > 0) {
      new_out_m = out_m < old_spiral_m ? out_m / old_spiral_m * new_spiral_m
                                       : out_m - old_spiral_m + new_spiral_m;
    }
    distance_m = new_arc_m + outwards * new_out_m;
  }
};

void carry_side(const Chain& chain, const std::vector<Span>& spans, std::size_t arc, int outwards,
                SuperelevationZone& zone) {
  const bool in = outwards < 0;
  const Span origin = chain[arc].origin.value_or(Span{});
  ArcEnd end{outwards, in ? origin.start_m : origin.end_m,
             in ? spans[arc].start_m : spans[arc].end_m};
  end.half_m = chain[arc].changed ? spans[arc].length() / 2 : origin.length();
  if (const std::size_t link = arc + outwards; link < chain.size()) {
    end.old_spiral_m = chain[link].origin.value_or(Span{}).length();
    end.new_spiral_m = spans[link].length();
  }
  std::optional<double>& full = in ? zone.full_start_m : zone.full_end_m;
  std::optional<double>& level = in ? zone.runoff_start_m : zone.runoff_end_m;
  std::optional<double>& crown = in ? zone.runout_start_m : zone.runout_end_m;
  if (end.old_spiral_m == 0 && end.new_spiral_m > 0 && full && (level || crown)) {
    // The pavement now turns along the clothoid that was added.
    end.old_arc_m = *full;
    end.old_spiral_m = outwards * (crown.value_or(level.value_or(0)) - *full);
  } else if (const std::optional<double> outermost = crown ? crown : level;
             outermost && outwards * (*outermost - end.old_arc_m) < end.old_spiral_m - 1) {
    // A runoff that took only a part of its transition keeps its length.
    end.old_spiral_m = end.new_spiral_m;
  }
  for (std::optional<double>* station : {&full, &level, &crown}) {
    if (*station) {
      end.move(**station);
    }
  }
  end.move(in ? zone.span.start_m : zone.span.end_m);
}

/// False if the bend of the zone is gone.
bool carry_zone(const Chain& chain, const std::vector<Span>& spans, const DistanceMap& map,
                SuperelevationZone& zone) {
  const Span full = zone.full_span();
  std::vector<std::size_t> arcs;
  bool dropped = false;
  for (std::size_t i = 0; i < chain.size(); ++i) {
    const Span origin = chain[i].origin.value_or(Span{-1, -1});
    if (chain[i].is_arc() && (origin.contains(full.middle()) || full.contains(origin.middle()))) {
      arcs.push_back(i);
    }
    dropped =
        dropped || (chain[i].is_tangent() && !chain[i].pinned && origin.contains(full.middle()));
  }
  if (!arcs.empty()) {
    carry_side(chain, spans, arcs.front(), -1, zone);
    carry_side(chain, spans, arcs.back(), 1, zone);
    return true;
  }
  zone.span = {map(zone.span.start_m), map(zone.span.end_m)};
  for (std::optional<double>* station :
       {&zone.runout_start_m, &zone.runoff_start_m, &zone.full_start_m, &zone.full_end_m,
        &zone.runoff_end_m, &zone.runout_end_m}) {
    *station = *station ? std::optional(map(**station)) : std::nullopt;
  }
  return !dropped;
}

}  // namespace

std::vector<Span> spans_of(const Chain& chain) {
  std::vector<Span> spans;
  spans.reserve(chain.size());
  double reached_m = 0;
  for (const Part& part : chain) {
    spans.push_back({reached_m, reached_m + (part.length > no_length_m ? part.length : 0)});
    reached_m = spans.back().end_m;
  }
  return spans;
}

Carried carry_over(const Chain& chain, const DistanceMap& map, Road& road) {
  Carried carried;
  for (Profile& profile : road.profiles) {
    profile = carried_profile(profile, map, carried);
  }
  const std::vector<Span> spans = spans_of(chain);
  std::vector<SuperelevationZone> zones;
  for (SuperelevationZone& zone : road.superelevation) {
    if (carry_zone(chain, spans, map, zone)) {
      zones.push_back(zone);
    }
  }
  carried.zones_dropped = road.superelevation.size() - zones.size();
  road.superelevation = std::move(zones);
  for (SpeedChange& change : road.design_speeds) {
    change.distance_m = map(change.distance_m);
  }
  for (LaneWidthZone& zone : road.lane_widths) {
    zone.span = {map(zone.span.start_m), map(zone.span.end_m)};
  }
  std::vector<StationEquation> equations = road.stationing.equations();
  for (StationEquation& equation : equations) {
    equation.distance_m = map(equation.distance_m);
  }
  road.stationing = Stationing(road.stationing.start_m(), std::move(equations));
  return carried;
}

}  // namespace repair
}  // namespace roadlint::core
