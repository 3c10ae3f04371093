#include "checks/diff/diff.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "checks/crashes/prediction.h"
#include "checks/sections.h"
#include "geometry/error.h"

namespace roadlint::core::diff {
namespace {

/// Two designs that never come this close are not of one road.
constexpr double related_within_m = 100;
/// Exports round to a millimetre.
constexpr double same_within_m = 0.005;

bool states_a_crs(const Crs& crs) {
  return crs.epsg || !crs.wkt.empty();
}

std::string crs_label(const Crs& crs) {
  return crs.epsg ? fmt::format("EPSG:{}", *crs.epsg)
                  : (crs.name.empty() ? crs.wkt.substr(0, crs.wkt.find(',')) : crs.name);
}

/// Throws InputError with the reason why the two cannot be laid over each other.
RoadDiff laid_over(const RoadAssessment& a, const RoadAssessment& b) {
  const Road& first = *a.road;
  const Road& second = *b.road;
  if (states_a_crs(first.crs) && states_a_crs(second.crs) &&
      (first.crs.epsg && second.crs.epsg ? first.crs.epsg != second.crs.epsg
                                         : first.crs.wkt != second.crs.wkt)) {
    throw InputError(fmt::format(
        "'{}' is in {} and '{}' in {}; bring both to one map projection, or name it with --crs if "
        "they already share it",
        first.name, crs_label(first.crs), second.name, crs_label(second.crs)));
  }
  const Kinship kinship = kinship_of(first.plan, second.plan);
  if (kinship.nearest_m > related_within_m) {
    throw InputError(fmt::format(
        "'{}' and '{}' are nowhere near each other, {:.0f} m apart; check their coordinates and "
        "units",
        first.name, second.name, kinship.nearest_m));
  }
  if (kinship.opposite) {
    throw InputError(fmt::format(
        "'{}' and '{}' run in opposite directions; turn one round with convert --reverse",
        first.name, second.name));
  }
  RoadDiff diff{&a, &b, {first.plan, second.plan}, {second.plan, first.plan}};
  if (!diff.a_on_b.any() || !diff.b_on_a.any()) {
    throw InputError(
        fmt::format("'{}' and '{}' have no stretch in common", first.name, second.name));
  }
  return diff;
}

Edit edit_of(const Element& a, const Element& b) {
  const auto same_radius = [](double x, double y) {
    return x == y || std::abs(x - y) <= same_within_m * std::abs(x * y) || std::abs(x - y) < 1e-9;
  };
  if (std::abs(a.length() - b.length()) > same_within_m ||
      !same_radius(a.start_curvature(), b.start_curvature()) ||
      !same_radius(a.end_curvature(), b.end_curvature())) {
    return Edit::changed;
  }
  return std::max(distance(a.start().point, b.start().point),
                  distance(a.end().point, b.end().point)) > same_within_m
             ? Edit::moved
             : Edit::unchanged;
}

std::vector<ElementChange> element_changes(const RoadDiff& diff) {
  const Alignment& a = diff.a->road->plan;
  const Alignment& b = diff.b->road->plan;
  std::vector<Span> before(a.elements().size());
  std::vector<Span> after(b.elements().size());
  for (std::size_t i = 0; i < before.size(); ++i) {
    before[i] = diff.a_on_b.on_other(reach_of(a, diff.a->layout, i));
  }
  for (std::size_t i = 0; i < after.size(); ++i) {
    after[i] = reach_of(b, diff.b->layout, i);
  }
  const std::vector<Match> matches =
      match_stretches(before, after, [&](std::size_t i, std::size_t j) {
        const Element& x = a.elements()[i];
        const Element& y = b.elements()[j];
        const bool alike =
            x.kind() == y.kind() && x.deflection() * y.deflection() >= 0 &&
            (x.end_curvature() - x.start_curvature()) * (y.end_curvature() - y.start_curvature()) >=
                0;
        const double apart_m = diff.a_on_b.on_other(a.span_of(i).middle()) - b.span_of(j).middle();
        return alike ? std::optional(std::abs(apart_m)) : std::nullopt;
      });
  std::vector<ElementChange> changes;
  changes.reserve(matches.size());
  for (const Match& match : matches) {
    changes.push_back({match, match.a && match.b
                                  ? edit_of(a.elements()[*match.a], b.elements()[*match.b])
                                  : (match.b ? Edit::added : Edit::removed)});
  }
  std::ranges::stable_sort(changes, {}, [&](const ElementChange& each) {
    return each.b ? b.span_of(*each.b).middle() : diff.a_on_b.on_other(a.span_of(*each.a).middle());
  });
  return changes;
}

std::vector<Match> curve_matches(const RoadDiff& diff) {
  const std::vector<Curve>& a = diff.a->layout.curves;
  const std::vector<Curve>& b = diff.b->layout.curves;
  std::vector<Span> before(a.size());
  std::vector<Span> after(b.size());
  std::ranges::transform(a, before.begin(),
                         [&](const Curve& curve) { return diff.a_on_b.on_other(curve.span); });
  std::ranges::transform(b, after.begin(), &Curve::span);
  return match_stretches(before, after, [&](std::size_t i, std::size_t j) {
    return a[i].radius_m * b[j].radius_m > 0 ? std::optional(0.0) : std::nullopt;
  });
}

/// The design speeds that were given or that the class sets, and not those that the plan allows.
std::string speeds_asked_of(const RoadAssessment& road) {
  std::string speeds;
  for (const Assumption& each : road.assumptions) {
    if (each.subject == "Design speed" || each.subject == "Design speeds" ||
        each.subject == "Vp max") {
      speeds += each.value.render(UnitSystem::metric);
    }
  }
  return speeds;
}

/// The class and the design speed that the sections give to the middle of each curve.
std::vector<Section> terms_of_curves(const RoadAssessment& road, const Settings& settings) {
  std::vector<Section> terms(road.layout.curves.size());
  for (const Section& section : placed_on(*road.road, settings).sections) {
    for (std::size_t i = 0; i < terms.size(); ++i) {
      if (section.span.contains(road.layout.curves[i].core.middle())) {
        terms[i].road_class = section.road_class ? section.road_class : terms[i].road_class;
        terms[i].design_speed = section.design_speed ? section.design_speed : terms[i].design_speed;
      }
    }
  }
  return terms;
}

/// The options that differ, of those that say how to judge and nothing about the design.
std::vector<const char*> unlike_options(const Settings& a, const Settings& b) {
  std::vector<const char*> names;
  const auto compare = [&](const char* name, auto Settings::*option) {
    if ((a.*option).value != (b.*option).value) {
      names.push_back(name);
    }
  };
  compare("--emax", &Settings::max_superelevation);
  compare("--functional-class", &Settings::functional_class);
  compare("--terrain-type", &Settings::terrain_type);
  compare("--clothoid-speed", &Settings::clothoids_at_arc_speed);
  compare("--stability", &Settings::point_mass_stability);
  compare("--speed-model", &Settings::speed_model);
  return names;
}

void warn_of_unlike_terms(const RoadDiff& diff, const Settings& settings_a,
                          const Settings& settings_b, std::vector<std::string>& warnings) {
  const Road& a = *diff.a->road;
  const Road& b = *diff.b->road;
  if (states_a_crs(a.crs) != states_a_crs(b.crs)) {
    warnings.push_back(fmt::format(
        "'{}': only one design states a CRS, and the other is taken to be in it too", b.name));
  }
  bool other_class =
      diff.a->standard_id != diff.b->standard_id || diff.a->road_class != diff.b->road_class;
  bool other_speed = speeds_asked_of(*diff.a) != speeds_asked_of(*diff.b);
  const std::vector<Section> terms_a = terms_of_curves(*diff.a, settings_a);
  const std::vector<Section> terms_b = terms_of_curves(*diff.b, settings_b);
  for (const auto& [i, j] : diff.curves) {
    if (i && j && diff.a->road_class) {
      other_class |= terms_a[*i].road_class != terms_b[*j].road_class;
      other_speed |= terms_a[*i].design_speed != terms_b[*j].design_speed;
    } else if (i && j) {
      // Without classes, the design speed of a curve is the one that was asked for.
      other_speed |= diff.a->curves[*i].design_speed != diff.b->curves[*j].design_speed;
    }
  }
  if (other_class) {
    warnings.push_back(fmt::format(
        "'{}': the designs are checked to different standards or classes, which alone can change "
        "a verdict",
        b.name));
  } else if (other_speed) {
    warnings.push_back(
        fmt::format("'{}': the designs are checked at different design speeds, which alone can "
                    "change a verdict",
                    b.name));
  }
  if (const auto lost = std::ranges::count_if(
          diff.curves, [&](const Match& curve) { return diff.loses_superelevation(curve); });
      lost > 0) {
    warnings.push_back(
        fmt::format("'{}': curves whose superelevation is given in A and only assumed in B, which "
                    "alone can change a verdict: {}",
                    b.name, lost));
  }
  const double only_a_m = a.plan.length() - diff.a_on_b.common().length();
  const double only_b_m = b.plan.length() - diff.b_on_a.common().length();
  if (std::max(only_a_m, only_b_m) > 1) {
    warnings.push_back(
        fmt::format("'{}': {:.0f} m of A and {:.0f} m of B lie beyond the other's ends, so their "
                    "totals are not "
                    "for the same stretch",
                    b.name, only_a_m, only_b_m));
  }
}

/// By name, and what is left by nearness. Two lone alignments pair whatever their names.
std::vector<Match> pair_alignments(const Assessment& a, const Assessment& b) {
  const bool lone = a.roads.size() == 1 && b.roads.size() == 1;
  std::vector<std::tuple<bool, double, std::size_t, std::size_t>> offers;
  const auto named_in = [](const Assessment& design, const std::string& name) {
    return std::ranges::any_of(design.roads,
                               [&](const RoadAssessment& each) { return each.road->name == name; });
  };
  for (std::size_t i = 0; i < a.roads.size(); ++i) {
    const Road& first = *a.roads[i].road;
    const bool has_namesake = named_in(b, first.name);
    for (std::size_t j = 0; j < b.roads.size(); ++j) {
      const Road& second = *b.roads[j].road;
      const bool by_name = lone || first.name == second.name;
      if (!by_name && (has_namesake || named_in(a, second.name))) {
        continue;
      }
      const double apart_m = kinship_of(first.plan, second.plan).typical_m;
      const auto [shorter, longer] = std::minmax({first.plan.length(), second.plan.length()});
      // A side road lies near the main one too.
      if (by_name || (apart_m < related_within_m / 4 && shorter > longer / 2)) {
        offers.emplace_back(!by_name, apart_m, i, j);
      }
    }
  }
  std::ranges::sort(offers);
  std::vector<Match> pairs;
  std::set<std::size_t> taken_a;
  std::set<std::size_t> taken_b;
  for (const auto& [by_place, apart_m, i, j] : offers) {
    if (!taken_a.contains(i) && taken_b.insert(j).second) {
      taken_a.insert(i);
      pairs.push_back({i, j});
    }
  }
  std::ranges::sort(pairs, {}, &Match::b);
  return pairs;
}

std::vector<const RoadAssessment*> left_unpaired(const Assessment& design,
                                                 const RoadAssessment* RoadDiff::*side,
                                                 Diff& diff) {
  std::vector<const RoadAssessment*> left;
  for (const RoadAssessment& road : design.roads) {
    if (std::ranges::count(diff.roads, &road, side) == 0) {
      left.push_back(&road);
      diff.warnings.push_back(
          fmt::format("{}: alignment '{}' has no counterpart, and is not compared",
                      design.file->path, road.road->name));
    }
  }
  return left;
}

}  // namespace

std::string_view name_of(Edit edit) {
  constexpr std::array names{"unchanged", "moved", "changed", "added", "removed"};
  return names.at(static_cast<std::size_t>(edit));
}

std::string_view name_of(Outcome outcome) {
  constexpr std::array names{"new", "worse", "unchecked", "persisting", "better", "cleared"};
  return names.at(static_cast<std::size_t>(outcome));
}

ShiftSample RoadDiff::largest_shift() const {
  const ShiftSample from_a = b_on_a.farthest();
  const ShiftSample from_b = a_on_b.farthest();
  return std::abs(from_b.offset_m) > std::abs(from_a.offset_m) + 1e-6
             ? ShiftSample{from_b.from_m, from_b.distance_m, -from_b.offset_m}
             : from_a;
}

std::size_t RoadDiff::count(Outcome outcome) const {
  return std::ranges::count(findings, outcome, &FindingChange::outcome);
}

std::size_t RoadDiff::count(Edit edit) const {
  return std::ranges::count(elements, edit, &ElementChange::edit);
}

bool RoadDiff::loses_superelevation(const Match& curve) const {
  return curve.a && curve.b && a->curves[*curve.a].superelevation_origin <= Origin::road_file &&
         b->curves[*curve.b].superelevation_origin > Origin::road_file;
}

std::optional<double> RoadDiff::expected_crashes_of_b() const {
  if (!a->crashes || !a->crashes->years || !b->crashes || a->crashes->predicted_per_year() <= 0) {
    return std::nullopt;
  }
  return a->crashes->expected_per_year() * b->crashes->predicted_per_year() /
         a->crashes->predicted_per_year();
}

Diff compare_designs(const Assessment& a, const Settings& settings_a, const Assessment& b,
                     const Settings& settings_b) {
  Diff diff{&a, &b};
  if (const auto names = unlike_options(settings_a, settings_b); !names.empty()) {
    diff.warnings.push_back(
        fmt::format("the designs are checked with different {}, which alone can change a verdict",
                    fmt::join(names, ", ")));
  }
  for (const Assessment* design : {&a, &b}) {
    for (const std::string& warning : design->warnings) {
      const std::string& path = design->file->path;
      diff.warnings.push_back(warning.starts_with(path) ? warning
                                                        : fmt::format("{}: {}", path, warning));
    }
  }
  std::string obstacle;
  for (const Match& pair : pair_alignments(a, b)) {
    try {
      RoadDiff& road = diff.roads.emplace_back(laid_over(a.roads[*pair.a], b.roads[*pair.b]));
      road.elements = element_changes(road);
      road.curves = curve_matches(road);
      road.findings = finding_changes(road);
      warn_of_unlike_terms(road, settings_a, settings_b, diff.warnings);
    } catch (const InputError& failure) {
      obstacle = diff.warnings.emplace_back(failure.what());
    }
  }
  if (diff.roads.empty()) {
    throw InputError(
        fmt::format("{}, {}: {}", a.file->path, b.file->path,
                    obstacle.empty() ? "no two alignments share a name or a place" : obstacle));
  }
  diff.only_in_a = left_unpaired(a, &RoadDiff::a, diff);
  diff.only_in_b = left_unpaired(b, &RoadDiff::b, diff);
  return diff;
}

}  // namespace roadlint::core::diff
