#include "checks/standards/dm2001/margins.h"

#include <algorithm>
#include <array>

#include "checks/pack.h"
#include "checks/standards/dm2001/categories.h"
#include "checks/standards/dm2001/transition.h"

namespace roadlint::core::dm2001 {
namespace {

/// For a rule that is met or not, with nothing between.
constexpr double plainly_failed = -0.5;

Margin margin_on(const Rule<Design>& rule, const Segment& segment, double value, int aspect = 0) {
  return {rule.words.id, segment.element, segment.span, aspect, value};
}

Margin with_other(Margin margin, int fork, double other) {
  margin.fork = fork;
  margin.other = other;
  return margin;
}

/// Both ways round, each against the greatest ratio.
std::array<Margin, 2> ratio_margins(const Design& design, const Segment& on, const Segment& first,
                                    const Segment& second, int aspect) {
  const double most = design.limits.max_parameter_ratio;
  const Span span{first.span.start_m, second.span.end_m};
  return {{{clothoid_ratio.words.id, on.element, span, aspect,
            margin_over(most * second.parameter(), first.parameter())},
           {clothoid_ratio.words.id, on.element, span, aspect + 1,
            margin_over(most * first.parameter(), second.parameter())}}};
}

bool is_clothoid(const Segment* segment) {
  return segment != nullptr && segment->kind == ElementKind::clothoid;
}

void add_tangent_length(const Design& design, std::size_t index, std::vector<Margin>& margins) {
  const std::vector<Segment>& segments = design.site.segments();
  const Segment& tangent = segments[index];
  const double length = tangent.span.length();
  const double least = design.limits.tangent_min_length_m.at(design.speed_on(tangent).kmh());
  const Margin ordinary = margin_on(tangent_min_length, tangent, length / least - 1);
  const std::optional<double> allowance = design.inflection_allowance(index);
  if (!allowance) {
    margins.push_back(ordinary);
    return;
  }
  margins.push_back(with_other(ordinary, 1, (*allowance - length) / least));
  for (const Margin& ratio :
       ratio_margins(design, tangent, segments[index - 1], segments[index + 1], 0)) {
    Margin& either = margins.emplace_back(with_other(ratio, 1, ratio.value));
    either.value = (length - std::max(least, *allowance + 0.01)) / least;
  }
}

void add_tangent(const Design& design, std::size_t index, std::vector<Margin>& margins) {
  const Limits& limits = design.limits;
  const Segment& tangent = design.site.segments()[index];
  const double length = tangent.span.length();
  margins.push_back(margin_on(tangent_max_length, tangent,
                              1 - length / limits.tangent_max_m_per_kmh / design.top_speed.kmh()));
  if (!design.site.at_road_end(index)) {
    add_tangent_length(design, index, margins);
  }
  for (const int side : {0, 1}) {
    if (const Segment* arc = design.arc_beside(index, 2 * side - 1)) {
      Margin wide = margin_on(radius_after_tangent, tangent,
                              margin_over(arc->radius(), limits.radius_after_long_tangent_m));
      wide.span = {std::min(arc->span.start_m, tangent.span.start_m),
                   std::max(arc->span.end_m, tangent.span.end_m)};
      wide.aspect = 2 * side;
      margins.push_back(with_other(wide, 2 + side, margin_over(arc->radius(), length)));
      ++wide.aspect;
      margins.push_back(with_other(wide, 2 + side, 1 - (length + 0.01) / limits.long_tangent_m));
    }
  }
}

void add_arc(const Design& design, std::size_t index, std::vector<Margin>& margins) {
  const Segment& arc = design.site.segments()[index];
  margins.push_back(
      margin_on(radius_min, arc, margin_over(arc.radius(), design.road_class.min_radius_m)));
  if (!design.site.at_road_end(index)) {
    const double least = design.limits.arc_min_time_s * design.speed_held_on(arc).ms();
    margins.push_back(margin_on(arc_min_length, arc, arc.span.length() / least - 1));
  }
  const Segment* before = design.site.neighbour(index, -1);
  const Segment* after = design.site.neighbour(index, 1);
  if (is_clothoid(before) && is_clothoid(after)) {
    std::ranges::copy(ratio_margins(design, arc, *before, *after, 0), std::back_inserter(margins));
  }
}

void add_clothoid(const Design& design, std::size_t index, std::vector<Margin>& margins) {
  const Limits& limits = design.limits;
  const Segment& clothoid = design.site.segments()[index];
  const Transition transition = transition_of(design, index);
  const Speed v = clothoid_speed(design, clothoid);
  const double a = clothoid.parameter();
  const auto add = [&](const Rule<Design>& rule, double value, int aspect = 0) {
    margins.push_back(margin_on(rule, clothoid, value, aspect));
  };
  add(clothoid_jerk, margin_over(a, transition.min_for_jerk(v, limits)));
  add(clothoid_edge_slope, margin_over(a, transition.min_for_edge_slope(v, limits)));
  add(clothoid_optical, margin_over(a, transition.min_optical(limits)));
  add(clothoid_optical, margin_over(transition.max_optical(limits), a), 1);
}

/// The zones of the abacus give no distance, but equal radii lie in the middle of them.
void add_successive_radii(const Design& design, const Pack& pack, std::vector<Margin>& margins) {
  std::vector<Finding> findings;
  pack.run(std::array{&successive_radii}, design, findings);
  for (const Finding& finding : findings) {
    if (finding.verdict == Verdict::fail && finding.element && finding.value) {
      margins.push_back({successive_radii.words.id, *finding.element, finding.span, 0,
                         -0.01 - std::abs(std::log(*finding.value))});
    }
  }
}

void add_plan_margins(const Design& design, const Pack& pack, std::vector<Margin>& margins) {
  const std::vector<Segment>& segments = design.site.segments();
  for (std::size_t i = 0; i < segments.size(); ++i) {
    const Segment& segment = segments[i];
    if (segment.is_tangent()) {
      add_tangent(design, i, margins);
    } else if (segment.is_arc()) {
      add_arc(design, i, margins);
    } else if (is_clothoid(&segment)) {
      add_clothoid(design, i, margins);
    }
    if (i > 0 && !same_curvature(segments[i - 1].end_curvature, segment.start_curvature)) {
      margins.push_back({transition_missing.words.id,
                         segment.element,
                         {segment.span.start_m, segment.span.start_m},
                         0,
                         plainly_failed});
    }
  }
  add_speed_margins(design, margins);
  if (!design.limits.good_zone.empty()) {
    add_successive_radii(design, pack, margins);
  }
}

void add_by_section(const Design& whole, const Pack& pack, std::vector<Margin>& margins) {
  RoadAssessment notes;
  const Categories categories(whole, notes);
  int place = 0;
  for (const Design& design : categories.designs()) {
    std::vector<Margin> all;
    add_plan_margins(design, pack, all);
    for (Margin& margin : all) {
      if (part_within(margin.span, design.stretch).length() >= 0) {
        margin.aspect += 16 * place;
        margins.push_back(margin);
      }
    }
    ++place;
  }
}

}  // namespace

MarginGauge plan_gauge(const Design& whole, const Pack& pack) {
  const bool by_section =
      std::ranges::any_of(whole.site.settings.sections,
                          [](const Section& each) { return each.road_class || each.design_speed; });
  return [&limits = whole.limits, &road_class = whole.road_class, top = whole.top_speed, &pack,
          by_section](const Site& site, std::vector<Margin>& margins) {
    (by_section ? add_by_section : add_plan_margins)(Design(site, limits, road_class, top), pack,
                                                     margins);
  };
}

std::vector<Settings> easier_than(const Design& whole) {
  const RoadClass& own = whole.road_class;
  const RoadClass* lower = nullptr;
  for (const RoadClass& each : whole.limits.classes) {
    const bool same_kind = each.max_superelevation == own.max_superelevation &&
                           each.name.find("service") == std::string::npos;
    if (same_kind && each.min_radius_m < own.min_radius_m && each.top_speed <= own.top_speed &&
        (lower == nullptr || each.lowest_speed > lower->lowest_speed) &&
        each.name.find('-') == std::string::npos) {
      lower = &each;
    }
  }
  std::vector<Settings> all;
  const auto add = [&](const RoadClass& road_class, Speed top) {
    Settings& settings = all.emplace_back(whole.site.settings);
    if (&road_class != &own) {
      settings.road_class = {road_class.name, Origin::option};
    }
    if (top < road_class.top_speed || settings.design_speed.given()) {
      settings.design_speed = {{top.kmh(), UnitSystem::metric}, Origin::option};
    }
  };
  if (lower != nullptr) {
    add(*lower, std::min(whole.top_speed, lower->top_speed));
  }
  constexpr Speed step = Speed::from_kmh(20);
  for (Speed top = whole.top_speed - step; top >= own.lowest_speed; top = top - step) {
    add(own, top);
  }
  if (lower != nullptr) {
    add(*lower, lower->lowest_speed);
  }
  return all;
}

}  // namespace roadlint::core::dm2001
