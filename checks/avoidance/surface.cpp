#include "checks/avoidance/surface.h"

#include "checks/standards/cross_section.h"

namespace roadlint::core::avoidance {
namespace {

/// Steeper than any road, so that a wild value in a file leaves the friction circle defined.
constexpr double steepest = 0.5;

}  // namespace

Surface::Surface(const Site& site, const RoadAssessment& road)
    : site_(site),
      assessed_(road),
      lanes_(site.lane_widths()),
      widenings_(site.widenings()),
      shoulders_(site.shoulder_widths()),
      banks_(site.along({}, &Section::superelevation)),
      turned_{0} {
  turned_.reserve(site.road.plan.elements().size() + 1);
  for (const Element& element : site.road.plan.elements()) {
    turned_.push_back(turned_.back() + element.deflection());
  }
}

// A superelevation that is given for a whole curve, or assumed, is run off with the curvature.
double Surface::bank_of(double distance_m, double curvature) const {
  const std::optional<double> given = value_at(banks_, distance_m);
  if (const auto in_file = bank_at(site_.road.superelevation, distance_m); in_file && !given) {
    return *in_file;
  }
  const std::vector<Curve>& curves = site_.layout.curves;
  const auto curve = std::ranges::lower_bound(curves, distance_m, {},
                                              [](const Curve& each) { return each.span.end_m; });
  if (curve == curves.end() || !curve->span.contains(distance_m)) {
    return 0;
  }
  return given.value_or(assessed_.curves[curve - curves.begin()].superelevation) *
         std::clamp(curvature * std::abs(curve->radius_m), -1.0, 1.0);
}

Patch Surface::at(double distance_m) const {
  const Road& road = site_.road;
  Patch patch{distance_m};
  if (distance_m >= 0 && distance_m <= road.plan.length()) {
    patch.curvature = road.plan.curvature_at(distance_m);
    patch.bank = std::clamp(bank_of(distance_m, patch.curvature), -steepest, steepest);
  }
  if (has_grade(distance_m)) {
    const Profile& profile = road.profiles[0];
    const double on_m = std::clamp(distance_m, profile.span().start_m, profile.span().end_m);
    patch.grade = std::clamp(profile.at(on_m).value_or(ProfilePoint{}).grade, -steepest, steepest);
  }
  return patch;
}

double Surface::turned(double distance_m) const {
  const Alignment& plan = site_.road.plan;
  const std::size_t index = plan.index_at(distance_m);
  const Span span = plan.span_of(index);
  const double within = std::clamp(distance_m - span.start_m, 0.0, span.length());
  return turned_[index] + plan.elements()[index].bending_at(within).deflection;
}

bool Surface::has_grade(double distance_m) const {
  constexpr double rounding_m = 0.5;
  const std::vector<Profile>& profiles = site_.road.profiles;
  return !profiles.empty() && distance_m > profiles[0].span().start_m - rounding_m &&
         distance_m < profiles[0].span().end_m + rounding_m;
}

double Surface::lane_width_m(double distance_m) const {
  distance_m = std::clamp(distance_m, 0.0, site_.road.plan.length());
  return value_at(lanes_, distance_m).value_or(assessed_.ideal.lane_width_m) +
         value_at(widenings_, distance_m).value_or(0);
}

double Surface::shoulder_m(double distance_m) const {
  distance_m = std::clamp(distance_m, 0.0, site_.road.plan.length());
  return value_at(shoulders_, distance_m).value_or(0);
}

double Surface::lane_offset_m(double distance_m) const {
  const Chosen<double>& given = site_.settings.lane_offset_m;
  if (given.given()) {
    return -off_side() * given.value;
  }
  return site_.road.driven ? 0 : -off_side() * lane_width_m(distance_m) / 2;
}

Patch on_lane(const Patch& axis, double sense, double offset_m, double along_m) {
  const double curvature = sense * axis.curvature;
  return {along_m, curvature / std::max(1 - offset_m * curvature, 0.1), sense * axis.grade,
          sense * axis.bank};
}

}  // namespace roadlint::core::avoidance
