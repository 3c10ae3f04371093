#include "checks/standards/runoff.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "checks/formula.h"

namespace roadlint::core {
namespace {

/// Less than this between two slopes is the rounding of a file.
constexpr double hair_slope = 5e-4;

Span spanning(double a_m, double b_m) {
  return {std::min(a_m, b_m), std::max(a_m, b_m)};
}

double end_of(Span span, int side) {
  return side < 0 ? span.start_m : span.end_m;
}

/// Of the zones of an arc, the outermost on one side.
const SuperelevationZone* zone_of(const Road& road, const Segment& arc, int side) {
  const SuperelevationZone* found = nullptr;
  for (const SuperelevationZone& zone : road.superelevation) {
    const Span full = zone.full_span();
    const double apart = std::abs(full.middle() - arc.span.middle());
    if (apart <= std::max(full.length(), arc.span.length()) / 2 + station_hair_m &&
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
                .outer = first,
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
  if (gap_m > station_hair_m) {
    return;
  }
  for (Runoff* runoff : {&leaving, &entering}) {
    runoff->has_runout = runoff->crown_m && !runoff->level_m;
  }
  if (gap_m < -station_hair_m && leaving.level_m && entering.level_m &&
      site.segments()[leaving.arc].hand() != site.segments()[entering.arc].hand()) {
    leaving.level_m = entering.level_m =
        std::lerp(*leaving.full_m, *entering.full_m,
                  leaving.turned() / (leaving.turned() + entering.turned()));
  }
}

double needed_length(const TurningLimit& limit, double turned) {
  const double exact_m = limit.metres_per_slope * turned;
  return limit.rounding_m > 0
             ? std::min(exact_m, limit.rounding_m *
                                     std::round((exact_m + length_tolerance_m) / limit.rounding_m))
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
  if (length_m > station_hair_m) {
    note = Text("{}; the edge slopes {} against the axis",
                {std::move(note), percent(limit.edge_offset_m * turned / length_m)});
  } else if (length_m < -station_hair_m) {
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

}  // namespace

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

}  // namespace roadlint::core
