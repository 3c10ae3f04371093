#pragma once

#include <functional>

#include "checks/site.h"
#include "checks/vertical/curve_sight.h"

// What the profile rules of both standards have in common.
namespace roadlint::core {

class DataNode;

/// How a standard states the sharpness of a vertical curve.
struct Sharpness {
  std::string_view symbol;
  double per_radius = 1;
  UnitSystem units = UnitSystem::metric;  ///< of its formulas
};

struct GradeLimit {
  double max = 0;        ///< zero if there is none, and then `basis` says why
  double allowance = 0;  ///< so much more is only advice
  Text basis;            ///< such as "for class C1"
};

/// What a standard asks to be seen on one vertical curve.
struct SightDemand {
  SightLine forward;
  SightLine reverse;
  Speed speed;
  Verdict otherwise = Verdict::fail;
};

/// What is asked of a curve where it lies. A longer one may reach a higher design speed.
using RadiusOn = std::function<double(const VerticalCurve&)>;
using DemandOn = std::function<SightDemand(const VerticalCurve&)>;

struct CoordinationLimits {
  explicit CoordinationLimits(const DataNode& limits);

  double near_m;
  double pronounced_change;
  double sharp_radius_m;
  std::optional<double> sag_radius_ratio;  ///< without it, only the starts of bends are examined
};

/// One road's profile. Its findings name no element, as those are the plan's.
class Vertical {
 public:
  Vertical(const Site& site, Sharpness sharpness, std::optional<Span> judged = {})
      : site_(site), sharpness_(sharpness), shape_(shape_of(site.road, judged)) {}

  const ProfileShape& shape() const { return shape_; }
  /// Whether any of the road has heights.
  bool present() const { return !shape_.grades.empty() || !shape_.sampled.empty(); }
  Place place_of(const VerticalCurve& curve, Direction direction = Direction::both) const {
    return {std::nullopt, on_plan(site_.road, curve.span), direction};
  }

  /// Records a skip for each stretch that has no designed profile.
  void skip_undesigned(Recorder& out) const;

  void judge_grades(const std::function<GradeLimit(Span)>& limit_on, double sampled_over_m,
                    Recorder& out) const;
  /// `context` starts the note, and a failure adds the length that would pass.
  Finding& judge_radius(const VerticalCurve& curve, double least_radius_m, Verdict otherwise,
                        Text context, Recorder& out, const RadiusOn& if_longer = {}) const;
  /// One finding, for the worse of the directions travelled.
  Finding& judge_sight(const VerticalCurve& curve, const SightDemand& demand, Recorder& out,
                       const DemandOn& if_longer = {}) const;
  void judge_coordination(const CoordinationLimits& limits, Recorder& out) const;
  /// How `radius_m`, which gives the sight line over this change of grade, is worked out.
  Text sight_formula(const SightLine& line, bool crest, double change, double radius_m) const;

 private:
  Reading reading_of(const VerticalCurve& curve, std::optional<double> least_radius_m) const;
  void judge_sampled_grades(Span stretch, const std::function<GradeLimit(Span)>& limit_on,
                            double over_m, Recorder& out) const;

  const Site& site_;
  Sharpness sharpness_;
  ProfileShape shape_;
};

/// "crest" or "sag", and what else a reader needs to know the curve by.
Text name_of(const VerticalCurve& curve);

}  // namespace roadlint::core
