#include "reports/landxml/writer.h"

#include <gmock/gmock.h>

#include <cstdlib>

#include "geometry/error.h"
#include "importers/file_bytes.h"
#include "importers/landxml/reader.h"
#include "support/files.h"

namespace roadlint::core {
namespace {

using enum ElementKind;
using testing::HasSubstr;
using testing::Not;

/// Every number of a road but those of its plan. An absent one is -1e9.
std::vector<double> numbers_of(const Road& road) {
  std::vector<double> all{road.stationing.start_m()};
  const auto add = [&](std::initializer_list<std::optional<double>> values) {
    for (const std::optional<double>& value : values) {
      all.push_back(value.value_or(-1e9));
    }
  };
  for (const StationEquation& e : road.stationing.equations()) {
    add({e.distance_m, e.ahead_m, e.increasing});
  }
  for (const Profile& profile : road.profiles) {
    for (const ProfileVertex& v : profile.vertices()) {
      add({v.distance_m, v.height_m, static_cast<int>(v.curve), v.length_in_m, v.length_out_m,
           v.radius_m});
    }
  }
  for (const SuperelevationZone& z : road.superelevation) {
    add({z.span.start_m, z.span.end_m, z.bank, z.runout_start_m, z.runoff_start_m, z.full_start_m,
         z.full_end_m, z.runoff_end_m, z.runout_end_m});
  }
  for (const SpeedChange& change : road.design_speeds) {
    add({change.distance_m, change.speed.kmh()});
  }
  add({road.lane_width_m, road.speed_limit.value_or(Speed()).kmh(), road.crs.epsg,
       road.unit.metres});
  return all;
}

std::vector<std::string> words_in(const Road& road) {
  std::vector<std::string> all{road.name, road.description, road.road_class.value_or("none"),
                               road.crs.name, road.crs.wkt};
  for (const Profile& profile : road.profiles) {
    all.push_back(profile.name());
  }
  return all;
}

void expect_same(const Road& read, const Road& written) {
  SCOPED_TRACE(written.name);
  EXPECT_EQ(words_in(read), words_in(written));
  EXPECT_THAT(numbers_of(read), testing::Pointwise(testing::DoubleNear(1e-8), numbers_of(written)));
  ASSERT_EQ(read.plan.elements().size(), written.plan.elements().size());
  for (std::size_t i = 0; i < read.plan.elements().size(); ++i) {
    const Element& a = read.plan.elements()[i];
    const Element& b = written.plan.elements()[i];
    EXPECT_EQ(a.kind(), b.kind()) << i;
    EXPECT_NEAR(a.length(), b.length(), 1e-9) << i;
    EXPECT_NEAR(a.start_curvature(), b.start_curvature(), 1e-12) << i;
    EXPECT_NEAR(a.end_curvature(), b.end_curvature(), 1e-12) << i;
    EXPECT_NEAR(wrap_angle(a.start().heading - b.start().heading), 0, 1e-6) << i;
    EXPECT_LT(distance(a.start().point, b.start().point), 2e-8) << i;
    EXPECT_LT(distance(a.end().point, b.end().point), 1e-7) << i;
  }
}

RoadFile round_trip(const std::vector<Road>& roads) {
  RoadFile file = read_landxml("out.xml", write_landxml(roads), {});
  EXPECT_EQ(file.roads.size(), roads.size());
  for (std::size_t i = 0; i < roads.size(); ++i) {
    expect_same(file.roads.at(i), roads[i]);
    EXPECT_TRUE(file.roads[i].contradictions.empty()) << file.roads[i].contradictions[0].message;
  }
  return file;
}

Alignment every_kind_of_element() {
  AlignmentBuilder builder({{2'512'345.678, 5'098'765.432}, 2.5});
  builder.tangent(100).arc(-250, 300);
  for (const ElementKind kind : {clothoid, bloss, sinusoid, cosine, biquadratic, cubic,
                                 cubic_parabola, japanese_cubic, sine_half_wave}) {
    builder.add(kind, 60, 0, 1.0 / 300).add(kind, 45, -1.0 / 200, 0).add(kind, 0, 0, 0.01);
  }
  builder.add(clothoid, 90, 1.0 / 200, -1.0 / 400).add(bloss, 120, -1.0 / 100, 1.0 / 150);
  builder.add(clothoid, 30, 0.004, 0.004).add(clothoid, 30, 0, 0).add(clothoid, 50, 0.01, 0.002);
  builder.add(clothoid, 0, 0.01, -0.01).add(clothoid, 200 * pi, 0, 0.01);
  builder.arc(20, 40 * pi).arc(-30, 400).arc(500, 0).tangent(0.0004);
  std::vector<Element> elements = builder.build().elements();
  const Pose end = elements.back().end();
  elements.push_back(Element::tangent({end.point, end.heading + 0.3}, 0));
  elements.push_back(Element::tangent({end.point + Point{5, 7}, end.heading - 0.1}, 80));
  return Alignment(elements);
}

Road full_road() {
  using enum VerticalCurveKind;
  Road road{"Città <A&B> \"1\"", " two\n\tlines ]]>", every_kind_of_element()};
  road.stationing = Stationing(-35.5, {{-10, 3}, {200, 1000}, {700, 900, false}});
  road.profiles = {Profile("new", {{-5, 100},
                                   {200, 104, parabola, 40, 40},
                                   {500, 98, parabola, 30, 70},
                                   {900, 110, circle, 0, 0, 3000},
                                   {1400, 105}}),
                   Profile("old", {{0, 90}, {50, 91}})};
  road.superelevation = {{{100, 400}, -0.07, 60, 75, 110, 390, 420, 440},
                         {{150, 300}, 0.025},
                         {{10, 50}, 0.02},
                         {{500, 600}}};
  road.design_speeds = {{0, Speed::from_kmh(80)}, {450, Speed::from_mph(45)}};
  road.road_class = "C2";
  road.lane_width_m = 3.5;
  road.speed_limit = Speed::from_mph(55);
  road.crs = {"RDN2008 / UTM zone 33N", 6708, "PROJCS[\"RDN2008\"]"};
  return road;
}

TEST(LandxmlWriter, TheRoundTripLosesNothingInAnyUnit) {
  for (const LengthUnit unit :
       {units::metre, units::millimetre, units::centimetre, units::kilometre, units::foot,
        units::us_survey_foot, units::inch, units::mile}) {
    SCOPED_TRACE(unit.name);
    std::vector<Road> roads{full_road(), full_road()};
    roads[0].unit = roads[1].unit = unit;
    roads[1].name = "second";
    roads[1].design_speeds.pop_back();
    const RoadFile file = round_trip(roads);
    EXPECT_EQ(file.roads[0].design_speeds[0].speed.kmh(), 80);
    EXPECT_THAT(file.warnings, testing::Each(HasSubstr("--profile")));
  }
}

TEST(LandxmlWriter, AProgramThatIgnoresOurFeaturesGetsTheSameRoad) {
  const Road road = full_road();
  std::string text = write_landxml({road});
  EXPECT_THAT(text, Not(testing::ContainsRegex("radius(Start|End)?=\"-")));
  for (std::size_t at = 0; (at = text.find("roadlint", at)) != std::string::npos;) {
    text[at] = 'x';
  }
  const Road read = read_landxml("out.xml", text, {}).roads.at(0);
  EXPECT_TRUE(read.contradictions.empty());
  for (int at = 0; at < road.plan.length(); at += 3) {
    EXPECT_LT(distance(read.plan.point_at(at + 0.5), road.plan.point_at(at + 0.5)), 1e-4) << at;
  }
  EXPECT_NEAR(*read.superelevation[1].bank, 0.025, 1e-12);
}

TEST(LandxmlWriter, AnInflectionBecomesTwoSpiralsAndEditsToThemCount) {
  const Road road{"S", "", AlignmentBuilder().add(clothoid, 90, 1.0 / 200, -1.0 / 400).build()};
  std::string text = write_landxml({road});
  EXPECT_THAT(text, HasSubstr(R"(length="60" rot="ccw" spiType="clothoid" radiusStart="200" )"
                              R"(radiusEnd="INF")"));
  const std::string second = R"(radiusStart="INF" radiusEnd="400")";
  text.replace(text.find(second), second.size(), R"(radiusStart="INF" radiusEnd="100")");
  const RoadFile edited = read_landxml("out.xml", text, {});
  EXPECT_EQ(edited.roads[0].plan.elements().size(), 2U);
  EXPECT_THAT(edited.warnings, testing::Contains(HasSubstr("no longer matches")));
}

TEST(LandxmlWriter, TheDateComesFromSourceDateEpochAlone) {
  const std::vector<Road> roads{full_road()};
  setenv("SOURCE_DATE_EPOCH", "1700000000", 1);
  EXPECT_THAT(write_landxml(roads), HasSubstr(R"(date="2023-11-14" time="22:13:20")"));
  setenv("SOURCE_DATE_EPOCH", "noon", 1);
  EXPECT_THROW(write_landxml(roads), InputError);
  unsetenv("SOURCE_DATE_EPOCH");
  EXPECT_THAT(write_landxml(roads), HasSubstr(R"(date="1970-01-01" time="00:00:00")"));
}

TEST(LandxmlWriter, RefusesWhatOneFileCannotHold) {
  std::vector<Road> roads{full_road(), full_road()};
  roads[1].crs.epsg = 3004;
  EXPECT_THROW(write_landxml(roads), InputError);
  EXPECT_THROW(write_landxml({}), InputError);
}

TEST(LandxmlWriter, EveryRealFileSurvivesTheRoundTrip) {
  if (!test::corpus()) {
    GTEST_SKIP() << "ROADLINT_CORPUS is not set";
  }
  for (const auto& entry : std::filesystem::directory_iterator(*test::corpus() / "landxml")) {
    SCOPED_TRACE(entry.path().filename().string());
    round_trip(read_landxml("in.xml", read_bytes(entry.path()), {}).roads);
  }
}

}  // namespace
}  // namespace roadlint::core
