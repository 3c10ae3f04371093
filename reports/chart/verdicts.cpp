#include "reports/chart/verdicts.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "checks/waivers.h"
#include "reports/road_text.h"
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
         ((finding.verdict == Verdict::skipped || finding.uncertain) && finding.rule->of_standard);
}

double length_of(Xy vector) {
  return std::hypot(vector.x, vector.y);
}

Xy direction_of(Xy vector) {
  return length_of(vector) > 0 ? 1 / length_of(vector) * vector : Xy{1, 0};
}

std::string meaning_of(std::string_view status) {
  if (status == "unchecked") {
    return tr("no rule applied");
  }
  return status == "skipped" ? tr("not fully passed") : tr(status);
}

/// Of two verdicts that share an ink, a legend names those that are drawn.
std::string legend_text(Ink ink, const std::vector<ElementVerdict>& places) {
  std::string text;
  for (const VerdictStyle& style : verdict_styles) {
    if (style.ink == ink && std::ranges::count(places, style.key, &ElementVerdict::status) > 0) {
      text = text.empty() ? meaning_of(style.key) : tr("{} or {}", text, meaning_of(style.key));
    }
  }
  return text.empty() ? meaning_of(pen_of(ink).name) : text;
}

}  // namespace

std::size_t verdict_rank(std::string_view key) {
  return static_cast<std::size_t>(std::ranges::find(verdict_styles, key, &VerdictStyle::key) -
                                  verdict_styles.begin());
}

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
    const std::string_view status = yields ? "skipped" : verdict_key(finding);
    const std::size_t rank = verdict_rank(status);
    const auto mark = [&](ElementVerdict& place) {
      if (rank < verdict_rank(place.status)) {
        place.ink = ink;
        place.status = status;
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

Shape verdict_shape(const RoadAssessment& road, const ElementVerdict& place, Polyline line) {
  constexpr double shortest = 4;

  const Xy middle = 0.5 * (line.front() + line.back());
  const bool tiny =
      std::ranges::all_of(line, [&](Xy at) { return length_of(at - middle) < shortest / 2; });
  if (tiny && place.ink >= Ink::advice) {
    const Xy half = shortest / 2 * direction_of(line.back() - line.front());
    line = {middle - half, middle + half};
  }
  return {
      place.ink,
      {std::move(line)},
      tr("Element {}: {}, {}: {}", place.element + 1, element_text(road, place.element),
         span_text(*road.road, road.road->plan.span_of(place.element)), meaning_of(place.status)),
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
      entries.push_back({ink, legend_text(ink, places)});
    }
  }
  return entries;
}

}  // namespace roadlint::core
