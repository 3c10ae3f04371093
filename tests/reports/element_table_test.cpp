#include "reports/table/element_table.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>

#include "importers/element_table/reader.h"
#include "importers/selection.h"
#include "reports/table/csv.h"

namespace roadlint::core {
namespace {

using testing::HasSubstr;

std::vector<Road> read(const std::string& bytes) {
  return read_element_table("table", bytes, {}).roads;
}

/// Every number outside the plan, with -1 for one that is absent.
std::vector<double> numbers_of(const Road& road) {
  std::vector<double> all{road.stationing.start_m(), road.lane_width_m.value_or(-1),
                          road.speed_limit ? road.speed_limit->kmh() : -1};
  for (const StationEquation& e : road.stationing.equations()) {
    all.insert(all.end(), {e.distance_m, e.ahead_m, e.increasing ? 1.0 : 0.0});
  }
  for (const Profile& profile : road.profiles) {
    for (const ProfileVertex& v : profile.vertices()) {
      all.insert(all.end(), {v.distance_m, v.height_m, static_cast<double>(v.curve), v.length_in_m,
                             v.length_out_m, v.radius_m});
    }
  }
  for (const SuperelevationZone& z : road.superelevation) {
    all.insert(all.end(), {z.span.start_m, z.span.end_m});
    for (const auto& value : {z.bank, z.runout_start_m, z.runoff_start_m, z.full_start_m,
                              z.full_end_m, z.runoff_end_m, z.runout_end_m}) {
      all.push_back(value.value_or(-1));
    }
  }
  for (const SpeedChange& change : road.design_speeds) {
    all.insert(all.end(), {change.distance_m, change.speed.kmh()});
  }
  return all;
}

std::vector<std::string> texts_of(const Road& road) {
  std::vector<std::string> all{road.name,     road.description, road.road_class.value_or("none"),
                               road.crs.name, road.crs.wkt,     std::string(road.unit.name)};
  for (const Profile& profile : road.profiles) {
    all.push_back(profile.name());
  }
  return all;
}

void expect_same(const Road& got, const Road& want) {
  EXPECT_EQ(texts_of(got), texts_of(want));
  EXPECT_EQ(got.crs.epsg, want.crs.epsg);
  EXPECT_THAT(numbers_of(got), testing::Pointwise(testing::DoubleNear(1e-9), numbers_of(want)));
  EXPECT_TRUE(got.contradictions.empty());
  ASSERT_EQ(got.plan.elements().size(), want.plan.elements().size());
  for (std::size_t i = 0; i < want.plan.elements().size(); ++i) {
    const Element& a = got.plan.elements()[i];
    const Element& b = want.plan.elements()[i];
    EXPECT_EQ(a.kind(), b.kind());
    EXPECT_NEAR(a.length(), b.length(), 1e-9);
    EXPECT_NEAR(a.start_curvature(), b.start_curvature(), 1e-15);
    EXPECT_NEAR(a.end_curvature(), b.end_curvature(), 1e-15);
    EXPECT_LE(distance(a.start().point, b.start().point), 1.01e-4);
    EXPECT_LE(distance(a.end().point, b.end().point), 1.01e-4);
    EXPECT_NEAR(wrap_angle(a.start().heading - b.start().heading), 0, 1.01e-6);
  }
}

void expect_round_trip(const std::vector<Road>& roads) {
  std::vector<std::string> names(roads.size());
  std::ranges::transform(roads, names.begin(), &Road::name);
  names = distinct_names(names, "Alignment");
  for (const std::string& bytes :
       {write_element_table_csv(roads), write_element_table_xlsx(roads)}) {
    const std::vector<Road> again = read(bytes);
    ASSERT_EQ(again.size(), roads.size());
    for (std::size_t i = 0; i < roads.size(); ++i) {
      Road renamed = roads[i];
      renamed.name = names[i];
      expect_same(again[i], renamed);
    }
  }
}

Road bend() {
  return {.name = "Bend",
          .plan = AlignmentBuilder({{512345.678, 5123456.789}, 2.5})
                      .tangent(100)
                      .bend(120, -300, 80, 150)
                      .tangent(1.015)
                      .build()};
}

/// Elements of any kind in any order, with steps in curvature, gaps, kinks and slow drift.
Road random_road(std::mt19937& random) {
  const auto pick = [&](std::vector<double> values) { return values[random() % values.size()]; };
  std::vector<Element> elements;
  Pose pose{{7e5, 4.5e6}, pick({0, 1, -3, 7})};
  for (int i = 0; i < 30; ++i) {
    const auto kind = static_cast<ElementKind>(random() % 2 == 0 ? random() % 3 : random() % 11);
    double from = pick({0, 1 / 300.0, -1 / 300.0, 1 / 451.2345678});
    double to = pick({0, 1 / 300.0, -1 / 300.0, 1 / 451.2345678});
    if (kind == ElementKind::tangent) {
      from = to = 0;
    } else if (kind == ElementKind::arc) {
      from = to = from == 0 ? -1 / 300.0 : from;
    } else if (kind >= ElementKind::cubic) {
      to = from == 0 ? 1 / 300.0 : 0;
    }
    elements.emplace_back(kind, pose, i == 5 ? 9 : pick({0, 48, 100 / 3.0, 12.345}), from, to);
    pose = elements.back().end();
    pose = {pose.point + Point{pick({0, 0, 4e-5, 0.5}), 0},
            pose.heading + pick({0, 0, 4e-7, -0.1})};
  }
  return {.name = "Same name", .plan = Alignment(elements)};
}

TEST(ElementTableExport, KeepsAnyPlanInAnyUnit) {
  std::mt19937 random(7);
  std::vector<Road> roads;
  for (int i = 0; i < 5; ++i) {
    for (const LengthUnit& unit :
         {units::metre, units::millimetre, units::centimetre, units::kilometre, units::foot,
          units::us_survey_foot, units::inch, units::mile}) {
      roads.emplace_back(random_road(random)).unit = unit;
    }
  }
  expect_round_trip(roads);
}

TEST(ElementTableExport, KeepsEverythingBesideThePlan) {
  Road road = bend();
  road.stationing = Stationing(-12.5, {{50, 1000}, {90, 2000, false}});
  road.profiles = {Profile("Design", {{0, 10},
                                      {100, 12.345, VerticalCurveKind::parabola, 20, 30},
                                      {200, 9, VerticalCurveKind::circle, 0, 0, 2000},
                                      {300, 11}}),
                   Profile("", {{0, 1}, {10, 2}})};
  road.superelevation = {{{148, 228}, -0.07, 90, 100, 148, 228, 303, 310}, {{0, 5}}};
  road.design_speeds = {{0, Speed::from_kmh(80)}, {150, Speed::from_mph(45)}};
  road.road_class = "C2";
  road.lane_width_m = 3.5;
  road.speed_limit = Speed::from_kmh(70);
  road.crs = {"UTM 33N", 32633, "PROJCS[\"WGS 84 / UTM zone 33N\",\n  UNIT[\"metre\",1]]"};
  Road in_feet = road;
  in_feet.unit = units::us_survey_foot;
  expect_round_trip({road, in_feet, bend()});
}

TEST(ElementTableExport, KeepsTextAsText) {
  std::vector<Road> roads;
  for (const char* text :
       {"=1+1", "+39", "-", "@a", "'q", "''", " a ", "\tb\r\nc", "a,\"b\";c", "007", "",
        "Città <&> a/b", "_x0041_x0042_", "tangent", "length", "n/a"}) {
    Road& road = roads.emplace_back(bend());
    road.name = road.description = text;
    road.profiles = {Profile(text, {{0, 1}, {10, 2}})};
  }
  expect_round_trip(roads);
  EXPECT_THAT(write_element_table_csv(roads), HasSubstr("\nalignment,'=1+1\n"));
}

TEST(ElementTableExport, FollowsAnEditOfRadiusAndHand) {
  std::string csv = write_element_table_csv({bend()});
  EXPECT_THAT(csv, HasSubstr("\ntype,length [m],radius [m],A [m],hand,"));
  const std::string row = "arc,80,300,,right";
  csv.replace(csv.find(row), row.size(), "arc,90,400,,left");
  const Road edited = read(csv).at(0);
  Road expected = bend();
  expected.plan = AlignmentBuilder(expected.plan.pose_at(0))
                      .tangent(100)
                      .bend(120, 400, 90, 150)
                      .tangent(1.015)
                      .build();
  expect_same(edited, expected);
}

TEST(CsvWriter, QuotesTextAndPrintsPlainNumbers) {
  CsvWriter csv;
  csv.text("a,\"b\"").text("-1").blank().number(-0.1).number(-0.001, 2).number(NAN).end_row();
  EXPECT_EQ(csv.take(), "\"a,\"\"b\"\"\",'-1,,-0.1,0.00,\n");
}

}  // namespace
}  // namespace roadlint::core
