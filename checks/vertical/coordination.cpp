#include <algorithm>

#include "checks/formula.h"
#include "checks/tolerance.h"
#include "checks/vertical/vertical.h"
#include "geometry/data_node.h"

namespace roadlint::core {
namespace {

class Patterns {
 public:
  Patterns(const Site& site, const CoordinationLimits& limits, Recorder& out)
      : site_(site), limits_(limits), out_(out) {
    std::ranges::copy_if(site.layout.curves, std::back_inserter(bends_), [&](const Curve& bend) {
      return !at_least(std::abs(bend.radius_m), limits.sharp_radius_m);
    });
  }

  bool found() const { return found_; }

  void examine_crest(const VerticalCurve& crest) {
    const double top = turning_point(site_.road.profiles[0], crest);
    for (const Curve& bend : bends_) {
      for (const Direction travel : {Direction::forward, Direction::reverse}) {
        const double start = start_of(bend, travel);
        if (site_.travelled(travel) && inside(start) && near(start, top)) {
          report(start, top, travel,
                 Text("from the top of a crest to the start of a bend of R {}, which the crest "
                      "hides; start the bend well before the top",
                      {metres(std::abs(bend.radius_m))}));
        }
      }
    }
  }

  void examine_sag(const VerticalCurve& sag) {
    if (limits_.sag_radius_ratio) {
      examine_within_bend(sag, *limits_.sag_radius_ratio);
      if (examine_inflection(sag)) {
        return;
      }
    }
    for (const Curve& bend : bends_) {
      for (const Direction travel : {Direction::forward, Direction::reverse}) {
        const bool forward = travel == Direction::forward;
        const double start = start_of(bend, travel);
        const double end = forward ? sag.span.end_m : sag.span.start_m;
        if (!inside(start) || !near(start, end) ||
            !(forward ? at_least(start, sag.vertex_m) : at_least(sag.vertex_m, start))) {
          continue;
        }
        if (site_.travelled(travel)) {
          report(start, end, travel,
                 Text("from the end of a sag to the start of a bend of R {}, which looks kinked; "
                      "let the two share a vertex, or move them apart",
                      {metres(std::abs(bend.radius_m))}));
        } else if (limits_.sag_radius_ratio) {
          report(start, end, Direction::forward,
                 Text("from the end of a bend of R {} to the start of a sag, which looks kinked; "
                      "let the two share a vertex, or move them apart",
                      {metres(std::abs(bend.radius_m))}));
        }
      }
    }
  }

 private:
  static double start_of(const Curve& bend, Direction travel) {
    return travel == Direction::forward ? bend.span.start_m : bend.span.end_m;
  }

  /// A bend at an end of the road may have begun before it.
  bool inside(double distance_m) const {
    return !at_least(0, distance_m) && !at_least(distance_m, site_.road.plan.length());
  }

  bool near(double one_m, double other_m) const {
    return !at_least(std::abs(one_m - other_m), limits_.near_m);
  }

  void report(double one_m, double other_m, Direction travel, Text note) {
    const Span between{std::min(one_m, other_m), std::max(one_m, other_m)};
    found_ = true;
    out_.record({std::nullopt, on_plan(site_.road, between), travel}, Verdict::advice,
                std::move(note), {"distance", Measure::length, between.length(), limits_.near_m});
  }

  void examine_within_bend(const VerticalCurve& sag, double least_ratio) {
    for (const Curve& bend : bends_) {
      const double radius = std::abs(bend.radius_m);
      if (at_least(part_within(sag.span, bend.span).length(), sag.span.length()) &&
          !at_least(2 * sag.span.length(), bend.span.length()) &&
          !reaches(sag.radius_m, least_ratio * radius)) {
        found_ = true;
        out_.record({std::nullopt, sag.span}, Verdict::advice,
                    Text("for a short sag within a long bend of R {}", {metres(radius)}),
                    {"Rv", Measure::length, sag.radius_m, least_ratio * radius})
            .formula = worked("Rv ≥ {0} R = {0} × {1}", least_length(least_ratio * radius),
                              std::multiplies(), least_ratio, radius);
      }
    }
  }

  bool examine_inflection(const VerticalCurve& sag) {
    double nearest_m = HUGE_VAL;
    for (std::size_t i = 1; i < bends_.size(); ++i) {
      const Span between{bends_[i - 1].span.end_m, bends_[i].span.start_m};
      if (bends_[i - 1].radius_m * bends_[i].radius_m < 0 && near(between.start_m, between.end_m) &&
          std::abs(between.middle() - sag.vertex_m) < std::abs(nearest_m - sag.vertex_m)) {
        nearest_m = between.middle();
      }
    }
    if (!near(nearest_m, sag.vertex_m)) {
      return false;
    }
    report(nearest_m, sag.vertex_m, Direction::both,
           "from the vertex of a sag to an inflection of the plan, where water gathers; move "
           "the sag into a bend");
    return true;
  }

  const Site& site_;
  const CoordinationLimits& limits_;
  Recorder& out_;
  std::vector<Curve> bends_;
  bool found_ = false;
};

}  // namespace

CoordinationLimits::CoordinationLimits(const DataNode& limits)
    : near_m(limits["near_m"].positive()),
      pronounced_change(limits["pronounced_from_percent"].number() / 100),
      sharp_radius_m(limits["bends_below_radius_m"].positive()) {
  if (const std::optional<DataNode> least = limits.find("sag_radius_ratio")) {
    sag_radius_ratio = least->positive();
  }
}

void Vertical::judge_coordination(const CoordinationLimits& limits, Recorder& out) const {
  skip_undesigned(out);
  Patterns patterns(site_, limits, out);
  for (const VerticalCurve& curve : joined(shape_.curves, limits.near_m + length_tolerance_m)) {
    if (curve.change() < limits.pronounced_change - slope_tolerance) {
      continue;
    }
    if (curve.is_crest()) {
      patterns.examine_crest(curve);
    } else {
      patterns.examine_sag(curve);
    }
  }
  if (patterns.found()) {
    return;
  }
  // Those of the whole road, so that the stretch of every class gives the same finding.
  const std::vector<Grade> grades = shape_of(site_.road).grades;
  if (!grades.empty()) {
    out.record({std::nullopt, {grades.front().span.start_m, grades.back().span.end_m}},
               Verdict::pass, "none of the patterns to avoid was found on the designed profile");
  }
}

}  // namespace roadlint::core
