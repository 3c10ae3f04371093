#include "reports/chart/profile_strip.h"

#include <algorithm>

#include "checks/vertical/shape.h"
#include "reports/road_text.h"

namespace roadlint::core {
namespace {

class Heights {
 public:
  Heights(const RoadAssessment& road, Span span)
      : profile_(road.road->profiles[0]),
        units_(road.units),
        shown_(part_within(profile_.span(), span)) {}

  Span shown() const { return shown_; }

  Sample at(double distance_m) const {
    const double height_m = profile_.at(distance_m).value_or(ProfilePoint{}).height_m;
    return {distance_m, shown_value(height_m, Measure::length, units_)};
  }

  /// Through every bare vertex, and along each curve in short pieces.
  std::vector<Sample> along(Span stretch) const {
    constexpr double longest_piece_m = 15;
    const Span part = part_within(stretch, shown_);
    std::vector<Sample> samples{at(part.start_m)};
    for (std::size_t i = 0; i < profile_.vertices().size(); ++i) {
      const Span curve = part_within(profile_.curve_span(i), part);
      const int pieces = 6 + static_cast<int>(curve.length() / longest_piece_m);
      for (int j = 0; j <= pieces && curve.length() >= 0; ++j) {
        const double distance_m = curve.start_m + curve.length() * j / pieces;
        if (distance_m > samples.back().distance_m && distance_m < part.end_m) {
          samples.push_back(at(distance_m));
        }
      }
    }
    samples.push_back(at(part.end_m));
    return samples;
  }

 private:
  const Profile& profile_;
  UnitSystem units_;
  Span shown_;
};

void mark_design(const RoadAssessment& road, const Heights& heights, Strip& strip) {
  const ProfileShape shape = shape_of(*road.road);
  const bool by_k = std::ranges::any_of(
      road.findings, [](const Finding& finding) { return finding.symbol == "K"; });
  Series curves{tr("vertical curve"), Ink::vertical_curve};
  Series breaks{tr("no curve"), Ink::jump_mark};
  for (const VerticalCurve& curve : shape.curves) {
    const Span part = part_within(curve.span, heights.shown());
    if (part.length() < 0) {
      continue;
    }
    if (curve.is_break()) {
      breaks.runs.push_back({heights.at(curve.vertex_m)});
      continue;
    }
    curves.runs.push_back(heights.along(part));
    strip.notes.push_back({heights.at(part.middle()),
                           by_k ? dimension_text("K", curve.radius_m / 100, road.units)
                                : dimension_text("Rv", curve.radius_m, road.units),
                           Ink::text, !curve.is_crest()});
  }
  for (const Grade& grade : shape.grades) {
    const Span part = part_within(grade.span, heights.shown());
    if (part.length() > heights.shown().length() / 40) {
      strip.notes.push_back(
          {heights.at(part.middle()),
           (grade.value >= 5e-4 ? "+" : "") + number_text(100 * grade.value, 1) + "%", Ink::note});
    }
  }
  if (!curves.runs.empty()) {
    strip.series.insert(strip.series.begin(), std::move(curves));
  }
  if (!breaks.runs.empty()) {
    strip.series.push_back(std::move(breaks));
  }
  if (!shape.sampled.empty()) {
    strip.unit +=
        "; " + (shape.grades.empty() ? tr("sampled points") : tr("in part sampled points"));
  }
}

}  // namespace

std::optional<Strip> profile_strip(const RoadAssessment& road, Span span) {
  if (road.road->profiles.empty()) {
    return std::nullopt;
  }
  const Heights heights(road, span);
  if (heights.shown().length() <= 0) {
    return std::nullopt;
  }
  Strip strip{tr("Profile"), tr("height, {}", unit_symbol(Measure::length, road.units)), 120};
  strip.id = "profile";
  strip.series.push_back({"", Ink::trace, {heights.along(span)}});
  const auto [low, high] = std::ranges::minmax(strip.series[0].runs[0], {}, &Sample::value);
  // The margin holds the labels of the highest crest and the lowest sag.
  const double margin = std::max(0.5, 0.2 * (high.value - low.value));
  strip.axis = value_axis(low.value - margin, high.value + margin, 8);
  mark_design(road, heights, strip);
  return strip;
}

}  // namespace roadlint::core
