#include "reports/diff/figures.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iterator>

#include "reports/chart/plan.h"
#include "reports/chart/strips.h"
#include "reports/road_text.h"

namespace roadlint::core::diff {
namespace {

/// Dashed orange and solid blue.
constexpr Ink ink_of_a = Ink::v85;
constexpr Ink ink_of_b = Ink::trace;
constexpr double visible_shift_m = 0.01;

using Runs = std::vector<std::vector<Sample>>;

/// The farthest sample within a stretch of B; one of no shift if it has none.
ShiftSample farthest_within(const RoadDiff& diff, Span span) {
  ShiftSample farthest;
  for (const ShiftSample& each : diff.b_on_a.samples()) {
    if (span.contains(each.distance_m) && std::abs(each.offset_m) > std::abs(farthest.offset_m)) {
      farthest = each;
    }
  }
  const ShiftSample largest = diff.largest_shift();
  return span.contains(largest.distance_m) ? largest : farthest;
}

/// Around the largest shifts, in order along B.
std::vector<Span> enlargements_of(const RoadDiff& diff) {
  constexpr std::size_t most = 8;
  constexpr double reach_m = 250;
  constexpr double margin_m = 30;
  const double length_m = diff.b->road->plan.length();
  std::vector<ShiftSample> left = diff.b_on_a.samples();
  std::erase_if(left,
                [](const ShiftSample& each) { return std::abs(each.offset_m) < visible_shift_m; });
  std::vector<Span> spans;
  while (!left.empty() && spans.size() < most) {
    const double peak_m = std::ranges::max(left, {}, [](const ShiftSample& each) {
                            return std::abs(each.offset_m);
                          }).distance_m;
    Span span{peak_m, peak_m};
    for (const ShiftSample& each : left) {
      if (std::abs(each.distance_m - peak_m) < reach_m) {
        span = {std::min(span.start_m, each.distance_m), std::max(span.end_m, each.distance_m)};
      }
    }
    // At whole tens of metres, for the labels of its ends.
    span = part_within({10 * std::floor((span.start_m - margin_m) / 10),
                        10 * std::ceil((span.end_m + margin_m) / 10)},
                       {0, length_m});
    std::erase_if(left, [&](const ShiftSample& each) { return span.contains(each.distance_m); });
    spans.push_back(span);
  }
  std::erase_if(spans, [&](Span span) { return span.length() > 0.8 * length_m; });
  std::ranges::sort(spans, {}, &Span::start_m);
  return spans;
}

class FigurePainter {
 public:
  FigurePainter(const RoadDiff& diff, double width) : diff_(diff), a_(*diff.a), width_(width) {
    a_.units = b_.units;
  }

  Figure plan(Span span, bool enlarged) const {
    const ShiftSample farthest = farthest_within(diff_, span);
    std::vector<Tick> marks;
    if (std::abs(farthest.offset_m) >= visible_shift_m) {
      marks.push_back({farthest.distance_m,
                       tr("shift {}", format(metres(std::abs(farthest.offset_m)), b_.units))});
    }
    const Span whole_a{0, a_.road->plan.length()};
    const Span on_a = enlarged ? part_within(diff_.b_on_a.on_other(span), whole_a) : whole_a;
    return {enlarged ? tr("Enlargement, {}", span_text(*b_.road, span, 0)) : tr("Plans overlaid"),
            draw_plan_over(b_, span, {a_, on_a, ink_of_a, ink_of_b, marks}, width_, 0.45 * width_)};
  }

  Figure diagrams(Span span) const {
    const Span on_a = part_within(diff_.b_on_a.on_other(span), diff_.a_on_b.common());
    const std::vector<Strip> of_a =
        on_a.length() > 0 ? strips_of(a_, on_a, Direction::forward) : std::vector<Strip>();
    const std::vector<Strip> of_b = strips_of(b_, span, Direction::forward);
    std::vector<Strip> strips{shift_strip(span)};
    const auto add_both = [&](std::string_view id, ValueRange least, double headroom) {
      const auto a = std::ranges::find(of_a, id, &Strip::id);
      const auto b = std::ranges::find(of_b, id, &Strip::id);
      if (b != of_b.end()) {
        fit_axis(strips.emplace_back(together(a == of_a.end() ? Strip() : *a, *b)), least,
                 headroom);
      }
    };
    add_both("curvature", {-0.1, 0.1}, 1.45);
    if (a_.design_speed && b_.design_speed) {
      strips.push_back(
          speed_strip(tr("Design speed"), *a_.design_speed, *b_.design_speed, on_a, span));
    }
    strips.push_back(speed_strip("V85", a_.v85, b_.v85, on_a, span));
    add_both("stability", {std::min(0.5, b_.ssc_fail_below), 2}, 1);
    add_both("crashes", {0, 0.1}, 1.05);
    return {tr("Diagrams on the stations of B, {}; the verdicts and elements are B's",
               span_text(*b_.road, span, 0)),
            draw_strips(b_, strips, span, width_)};
  }

 private:
  Runs on_b(Runs runs) const {
    for (std::vector<Sample>& run : runs) {
      for (Sample& sample : run) {
        sample.distance_m = diff_.a_on_b.on_other(sample.distance_m);
      }
    }
    return runs;
  }

  Strip shift_strip(Span span) const {
    const double unit = shown_value(1, Measure::length, b_.units);
    Strip strip{tr("Lateral shift"),
                tr("{}, of B from A; left positive", unit_symbol(Measure::length, b_.units)), 104};
    std::vector<Sample> run;
    for (const ShiftSample& each : diff_.b_on_a.samples()) {
      if (span.contains(each.distance_m)) {
        run.push_back({each.distance_m, unit * each.offset_m});
      }
    }
    if (!run.empty()) {
      const Sample peak =
          std::ranges::max(run, {}, [](Sample each) { return std::abs(each.value); });
      if (std::abs(peak.value) >= visible_shift_m) {
        strip.notes.push_back({peak, number_text(peak.value, 2), Ink::text, peak.value < 0});
      }
      strip.series.push_back({"", ink_of_b, {std::move(run)}});
    }
    fit_axis(strip, {-0.1, 0.1}, 1.4);
    return strip;
  }

  Strip speed_strip(std::string title, const SpeedProfile& a, const SpeedProfile& b, Span on_a,
                    Span span) const {
    Strip strip{std::move(title), std::string(unit_symbol(Measure::speed, b_.units)), 90};
    strip.series = {{"B", ink_of_b, {speed_samples(b, span, b_.units)}}};
    if (on_a.length() > 0) {
      strip.series.push_back({"A", ink_of_a, on_b({speed_samples(a, on_a, b_.units)})});
    }
    const ValueRange range = range_of(strip);
    fit_axis(strip, {std::max(0.0, range.low - 4), range.high + 4}, 1);
    return strip;
  }

  static Runs main_runs(const Strip& strip) {
    Runs runs;
    for (const Series& series : strip.series) {
      if (series.ink == Ink::trace || series.ink == Ink::jump) {
        runs.insert(runs.end(), series.runs.begin(), series.runs.end());
      }
    }
    return runs;
  }

  /// B's strip with A's line over its own, and A's labels where they say something else.
  Strip together(const Strip& a, Strip b) const {
    Runs own = main_runs(b);
    std::erase_if(b.series, [](const Series& each) { return each.ink != Ink::fail_threshold; });
    b.series.push_back({"B", ink_of_b, std::move(own)});
    b.series.push_back({"A", ink_of_a, on_b(main_runs(a))});
    for (const Note& note : a.notes) {
      const Sample at{diff_.a_on_b.on_other(note.at.distance_m), note.at.value};
      const auto near = std::ranges::find_if(b.notes, [&](const Note& each) {
        return each.ink != ink_of_a && std::abs(each.at.distance_m - at.distance_m) < 50;
      });
      if (near == b.notes.end()) {
        b.notes.push_back({at, note.text, ink_of_a, note.below});
      } else if (near->text != note.text) {
        near->below = near->at.value < at.value;
        b.notes.push_back({at, note.text, ink_of_a, !near->below});
      }
    }
    return b;
  }

  const RoadDiff& diff_;
  RoadAssessment a_;
  const RoadAssessment& b_ = *diff_.b;
  double width_;
};

}  // namespace

std::vector<Figure> figures_of(const RoadDiff& diff, double width) {
  const FigurePainter painter(diff, width);
  std::vector<Figure> figures{painter.plan({0, diff.b->road->plan.length()}, false)};
  std::ranges::transform(enlargements_of(diff), std::back_inserter(figures),
                         [&](Span span) { return painter.plan(span, true); });
  const std::vector<Span> sheets = sheets_of(*diff.b);
  for (const Span span : sheets) {
    const bool findings_differ = std::ranges::any_of(diff.findings, [&](const FindingChange& each) {
      return each.outcome != Outcome::persisting && span.contains(each.span.middle());
    });
    if (sheets.size() == 1 || findings_differ ||
        std::abs(farthest_within(diff, span).offset_m) >= visible_shift_m) {
      figures.push_back(painter.diagrams(span));
    }
  }
  return figures;
}

}  // namespace roadlint::core::diff
