#include "checks/avoidance/simulation.h"

#include <array>

#include "checks/avoidance/motion.h"

namespace roadlint::core::avoidance {
namespace {

/// A run goes on for this long after the last obstacle, as a swerve may still end off the road.
constexpr double run_out_s = 3;
/// The least relative movement between two tests for contact.
constexpr double contact_step_m = 1e-3;

/// How far the corners of the body reach to the left and to the right of the lane's centre.
Edges reach_of(const Track& track, const Outline& body, Point place, double heading) {
  const double curvature = track.patch(place.east).curvature;
  const Point course = unit_vector(heading);
  Edges reach{-HUGE_VAL, HUGE_VAL};
  for (const double front : {-0.5, 0.5}) {
    for (const double left : {-0.5, 0.5}) {
      const Point corner = rotated({front * body.length_m, left * body.width_m}, course);
      const double lateral = place.north + corner.north - curvature * corner.east * corner.east / 2;
      reach = {std::max(reach.left_m, lateral), std::min(reach.right_m, lateral)};
    }
  }
  return reach;
}

double room_beside(const Track& track, const Outline& body, Point place, double heading) {
  const Edges reach = reach_of(track, body, place, heading);
  const Edges edges = track.edges(place.east);
  return std::min(edges.left_m - reach.left_m, reach.right_m - edges.right_m);
}

Pose between(const Pose& a, const Pose& b, double share) {
  return {a.point + share * (b.point - a.point), std::lerp(a.heading, b.heading, share)};
}

/// An outline that moves evenly through one step.
struct Swept {
  Outline outline;
  Pose from;
  Pose to;

  Placed at(double share) const { return {outline, between(from, to, share)}; }
  double swing_m() const { return outline.radius() * std::abs(to.heading - from.heading); }
};

/// The share of a step at which two outlines first touch. It advances by no more than their gap
/// could close, so nothing slips through between two steps.
std::optional<double> first_touch(const Swept& a, const Swept& b) {
  const double travel_m =
      norm((a.to.point - a.from.point) - (b.to.point - b.from.point)) + a.swing_m() + b.swing_m();
  if (distance(a.from.point, b.from.point) > a.outline.radius() + b.outline.radius() + travel_m) {
    return std::nullopt;
  }
  for (double share = 0;;) {
    const double gap_m = gap_between(a.at(share), b.at(share));
    if (gap_m <= 0) {
      return share;
    }
    if (share >= 1 || gap_m > (1 - share) * travel_m) {
      return std::nullopt;
    }
    share = std::min(1.0, share + std::max(gap_m, contact_step_m) / travel_m);
  }
}

class Simulation {
 public:
  explicit Simulation(const Scenario& scenario)
      : scenario_(scenario), track_(*scenario.track), body_(scenario.body()), motion_(scenario) {}

  Run run() && {
    const double limit_s = scenario_.duration_s.value_or(longest_run_s);
    record(motion_.now());
    std::optional<double> clear_s;
    for (int step = 1; motion_.now().situation.time_s < limit_s; ++step) {
      if (!advance_to(std::min(step * scenario_.step_s, limit_s))) {
        break;
      }
      record(motion_.now());
      const double time_s = motion_.now().situation.time_s;
      clear_s = all_passed() ? std::optional(clear_s.value_or(time_s)) : std::nullopt;
      if (!scenario_.duration_s &&
          (motion_.stopped() ? nothing_approaches() : clear_s && time_s >= *clear_s + run_out_s)) {
        break;
      }
    }
    run_.outcome = outcome();
    return std::move(run_);
  }

 private:
  Pose pose_of_vehicle(const Moment& moment) const {
    Pose pose = track_.pose(moment.situation.place.east, moment.situation.place.north);
    pose.heading += moment.heading;
    return pose;
  }

  void record(const Moment& moment) {
    const Situation& now = moment.situation;
    Instant row{now.time_s,
                now.place.east,
                now.place.north,
                pose_of_vehicle(moment),
                now.speed_ms,
                moment.deceleration_ms2,
                moment.lateral_ms2,
                moment.steering_rad,
                NAN,
                moment.demand.potential_x,
                moment.demand.potential_y};
    for (const Obstacle& obstacle : scenario_.obstacles) {
      if (now.clock_s < obstacle.appears_s) {
        continue;
      }
      const Pose pose = pose_of(scenario_, obstacle, now.time_s);
      const Placed own{scenario_.zone, row.pose};
      row.ttc_s =
          std::fmin(row.ttc_s, time_to_collision(obstacle, body_.length_m, now).value_or(NAN));
      row.zone_gap_m = std::fmin(row.zone_gap_m, gap_between(own, {obstacle.zone, pose}));
      row.centre_line_gap_m =
          std::fmin(row.centre_line_gap_m, centre_line_gap(own, {obstacle.zone, pose}));
      row.body_gap_m =
          std::fmin(row.body_gap_m, gap_between({body_, row.pose}, {obstacle.body, pose}));
    }
    run_.history.push_back(row);
  }

  /// False if the run ends on the way.
  bool advance_to(double time_s) {
    while (motion_.now().situation.time_s < time_s) {
      const Moment before = motion_.now();
      motion_.step_towards(time_s);
      if (!examine(before, motion_.now())) {
        return false;
      }
    }
    return true;
  }

  static Moment blend(const Moment& from, const Moment& to, double share) {
    Moment moment = from;
    Situation& now = moment.situation;
    now.time_s = std::lerp(now.time_s, to.situation.time_s, share);
    now.place = now.place + share * (to.situation.place - now.place);
    now.velocity = now.velocity + share * (to.situation.velocity - now.velocity);
    now.speed_ms = std::lerp(now.speed_ms, to.situation.speed_ms, share);
    moment.heading = std::lerp(from.heading, to.heading, share);
    return moment;
  }

  Incident incident(const Moment& moment, std::optional<std::size_t> obstacle = {}) const {
    const Situation& now = moment.situation;
    const Point other = obstacle ? scenario_.obstacles[*obstacle].velocity(now.clock_s) : Point{};
    return {now.time_s, now.place.east, now.speed_ms,
            norm(now.speed_ms * unit_vector(moment.heading) - other), obstacle};
  }

  struct Touch {
    double share = INFINITY;
    std::optional<std::size_t> obstacle;
  };

  Touch first_of(const Outline& own, Outline Obstacle::*part, const Moment& from,
                 const Moment& to) const {
    const Swept vehicle{own, pose_of_vehicle(from), pose_of_vehicle(to)};
    Touch first;
    for (std::size_t i = 0; i < scenario_.obstacles.size(); ++i) {
      const Obstacle& obstacle = scenario_.obstacles[i];
      if (from.situation.clock_s >= obstacle.appears_s) {
        const std::optional<double> share = first_touch(
            vehicle, {obstacle.*part, pose_of(scenario_, obstacle, from.situation.time_s),
                      pose_of(scenario_, obstacle, to.situation.time_s)});
        first = share && *share < first.share ? Touch{*share, i} : first;
      }
    }
    return first;
  }

  /// Notes what happened within one step. False if that ends the run.
  bool examine(const Moment& from, const Moment& to) {
    Touch end = first_of(body_, &Obstacle::body, from, to);
    if (const double room = room_beside(track_, body_, to.situation.place, to.heading); room < 0) {
      const double before = room_beside(track_, body_, from.situation.place, from.heading);
      const double share = std::max(0.0, before / (before - room));
      end = share < end.share ? Touch{share} : end;
    }
    if (!run_.violation) {
      const Touch zones = first_of(scenario_.zone, &Obstacle::zone, from, to);
      if (zones.obstacle && zones.share <= end.share) {
        run_.violation = incident(blend(from, to, zones.share), zones.obstacle);
      }
    }
    const Edges reach = reach_of(track_, body_, from.situation.place, from.heading);
    run_.left_lane = run_.left_lane || (track_.off_side() > 0 ? reach.left_m : -reach.right_m) >
                                           track_.lane_width_m() / 2;
    run_.slid = run_.slid || from.sliding;
    if (end.share <= 1) {
      const Moment last = blend(from, to, end.share);
      (end.obstacle ? run_.collision : run_.departure) = incident(last, end.obstacle);
      if (last.situation.time_s > run_.history.back().time_s) {
        record(last);
      }
      return false;
    }
    if (motion_.stopped() && !run_.stop) {
      run_.stop = incident(to);
    }
    return true;
  }

  bool all_passed() const {
    const Situation& now = motion_.now().situation;
    return std::ranges::all_of(scenario_.obstacles, [&](const Obstacle& obstacle) {
      const Encounter seen(scenario_, obstacle, now.time_s, now.place);
      return now.time_s > obstacle.appears_s && seen.apart.east < -seen.reach.east &&
             obstacle.velocity(now.clock_s).east <= now.velocity.east;
    });
  }

  /// Of a vehicle at rest: every obstacle is there, and still or beyond reach and going away.
  bool nothing_approaches() const {
    const Situation& now = motion_.now().situation;
    return std::ranges::all_of(scenario_.obstacles, [&](const Obstacle& obstacle) {
      const Point apart = obstacle.place(now.time_s) - now.place;
      const Point velocity = obstacle.velocity(now.clock_s);
      const double reach_m = std::max(scenario_.zone.radius(), body_.radius()) +
                             std::max(obstacle.zone.radius(), obstacle.body.radius());
      // The nearest that its path comes, from here on.
      const double wait_s =
          velocity == Point{} ? 0 : -dot(apart, velocity) / dot(velocity, velocity);
      return now.time_s > obstacle.appears_s &&
             (velocity == Point{} || norm(apart + std::max(wait_s, 0.0) * velocity) > reach_m);
    });
  }

  Outcome outcome() const {
    if (run_.collision) {
      return Outcome::collision;
    }
    if (run_.departure) {
      return Outcome::left_road;
    }
    if (run_.violation) {
      return Outcome::zone_violated;
    }
    if (motion_.stopped()) {
      return nothing_approaches() ? Outcome::stopped : Outcome::unresolved;
    }
    return all_passed() ? Outcome::passed : Outcome::unresolved;
  }

  const Scenario& scenario_;
  const Track& track_;
  Outline body_;
  Motion motion_;
  Run run_;
};

}  // namespace

std::string_view name_of(Outcome outcome) {
  constexpr std::array<std::string_view, 6> names{"passed",        "stopped",   "unresolved",
                                                  "zone-violated", "left-road", "collision"};
  return names.at(static_cast<std::size_t>(outcome));
}

Pose pose_of(const Scenario& scenario, const Obstacle& obstacle, double time_s) {
  const Point place = obstacle.place(time_s);
  return scenario.track->pose(place.east, place.north);
}

bool starts_on_road(const Scenario& scenario) {
  return room_beside(*scenario.track, scenario.body(), {0, scenario.lateral_m}, 0) >= 0;
}

Run simulate(const Scenario& scenario) {
  return Simulation(scenario).run();
}

}  // namespace roadlint::core::avoidance
