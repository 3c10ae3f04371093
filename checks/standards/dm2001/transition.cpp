#include "checks/standards/dm2001/transition.h"

#include <algorithm>

#include "checks/formula.h"

namespace roadlint::core::dm2001 {
namespace {

double curvature_at_side(const Segment& segment, int side) {
  return side < 0 ? segment.start_curvature : segment.end_curvature;
}

/// One end of a transition: its curvature, and the segment that it touches there.
struct End {
  double curvature;
  const Segment* touching;
  bool inflection = false;
};

/// The superelevation at an end; nothing stands for the normal crown.
std::optional<double> bank_at_end(const Design& design, const End& end, bool as_provided) {
  if (end.curvature == 0) {
    return end.inflection ? std::optional(0.0) : std::nullopt;
  }
  const Segment* arc = end.touching;
  if (as_provided && arc != nullptr && arc->is_arc() &&
      same_curvature(arc->start_curvature, end.curvature)) {
    if (const auto provided = design.site.provided_superelevation(*arc)) {
      return provided->value;
    }
  }
  return design.road_class.superelevation(1 / std::abs(end.curvature), design.limits.crown);
}

Transition between(const Design& design, const End& flat, const End& tight) {
  // A two-way road is crowned, so one lane falls inwards and the other outwards. A one-way road
  // falls to the near side all across.
  const double crown = design.limits.crown;
  const Settings& settings = design.site.settings;
  const bool falls_inwards = (tight.curvature > 0) == settings.left_hand_traffic.value;
  Transition transition{std::abs(flat.curvature), std::abs(tight.curvature),
                        std::numeric_limits<double>::infinity(), 0};
  // A superelevation other than the required one may tighten a limit, but never eases one.
  for (const bool as_provided : {false, true}) {
    for (const double lane : {crown, -crown}) {
      if (!settings.one_way.value || falls_inwards == (lane > 0)) {
        const double change = bank_at_end(design, tight, as_provided).value_or(lane) -
                              bank_at_end(design, flat, as_provided).value_or(lane);
        transition.bank_gained = std::min(transition.bank_gained, change);
        transition.bank_turned = std::max(transition.bank_turned, std::abs(change));
      }
    }
  }
  return transition;
}

struct Settled {
  double parameter = 0;
  std::optional<Speed> speed;  ///< that demands it; nothing if the optical minimum does
};

Settled settle(const Design& design, const Transition& transition) {
  const Limits& limits = design.limits;
  const double on_arc = design.arc_speed(1 / transition.tight_curvature).ms();
  const double gain =
      design.site.settings.clothoids_at_arc_speed.value ? 0 : 2 * limits.acceleration_ms2;
  const double at_flat_end =
      (transition.flat_curvature > 0 ? design.arc_speed(1 / transition.flat_curvature)
                                     : design.top_speed)
          .ms();
  // Each round raises A towards the fixed point, and Vp max bounds it.
  Settled settled{transition.min_optical(limits)};
  for (int round = 0; round < 200; ++round) {
    // Solving for a slightly longer clothoid leaves room to round the answer up.
    const double rounded = settled.parameter + 0.1;
    const double length = rounded * rounded / transition.equivalent_radius();
    const double reached = on_arc * on_arc + gain * length;
    // Between two arcs the diagram may peak above the speed of both.
    const double peak = std::min(reached, (reached + at_flat_end * at_flat_end) / 2);
    const Speed speed = std::min(design.top_speed, Speed::from_ms(std::sqrt(peak)));
    const double needed = std::max(transition.min_for_jerk(speed, limits),
                                   transition.min_for_edge_slope(speed, limits));
    if (needed <= settled.parameter + 1e-6) {
      break;
    }
    settled = {needed, speed};
  }
  return settled;
}

}  // namespace

double Transition::min_for_jerk(Speed speed, const Limits& limits) const {
  const double v = speed.ms();
  const double jerk = limits.jerk_times_kmh / speed.kmh();
  return std::sqrt(
      std::max(0.0, (v * v * v - gravity_ms2 * v * equivalent_radius() * bank_gained) / jerk));
}

double Transition::min_for_edge_slope(Speed speed, const Limits& limits) const {
  // The distance B from the axis to the edge cancels against the B in the greatest edge slope.
  return std::sqrt(100 * equivalent_radius() * bank_turned * speed.kmh() /
                   limits.edge_slope_factor);
}

double Transition::min_optical(const Limits& limits) const {
  return 1 / (flat_curvature > 0 ? flat_curvature : tight_curvature) / limits.optical_divisor;
}

Text Transition::jerk_formula(Speed speed, const Limits& limits, const Finding& finding) const {
  const double least = min_for_jerk(speed, limits);
  return worked(
      least > 0 ? "A ≥ √((v³ - g v R Δq) / c) = √(({0}³ - {1} × {0} × {2} × {3}) / ({4} / {5}))"
                : "A ≥ √(max(0, v³ - g v R Δq) / c) = √(max(0, {0}³ - {1} × {0} × {2} × {3}) / "
                  "({4} / {5}))",
      least_of(finding),
      [](double v, double g, double r, double dq, double jerk, double kmh) {
        return std::sqrt(std::max(0.0, v * v * v - g * v * r * dq) / (jerk / kmh));
      },
      speed.ms(), gravity_ms2, equivalent_radius(), bank_gained, limits.jerk_times_kmh,
      speed.kmh());
}

Text Transition::edge_slope_formula(Speed speed, const Limits& limits,
                                    const Finding& finding) const {
  return worked(
      "A ≥ √(100 R Δq V / {3}) = √(100 × {0} × {1} × {2} / {3})", least_of(finding),
      [](double r, double dq, double v, double factor) {
        return std::sqrt(100 * r * dq * v / factor);
      },
      equivalent_radius(), bank_turned, speed.kmh(), limits.edge_slope_factor);
}

Text Transition::min_optical_formula(const Limits& limits, const Finding& finding) const {
  const double least = min_optical(limits);
  return worked(
      flat_curvature > 0 ? "A ≥ max(R1, R2) / {1} = {0} / {1}" : "A ≥ R / {1} = {0} / {1}",
      least_of(finding), std::divides(), least * limits.optical_divisor, limits.optical_divisor);
}

Text Transition::max_optical_formula(const Limits& limits, const Finding& finding) const {
  const Answer most = most_of(finding);
  if (limits.optical_max_factor == 1) {
    return {flat_curvature > 0 ? "A ≤ min(R1, R2) = {}" : "A ≤ R = {}", {most.text()}};
  }
  return worked("A ≤ {0} R = {0} × {1}", most, std::multiplies(), limits.optical_max_factor,
                1 / tight_curvature);
}

Transition transition_of(const Design& design, std::size_t index) {
  const Site& site = design.site;
  const Segment& spiral = site.segments()[index];
  const int flat_side = std::abs(spiral.start_curvature) < std::abs(spiral.end_curvature) ? -1 : 1;
  const double flat = curvature_at_side(spiral, flat_side);
  const double tight = curvature_at_side(spiral, -flat_side);
  const Segment* beyond = site.neighbour(index, flat_side);
  const bool inflection =
      flat == 0 && beyond != nullptr &&
      (beyond->hand() == -spiral.hand() || design.is_inflection_tangent(index + flat_side));
  return between(design, {flat, beyond, inflection}, {tight, site.neighbour(index, -flat_side)});
}

Transition missing_transition(const Design& design, std::size_t index, int side) {
  const Segment& segment = design.site.segments()[index];
  const Segment& other = design.site.segments()[index + side];
  const double tight = curvature_at_side(segment, side);
  const double flat = curvature_at_side(other, -side);
  const bool inflection = other.hand() == -segment.hand();
  return between(design, {inflection ? 0 : flat, &other, inflection}, {tight, &segment});
}

Speed clothoid_speed(const Design& design, const Segment& clothoid) {
  return design.site.settings.clothoids_at_arc_speed.value ? design.arc_speed(clothoid.radius())
                                                           : design.speed_on(clothoid);
}

double settled_parameter(const Design& design, const Transition& transition) {
  return settle(design, transition).parameter;
}

Text settled_formula(const Design& design, const Transition& transition, const Finding& finding) {
  const Limits& limits = design.limits;
  const std::optional<Speed> v = settle(design, transition).speed;
  if (!v) {
    return transition.min_optical_formula(limits, finding);
  }
  return transition.min_for_jerk(*v, limits) >= transition.min_for_edge_slope(*v, limits)
             ? transition.jerk_formula(*v, limits, finding)
             : transition.edge_slope_formula(*v, limits, finding);
}

}  // namespace roadlint::core::dm2001
