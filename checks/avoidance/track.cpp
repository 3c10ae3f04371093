#include "checks/avoidance/track.h"

#include <fmt/core.h>

#include "checks/avoidance/surface.h"
#include "geometry/error.h"

namespace roadlint::core::avoidance {
namespace {

/// A share of a metre on from a knot, with the curvature changing evenly to that of the next.
Pose advanced(const Pose& from, double curvature, double next_curvature, double share) {
  const double change = next_curvature - curvature;
  const double chord = from.heading + share * (curvature / 2 + change * share / 6);
  return {from.point + share * unit_vector(chord),
          from.heading + share * (curvature + change * share / 2)};
}

}  // namespace

Track::Track(const Straight& road, int lanes)
    : off_side_(road.off_side), lane_width_m_(road.lane_width_m), lanes_(lanes) {
  const Edges edges = edges_of(road.lane_width_m, road.shoulder_m);
  const double north = off_side_ * (road.lane_width_m / 2 + road.shoulder_m);
  patches_ = {{0, 0, road.grade, road.bank}, {1, 0, road.grade, road.bank}};
  knots_ = {{{{0, north}}, edges, 0}, {{{1, north}}, edges, 1}};
}

Track::Track(const Surface& surface, double start_m, double sense, int lanes, double length_m)
    : off_side_(surface.off_side()),
      lane_width_m_(surface.lane_width_m(start_m)),
      lanes_(lanes),
      sense_(sense) {
  const double offset = surface.lane_offset_m(start_m);
  const double start_turn = surface.turned(start_m);
  // A lane is shorter than its alignment by its offset times the angle turned.
  const auto distance_of = [&](double ahead_m, double guess_m) {
    for (int step = 0; step < 4; ++step) {
      const double reached =
          sense * (guess_m - start_m) - offset * (surface.turned(guess_m) - start_turn);
      const double rate = 1 - offset * sense * surface.at(guess_m).curvature;
      guess_m += sense * (ahead_m - reached) / std::max(rate, 0.1);
    }
    return guess_m;
  };
  const Pose axis = surface.road().plan.pose_at(start_m);
  const double heading = axis.heading + (sense > 0 ? 0 : pi);
  Pose pose{axis.point + offset * left_of(unit_vector(heading)), heading};
  const auto count = static_cast<std::size_t>(length_m) + 2;
  patches_.reserve(count);
  knots_.reserve(count);
  double behind_m = start_m;
  for (std::size_t i = 0; i < count; ++i) {
    const auto ahead_m = static_cast<double>(i);
    const double at_m = distance_of(ahead_m, behind_m);
    const double beyond_m = distance_of(ahead_m + 0.5, at_m);
    Patch patch = on_lane(surface.at(at_m), sense, offset, ahead_m);
    // The mean over a metre keeps the deflection true where the curvature jumps.
    patch.curvature = (surface.turned(beyond_m) - surface.turned(behind_m)) / (i == 0 ? 0.5 : 1);
    if (i > 0) {
      pose = advanced(pose, patches_.back().curvature, patch.curvature, 1);
    }
    patches_.push_back(patch);
    knots_.push_back({pose, edges_of(surface.lane_width_m(at_m), surface.shoulder_m(at_m)), at_m});
    behind_m = beyond_m;
  }
  if (std::abs(offset * surface.at(start_m).curvature) > 0.9) {
    throw InputError(fmt::format("the radius at {:.1f} m is too small to hold a lane", start_m));
  }
}

// The line beside the other lanes stays where it is, and the lanes widen away from it.
Edges Track::edges_of(double lane_width_m, double shoulder_m) const {
  const double near = lane_width_m - lane_width_m_ / 2 + shoulder_m;
  const double far = lane_width_m_ / 2 + (lanes_ - 1) * lane_width_m + shoulder_m;
  return off_side_ > 0 ? Edges{far, -near} : Edges{near, -far};
}

std::pair<std::size_t, double> Track::locate(double ahead_m) const {
  const double within = std::clamp(ahead_m, 0.0, patches_.back().along_m);
  const std::size_t index = std::min(static_cast<std::size_t>(within), patches_.size() - 2);
  return {index, within - patches_[index].along_m};
}

Patch Track::patch(double ahead_m) const {
  const auto [index, share] = locate(ahead_m);
  const Patch& a = patches_[index];
  const Patch& b = patches_[index + 1];
  return {ahead_m, ahead_m > b.along_m ? 0 : a.curvature + share * (b.curvature - a.curvature),
          a.grade + share * (b.grade - a.grade), a.bank + share * (b.bank - a.bank)};
}

Edges Track::edges(double ahead_m) const {
  const auto [index, share] = locate(ahead_m);
  const Edges& a = knots_[index].edges;
  const Edges& b = knots_[index + 1].edges;
  return {a.left_m + share * (b.left_m - a.left_m), a.right_m + share * (b.right_m - a.right_m)};
}

Pose Track::pose(double ahead_m, double lateral_m) const {
  const auto [index, share] = locate(ahead_m);
  const Pose on =
      advanced(knots_[index].pose, patches_[index].curvature, patches_[index + 1].curvature, share);
  const double beyond = ahead_m - patches_[index].along_m - share;
  return {on.point + rotated({beyond, lateral_m}, unit_vector(on.heading)), on.heading};
}

double Track::distance_m(double ahead_m) const {
  const auto [index, share] = locate(ahead_m);
  return std::lerp(knots_[index].distance_m, knots_[index + 1].distance_m, share) +
         sense_ * (ahead_m - patches_[index].along_m - share);
}

}  // namespace roadlint::core::avoidance
