#pragma once

#include <string>
#include <string_view>

#include "checks/assessment.h"

// The names, places and figures of a road as every report words them, in the current language.
namespace roadlint::core {

/// On one line, and never empty.
std::string road_name(const RoadAssessment& road);
/// "EPSG:32632", or else its name.
std::string crs_label(const Crs& crs);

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
/// "0+071.80 to 0+166.90", for a sentence; one station for a point.
std::string stretch_text(const Road& road, Span span);
/// A length along the road, with its unit, as fine as the stations beside it.
std::string length_along_text(const RoadAssessment& road, double length_m);

/// For a plan: "R 180" of an arc, "A 80" of a clothoid, and nothing of any other element.
std::string element_label(const RoadAssessment& road, std::size_t element);
/// To a whole km/h or mph, without the unit.
std::string whole_speed_text(Speed value, UnitSystem units);

/// The cells of a curve in a table, without their units.
struct CurveText {
  std::string stations;
  std::string kind;
  std::string hand;
  std::string radius;
  std::string radius_interval;  ///< empty unless it was recovered
  std::string ccr;
  std::string design_speed;
  std::string v85;  ///< of each direction if they can differ, and starred outside the model
  std::string superelevation;
  std::string superelevation_origin;
  std::string ssc;
};

CurveText curve_text(const RoadAssessment& road, std::size_t index);

}  // namespace roadlint::core
