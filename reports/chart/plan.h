#pragma once

#include <vector>

#include "checks/assessment.h"
#include "reports/chart/axis.h"
#include "reports/chart/drawing.h"

namespace roadlint::core {

/// The plan of a stretch, true to scale and inked by verdict. It is turned to run from left to
/// right like the strips, unless it fits about as well with north up. It takes the height it needs,
/// up to `max_height`. Each element is a line of its own, so a gap stays open.
Drawing draw_plan(const RoadAssessment& road, Span span, double width, double max_height);

/// The same at `per_metre` page units to the metre, in the room that this takes.
Drawing draw_plan_to_scale(const RoadAssessment& road, Span span, double per_metre,
                           double least_width);

/// In page units to the metre.
double largest_plan_scale(const RoadAssessment& road, Span span, double width, double max_height);
/// The plan for a drawing sheet: at a scale no larger than that, and with its elements numbered.
Drawing draw_plan_sheet(const RoadAssessment& road, Span span, double width, double max_height,
                        double scale);

/// Stretches of about one length that cover the road and meet at round stations, each short enough
/// for its curves to be read on one sheet.
std::vector<Span> sheets_of(const RoadAssessment& road);

/// Design A of a road, to be drawn with design B.
struct EarlierPlan {
  const RoadAssessment& road;
  Span span;
  Ink ink;
  Ink ink_of_b;
  std::vector<Tick> marks;  ///< places on B to call out
};

/// As draw_plan(), with each design in one ink instead of those of its verdicts.
Drawing draw_plan_over(const RoadAssessment& road, Span span, const EarlierPlan& earlier,
                       double width, double max_height);

}  // namespace roadlint::core
