#pragma once

#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "checks/assessment.h"
#include "reports/chart/axis.h"
#include "reports/chart/drawing.h"

// Diagrams along the road. Values are in the units of the report.
namespace roadlint::core {

struct Sample {
  double distance_m = 0;
  double value = 0;
};

struct Series {
  std::string name;  ///< for the legend; empty if the strip's title says it all
  Ink ink = Ink::trace;
  std::vector<std::vector<Sample>> runs;  ///< each is one unbroken line
};

/// A few characters beside a point of a strip, dropped where there is no room.
struct Note {
  Sample at;
  std::string text;
  Ink ink = Ink::text;
  bool below = false;  ///< the side to try first
};

struct Strip {
  std::string title;
  std::string unit;  ///< with the sign convention, if there is one
  double height = 0;
  ValueAxis axis;
  std::vector<Series> series;  ///< in an ink that fills, each sample is a marker
  std::vector<Note> notes;     ///< the most important first
  std::string_view id;         ///< such as "curvature", in every language
};

struct ValueRange {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();
};

ValueRange range_of(const Strip& strip);
/// Gives the strip an axis that holds the range `least`, and every series times `headroom`.
void fit_axis(Strip& strip, ValueRange least, double headroom = 1.05);
/// Upright lines behind the series, once the strip has its axis.
void add_element_ends(const RoadAssessment& road, Span span, Strip& strip);

std::vector<Sample> speed_samples(const SpeedProfile& profile, Span span, UnitSystem units);

/// Curvature, speed, ssc, steering angle, steering speed and acceleration over a stretch. The last
/// three are those of the ideal driver going in `direction`. A straight road has the first two.
/// A recovered road also has the offsets of its points, and a road with heights its profile.
std::vector<Strip> strips_of(const RoadAssessment& road, Span span, Direction direction);

/// The width at which draw_strips() has a station axis of this length.
double strips_width(double axis_length);

/// The strips under one another, on one station axis and under a band of verdicts.
Drawing draw_strips(const RoadAssessment& road, const std::vector<Strip>& strips, Span span,
                    double width);

}  // namespace roadlint::core
