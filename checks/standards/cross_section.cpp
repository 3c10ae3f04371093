#include "checks/standards/cross_section.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "checks/formula.h"
#include "checks/vertical/shape.h"

namespace roadlint::core {
namespace {

/// Less than this between two stations, or two slopes, is the rounding of a file.
constexpr double hair_m = 0.01;
constexpr double hair_slope = 5e-4;

Span spanning(double a_m, double b_m) {
  return {std::min(a_m, b_m), std::max(a_m, b_m)};
}

double end_of(Span span, int side) {
  return side < 0 ? span.start_m : span.end_m;
}

/// The ends of a stretch and the sections' ends within it, in order.
std::vector<double> cuts_of(const Site& site, Span span) {
  std::vector<double> cuts{span.start_m, span.end_m};
  for (const Section& section : site.settings.sections) {
    for (const double at_m : {section.span.start_m, section.span.end_m}) {
      if (at_m > span.start_m && at_m < span.end_m) {
        cuts.push_back(at_m);
      }
    }
  }
  std::ranges::sort(cuts);
  return cuts;
}

/// Of the zones of an arc, the outermost on one side.
const SuperelevationZone* zone_of(const Road& road, const Segment& arc, int side) {
  const SuperelevationZone* found = nullptr;
  for (const SuperelevationZone& zone : road.superelevation) {
    const Span full = zone.full_span();
    const double apart = std::abs(full.middle() - arc.span.middle());
    if (apart <= std::max(full.length(), arc.span.length()) / 2 + hair_m &&
        (found == nullptr || side * (end_of(full, side) - end_of(found->full_span(), side)) >= 0)) {
      found = &zone;
    }
  }
  return found;
}

/// The greatest superelevation given on an arc, or else the required one.
std::optional<double> rate_of(const Site& site, const Segment& arc, const RequiredBank& required) {
  const std::optional<ArcBank> bank = bank_along(site, arc, station_slack_m);
  return bank ? std::optional(bank->most) : required(arc);
}

std::optional<Runoff> end_runoff(const Site& site, const Curve& curve, int side, double crown,
                                 const RequiredBank& required) {
  Runoff runoff{.outer = side < 0 ? curve.first : curve.last, .side = side, .has_runout = true};
  const std::size_t last = side < 0 ? curve.last : curve.first;
  for (runoff.arc = runoff.outer; !site.segments()[runoff.arc].is_arc() && runoff.arc != last;) {
    runoff.arc -= side;
  }
  const Segment& arc = site.segments()[runoff.arc];
  if (const SuperelevationZone* zone = zone_of(site.road, arc, side)) {
    runoff.full_m = end_of(zone->full_span(), side);
    runoff.level_m = side < 0 ? zone->runoff_start_m : zone->runoff_end_m;
    runoff.crown_m = side < 0 ? zone->runout_start_m : zone->runout_end_m;
  }
  const std::optional<double> rate = rate_of(site, arc, required);
  const bool at_road_end = site.neighbour(runoff.arc, side) == nullptr;
  if (!rate || (!runoff.given() && (at_road_end || *rate < 0))) {
    return std::nullopt;
  }
  runoff.rate = *rate;
  // A one-way road falls to the near side all across, so towards that side it is never level.
  if (site.settings.one_way.value && !curve.reverse && !runoff.level_m &&
      (arc.hand() > 0) == site.settings.left_hand_traffic.value) {
    runoff.from = crown;
    runoff.level_m = std::exchange(runoff.crown_m, std::nullopt);
    runoff.has_runout = false;
  } else if (*rate <= 0 && !runoff.level_m) {
    runoff.from = -crown;
    runoff.level_m = std::exchange(runoff.crown_m, std::nullopt);
    runoff.has_runout = false;
  }
  runoff.span = spanning(end_of(arc.span, side), end_of(curve.span, side));
  return runoff.turned() > hair_slope ? std::optional(runoff) : std::nullopt;
}

std::optional<Runoff> inner_runoff(const Site& site, std::size_t first, std::size_t second,
                                   double crown, const RequiredBank& required) {
  const Segment& before = site.segments()[first];
  const Segment& after = site.segments()[second];
  Runoff runoff{.arc = second,
                .outer = second,
                .side = -1,
                .between_arcs = true,
                .rate = rate_of(site, after, required).value_or(-crown),
                .from = rate_of(site, before, required).value_or(-crown),
                .span = {before.span.end_m, after.span.start_m}};
  const SuperelevationZone* left = zone_of(site.road, before, 1);
  const SuperelevationZone* entered = zone_of(site.road, after, -1);
  if (left != nullptr && entered != nullptr && left != entered) {
    runoff.level_m = left->full_end_m;
    runoff.full_m = entered->full_start_m;
  }
  return runoff.turned() > hair_slope ? std::optional(runoff) : std::nullopt;
}

/// Where one curve's runoff reaches the next one's, the crown never comes back. If they turn
/// opposite ways, they can only share the length that there is.
void meet(const Site& site, Runoff& leaving, Runoff& entering) {
  const double gap_m = entering.level_m.value_or(entering.span.start_m) -
                       leaving.level_m.value_or(leaving.span.end_m);
  if (gap_m > hair_m) {
    return;
  }
  for (Runoff* runoff : {&leaving, &entering}) {
    runoff->has_runout = runoff->crown_m && !runoff->level_m;
  }
  if (gap_m < -hair_m && leaving.level_m && entering.level_m &&
      site.segments()[leaving.arc].hand() != site.segments()[entering.arc].hand()) {
    leaving.level_m = entering.level_m =
        std::lerp(*leaving.full_m, *entering.full_m,
                  leaving.turned() / (leaving.turned() + entering.turned()));
  }
}

double needed_length(const TurningLimit& limit, double turned) {
  const double exact_m = limit.metres_per_slope * turned;
  return limit.rounding_m > 0
             ? std::min(exact_m, limit.rounding_m * std::round(exact_m / limit.rounding_m))
             : exact_m;
}

Text length_formula(const char* symbol, const TurningLimit& limit, double turned) {
  const double exact_m = limit.metres_per_slope * turned;
  return rounded_to(Text("{} ≥ {}", {Text(symbol), limit.formula(turned, exact_m)}),
                    least_length(exact_m, limit.units),
                    least_length(needed_length(limit, turned), limit.units));
}

void judge_length(const Place& place, const Runoff& runoff, const char* symbol, double length_m,
                  double turned, const TurningLimit& limit, Recorder& out) {
  const Reading reading{symbol, Measure::length, std::max(0.0, length_m),
                        needed_length(limit, turned)};
  Text note("to turn the cross slope by {} {} at {}",
            {percent(turned), runoff.where(), speed(limit.speed)});
  if (length_m > hair_m) {
    note = Text("{}; the edge slopes {} against the axis",
                {std::move(note), percent(limit.edge_offset_m * turned / length_m)});
  } else if (length_m < -hair_m) {
    note = Text("{}; the file's stations are out of order", {std::move(note)});
  }
  out.judge(place, reading, Verdict::fail, std::move(note)).formula =
      length_formula(symbol, limit, turned);
}

void judge_given(const Site& site, const Runoff& runoff, double crown, const TurningLimit& limit,
                 Recorder& out) {
  const Place place = runoff.place(site);
  if (!runoff.level_m) {
    judge_length(place, runoff, "Lr + Lt", runoff.outwards(*runoff.full_m, *runoff.crown_m),
                 runoff.turned() + crown, limit, out);
    return;
  }
  judge_length(place, runoff, "Lr", runoff.outwards(*runoff.full_m, *runoff.level_m),
               runoff.turned(), limit, out);
  if (runoff.has_runout && runoff.crown_m) {
    judge_length(place, runoff, "Lt", runoff.outwards(*runoff.level_m, *runoff.crown_m), crown,
                 limit, out);
  } else if (runoff.has_runout) {
    out.record(place, Verdict::skipped,
               Text("{} at {}; the file does not say where the normal crown is",
                    {runoff.where(), speed(limit.speed)}),
               {"Lt", Measure::length, {}, needed_length(limit, crown)})
        .formula = length_formula("Lt", limit, crown);
  }
}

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

Span covered_part(const Profile& profile, Span span) {
  return {std::max(span.start_m, profile.span().start_m),
          std::min(span.end_m, profile.span().end_m)};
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
    const Span part = covered_part(profile, segment.span);
    if (part.length() < 0) {
      continue;
    }
    std::vector<double> places = grade_breaks(profile, part);
    for (const SuperelevationZone& zone : site.road.superelevation) {
      for (const double at_m : {zone.full_span().start_m, zone.full_span().end_m}) {
        if (at_m > part.start_m && at_m < part.end_m) {
          places.push_back(at_m);
        }
      }
    }
    for (const double at_m : places) {
      double bank = banks[i];
      if (is_spiral(segment.kind)) {
        bank = std::lerp(i > first ? banks[i - 1] : crown, i < last ? banks[i + 1] : crown,
                         (at_m - segment.span.start_m) / segment.span.length());
      }
      if (!segment.is_arc()) {
        bank = std::max(bank, std::abs(bank_at(site.road.superelevation, at_m).value_or(0)));
      }
      const Resultant here{std::abs(profile.at(at_m).value_or(ProfilePoint{}).grade), bank};
      steepest = here.slope() > steepest.slope() ? here : steepest;
    }
  }
  return steepest;
}

}  // namespace

std::optional<ArcBank> bank_along(const Site& site, const Segment& arc, double margin_m) {
  if (site.road.superelevation.empty() && site.settings.sections.empty()) {
    return std::nullopt;
  }
  const double middle_m = arc.span.middle();
  const double reach_m = std::max(0.0, arc.span.length() / 2 - margin_m);
  const Span span{middle_m - reach_m, middle_m + reach_m};
  std::vector<double> cuts = cuts_of(site, span);
  for (const SuperelevationZone& zone : site.road.superelevation) {
    for (const double at_m : {zone.full_span().start_m, zone.full_span().end_m}) {
      if (span.contains(at_m)) {
        cuts.push_back(at_m);
      }
    }
  }
  std::ranges::sort(cuts);
  std::vector<double> places{span.start_m, span.end_m, middle_m};
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    if (cuts[i] - cuts[i - 1] > hair_m) {
      places.push_back((cuts[i - 1] + cuts[i]) / 2);
    }
  }
  std::optional<ArcBank> bank;
  bool whole = true;
  for (const double at_m : places) {
    Segment point = arc;
    point.span = {at_m, at_m};
    const auto given = site.provided_superelevation(point);
    whole = whole && given;
    if (given) {
      bank = {std::min(given->value, bank ? bank->least : given->value),
              std::max(given->value, bank ? bank->most : given->value)};
    }
  }
  if (bank) {
    bank->whole = whole;
  }
  return bank;
}

void allow_for_rest_of_arc(const ArcBank& bank, Finding& finding) {
  if (finding.verdict != Verdict::fail &&
      !Reading{{}, Measure::slope, 100 * bank.most, {}, finding.max}.within_limits()) {
    finding.verdict = Verdict::fail;
    finding.value = 100 * bank.most;
  } else if (finding.verdict == Verdict::pass && !bank.whole) {
    finding.verdict = Verdict::skipped;
    append_note(finding, "it is given for only a part of the arc");
  }
}

Text Runoff::where() const {
  if (between_arcs) {
    return "between the arcs";
  }
  return side < 0 ? "at the start of the curve" : "at the end of the curve";
}

std::vector<Runoff> runoffs_of(const Site& site, double crown, const RequiredBank& required) {
  std::vector<Runoff> runoffs;
  const auto add = [&](const std::optional<Runoff>& runoff) {
    if (runoff) {
      runoffs.push_back(*runoff);
    }
  };
  for (const Curve& curve : site.layout.curves) {
    add(end_runoff(site, curve, -1, crown, required));
    std::optional<std::size_t> previous;
    for (std::size_t i = curve.first; i <= curve.last; ++i) {
      if (site.segments()[i].is_arc()) {
        add(previous ? inner_runoff(site, *previous, i, crown, required) : std::nullopt);
        previous = i;
      }
    }
    add(end_runoff(site, curve, 1, crown, required));
  }
  for (std::size_t i = 1; i < runoffs.size(); ++i) {
    if (runoffs[i - 1].side > 0 && runoffs[i].side < 0 && !runoffs[i].between_arcs) {
      meet(site, runoffs[i - 1], runoffs[i]);
    }
  }
  for (Runoff& runoff : runoffs) {
    if (runoff.given()) {
      const auto on_road = [&](double at_m) {
        return std::clamp(at_m, 0.0, site.road.plan.length());
      };
      const double far_m = runoff.has_runout && runoff.crown_m ? *runoff.crown_m : *runoff.level_m;
      runoff.span = spanning(on_road(*runoff.full_m), on_road(far_m));
    }
  }
  return runoffs;
}

void judge_runoffs(const Site& site, const std::vector<Runoff>& runoffs, double crown,
                   const std::function<TurningLimit(const Runoff&)>& limit_of, Recorder& out) {
  for (std::size_t i = 0; i < runoffs.size(); ++i) {
    const Runoff& runoff = runoffs[i];
    TurningLimit limit = limit_of(runoff);
    if (runoff.given()) {
      judge_given(site, runoff, crown, limit, out);
      continue;
    }
    Place place = runoff.place(site);
    Text where = runoff.where();
    bool has_runout = runoff.has_runout;
    // One line serves both ends of a curve that has nothing given.
    if (i + 1 < runoffs.size() && runoffs[i + 1].arc == runoff.arc && !runoffs[i + 1].given() &&
        runoffs[i + 1].from == runoff.from && !runoff.between_arcs) {
      const Runoff& other = runoffs[++i];
      limit = std::ranges::max(limit, limit_of(other), {}, &TurningLimit::metres_per_slope);
      place.span.end_m = other.span.end_m;
      where = "at each end of the curve";
      has_runout = has_runout || other.has_runout;
    }
    const Text runout(", and {} of runout", {metres(needed_length(limit, crown), Rounding::up)});
    out.record(place, Verdict::skipped,
               Text("to turn the cross slope by {} {} at {}{}; the file gives no runoff stations",
                    {percent(runoff.turned()), std::move(where), speed(limit.speed),
                     has_runout ? runout : Text("")}),
               {"Lr", Measure::length, {}, needed_length(limit, runoff.turned())})
        .formula = length_formula("Lr", limit, runoff.turned());
  }
}

std::optional<GradeRange> grades_on(const Profile& profile, Span span) {
  const Span part = covered_part(profile, span);
  if (part.length() < 0) {
    return std::nullopt;
  }
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  for (const double at_m : grade_breaks(profile, part)) {
    const double grade = profile.at(at_m).value_or(ProfilePoint{}).grade;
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
    } else if (covered_part(site.road.profiles[0], place.span).length() <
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

std::optional<double> least_on(const std::vector<Stretch>& stretches, Span span) {
  const double reach_m = std::max(span.length() / 2 - station_slack_m, 1e-3);
  double known_to_m = span.middle() - reach_m;
  double least = HUGE_VAL;
  for (const Stretch& stretch : stretches) {
    if (stretch.span.end_m > known_to_m && stretch.span.start_m <= known_to_m + hair_m) {
      least = std::min(least, stretch.value);
      known_to_m = stretch.span.end_m;
      if (known_to_m >= span.middle() + reach_m - hair_m) {
        return least;
      }
    }
  }
  return std::nullopt;
}

void judge_widths(const Site& site, Span road, const std::vector<Stretch>& widths,
                  const char* option, const std::function<WidthLimit(double distance_m)>& limit_at,
                  Recorder& out) {
  std::vector<double> cuts = cuts_of(site, road);
  for (const Stretch& stretch : widths) {
    cuts.insert(cuts.end(), {stretch.span.start_m, stretch.span.end_m});
  }
  for (const SpeedChange& change : site.road.design_speeds) {
    cuts.push_back(change.distance_m);
  }
  std::erase_if(cuts, [&](double at_m) { return !road.contains(at_m); });
  std::ranges::sort(cuts);
  Finding* run = nullptr;
  auto width = widths.begin();
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    const Span piece{cuts[i - 1], cuts[i]};
    while (width != widths.end() && width->span.end_m <= piece.middle()) {
      ++width;
    }
    const bool known = width != widths.end() && width->span.start_m <= piece.middle();
    if (piece.length() <= (known || widths.empty() ? 0 : station_slack_m)) {
      continue;
    }
    WidthLimit limit = limit_at(piece.middle());
    const Reading reading{"width", Measure::length,
                          known ? std::optional(width->value) : std::nullopt, limit.width_m};
    const Verdict verdict =
        known ? (reading.within_limits() ? Verdict::pass : Verdict::fail) : Verdict::skipped;
    if (run != nullptr && run->verdict == verdict && run->min == reading.min) {
      run->span.end_m = piece.end_m;
      run->value = std::min(run->value, reading.value);
    } else {
      run = &out.record({std::nullopt, piece}, verdict, std::move(limit.context), reading);
      if (!known) {
        append_note(*run, Text("none is known: give {}", {Text(option)}));
      }
    }
    run->unverified = run->unverified || limit.unverified;
  }
}

double widest_lane(const std::vector<Stretch>& lanes, Span span, double otherwise_m) {
  double widest_m = least_on(lanes, span) ? 0 : otherwise_m;
  for (const Stretch& lane : lanes) {
    if (lane.span.end_m >= span.start_m && lane.span.start_m <= span.end_m) {
      widest_m = std::max(widest_m, lane.value);
    }
  }
  return widest_m;
}

void state_lanes_rotated(const Site& site, RoadAssessment& result) {
  if (!site.layout.curves.empty()) {
    result.assumptions.push_back({"Lanes rotated",
                                  Text("{}", {ratio(lanes_rotated(site.settings))}),
                                  site.settings.lanes_rotated.origin});
  }
}

}  // namespace roadlint::core
