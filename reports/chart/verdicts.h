#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "checks/assessment.h"
#include "reports/chart/drawing.h"
#include "reports/chart/labels.h"

namespace roadlint::core {

/// One element of the plan, with what was found on it.
struct ElementVerdict {
  std::size_t element = 0;
  /// Its worst verdict, from Ink::unchecked (no finding at all) to Ink::fail. One skipped rule is
  /// enough to keep an element from showing as passed.
  Ink ink = Ink::unchecked;
  std::optional<std::size_t> worst;   ///< index of the first finding with that verdict
  std::vector<std::size_t> findings;  ///< those that name this element
};

/// One for each element. Where the rules took several pieces as one tangent or curve, the verdict
/// reaches every piece that the finding covers. A failure or a skipped rule of the standard that
/// names no element reaches every element that it covers. One of the whole road, such as a narrow
/// lane, is drawn like a skip as long as it would hide a failure that has a place.
std::vector<ElementVerdict> element_verdicts(const RoadAssessment& road);
/// At most `limit` places with failures or advice: most failures first, then most advice.
std::vector<ElementVerdict> worst_places(const RoadAssessment& road, std::size_t limit);

Ink ink_of(const Finding& finding);
/// "arc, R 180 m", "clothoid, A 80 m" or "tangent".
std::string element_text(const RoadAssessment& road, std::size_t element);
/// "R 180" or "A 80", in the units of the report.
std::string dimension_text(std::string_view symbol, double length_m, UnitSystem units);
/// The same for a dimension of this road's plan: in whole units if it was recovered from points.
std::string dimension_text(std::string_view symbol, double length_m, const RoadAssessment& road);
/// Two decimals, or three where two would round it up to a threshold that it misses.
std::string ssc_text(const RoadAssessment& road, double ssc);
/// Of stations and lengths: none where the plan was recovered from points.
inline int station_decimals(const RoadAssessment& road) {
  return road.road->fit ? 0 : 2;
}
/// "0+071.80 – 0+166.90", or one station for a point.
std::string span_text(const Road& road, Span span, int decimals = 2);

/// Whether stations count in another unit than the lengths beside them.
bool mixed_units(const RoadAssessment& road);
/// "Stations", with their unit if the units are mixed.
std::string stations_heading(const RoadAssessment& road);

/// A place drawn along `line` in the ink of its verdict. A failure or advice too short to see is
/// stretched about its middle.
Shape verdict_shape(const RoadAssessment& road, const ElementVerdict& place, Polyline line);
/// Adds such shapes, given in order along the road, with the worst in front.
void add_verdict_shapes(Drawing& drawing, std::vector<Shape> shapes);
std::vector<LegendEntry> verdict_legend(const RoadAssessment& road,
                                        const std::vector<ElementVerdict>& places);

}  // namespace roadlint::core
