#include <algorithm>

#include "checks/formula.h"
#include "checks/speed/consistency.h"
#include "checks/tolerance.h"

namespace roadlint::core::lamm {
namespace {

/// A curve, a crest, or a tangent long enough for drivers to speed up on it.
struct SpeedElement {
  Place place;
  Speed v85;
  const SpeedFeature* feature = nullptr;  ///< null on a tangent
};

/// In the order of travel.
std::vector<SpeedElement> speed_elements(const Operation& road, Direction direction) {
  const std::vector<SpeedFeature>& features = road.speeds.features;
  std::vector<SpeedElement> elements;
  for (std::size_t i = 0; i <= features.size(); ++i) {
    const bool first = i == 0;
    const bool last = i == features.size();
    const Span gap{first ? 0 : features[i - 1].place.span.end_m,
                   last ? road.site.road.plan.length() : features[i].place.span.start_m};
    const Speed faster = std::max(first ? Speed{} : features[i - 1].towards(direction),
                                  last ? Speed{} : features[i].towards(direction));
    // Lamm's independent tangent is exactly one whose profile rises above both its curves.
    if (const Speed peak = road.speeds.towards(direction).highest(gap);
        gap.length() > 0 && (peak - faster).kmh() > speed_tolerance_kmh) {
      const auto tangent =
          std::ranges::lower_bound(road.site.segments(), gap.middle(), {},
                                   [](const Segment& segment) { return segment.span.end_m; });
      elements.push_back({{tangent->element, gap, direction}, peak});
    }
    if (!last) {
      const SpeedFeature& feature = features[i];
      elements.push_back({{feature.place.element, feature.place.span, direction},
                          feature.towards(direction),
                          &feature});
    }
  }
  if (direction == Direction::reverse) {
    std::ranges::reverse(elements);
  }
  return elements;
}

bool is_outside(const SpeedElement& element) {
  return element.feature != nullptr && !element.feature->outside.empty();
}

void withhold_outside(const SpeedElement& element, Finding& finding) {
  if (is_outside(element)) {
    withhold(finding, element.feature->curve ? "the curve is outside the V85 model"
                                             : "the crest is outside the V85 model");
  }
}

Finding& grade_speeds(Recorder& out, const Place& place, const char* symbol, Speed first,
                      Speed second, const Grading& limits, Text context) {
  const double value = std::abs((first - second).kmh());
  Finding& finding = grade(out, place, {symbol, Measure::speed, value, {}, limits.good},
                           {symbol, Measure::speed, value, {}, limits.fair}, std::move(context));
  finding.formula =
      speed_difference(symbol, std::max(first, second), std::min(first, second), finding);
  return finding;
}

bool skipped_for_design_speed(const Operation& road, Recorder& out) {
  if (skipped_for_road_type(road, out)) {
    return true;
  }
  if (!road.design.speed) {
    out.skip(road.site.whole_road(), "no design speed: give --design-speed");
  }
  return !road.design.speed;
}

void check_design_speed(const Operation& road, Recorder& out) {
  if (skipped_for_design_speed(road, out)) {
    return;
  }
  for (const Direction direction : distinct_directions(road)) {
    for (const SpeedElement& element : speed_elements(road, direction)) {
      const Speed design = element.feature != nullptr && element.feature->curve
                               ? *road.curves[*element.feature->curve].design_speed
                               : road.design.speed->highest(element.place.span);
      Finding& finding = grade_speeds(out, element.place, "|V85 - Vd|", element.v85, design,
                                      road.model.design_speed_kmh,
                                      Text("V85 {}, Vd {}", {speed(element.v85), speed(design)}));
      finding.formula = element.v85 >= design
                            ? speed_difference("V85 - Vd", element.v85, design, finding)
                            : speed_difference("Vd - V85", design, element.v85, finding);
      withhold_outside(element, finding);
    }
  }
}

/// The approach from an end of the road is only partly known: drivers may arrive at any speed up
/// to that of a long tangent.
void check_open_approach(const Operation& road, const SpeedElement& curve, Speed known,
                         Recorder& out) {
  const Place& place = curve.place;
  const Speed fastest = road.speeds.desired;
  const double limit = road.model.speed_change_kmh.good;
  const bool may_be_worse = known < fastest && (fastest - curve.v85).kmh() > limit;
  const Text unseen(
      "drivers may come from beyond the end of the alignment at up to {}, a drop of {}",
      {speed(fastest), speed(fastest - curve.v85)});
  if (may_be_worse && (known - curve.v85).kmh() <= limit) {
    out.skip(place, unseen);
    return;
  }
  Finding& finding = grade_speeds(out, place, "ΔV85", known, curve.v85, road.model.speed_change_kmh,
                                  Text("{} to {}", {speed(known), speed(curve.v85)}));
  if (may_be_worse) {
    append_note(finding, unseen);
  }
  withhold_outside(curve, finding);
}

void check_drops(const Operation& road, Direction direction, Recorder& out) {
  const std::vector<SpeedElement> elements = speed_elements(road, direction);
  const std::size_t first = elements.front().feature != nullptr ? 0 : 1;
  check_open_approach(road, elements[first], elements.front().v85, out);
  for (std::size_t i = first + 1; i < elements.size(); ++i) {
    const SpeedElement& fast = elements[i - 1];
    const SpeedElement& slow = elements[i];
    // Equal speeds are graded once, going forward.
    if ((fast.v85 - slow.v85).kmh() >
        (direction == Direction::forward ? -speed_tolerance_kmh : speed_tolerance_kmh)) {
      Finding& finding =
          grade_speeds(out, slow.place, "ΔV85", fast.v85, slow.v85, road.model.speed_change_kmh,
                       Text("{} to {}", {speed(fast.v85), speed(slow.v85)}));
      withhold_outside(slow, finding);
      if (is_outside(fast) && !is_outside(slow)) {
        withhold(finding, "the speed before it is from outside the V85 model");
      }
    }
  }
}

void check_speed_change(const Operation& road, Recorder& out) {
  if (skipped_for_road_type(road, out) || road.speeds.features.empty()) {
    return;
  }
  for (const Direction direction : {Direction::forward, Direction::reverse}) {
    if (road.site.travelled(direction)) {
      check_drops(road, direction, out);
    }
  }
}

Text friction_formula(const Operation& road, std::size_t curve, double assumed, double demanded,
                      const Finding& finding) {
  const SpeedModel& model = road.model;
  const CurveFigures& figures = road.curves[curve];
  const double used =
      road.site.settings.existing.value ? model.utilisation_existing : model.utilisation_new;
  Text supply = worked(
      "fRA = {0} n fT = {0} × {1} × {2}", ratio(assumed),
      [](double k, double n, double f) { return k * n * f; }, model.side_to_tangential, used,
      assumed / (model.side_to_tangential * used));
  Text demand = worked(
      "fRD = V85² / (127 R) - e = {}² / (127 × {}) - {}", ratio(demanded),
      [](double v, double r, double e) { return friction_demand(r, e, Speed::from_kmh(v)); },
      figures.v85.kmh(), std::abs(road.site.layout.curves[curve].radius_m), figures.superelevation);
  return in_turn(in_turn(std::move(supply), std::move(demand)),
                 worked("fRA - fRD = {} - {}", value_of(finding), std::minus(), assumed, demanded));
}

void check_side_friction(const Operation& road, Recorder& out) {
  if (skipped_for_design_speed(road, out)) {
    return;
  }
  for (std::size_t i = 0; i < road.curves.size(); ++i) {
    const Curve& curve = road.site.layout.curves[i];
    const CurveFigures& figures = road.curves[i];
    const double assumed =
        road.model.assumed_friction(*figures.design_speed, road.site.settings.existing.value);
    const double demanded =
        friction_demand(std::abs(curve.radius_m), figures.superelevation, figures.v85);
    const Reading good{"fRA - fRD", Measure::ratio, assumed - demanded,
                       road.model.friction_margin.good};
    Reading fair = good;
    fair.min = road.model.friction_margin.fair;
    Finding& finding = grade(out, road.site.place_of(curve), good, fair,
                             Text("fRA {}, fRD {}, {}",
                                  {ratio(assumed), ratio(demanded), superelevation_text(figures)}));
    finding.formula = friction_formula(road, i, assumed, demanded, finding);
    withhold_outside_model(figures, finding);
  }
}

}  // namespace

constinit const Rule<Operation> design_speed{
    {"lamm/design-speed", "V85 against design speed (Lamm I)",
     "Grades the difference between the predicted V85 and the design speed on each curve and each "
     "independent tangent. Where drivers go faster than the design assumes, its superelevation and "
     "sight distances fall short. Fair and poor are advice."},
    check_design_speed};

constinit const Rule<Operation> speed_change{
    {"lamm/speed-change", "Change of V85 between elements (Lamm II)",
     "Grades the drop in V85 into each curve, in the direction of travel in which it is a drop. A "
     "tangent counts as an element when it is long enough for drivers to go faster on it than on "
     "both its curves; otherwise curve is compared with curve. Fair and poor are advice."},
    check_speed_change};

constinit const Rule<Operation> side_friction{
    {"lamm/side-friction", "Side friction assumed against demanded (Lamm III)",
     "Grades fRA - fRD on the tightest arc of each curve. fRA = 0.925 n fT is the side friction "
     "assumed at the design speed, with n for a new or an existing road; fRD = V85²/(127 R) - e is "
     "what drivers demand. Fair and poor are advice."},
    check_side_friction};

}  // namespace roadlint::core::lamm
