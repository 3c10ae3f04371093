#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "checks/assess.h"
#include "reports/chart/axis.h"
#include "reports/chart/plan.h"
#include "reports/chart/strips.h"
#include "reports/chart/verdicts.h"
#include "reports/road_text.h"

namespace roadlint::core {
namespace {

using testing::Contains;
using testing::DoubleNear;
using testing::ElementsAre;
using testing::Field;

RoadAssessment assessed(Alignment plan, Stationing stationing = {}) {
  return assess_road(
      std::make_shared<Road>(Road{.plan = std::move(plan), .stationing = std::move(stationing)}),
      {});
}

Span whole(const RoadAssessment& road) {
  return {0, road.road->plan.length()};
}

auto tick(double at, const char* text) {
  return testing::FieldsAre(DoubleNear(at, 1e-9), text);
}

/// The line of the first shape whose hint starts with these words.
const Polyline& line_of(const Drawing& drawing, std::string_view hint) {
  const auto shape = std::ranges::find_if(
      drawing.shapes, [&](const Shape& each) { return each.hint.starts_with(hint); });
  return drawing.shapes.at(shape - drawing.shapes.begin()).lines.at(0);
}

double apart(Xy a, Xy b) {
  return std::hypot(a.x - b.x, a.y - b.y);
}

double chord(const Polyline& line) {
  return apart(line.front(), line.back());
}

Alignment winding_road(unsigned seed, int curves) {
  std::mt19937 random(seed);
  const auto between = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  AlignmentBuilder builder({{2.4e6, 5.1e6}, between(-pi, pi)});
  for (int i = 0; i < curves; ++i) {
    const double size = between(30, 600);
    const double radius = between(0, 1) < 0.5 ? size : -size;
    builder.tangent(between(5, 400));
    if (between(0, 1) < 0.5) {
      builder.arc(radius, between(10, 150));
    } else {
      builder.bend(size / 2, radius, between(10, 150), size / 3);
    }
  }
  return builder.build();
}

TEST(Axis, EndsOnRoundValues) {
  EXPECT_THAT(value_axis(-0.13, 0.21, 5).ticks,
              ElementsAre(tick(-0.2, "−0.2"), tick(-0.1, "−0.1"), tick(0, "0.0"), tick(0.1, "0.1"),
                          tick(0.2, "0.2"), tick(0.3, "0.3")));
  EXPECT_THAT(value_axis(56, 104, 4).ticks,
              ElementsAre(tick(40, "40"), tick(60, "60"), tick(80, "80"), tick(100, "100"),
                          tick(120, "120")));
}

TEST(Axis, FollowsStationEquations) {
  const Road road{.stationing = Stationing(950, {{200, 3020}, {400, 500, false}})};
  EXPECT_THAT(station_ticks(road, {0, 550}, 80),
              ElementsAre(tick(50, "1+000"), tick(150, "1+100"), tick(280, "3+100"),
                          tick(380, "3+200"), tick(400, "0+500"), tick(500, "0+400")));
  EXPECT_THAT(equation_ticks(road, {0, 550}),
              ElementsAre(tick(200, "1+150.00 = 3+020.00"), tick(400, "3+220.00 = 0+500.00")));
}

TEST(Axis, CountsInFeetOnARoadDrawnInFeet) {
  const Road road{.stationing = Stationing(-30.48), .unit = units::foot};
  EXPECT_THAT(station_ticks(road, {0, 70}, 25),
              ElementsAre(tick(0, "-1+00"), tick(30.48, "0+00"), tick(60.96, "1+00")));
}

TEST(Places, TakeTheWorstVerdictAndNeverPassWhatWasSkipped) {
  RoadAssessment road = assessed(AlignmentBuilder()
                                     .tangent(50)
                                     .tangent(50)
                                     .arc(100, 50)
                                     .tangent(50)
                                     .arc(-90, 50)
                                     .tangent(9)
                                     .build());
  road.findings = {
      {nullptr, Verdict::fail, 0, {0, 100}},      {nullptr, Verdict::pass, 2, {100, 150}},
      {nullptr, Verdict::skipped, 2, {100, 150}}, {nullptr, Verdict::pass, 3, {150, 200}},
      {nullptr, Verdict::advice, 4, {200, 250}},  {nullptr, Verdict::advice, 4, {200, 250}}};
  const auto ink = [](Ink expected) { return Field(&ElementVerdict::ink, expected); };
  EXPECT_THAT(element_verdicts(road),
              ElementsAre(ink(Ink::fail), ink(Ink::fail), ink(Ink::skipped), ink(Ink::pass),
                          ink(Ink::advice), ink(Ink::unchecked)));
  EXPECT_THAT(worst_places(road, 5),
              ElementsAre(Field(&ElementVerdict::element, 0), Field(&ElementVerdict::element, 4)));
}

TEST(Places, DoNotPassWhenTheStandardSkippedTheWholeRoad) {
  RoadAssessment road = assessed(AlignmentBuilder().tangent(50).arc(100, 50).build());
  const RuleInfo of_standard{.id = "dm2001/rule", .of_standard = true};
  const RuleInfo of_audit{"bordin/rule"};
  road.findings = {{&of_standard, Verdict::pass, 1, {50, 100}},
                   {&of_audit, Verdict::skipped, std::nullopt, {0, 100}}};
  EXPECT_EQ(element_verdicts(road).at(1).ink, Ink::pass);
  road.findings[1].rule = &of_standard;
  EXPECT_EQ(element_verdicts(road).at(1).ink, Ink::skipped);
}

TEST(Places, NeverRoundSscUpToAThresholdItMisses) {
  const RoadAssessment road{.ssc_fail_below = 1, .ssc_advice_below = 1.4};
  EXPECT_EQ(ssc_text(road, 0.9998), "0.999");
  EXPECT_EQ(ssc_text(road, 1.3962), "1.396");
  EXPECT_EQ(ssc_text(road, 1.403), "1.40");
}

TEST(Plan, IsTrueToScaleAndNotMirrored) {
  // North for 400 m, a quarter turn to the left, then west for 300 m.
  const RoadAssessment road =
      assessed(AlignmentBuilder({{}, pi / 2}).tangent(400).arc(100, 50 * pi).tangent(300).build());
  const Drawing plan = draw_plan(road, whole(road), 1000, 480);
  const Polyline& north = line_of(plan, "Element 1:");
  const Polyline& west = line_of(plan, "Element 3:");
  const double scale = chord(north) / 400;
  EXPECT_NEAR(chord(west), 300 * scale, 1e-6);
  EXPECT_NEAR(apart(north.front(), west.back()), std::hypot(400, 500) * scale, 1e-6);

  const Xy ahead = 1 / chord(north) * (north.back() - north.front());
  const Xy left = 1 / chord(west) * (west.back() - west.front());
  EXPECT_NEAR(apart(left, {ahead.y, -ahead.x}), 0, 1e-9);
  const Polyline& arrow = line_of(plan, "North");
  const Xy needle = arrow[0] - arrow[2];
  EXPECT_NEAR(apart(1 / apart(needle, {}) * needle, ahead), 0, 1e-9);

  const double bar_m = chord(line_of(plan, "Scale")) / scale;
  EXPECT_NEAR(bar_m, std::round(bar_m), 1e-6);
  EXPECT_THAT(plan.labels, Contains(Field(&Label::text, number_text(bar_m, 0) + " m")));
}

TEST(Plan, LeavesAGapOpen) {
  const RoadAssessment road =
      assessed(Alignment({Element::tangent({}, 100), Element::tangent({{150, 0}}, 100)}));
  const Drawing plan = draw_plan(road, whole(road), 1000, 480);
  const Polyline& first = line_of(plan, "Element 1:");
  const Polyline& second = line_of(plan, "Element 2:");
  EXPECT_NEAR(chord(second), chord(first), 1e-6);
  EXPECT_NEAR(apart(first.back(), second.front()), chord(first) / 2, 1e-6);
  EXPECT_THAT(plan.labels, Contains(Field(&Label::text, "gap 50 m")));
}

TEST(Strips, MarkACurvatureJumpInPlaceOfASpike) {
  const RoadAssessment road =
      assessed(AlignmentBuilder().tangent(100).arc(200, 100).tangent(100).build());
  const std::vector<Strip> strips = strips_of(road, whole(road), Direction::forward);
  const auto sample = [](double distance_m, double value) {
    return testing::FieldsAre(DoubleNear(distance_m, 1e-9), DoubleNear(value, 1e-9));
  };
  const Strip& curvature = strips.at(0);
  EXPECT_THAT(curvature.series.at(0).runs.at(1), ElementsAre(sample(100, 5), sample(200, 5)));
  EXPECT_EQ(curvature.series.at(1).ink, Ink::jump);
  EXPECT_THAT(curvature.series.at(1).runs.at(0), ElementsAre(sample(100, 0), sample(100, 5)));

  // 16 atan(2.7 / 200) is 12.4°, and the lane's offset changes that by 1%.
  const Strip& steering_speed = strips.at(4);
  EXPECT_THAT(steering_speed.series.at(0).runs.at(0), testing::Each(Field(&Sample::value, 0)));
  EXPECT_THAT(steering_speed.notes,
              ElementsAre(Field(&Note::text, "+12°"), Field(&Note::text, "−12°")));
}

TEST(Strips, DrawSpeedWithItsSquareLinearInDistance) {
  RoadAssessment road = assessed(AlignmentBuilder().tangent(300).build());
  road.design_speed =
      SpeedProfile::envelope(300, Speed::from_ms(50), {{{0, 0}, Speed::from_ms(10)}}, 0.8);
  road.units = UnitSystem::us;
  const std::vector<Strip> strips = strips_of(road, {50, 250}, Direction::forward);
  const std::vector<Sample>& run = strips.at(1).series.at(0).runs.at(0);
  EXPECT_GT(run.size(), 10);
  for (const Sample& each : run) {
    EXPECT_NEAR(each.value, std::sqrt(100 + 1.6 * each.distance_m) / 0.44704, 1e-9);
  }
}

void expect_tidy(const Drawing& drawing) {
  const auto on_page = [&](Xy at) {
    return at.x >= 0 && at.x <= drawing.width && at.y >= 0 && at.y <= drawing.height;
  };
  for (const Shape& shape : drawing.shapes) {
    for (const Polyline& line : shape.lines) {
      EXPECT_TRUE(std::ranges::all_of(line, on_page)) << pen_of(shape.ink).name;
    }
  }
  std::vector<Box> boxes;
  for (const Label& label : drawing.labels) {
    const Box box = box_of(label);
    EXPECT_TRUE(on_page({box.left, box.top}) && on_page({box.right, box.bottom})) << label.text;
    EXPECT_TRUE(std::ranges::none_of(boxes, [&](const Box& b) { return b.overlaps(box); }))
        << label.text;
    boxes.push_back(box);
  }
}

TEST(Drawings, StayOnThePageWithNoLabelOverAnother) {
  for (unsigned seed = 1; seed <= 20; ++seed) {
    SCOPED_TRACE(seed);
    const RoadAssessment road = assessed(winding_road(seed, static_cast<int>(2 * seed - 1)),
                                         Stationing(99900, {{12, 5000}, {14, -200}}));
    expect_tidy(draw_plan(road, whole(road), 1000, 480));
    double reached_m = 0;
    for (const Span sheet : sheets_of(road)) {
      EXPECT_EQ(sheet.start_m, reached_m);
      reached_m = sheet.end_m;
      expect_tidy(draw_plan(road, sheet, 1000, 360));
      expect_tidy(draw_strips(road, strips_of(road, sheet, Direction::reverse), sheet, 1000));
    }
    EXPECT_EQ(reached_m, road.road->plan.length());
  }
}

}  // namespace
}  // namespace roadlint::core
