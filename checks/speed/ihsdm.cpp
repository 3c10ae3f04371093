#include "checks/speed/ihsdm.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "checks/speed/prediction.h"
#include "checks/tolerance.h"
#include "geometry/data_node.h"

namespace roadlint::core {
namespace {

IhsdmModel::Equation equation_of(const DataNode& node) {
  return {node["constant"].positive(), node["slope"].positive()};
}

/// Grades are in percent, going forward.
struct CrestOrSag {
  Span span;
  double grade_in = 0;
  double grade_out = 0;
  bool under_curve = false;

  bool is_crest() const { return grade_out < grade_in; }
  double k() const { return span.length() / std::abs(grade_out - grade_in); }
};

/// A vertex without a curve has no K, and the model says nothing of it.
std::vector<CrestOrSag> vertical_curves(const Road& road) {
  std::vector<CrestOrSag> curves;
  if (road.profiles.empty()) {
    return curves;
  }
  const Profile& profile = road.profiles[0];
  for (std::size_t i = 1; i + 1 < profile.vertices().size(); ++i) {
    const CrestOrSag curve{profile.curve_span(i), grade_percent(profile.grade_after(i - 1)),
                           grade_percent(profile.grade_after(i))};
    if (curve.grade_in != curve.grade_out &&
        part_within(curve.span, {0, road.plan.length()}).length() > length_tolerance_m) {
      curves.push_back(curve);
    }
  }
  return curves;
}

/// A speed that holds over a stretch, with the rates at which drivers come down to it and leave it.
struct Restriction {
  Span span;
  Speed speed;
  double deceleration_ms2 = 0;
  double acceleration_ms2 = 0;
};

/// The speed along a road that has no other restriction.
SpeedProfile profile_around(const Restriction& zone, Speed desired, double length,
                            Direction direction) {
  const bool forward = direction == Direction::forward;
  const double before = 2 * (forward ? zone.deceleration_ms2 : zone.acceleration_ms2);
  const double after = 2 * (forward ? zone.acceleration_ms2 : zone.deceleration_ms2);
  const double own = zone.speed.ms() * zone.speed.ms();
  const double gain = desired.ms() * desired.ms() - own;
  const double from = zone.span.start_m - gain / before;
  const double to = zone.span.end_m + gain / after;
  const Speed first =
      from >= 0 ? desired : Speed::from_ms(std::sqrt(own + before * zone.span.start_m));
  const Speed last =
      to <= length ? desired : Speed::from_ms(std::sqrt(own + after * (length - zone.span.end_m)));
  return SpeedProfile::through({{0, first},
                                {std::max(from, 0.0), first},
                                {zone.span.start_m, zone.speed},
                                {zone.span.end_m, zone.speed},
                                {std::min(to, length), last},
                                {length, last}});
}

/// The lowest of all, merged by halves so that a long road does not take the square of its curves.
SpeedProfile profile_under(std::span<const Restriction> zones, Speed desired, double length,
                           Direction direction) {
  if (zones.size() <= 1) {
    return zones.empty() ? SpeedProfile::steps({{{0, length}, desired}})
                         : profile_around(zones[0], desired, length, direction);
  }
  const std::size_t half = zones.size() / 2;
  return SpeedProfile::lower(profile_under(zones.first(half), desired, length, direction),
                             profile_under(zones.subspan(half), desired, length, direction));
}

class Builder {
 public:
  Builder(const Site& site, const IhsdmModel& model)
      : site_(site), model_(model), verticals_(vertical_curves(site.road)) {}

  SpeedPrediction build() {
    for (std::size_t i = 0; i < site_.layout.curves.size(); ++i) {
      add_curve(i);
    }
    for (const CrestOrSag& vertical : verticals_) {
      if (!vertical.under_curve && limits_sight(vertical)) {
        add_crest(vertical);
      }
    }
    std::ranges::stable_sort(features_, {},
                             [](const SpeedFeature& each) { return each.place.span.start_m; });
    const Speed desired = Speed::from_kmh(model_.desired_kmh);
    const double length = site_.road.plan.length();
    return {.name = "ihsdm",
            .title = model_.title,
            .verified = model_.verified,
            .by_direction = true,
            .desired = desired,
            .features = std::move(features_),
            .forward = profile_under(forward_, desired, length, Direction::forward),
            .reverse = profile_under(reverse_, desired, length, Direction::reverse),
            .uses_profile = true};
  }

 private:
  bool limits_sight(const CrestOrSag& vertical) const {
    return vertical.is_crest() && vertical.k() <= model_.limited_sight_k + length_tolerance_m;
  }

  Speed held(double kmh) const {
    return Speed::from_kmh(std::min(std::max(kmh, model_.lowest_kmh), model_.desired_kmh));
  }

  /// `sign` turns a forward grade into one in the direction of travel.
  double curve_kmh(double radius, double grade, const CrestOrSag* vertical, double sign) const {
    if (vertical == nullptr) {
      return model_.on_grade_kmh(radius, sign * grade);
    }
    if (!vertical->is_crest()) {
      return model_.with_sag.at(radius);
    }
    const double lowest = std::min(model_.on_grade_kmh(radius, sign * vertical->grade_in),
                                   model_.on_grade_kmh(radius, sign * vertical->grade_out));
    return limits_sight(*vertical) ? std::min(lowest, model_.with_crest.at(radius)) : lowest;
  }

  void add_curve(std::size_t index) {
    const Curve& curve = site_.layout.curves[index];
    const double radius = std::abs(curve.radius_m);
    const double middle = site_.segments()[curve.tightest].span.middle();
    const auto found = std::ranges::find_if(verticals_, [&](const CrestOrSag& each) {
      return at_least(middle, each.span.start_m) && at_least(each.span.end_m, middle);
    });
    CrestOrSag* vertical = found == verticals_.end() ? nullptr : &*found;
    const double grade = grade_on(site_, curve).value_or(0);
    SpeedFeature feature{site_.place_of(curve), held(curve_kmh(radius, grade, vertical, 1)),
                         held(curve_kmh(radius, grade, vertical, -1)), index};
    double steepest = std::abs(grade);
    Restriction zone{curve.span, feature.forward, model_.deceleration_ms2(radius),
                     model_.acceleration_ms2(radius)};
    if (vertical != nullptr) {
      vertical->under_curve = true;
      steepest = std::max(std::abs(vertical->grade_in), std::abs(vertical->grade_out));
      if (!vertical->is_crest() || limits_sight(*vertical)) {
        zone.deceleration_ms2 = model_.vertical_deceleration_ms2;
        zone.acceleration_ms2 = model_.vertical_acceleration_ms2;
      }
    }
    const Reading size{"R", Measure::length, radius, model_.smallest_radius_m};
    const Reading slope{"grade", Measure::slope, steepest, {}, model_.steepest_percent};
    if (!size.within_limits()) {
      feature.outside = Text(": the curve is outside the V85 model, which gives no less than {}",
                             {speed(held(0))});
      feature.outside_reading = size;
    } else if (!slope.within_limits()) {
      feature.outside =
          ": the curve is outside the V85 model, so V85 is that of its steepest grade";
      feature.outside_reading = slope;
    }
    forward_.push_back(zone);
    zone.speed = feature.reverse;
    reverse_.push_back(zone);
    features_.push_back(std::move(feature));
  }

  void add_crest(const CrestOrSag& crest) {
    const IhsdmModel::Equation& equation = model_.crest_on_tangent;
    const double kmh = equation.at(crest.k());
    if (kmh >= model_.desired_kmh) {
      return;
    }
    const Span span = part_within(crest.span, site_.whole_road().span);
    const Restriction zone{span, held(kmh), model_.vertical_deceleration_ms2,
                           model_.vertical_acceleration_ms2};
    forward_.push_back(zone);
    reverse_.push_back(zone);
    // It is an element of its own where it lies between curves. It covers the middle of none.
    Span free = span;
    for (const Curve& curve : site_.layout.curves) {
      if (site_.segments()[curve.tightest].span.middle() < span.middle()) {
        free.start_m = std::max(free.start_m, curve.span.end_m);
      } else {
        free.end_m = std::min(free.end_m, curve.span.start_m);
      }
    }
    if (free.length() <= length_tolerance_m) {
      return;
    }
    SpeedFeature feature{{site_.road.plan.index_at(free.middle()), free}, zone.speed, zone.speed};
    if (kmh < model_.lowest_kmh) {
      feature.outside = Text("m/%: the crest is outside the V85 model, so V85 is held at {}",
                             {speed(zone.speed)});
      feature.outside_reading = {"K", Measure::ratio, crest.k(),
                                 equation.slope / (equation.constant - model_.lowest_kmh)};
    }
    features_.push_back(std::move(feature));
  }

  const Site& site_;
  const IhsdmModel& model_;
  std::vector<CrestOrSag> verticals_;
  std::vector<SpeedFeature> features_;
  std::vector<Restriction> forward_;
  std::vector<Restriction> reverse_;
};

}  // namespace

IhsdmModel::IhsdmModel(const DataNode& table)
    : title(table["title"].text()),
      verified(table["verified"].flag()),
      desired_kmh(table["desired_kmh"].positive()),
      lowest_kmh(table["lowest_kmh"].positive()),
      smallest_radius_m(table["smallest_radius_m"].positive()),
      steepest_percent(table["steepest_percent"].positive()),
      with_sag(equation_of(table["curve_with_sag"])),
      with_crest(equation_of(table["curve_with_crest"])),
      crest_on_tangent(equation_of(table["crest_on_tangent"])),
      limited_sight_k(table["limited_sight_k"].positive()),
      sharp_below_m(table["deceleration"]["sharp_below_m"].positive()),
      sharp_deceleration_ms2(table["deceleration"]["sharp_ms2"].positive()),
      gentle_above_m(table["deceleration"]["gentle_above_m"].positive()),
      gentle_deceleration_ms2(table["deceleration"]["gentle_ms2"].positive()),
      deceleration_in_curvature(table["deceleration"]["polynomial_in_curvature"].numbers()),
      vertical_deceleration_ms2(table["vertical_curve"]["deceleration_ms2"].positive()),
      vertical_acceleration_ms2(table["vertical_curve"]["acceleration_ms2"].positive()) {
  for (const DataNode& row : table["curve_on_grade"].items()) {
    grades.push_back({row["from_percent"].number(), equation_of(row)});
  }
  for (const DataNode& row : table["acceleration"].items()) {
    recoveries.push_back({row["up_to_radius_m"].positive(), row["rate_ms2"].positive()});
  }
  if (grades.empty() || !std::ranges::is_sorted(grades, {}, &GradeClass::from_percent) ||
      recoveries.empty() || !std::ranges::is_sorted(recoveries, {}, &Recovery::up_to_radius_m)) {
    throw table.error("curve_on_grade and acceleration each need rows, in rising order");
  }
}

double IhsdmModel::on_grade_kmh(double radius_m, double grade_percent) const {
  const auto above = std::ranges::upper_bound(grades.begin() + 1, grades.end(), grade_percent, {},
                                              &GradeClass::from_percent);
  return std::prev(above)->equation.at(radius_m);
}

double IhsdmModel::acceleration_ms2(double radius_m) const {
  return std::ranges::lower_bound(recoveries.begin(), recoveries.end() - 1,
                                  radius_m - length_tolerance_m, {}, &Recovery::up_to_radius_m)
      ->rate_ms2;
}

double IhsdmModel::deceleration_ms2(double radius_m) const {
  if (!at_least(radius_m, sharp_below_m)) {
    return sharp_deceleration_ms2;
  }
  return !at_least(gentle_above_m, radius_m)
             ? gentle_deceleration_ms2
             : std::max(gentle_deceleration_ms2,
                        polynomial(deceleration_in_curvature, 1 / radius_m));
}

SpeedPrediction predict_ihsdm(const Site& site, const IhsdmModel& model) {
  return Builder(site, model).build();
}

}  // namespace roadlint::core
