#include "reports/chart/verdicts.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "checks/waivers.h"
#include "reports/chart/axis.h"
#include "reports/wording.h"

namespace roadlint::core {
namespace {

/// The stretch that the rules took as one with this element.
Span joined_span(const RoadAssessment& road, std::size_t element) {
  const Span own = road.road->plan.span_of(element);
  const std::vector<Segment>& segments = road.layout.segments;
  const auto segment = std::ranges::partition_point(
      segments, [&](const Segment& each) { return each.span.end_m < own.middle(); });
  return segment == segments.end() ? own : segment->span;
}

/// Whether a finding that names no element keeps those under it from showing as passed.
bool bears_on_every_element(const Finding& finding) {
  return ink_of(finding) > Ink::advice ||
         (finding.verdict == Verdict::skipped && finding.rule->of_standard);
}

double length_of(Xy vector) {
  return std::hypot(vector.x, vector.y);
}

Xy direction_of(Xy vector) {
  return length_of(vector) > 0 ? 1 / length_of(vector) * vector : Xy{1, 0};
}

std::string meaning_of(Ink verdict) {
  switch (verdict) {
    case Ink::unchecked:
      return tr("no rule applied");
    case Ink::skipped:
      return tr("not fully passed");
    default:
      return tr(pen_of(verdict).name);
  }
}

/// Points on a map do not give a radius to a tenth of a metre.
std::string plan_length_text(double length_m, const RoadAssessment& road) {
  const double per_metre = shown_value(1, Measure::length, road.units);
  const double whole = std::round(length_m * per_metre);
  return format(metres(road.road->fit && whole >= 1 ? whole / per_metre : length_m), road.units);
}

}  // namespace

Ink ink_of(const Finding& finding) {
  switch (finding.verdict) {
    case Verdict::pass:
      return Ink::pass;
    case Verdict::skipped:
      return Ink::skipped;
    case Verdict::advice:
      return finding.deviation ? Ink::deviation : Ink::advice;
    case Verdict::fail:
      break;
  }
  return Ink::fail;
}

std::vector<ElementVerdict> element_verdicts(const RoadAssessment& road) {
  const Alignment& plan = road.road->plan;
  std::vector<ElementVerdict> places(plan.elements().size());
  for (std::size_t i = 0; i < places.size(); ++i) {
    places[i].element = i;
  }
  const auto everywhere = [&](const Finding& each) { return is_of_whole_road(*road.road, each); };
  Ink worst_local = Ink::unchecked;
  for (const Finding& finding : road.findings) {
    worst_local = everywhere(finding) ? worst_local : std::max(worst_local, ink_of(finding));
  }
  for (std::size_t index = 0; index < road.findings.size(); ++index) {
    const Finding& finding = road.findings[index];
    if (!finding.element && !bears_on_every_element(finding)) {
      continue;
    }
    const bool yields = everywhere(finding) && ink_of(finding) <= worst_local;
    const Ink ink = yields ? Ink::skipped : ink_of(finding);
    const auto mark = [&](ElementVerdict& place) {
      if (ink > place.ink) {
        place.ink = ink;
        place.worst = index;
      }
    };
    Span covered = finding.span;
    if (finding.element) {
      mark(places.at(*finding.element));
      places[*finding.element].findings.push_back(index);
      covered = part_within(joined_span(road, *finding.element), finding.span);
    } else {
      // A crest or a break may lie within an element, or reach only a part of it.
      const double inset_m = std::min(0.01, covered.length() / 2);
      for (const double end_m : {covered.start_m + inset_m, covered.end_m - inset_m}) {
        mark(places.at(plan.index_at(end_m)));
      }
      if (ink > Ink::advice) {
        places.at(plan.index_at(covered.middle())).findings.push_back(index);
      }
    }
    for (std::size_t i = plan.index_at(covered.start_m);
         i < places.size() && plan.span_of(i).middle() < covered.end_m; ++i) {
      mark(places[i]);
    }
  }
  return places;
}

std::vector<ElementVerdict> worst_places(const RoadAssessment& road, std::size_t limit) {
  const auto weight = [&](const ElementVerdict& place) {
    std::pair<int, int> counts;
    for (const std::size_t index : place.findings) {
      const Ink ink = ink_of(road.findings[index]);
      counts.first += ink > Ink::advice ? 1 : 0;
      counts.second += ink == Ink::advice ? 1 : 0;
    }
    return counts;
  };
  std::vector<ElementVerdict> places = element_verdicts(road);
  std::erase_if(places,
                [&](const ElementVerdict& place) { return weight(place) == std::pair(0, 0); });
  std::ranges::stable_sort(places, std::greater(), weight);
  places.resize(std::min(limit, places.size()));
  return places;
}

std::string element_text(const RoadAssessment& road, std::size_t element) {
  const Element& shape = road.road->plan.elements().at(element);
  std::string text(name_of(shape.kind()));
  std::ranges::replace(text, '_', ' ');
  text = tr(text);
  const auto with = [&](std::string_view symbol, double length_m) {
    return fmt::format("{}, {} {}", text, symbol, plan_length_text(length_m, road));
  };
  if (shape.kind() == ElementKind::arc && shape.start_curvature() != 0) {
    return with("R", 1 / std::abs(shape.start_curvature()));
  }
  if (const auto parameter = shape.clothoid_parameter()) {
    return with("A", *parameter);
  }
  return text;
}

std::string dimension_text(std::string_view symbol, double length_m, UnitSystem units) {
  const std::string text = format(metres(length_m), units);
  return fmt::format("{} {}", symbol, text.substr(0, text.find(' ')));
}

std::string dimension_text(std::string_view symbol, double length_m, const RoadAssessment& road) {
  const std::string text = plan_length_text(length_m, road);
  return fmt::format("{} {}", symbol, text.substr(0, text.find(' ')));
}

std::string ssc_text(const RoadAssessment& road, double ssc) {
  for (const double threshold : {road.ssc_fail_below, road.ssc_advice_below}) {
    if (ssc < threshold && number_text(ssc, 2) == number_text(threshold, 2)) {
      return number_text(std::floor(ssc * 1000) / 1000, 3);
    }
  }
  return number_text(ssc, 2);
}

std::string span_text(const Road& road, Span span, int decimals) {
  const std::string start = station_text(road, span.start_m, decimals);
  const std::string end = end_station_text(road, span.end_m, decimals);
  return span.length() <= 0 || start == end ? start : start + " – " + end;
}

bool mixed_units(const RoadAssessment& road) {
  return road.road->unit.imperial != (road.units == UnitSystem::us);
}

std::string stations_heading(const RoadAssessment& road) {
  if (!mixed_units(road)) {
    return tr("Stations");
  }
  return road.road->unit.imperial ? tr("Stations, in feet") : tr("Stations, in metres");
}

Shape verdict_shape(const RoadAssessment& road, const ElementVerdict& place, Polyline line) {
  constexpr double shortest = 4;

  const Xy middle = 0.5 * (line.front() + line.back());
  const bool tiny =
      std::ranges::all_of(line, [&](Xy at) { return length_of(at - middle) < shortest / 2; });
  if (tiny && place.ink >= Ink::advice) {
    const Xy half = shortest / 2 * direction_of(line.back() - line.front());
    line = {middle - half, middle + half};
  }
  return {place.ink,
          {std::move(line)},
          tr("Element {}: {}, {}: {}", place.element + 1, element_text(road, place.element),
             span_text(*road.road, road.road->plan.span_of(place.element)), meaning_of(place.ink)),
          place.ink > Ink::pass ? place.worst : std::nullopt};
}

void add_verdict_shapes(Drawing& drawing, std::vector<Shape> shapes) {
  // A hairline across a joint tells apart two elements of one verdict, where both are long enough.
  Shape joints{Ink::paper};
  const auto roomy = [](const Polyline& line) { return length_of(line.back() - line.front()) > 6; };
  for (std::size_t i = 1; i < shapes.size(); ++i) {
    const Polyline& line = shapes[i].lines.front();
    if (shapes[i].ink == shapes[i - 1].ink && roomy(line) && roomy(shapes[i - 1].lines.front())) {
      const Xy along = 4.5 * direction_of(line[1] - line[0]);
      joints.lines.push_back({line[0] + Xy{along.y, -along.x}, line[0] + Xy{-along.y, along.x}});
    }
  }
  std::ranges::stable_sort(shapes, {}, &Shape::ink);
  std::ranges::move(shapes, std::back_inserter(drawing.shapes));
  drawing.shapes.push_back(std::move(joints));
}

std::vector<LegendEntry> verdict_legend(const RoadAssessment& road,
                                        const std::vector<ElementVerdict>& places) {
  std::vector<LegendEntry> entries;
  for (const Ink ink :
       {Ink::fail, Ink::deviation, Ink::advice, Ink::skipped, Ink::pass, Ink::unchecked}) {
    const bool usual = ink != Ink::unchecked && ink != (road.existing ? Ink::fail : Ink::deviation);
    if (usual || std::ranges::find(places, ink, &ElementVerdict::ink) != places.end()) {
      entries.push_back({ink, meaning_of(ink)});
    }
  }
  return entries;
}

}  // namespace roadlint::core
