#include "checks/integrity/integrity.h"

#include <algorithm>
#include <array>

#include "checks/pack.h"
#include "checks/vertical/shape.h"
#include "geometry/data_node.h"

namespace roadlint::core {
namespace {

struct AsRead {
  const Site& site;
  const IntegrityLimits& limits;
  std::vector<Joint> joints;
};

Verdict beyond(const Tolerance& tolerance, double value) {
  return value > tolerance.fail_above ? Verdict::fail : Verdict::advice;
}

Place place_of(const Joint& joint) {
  return {joint.element, {joint.distance_m, joint.distance_m}};
}

void check_gap(const AsRead& road, Recorder& out) {
  const Tolerance& limit = road.limits.gap_m;
  double widest = 0;
  for (const Joint& joint : road.joints) {
    widest = std::max(widest, joint.gap_m);
    if (joint.gap_m > limit.advice_above) {
      out.record(
          place_of(joint), beyond(limit, joint.gap_m),
          Text("between elements {} and {}", {count(joint.element), count(joint.element + 1)}),
          {"gap", Measure::length, joint.gap_m, {}, limit.advice_above});
    }
  }
  if (widest <= limit.advice_above) {
    out.record(road.site.whole_road(), Verdict::pass, {},
               {"widest gap", Measure::length, widest, {}, limit.advice_above});
  }
}

void check_kink(const AsRead& road, Recorder& out) {
  const Tolerance& limit = road.limits.kink_deg;
  bool smooth = true;
  for (const Joint& joint : road.joints) {
    const double kink = to_degrees(std::abs(joint.kink));
    const double certain = kink - to_degrees(joint.kink_noise);
    if (certain > limit.advice_above) {
      smooth = false;
      Finding& finding = out.record(place_of(joint), beyond(limit, certain),
                                    joint.kink > 0 ? ": the road turns left with no curve"
                                                   : ": the road turns right with no curve",
                                    {"kink", Measure::angle, kink, {}, limit.advice_above});
      const std::optional<Fit>& fit = road.site.road.fit;
      if (fit && fit->bounds[joint.element - 1] && fit->bounds[joint.element]) {
        doubt(finding,
              "a junction corner, or a bend drawn with one point; it is not checked as a bend");
      }
    }
  }
  if (smooth) {
    out.record(road.site.whole_road(), Verdict::pass, "every element is tangent to the next");
  }
}

void check_contradiction(const AsRead& road, Recorder& out) {
  for (const Contradiction& each : road.site.road.contradictions) {
    const Verdict verdict = each.affects_geometry
                                ? beyond(road.limits.contradiction_m, each.discrepancy_m)
                                : Verdict::advice;
    out.record({each.element, on_plan(road.site.road, each.span)}, verdict,
               Text(": {:ours}", {each.message}),
               {"discrepancy", Measure::length, each.discrepancy_m});
  }
}

void check_profile(const AsRead& road, Recorder& out) {
  if (road.site.road.profiles.empty()) {
    return;
  }
  const Profile& profile = road.site.road.profiles.front();
  const Tolerance& limit = road.limits.profile_m;
  const double length = road.site.road.plan.length();
  bool sound = true;
  const auto report = [&](Span span, std::string_view symbol, double size, Verdict verdict,
                          const char* note) {
    if (size > limit.advice_above) {
      sound = false;
      out.record({std::nullopt, on_plan(road.site.road, span)}, verdict, note,
                 {symbol, Measure::length, size, {}, limit.advice_above});
    }
  };
  const std::vector<ProfileVertex>& vertices = profile.vertices();
  for (std::size_t i = 1; i < vertices.size(); ++i) {
    const Span between{vertices[i - 1].distance_m, vertices[i].distance_m};
    if (between.length() < 1e-3 || is_step(profile, i - 1)) {
      const double step = std::abs(vertices[i].height_m - vertices[i - 1].height_m);
      report(between, translatable("step"), step, beyond(limit, step),
             ": the profile has two heights here");
      continue;
    }
    const Span overlap{profile.curve_span(i).start_m, profile.curve_span(i - 1).end_m};
    report(overlap, translatable("overlap"), overlap.length(), beyond(limit, overlap.length()),
           ": a vertical curve runs into the next curve or vertex");
  }
  for (const Span bare : {Span{0, std::min(profile.span().start_m, length)},
                          Span{std::max(profile.span().end_m, 0.0), length}}) {
    if (bare.length() > limit.fail_above) {
      sound = false;
      out.record({std::nullopt, bare}, Verdict::advice,
                 Text("{} of the plan has no profile", {metres(bare.length())}));
    }
  }
  if (sound) {
    out.record(road.site.whole_road(), Verdict::pass,
               "the profile is continuous and covers the plan");
  }
}

void check_fit(const AsRead& road, Recorder& out) {
  const std::optional<Fit>& fit = road.site.road.fit;
  if (!fit) {
    return;
  }
  const double limit =
      std::max(road.limits.fit_deviations * fit->noise_m, road.limits.gap_m.advice_above);
  const std::vector<Residual>& all = fit->residuals;
  bool close = true;
  const auto far = [&](const Residual& each) { return std::abs(each.offset_m) > limit; };
  for (auto first = std::ranges::find_if(all, far); first != all.end();) {
    const auto end = std::find_if_not(first, all.end(), far);
    const Residual& worst = *std::max_element(first, end, [](const Residual& a, const Residual& b) {
      return std::abs(a.offset_m) < std::abs(b.offset_m);
    });
    close = false;
    const auto [from, to] = std::minmax(first->distance_m, (end - 1)->distance_m);
    out.record({road.site.road.plan.index_at(worst.distance_m), {from, to}}, Verdict::advice,
               worst.outlier ? ": left out as an outlier; check that the road does not swerve here"
                             : ": the recovered line misses the points here",
               {"offset", Measure::length, std::abs(worst.offset_m), {}, limit});
    first = std::find_if(end, all.end(), far);
  }
  if (close) {
    out.record(road.site.whole_road(), Verdict::pass, {},
               {"largest offset", Measure::length, fit->largest_m(), {}, limit});
  }
}

constexpr Rule<AsRead> fit{{"geometry/fit", "Fit of a recovered plan",
                            "For a plan recovered from points: reports each place where a point "
                            "lies further from it than the estimated noise explains."},
                           check_fit};

constexpr Rule<AsRead> gap{
    {"geometry/gap", "Gap between elements",
     "An element starts away from where the one before it ends. The gap is left as it is, and does "
     "not count towards distance along the road."},
    check_gap};

constexpr Rule<AsRead> kink{
    {"geometry/kink", "Kink between elements",
     "The heading jumps where two elements meet. The speed models do not see such a corner, so "
     "their results near it are too kind. Coordinates rounded to a millimetre are allowed for."},
    check_kink};

constexpr Rule<AsRead> contradiction{
    {"geometry/contradiction", "The file contradicts itself",
     "Two statements in the file cannot both be true, such as an arc's radius and its points. The "
     "finding says which one was used. It fails when the checked geometry may be far from the one "
     "intended."},
    check_contradiction};

constexpr Rule<AsRead> profile{
    {"geometry/profile", "Continuity of the profile",
     "Reports overlapping vertical curves, two heights at one station, and plan without a profile. "
     "Grades and vertical radii are judged by the standard's rules."},
    check_profile};

constexpr std::array rules{&gap, &kink, &contradiction, &profile, &fit};

Tolerance tolerance(const DataNode& pack, std::string_view rule, const std::string& unit) {
  const DataNode limits = pack["rules"][rule]["limits"];
  const double fail_above = limits["fail_above_" + unit].positive();
  const std::optional<DataNode> advice_above = limits.find("advice_above_" + unit);
  // A pack may lower the limit for failing alone, to below that for advice.
  return {advice_above ? std::min(advice_above->positive(), fail_above) : 0, fail_above};
}

}  // namespace

IntegrityLimits::IntegrityLimits(const DataNode& pack)
    : gap_m(tolerance(pack, gap.words.id, "m")),
      kink_deg(tolerance(pack, kink.words.id, "deg")),
      contradiction_m(tolerance(pack, contradiction.words.id, "m")),
      profile_m(tolerance(pack, profile.words.id, "m")),
      fit_deviations(pack["rules"][fit.words.id]["limits"]["deviations"].positive()) {}

std::vector<RuleWords> integrity_rules() {
  return words_of(rules);
}

void check_integrity(const Site& site, RoadAssessment& result) {
  result.pack->run(rules, AsRead{site, result.pack->integrity, joints_of(site.road.plan)},
                   result.findings);
}

}  // namespace roadlint::core
