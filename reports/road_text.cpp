#include "reports/road_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "reports/chart/axis.h"
#include "reports/wording.h"

namespace roadlint::core {

namespace {

/// Points on a map do not give a radius to a tenth of a metre.
std::string plan_length_text(double length_m, const RoadAssessment& road) {
  const double per_metre = shown_value(1, Measure::length, road.units);
  const double whole = std::round(length_m * per_metre);
  return format(metres(road.road->fit && whole >= 1 ? whole / per_metre : length_m), road.units);
}

}  // namespace

std::string road_name(const RoadAssessment& road) {
  std::string name = road.road->name;
  std::ranges::replace(name, '\n', ' ');
  return name.empty() ? tr("Unnamed alignment") : name;
}

std::string crs_label(const Crs& crs) {
  return crs.epsg ? fmt::format("EPSG:{}", *crs.epsg) : crs.name;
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
  if (!std::isfinite(ssc)) {
    return "–";
  }
  for (const double threshold : {road.ssc_fail_below, road.ssc_advice_below}) {
    if (ssc < threshold && number_text(ssc, 2) == number_text(threshold, 2)) {
      return number_text(std::floor(ssc * 1000) / 1000, 3);
    }
  }
  return number_text(ssc, 2);
}

std::string stretch_text(const Road& road, Span span) {
  const std::string start = station_text(road, span.start_m);
  return span.length() > 0 ? tr("{} to {}", start, end_station_text(road, span.end_m)) : start;
}

std::string length_along_text(const RoadAssessment& road, double length_m) {
  // In the foot of the stations, which may be the survey foot, so that the two agree.
  const double shown = mixed_units(road) ? shown_value(length_m, Measure::length, road.units)
                                         : length_m / station_unit_m(road.road->unit);
  return fmt::format("{} {}", number_text(shown, station_decimals(road)),
                     unit_symbol(Measure::length, road.units));
}

std::string element_label(const RoadAssessment& road, std::size_t element) {
  const Element& shape = road.road->plan.elements().at(element);
  if (shape.kind() == ElementKind::arc && shape.start_curvature() != 0) {
    return dimension_text("R", 1 / std::abs(shape.start_curvature()), road);
  }
  const std::optional<double> parameter = shape.clothoid_parameter();
  return parameter ? dimension_text("A", *parameter, road) : "";
}

std::string whole_speed_text(Speed value, UnitSystem units) {
  return number_text(shown_value(value.kmh(), Measure::speed, units), 0);
}

CurveText curve_text(const RoadAssessment& road, std::size_t index) {
  const Curve& curve = road.layout.curves[index];
  const CurveFigures& figures = road.curves[index];
  const double per_metre = shown_value(1, Measure::length, road.units);
  const std::optional<Interval> interval = radius_interval(*road.road, road.layout, curve);
  const std::string v85 =
      road.v85_by_direction && !road.one_way
          ? fmt::format("{}\u00a0→ {}\u00a0←", whole_speed_text(figures.v85_forward, road.units),
                        whole_speed_text(figures.v85_reverse, road.units))
          : whole_speed_text(figures.v85, road.units);
  return {.stations = span_text(*road.road, curve.span, station_decimals(road)),
          .kind = tr(name_of(curve.kind)) +
                  (curve.reverse ? ", " + tr_as("curve kind", "reverse") : ""),
          .hand = curve.radius_m > 0 ? tr("left") : tr("right"),
          .radius = number_text(std::abs(curve.radius_m) * per_metre, road.road->fit ? 0 : 1),
          .radius_interval = interval ? interval_text(*interval, 1 / per_metre) : "",
          .ccr = number_text(curve.ccr_gon_km(), 0),
          .design_speed =
              figures.design_speed ? whole_speed_text(*figures.design_speed, road.units) : "–",
          .v85 = (figures.outside_model ? "* " : "") + v85,
          .superelevation = number_text(100 * figures.superelevation, 1),
          .superelevation_origin = tr(name_of(figures.superelevation_origin)),
          .ssc = ssc_text(road, figures.ssc)};
}

}  // namespace roadlint::core
