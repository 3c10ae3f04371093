#include "checks/standards/resultant.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "checks/formula.h"
#include "checks/vertical/shape.h"

namespace roadlint::core {
namespace {

/// The places on a stretch between which the grade is linear, just inside any break.
std::vector<double> grade_breaks(const Profile& profile, Span span) {
  const double inset_m = std::min(1e-4, span.length() / 2);
  std::vector<double> places{span.start_m + inset_m, span.end_m - inset_m};
  const std::vector<ProfileVertex>& vertices = profile.vertices();
  const auto beyond =
      std::ranges::lower_bound(vertices, span.start_m, {}, &ProfileVertex::distance_m);
  for (std::size_t i = std::max<std::ptrdiff_t>(beyond - vertices.begin() - 1, 0);
       i < vertices.size() && profile.curve_span(i).start_m < span.end_m; ++i) {
    for (const double at_m : {profile.curve_span(i).start_m - 1e-4, vertices[i].distance_m,
                              profile.curve_span(i).end_m + 1e-4}) {
      if (at_m > places[0] && at_m < places[1]) {
        places.push_back(at_m);
      }
    }
  }
  std::ranges::sort(places);
  return places;
}

struct Resultant {
  double grade = 0;
  double bank = 0;

  double slope() const { return std::hypot(grade, bank); }
};

/// Grade and cross slope are linear between their breaks, so the steepest point is at one of them.
/// `banks` holds the size of each arc's cross slope, and the crown for other segments.
Resultant steepest_on(const Site& site, std::size_t first, std::size_t last,
                      const std::vector<double>& banks, double crown) {
  const Profile& profile = site.road.profiles[0];
  Resultant steepest;
  for (std::size_t i = first; i <= last; ++i) {
    const Segment& segment = site.segments()[i];
    const Span part = part_within(segment.span, profile.span());
    if (part.length() < 0) {
      continue;
    }
    std::vector<double> places = grade_breaks(profile, part);
    for (const SuperelevationZone& zone : site.road.superelevation) {
      for (const double at_m : {zone.full_span().start_m, zone.full_span().end_m}) {
        if (!at_least(part.start_m, at_m) && !at_least(at_m, part.end_m)) {
          places.push_back(at_m);
        }
      }
    }
    // The pavement turns evenly along all the spirals between two arcs.
    std::size_t from = i;
    std::size_t to = i;
    while (from > first && is_spiral(site.segments()[from - 1].kind)) {
      --from;
    }
    while (to < last && is_spiral(site.segments()[to + 1].kind)) {
      ++to;
    }
    const Span spirals{site.segments()[from].span.start_m, site.segments()[to].span.end_m};
    for (const double at_m : places) {
      double bank = banks[i];
      if (is_spiral(segment.kind)) {
        bank = std::lerp(from > first ? banks[from - 1] : crown, to < last ? banks[to + 1] : crown,
                         (at_m - spirals.start_m) / spirals.length());
      }
      if (!segment.is_arc()) {
        bank = std::max(bank, std::abs(bank_at(site.road.superelevation, at_m).value_or(0)));
      }
      const Resultant here{std::abs(design_grade_at(profile, at_m)), bank};
      steepest = here.slope() > steepest.slope() ? here : steepest;
    }
  }
  return steepest;
}

}  // namespace

std::optional<GradeRange> grades_on(const Profile& profile, Span span) {
  const Span part = part_within(span, profile.span());
  if (part.length() < 0) {
    return std::nullopt;
  }
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  for (const double at_m : grade_breaks(profile, part)) {
    const double grade = design_grade_at(profile, at_m);
    low = std::min(low, grade);
    high = std::max(high, grade);
  }
  return GradeRange{std::max({low, -high, 0.0}), std::max(high, -low),
                    span.length() - part.length() <= station_slack_m};
}

void judge_resultant(const Site& site, double crown, const RequiredBank& required,
                     const std::function<ResultantLimit(Span)>& limit_on, Recorder& out) {
  if (site.road.profiles.empty()) {
    out.skip(site.whole_road(), "the road has no profile");
    return;
  }
  const std::vector<Segment>& segments = site.segments();
  const bool rough_heights = has_rough_heights(site.road);
  std::vector<double> likely(segments.size(), crown);
  std::vector<double> utmost = likely;
  for (std::size_t i = 0; i < segments.size(); ++i) {
    if (segments[i].is_arc()) {
      const auto given = bank_along(site, segments[i], station_slack_m);
      likely[i] =
          given ? std::max(given->most, -given->least) : required(segments[i]).value_or(crown);
      utmost[i] = given && given->whole ? likely[i]
                                        : std::max(likely[i], limit_on(segments[i].span).most_bank);
    }
  }
  const auto judge = [&](const Place& place, std::size_t first, std::size_t last) {
    const double most = 100 * limit_on(place.span).slope;
    const Resultant at = steepest_on(site, first, last, likely, crown);
    const Reading reading{"J", Measure::slope, 100 * at.slope(), {}, most};
    const Resultant worst = steepest_on(site, first, last, utmost, crown);
    const Text parts(worst.slope() > at.slope()
                         ? "from a grade of {} and an assumed cross slope of {}"
                         : "from a grade of {} and a cross slope of {}",
                     {percent(at.grade), percent(at.bank)});
    const auto record = [&](Verdict verdict, Text note) -> Finding& {
      Finding& finding = out.record(place, verdict, std::move(note), reading);
      finding.formula = worked(
          "J = √(i² + q²) = √({}² + {}²)", value_of(finding),
          [](double i, double q) { return std::hypot(i, q); }, 100 * at.grade, 100 * at.bank);
      return finding;
    };
    if (!reading.within_limits()) {
      Finding& finding = record(Verdict::fail, parts);
      if (rough_heights) {
        doubt(finding, "the heights are those of points, not of a design");
        finding.verdict = Verdict::advice;
      }
    } else if (segments[first].is_tangent()) {
      return;
    } else if (part_within(place.span, site.road.profiles[0].span()).length() <
               std::max(0.0, place.span.length() - station_slack_m)) {
      out.skip(place, "the profile does not cover the curve");
    } else if (100 * worst.slope() > most + 1e-3) {
      record(Verdict::skipped,
             Text("{}; {} would fail, so give the superelevation", {parts, percent(worst.bank)}));
    } else {
      record(Verdict::pass, parts);
    }
  };
  for (const Curve& curve : site.layout.curves) {
    judge(site.place_of(curve), curve.first, curve.last);
  }
  for (std::size_t i = 0; i < segments.size(); ++i) {
    if (segments[i].is_tangent()) {
      judge(segments[i], i, i);
    }
  }
}

}  // namespace roadlint::core
