#include "checks/sight/sight.h"

#include <algorithm>
#include <utility>

#include "checks/pack.h"
#include "checks/sight/runs.h"
#include "checks/sight/sight_lines.h"
#include "checks/tolerance.h"
#include "checks/vertical/shape.h"

namespace roadlint::core {
namespace sight {
namespace {

void check_clearance(const Subject& subject, Recorder& out) {
  const std::vector<double>& stations = subject.table.stations_m;
  for (const Curve& curve : subject.site.layout.curves) {
    const std::size_t side = curve.radius_m > 0 ? 0 : 1;
    const std::vector<double>& envelope = subject.table.envelope_m[side];
    std::optional<std::size_t> widest;
    // With the station beyond each end, as a short curve may hold none.
    const auto first = std::ranges::upper_bound(stations, curve.span.start_m + length_tolerance_m);
    const auto last = std::lower_bound(stations.begin(), stations.end() - 1,
                                       curve.span.end_m - length_tolerance_m);
    for (std::size_t i = first - stations.begin() - 1;
         std::cmp_less_equal(i, last - stations.begin()); ++i) {
      const Verge& verge = subject.corridor.sections[i].verges[side];
      if (!verge.known && envelope[i] > (widest ? envelope[*widest] + 1e-6 : verge.roadway_m)) {
        widest = i;
      }
    }
    if (widest) {
      const double lane = subject.corridor.sections[*widest].outermost_lane_m(
          side, subject.site.travelled(Direction::reverse));
      out.record(subject.site.place_of(curve), Verdict::skipped,
                 {"{} of the alignment at {}, which is {} from the lane's centre; what stands "
                  "there is not known",
                  {Text(side == 0 ? "left" : "right"), subject.station(stations[*widest]),
                   metres(envelope[*widest] - lane, Rounding::up)}},
                 {"clearance", Measure::length, std::nullopt, envelope[*widest]})
          .unverified = !subject.stopping_verified(curve.span);
    }
  }
}

void check_passing(const Subject& subject, Recorder& out) {
  const std::optional<double> least = subject.design.sight->least_passing_share;
  const Text missing = what_is_missing(subject.table);
  bool skipped = false;
  for (const SightPass& pass : subject.table.passes) {
    if (pass.passing.empty()) {
      const auto classed = [](const Section& section) { return section.road_class.has_value(); };
      if (!subject.site.settings.one_way.value &&
          std::ranges::any_of(subject.site.settings.sections, classed)) {
        out.skip(subject.site.whole_road(), "not every class along the road is two-lane rural");
      }
      return;
    }
    const SightShare share = subject.table.share_of(pass.passing);
    const Place place(std::nullopt, subject.site.whole_road().span, pass.direction);
    const auto judge = [&](Verdict verdict, double value, Text note) -> Finding& {
      return out.record(place, verdict, std::move(note),
                        {"passing share", Measure::slope, 100 * value,
                         least ? std::optional(100 * *least) : std::nullopt});
    };
    if (least && share.most < *least) {
      Finding& finding = judge(Verdict::fail, share.most, "of the road's length");
      if (subject.table.has_profile) {
        allow_for_recovery(subject, {.limit = SightLimit::profile}, finding);
      }
    } else if (share.least > 0 && share.least >= least.value_or(0)) {
      judge(Verdict::pass, share.least,
            least ? "of the road's length"
                  : "of the road's length; the standard sets no least share");
    } else if (missing.empty()) {
      out.skip(place,
               {"passing sight on {} to {} of the road's length: the difference is where the "
                "view is unknown, or passes the road's end",
                {percent(share.least), percent(share.most)}});
    } else if (!std::exchange(skipped, true)) {
      out.skip(subject.site.whole_road(), missing);
    }
  }
}

void check_dips(const Subject& subject, Recorder& out) {
  const std::vector<CrossSection>& sections = subject.corridor.sections;
  if (!subject.table.has_profile) {
    out.skip(subject.site.whole_road(), "there is no profile");
    return;
  }
  const Span covered{
      std::ranges::find(sections, true, &CrossSection::has_height)->distance_m,
      std::find_if(sections.rbegin(), sections.rend(), [](const CrossSection& section) {
        return section.has_height;
      })->distance_m};
  if (!sections.front().has_height || !sections.back().has_height) {
    out.skip(subject.site.whole_road(),
             {"checked only from {} to {}, where there is a profile",
              {subject.station(covered.start_m), subject.station(covered.end_m)}});
  }
  const SightRequirements& wanted = *subject.design.sight;
  const auto& required = wanted.reappearance_m ? wanted.reappearance_m : wanted.passing_m;
  if (!required || std::ranges::any_of(subject.design.speed->knots(), [&](const auto& knot) {
        return std::isnan(required(knot.speed));
      })) {
    out.skip(subject.site.whole_road(), "the standard gives no distance for some of its speeds");
    return;
  }
  for (const SightPass& pass : subject.table.passes) {
    if (pass.dips.empty()) {
      out.record({std::nullopt, covered, pass.direction}, Verdict::pass,
                 "no stretch drops out of sight and shows again too soon");
    }
    for (auto first = pass.dips.begin(); first != pass.dips.end();) {
      auto last = std::adjacent_find(
          first, pass.dips.end(), [](const auto& a, const auto& b) { return b.eye != a.eye + 1; });
      last -= last == pass.dips.end() ? 1 : 0;
      const HiddenDip& worst = *std::ranges::min_element(
          first, last + 1, {}, [](const auto& dip) { return dip.reappears_m / dip.required_m; });
      Finding& finding =
          out.record(subject.place(first->eye, last->eye, pass.direction), Verdict::advice,
                     {"from {}; the road is hidden from {} to {}",
                      {subject.station(subject.table.stations_m[worst.eye]),
                       subject.station(worst.hidden.start_m), subject.station(worst.hidden.end_m)}},
                     {"reappearance", Measure::length, worst.reappears_m, worst.required_m});
      finding.formula =
          (wanted.reappearance_m ? wanted.reappearance_formula : wanted.passing_formula)(
              subject.speed_at(subject.table.stations_m[worst.eye]));
      allow_for_recovery(subject, {.limit = SightLimit::profile}, finding);
      first = last + 1;
    }
  }
}

constexpr std::string_view stopping_text =
    "From every station, in each direction, a driver in the middle of the lane must see an object "
    "on it in time to stop. The view is followed over the profile and past side clearances, "
    "obstacles, solids and terrain. A stretch passes only where both the profile and the roadside "
    "are known, and nothing is claimed where the view would pass the end of the road.";
constexpr std::string_view clearance_text =
    "Where nothing tells what stands inside a curve, this gives the width that must be kept clear "
    "for stopping sight. It is never a pass. A curve whose sight lines stay on the roadway is not "
    "listed.";
constexpr std::string_view passing_text =
    "On a two-lane road, the share of the length from which a driver sees an oncoming vehicle far "
    "enough ahead to pass, in each direction. Where the standard sets a least share, it fails if "
    "even the unknown stretches could not make that up.";

constexpr std::array dm2001_rules{
    Rule<Subject>{{"dm2001/sight-stopping", "Stopping sight distance", stopping_text},
                  check_stopping},
    Rule<Subject>{{"dm2001/sight-clearance", "Clearance for stopping sight", clearance_text},
                  check_clearance},
    Rule<Subject>{{"dm2001/sight-passing", "Passing sight distance", passing_text}, check_passing},
    Rule<Subject>{{"dm2001/sight-lane-change", "Sight distance for a change of lane",
                   "With more than one lane in a direction, a driver must see the next lane far "
                   "enough ahead to change to it before an exit or a junction. Their places are "
                   "not known, so each stretch without that view is advice."},
                  check_lane_change},
    Rule<Subject>{{"dm2001/hidden-dip", "Hidden dip",
                   "A road that drops out of sight behind a crest should not show again nearer "
                   "than the tabled distance, or it seems unbroken. A dip counts once it hides the "
                   "object of stopping sight. Only the profile is considered."},
                  check_dips}};

constexpr std::array aashto_rules{
    Rule<Subject>{{"aashto2011/sight-stopping", "Stopping sight distance", stopping_text},
                  check_stopping},
    Rule<Subject>{{"aashto2011/sight-clearance", "Clearance for stopping sight", clearance_text},
                  check_clearance},
    Rule<Subject>{{"aashto2011/sight-passing", "Passing sight distance", passing_text},
                  check_passing},
    Rule<Subject>{{"aashto2011/hidden-dip", "Hidden dip",
                   "A dip should not hide an oncoming vehicle while the road beyond it shows "
                   "within the passing sight distance. Only the profile is considered."},
                  check_dips}};

std::span<const Rule<Subject>> rules_of(std::string_view standard) {
  return standard == "dm2001" ? std::span<const Rule<Subject>>(dm2001_rules) : aashto_rules;
}

void state_driver(const Site& site, const DesignBasis& design, RoadAssessment& result) {
  const Chosen<double>& offset = site.settings.lane_offset_m;
  const bool guessed = !offset.given() && (!design.two_lane_rural || site.settings.one_way.value);
  const Text lane = offset.given() ? Text("{} from the alignment", {metres(offset.value)})
                                   : Text(site.road.driven ? "on the driven path"
                                                           : "in the lane beside the alignment");
  result.assumptions.push_back(
      {"Sight lines",
       Text(guessed ? "from {} high to {} high, {}; for another lane give --lane-offset"
                    : "from {} high to {} high, {}",
            {metres(design.sight->eye_m), metres(design.sight->object_m), lane}),
       offset.given() ? offset.origin : Origin::assumed, guessed && result.sight->has_roadside});
}

}  // namespace
}  // namespace sight

std::vector<RuleWords> sight_rules(std::string_view standard) {
  std::vector<RuleWords> words;
  for (const auto& rule : sight::rules_of(standard)) {
    words.push_back(rule.words);
  }
  return words;
}

void check_sight(const Site& site, const DesignBasis& design, RoadAssessment& result) {
  // A pack that extends a standard has an id of its own, but keeps those of the rules.
  const std::string& any_rule = result.pack->rules.front().id;
  const auto rules = sight::rules_of(std::string_view(any_rule).substr(0, any_rule.find('/')));
  if (!design.speed) {
    for (const auto& rule : rules) {
      Recorder(result.pack->rule(rule.words.id), result.findings)
          .skip(site.whole_road(), "no design speed: give --design-speed");
    }
    return;
  }
  const sight::Corridor corridor = sight::corridor_of(site, design, result);
  result.sight = std::make_shared<const SightTable>(sight::measure(site, design, corridor));
  sight::state_driver(site, design, result);
  const bool rough_heights = has_rough_heights(site.road);
  for (const auto& rule : rules) {
    Recorder recorder(result.pack->rule(rule.words.id), result.findings);
    rule.run({site, design, corridor, *result.sight, rough_heights}, recorder);
  }
}

}  // namespace roadlint::core
