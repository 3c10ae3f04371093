#include <fmt/core.h>

#include "importers/xml/encoding.h"
#include "support/landxml_text.h"

namespace roadlint::test {
namespace {

using namespace core;

const std::string straight = line("0 0", "0 1000");

std::string profile(const std::string& vertices, const std::string& name = "P") {
  return "<Profile><ProfAlign name='" + name + "'>" + vertices + "</ProfAlign></Profile>";
}

Road road_with(const std::string& rest, const std::string& attributes = "",
               const std::string& plan = straight) {
  return read_text(landxml(alignment(plan, rest, attributes))).roads.at(0);
}

TEST(LandxmlFile, ReadsNamesInAnyEncodingAndSeesThroughAFalseDeclaration) {
  const auto file = [](const std::string& encoding, const std::string& name) {
    return "<?xml version='1.0' encoding='" + encoding + "'?>" +
           landxml(alignment(straight, "", "name='" + name + "'"));
  };
  for (const auto& [encoding, bytes, name, warns] :
       {std::tuple("Shift_JIS", "\x93\xB9\x98\x48", "道路", false),
        std::tuple("ISO-8859-2", "\xA3\xF3\x64\xBC", "Łódź", false),
        std::tuple("ISO-8859-1", "\xE0\x96", "à–", false),
        std::tuple("UTF-8", "Citt\xE0", "Città", true),
        std::tuple("windows-1252", "Città", "Città", true),
        std::tuple("UTF-16", "Città", "Città", false),
        std::tuple("ANSI", "Citt\xE0", "Città", true)}) {
    const RoadFile read = read_text(file(encoding, bytes));
    EXPECT_EQ(read.roads[0].name, name);
    EXPECT_EQ(!read.warnings.empty(), warns) << encoding;
  }
  EXPECT_EQ(read_text(file("UTF-8", "\xA3"), {.encoding = "ISO-8859-2"}).roads[0].name, "Ł");

  std::string wide = "\xFF\xFE";
  for (const char c : file("ISO-8859-1", "A")) {
    wide += {c, '\0'};
  }
  for (const std::string& bytes : {wide, "\xEF\xBB\xBF\r\n" + file("UTF-8", "A")}) {
    EXPECT_TRUE(xml::looks_like_xml(bytes));
    EXPECT_EQ(read_text(bytes).roads[0].name, "A");
  }
  EXPECT_FALSE(xml::looks_like_xml("type;length<"));
  EXPECT_FALSE(xml::looks_like_xml(""));
}

TEST(LandxmlFile, IgnoresPrefixesCommentsFeaturesAndParcels) {
  const RoadFile file = read_text(
      "<x:LandXML xmlns:x='urn:x' version='2.0'><x:Units><x:Metric linearUnit='meter'/></x:Units>"
      "<x:Application name='CAD' version='9'/><CoordinateSystem name='UTM' epsgCode='EPSG:6708'/>"
      "<Parcels><Parcel><CoordGeom><Line/></CoordGeom></Parcel></Parcels>" +
      alignment("<Feature/><y:Line><y:Start>0 <!-- --> 0</y:Start><End><![CDATA[0 5]]></End>"
                "<Feature/></y:Line>") +
      "</x:LandXML>");
  EXPECT_EQ(file.format + ", " + file.application, "LandXML 2.0, CAD 9");
  EXPECT_EQ(file.roads.at(0).plan.length(), 5);
  EXPECT_EQ(file.roads.at(0).crs.epsg, 6708);
}

TEST(LandxmlFile, RefusesBrokenFiles) {
  const std::string whole = landxml(alignment(straight));
  for (std::size_t size = 0; size < whole.size(); ++size) {
    expect_error(whole.substr(0, size), "road.xml: ");
  }
  expect_error(whole.substr(0, 120), "may be cut short");
  for (const std::string name : {"&#xD800;", "&#0;", "&#99999999999;"}) {
    expect_error(landxml(alignment(straight, "", "name='" + name + "'")),
                 "a reference to no character");
  }
  expect_error(whole + whole, "a second document");
  expect_error("<kml/>", "not LandXML: the document is <kml>");
  expect_error("<!DOCTYPE LandXML [<!ENTITY e '0 5'>]>" + landxml(alignment(line("0 0", "&e;"))),
               "the entity &e; is not expanded");
  expect_error(landxml("<Surfaces/><CgPoints/>"), "no Alignment; it holds CgPoints, Surfaces");
  expect_error(landxml(alignment("") + "<Surfaces/>"), "alignment \"A\"; otherwise it holds Surf");
  expect_warning(read_text(landxml(alignment("") + alignment(straight))), "\"A\" has no plan");
}

TEST(LandxmlFile, DeepNestingNeedsNoStack) {
  std::string open;
  std::string close;
  for (int i = 0; i < 100'000; ++i) {
    open += "<CgPoints>";
    close += "</CgPoints>";
  }
  const std::string points = "<CgPoint name='a'>0 0</CgPoint><CgPoint name='b'>3 4</CgPoint>";
  EXPECT_EQ(read_text(landxml(open + points + close + alignment("<Chain>a b</Chain>")))
                .roads[0]
                .plan.length(),
            5);
}

TEST(LandxmlFile, ConvertsUnitsAndNeverGuessesThem) {
  const std::string body = alignment(straight, profile("<PVI>0 100</PVI><PVI>1000 100</PVI>"));
  const Road us =
      read_text(landxml(body, "<Imperial linearUnit='USSurveyFoot' elevationUnit='feet'/>"))
          .roads[0];
  EXPECT_DOUBLE_EQ(us.plan.length(), 1000 * 1200.0 / 3937);
  EXPECT_DOUBLE_EQ(us.profiles[0].at(1)->height_m, 100 * 1200.0 / 3937);
  const Road mixed =
      read_text(landxml(body, "<Metric linearUnit='millimeter' elevationUnit='meter'/>")).roads[0];
  EXPECT_DOUBLE_EQ(mixed.plan.length(), 1);
  EXPECT_DOUBLE_EQ(mixed.profiles[0].at(1)->height_m, 100);
  expect_error("<LandXML>" + body + "</LandXML>", "--units");
  expect_error(landxml(body, "<Metric linearUnit='rod'/>"), "--units");
  for (const std::string& stated : {std::string(), metric}) {
    EXPECT_DOUBLE_EQ(read_text(landxml(body, stated), {.unit = units::foot}).roads[0].plan.length(),
                     304.8);
  }
}

TEST(LandxmlFile, EveryAlignmentCanBePickedAndOnlyThatOneIsBuilt) {
  const std::string text = landxml(
      alignment("<Line/>", "", "name=' R '") + alignment(line("0 0", "0 2"), "", "name='R'") +
      alignment(line("0 0", "0 3"), "", "") + alignment(line("0 0", "0 4"), "", "name='R (2)'"));
  EXPECT_EQ(read_text(text, {.alignment = "R (3)"}).roads.at(0).plan.length(), 2);
  EXPECT_EQ(read_text(text, {.alignment = "Alignment 3"}).roads.at(0).plan.length(), 3);
  EXPECT_EQ(read_text(text, {.alignment = " R (2)"}).roads.at(0).plan.length(), 4);
  expect_error(text, R"x("R", "R (3)", "Alignment 3", "R (2)")x", {.alignment = "S"});
}

TEST(LandxmlProfile, ReadsEveryCurveOnInternalStations) {
  const Road road = road_with(
      "<StaEquation staInternal='150' staAhead='5000' staBack='NaN'/>" +
          profile("<PVI>-100 0</PVI><ParaCurve length='80'>100 4</ParaCurve><Feature/>"
                  "<UnsymParaCurve lengthIn='30' lengthOut='60'>300 0</UnsymParaCurve>"
                  "<CircCurve length='80' radius='-2000'>500 4</CircCurve><PVI>700 0</PVI>"),
      "staStart='-100'");
  // A curve passes below its vertex by A L1 L2 / 2 (L1 + L2).
  EXPECT_NEAR(road.profiles[0].at(200)->height_m, 4 - 0.4, 1e-9);
  EXPECT_NEAR(road.profiles[0].at(400)->height_m, 0.4, 1e-9);
  EXPECT_NEAR(road.profiles[0].at(600)->height_m, 4 - 0.4, 1e-3);
  EXPECT_DOUBLE_EQ(road.stationing.station_at(260), 5010);
  EXPECT_TRUE(road.contradictions.empty());
  expect_contradiction(road_with(profile("<PVI>0 0</PVI><CircCurve length='40' radius='2000'>200 4"
                                         "</CircCurve><PVI>400 0</PVI>")),
                       "The radius was used");
  expect_error(landxml(alignment(straight, profile("<PVI>9 0</PVI>\n<PVI>5 0</PVI>"))),
               "line 3: the profile's stations go back");
  expect_error(landxml(alignment(straight, profile("<ParaCurve>5 0</ParaCurve>"))),
               "has no length");
}

TEST(LandxmlProfile, SaysWhichOfSeveralIsUsed) {
  const std::string level = "<PVI>0 0</PVI><PVI>9 0</PVI>";
  const std::string text = landxml(alignment(straight, profile(level, "a") + profile(level, "b")));
  expect_warning(read_text(text), "\"a\" is used");
  const RoadFile picked = read_text(text, {.profile = "b"});
  EXPECT_EQ(picked.roads[0].profiles.at(0).name(), "b");
  EXPECT_TRUE(picked.warnings.empty());
  expect_error(text, R"(there are "a", "b")", {.profile = "c"});
}

TEST(LandxmlStations, AProfileKeepsItsGradesWhereStationsRunAcrossAGap) {
  for (const char* curve : {"<ParaCurve length='400'>500 10</ParaCurve>",
                            "<UnsymParaCurve lengthIn='300' lengthOut='90'>500 10</UnsymParaCurve>",
                            "<CircCurve radius='9000'>500 10</CircCurve>"}) {
    const std::string heights = profile(fmt::format("<PVI>0 0</PVI>{}<PVI>1000 0</PVI>", curve));
    const Profile whole = road_with(heights).profiles[0];
    for (const auto& [label, total] : {std::pair("staStart='450'", ""), {"", "length='1000'"}}) {
      const Road road =
          road_with(heights, total, line("0 0", "0 350") + line("0 450", "0 1000", label));
      EXPECT_TRUE(road.contradictions.empty());
      for (int at = 5; at < 900; at += 10) {
        const double station = at < 350 ? at : at + 100;
        EXPECT_NEAR(road.stationing.station_at(at), station, 1e-9);
        EXPECT_NEAR(road.profiles[0].at(at)->height_m, whole.at(station)->height_m, 1e-6);
      }
    }
  }
}

TEST(LandxmlStations, ElementsMayBearInternalOrDrawnStations) {
  const std::string equation =
      "<StaEquation staInternal='1100' staAhead='700' staIncrement='decreasing'/>";
  const auto with = [&](const std::string& label) {
    return road_with(equation, "staStart='1000'",
                     line("0 0", "0 200") + line("0 200", "0 300", "staStart='" + label + "'"));
  };
  EXPECT_TRUE(with("1200").contradictions.empty());
  EXPECT_TRUE(with("600").contradictions.empty());
  expect_contradiction(with("1250"), "staStart is 1+250.00");
  EXPECT_DOUBLE_EQ(with("1250").stationing.station_at(250), 550);
}

TEST(LandxmlStations, ReportsWrongTotalsAndEquations) {
  expect_contradiction(road_with("", "length='1082.5'"), "add up to 1000.000 m");
  EXPECT_FALSE(road_with("", "length='1082.5'").contradictions.at(0).affects_geometry);
  expect_contradiction(road_with("<StaEquation staInternal='100' staBack='120' staAhead='500'/>"),
                       "staBack is 0+120.00");
  EXPECT_EQ(road_with("<StaEquation staBack='100' staAhead='500'/>").stationing.station_at(110),
            510);
  EXPECT_EQ(road_with("<StaEquation staInternal='0' staAhead='5000'/>", "staStart='5000'")
                .stationing.station_at(10),
            5010);
}

/// A left-hand curve over 0 to 157 m, then a right-hand one.
RoadFile banked(const std::string& left, const std::string& right,
                const std::string& program = "") {
  return read_text(landxml(
      "<Application name='" + program + "'/>" +
      alignment(
          "<Curve rot='ccw'><Start>0 0</Start><Center>100 0</Center><End>100 100</End></Curve>"
          "<Curve rot='cw'><Start>100 100</Start><Center>100 200</Center><End>200 200</End>"
          "</Curve>",
          "<Superelevation staStart='20' staEnd='130'>" + left +
              "</Superelevation><Superelevation staStart='180' staEnd='300'>" + right +
              "</Superelevation>")));
}

TEST(LandxmlSuperelevation, ADoubtfulSignIsNeverSettledSilently) {
  const auto full = [](int percent, const std::string& flag = "") {
    return fmt::format("<FullSuperelev>{}</FullSuperelev><AdverseSE>{}</AdverseSE>", percent, flag);
  };
  const std::string civil = "Autodesk Civil 3D";
  for (const auto& [file, left, right, warns] :
       {std::tuple(banked(full(-4), full(5), civil), 0.04, -0.05, false),
        std::tuple(banked(full(4), full(5), civil), -0.04, -0.05, false),
        std::tuple(banked(full(4, "non-adverse"), full(5), civil), -0.04, -0.05, true),
        std::tuple(banked(full(4), full(5)), 0.04, -0.05, true),
        std::tuple(banked(full(4), full(-5)), -0.04, 0.05, true),
        std::tuple(banked(full(4, "non-adverse"), full(5, "adverse")), 0.04, 0.05, false)}) {
    EXPECT_EQ(file.roads[0].superelevation.at(0).bank, left);
    EXPECT_EQ(file.roads[0].superelevation.at(1).bank, right);
    EXPECT_EQ(!file.warnings.empty(), warns);
  }
  const RoadFile file =
      banked("",
             "<BeginRunoffSta>160</BeginRunoffSta><FullSuperelev>0.07</FullSuperelev>"
             "<RunoffSta>290</RunoffSta>");
  EXPECT_EQ(file.roads[0].superelevation[0].bank, std::nullopt);
  EXPECT_EQ(file.roads[0].superelevation[1].runoff_start_m, 160);
  EXPECT_EQ(file.roads[0].superelevation[1].full_end_m, 290);
  expect_warning(file, "may be meant as fractions");
}

TEST(LandxmlSpeeds, ComeFromRoadwaysOrFeaturesInTheFilesUnits) {
  const std::string roadway =
      "<Roadways><Roadway alignmentRefs='Main road'><Speeds><DesignSpeed staStart='600' "
      "speed='40'/>"
      "<DesignSpeed speed='55'/></Speeds></Roadway></Roadways>";
  const Road us =
      read_text(landxml(alignment(straight, "", "name='Main road' staStart='100'") + roadway,
                        "<Imperial linearUnit='foot'/>"))
          .roads[0];
  EXPECT_DOUBLE_EQ(us.design_speeds.at(0).speed.mph(), 55);
  EXPECT_DOUBLE_EQ(us.design_speeds.at(1).distance_m, 152.4);
  const RoadFile both = read_text(landxml(
      alignment(straight,
                "<Feature name='SpeedStation'><Property label='speed' value='90'/></Feature>"
                "<Feature code='roadlint'><Property label='formatVersion' value='2'/>"
                "<Property label='class' value='C2'/></Feature>",
                "name='Main'") +
      roadway));
  EXPECT_EQ(both.roads[0].design_speeds.at(0).speed.kmh(), 90);
  EXPECT_EQ(both.roads[0].road_class, "C2");
  expect_warning(both, "design speeds differ");
  expect_warning(both, "a newer roadlint");
}

}  // namespace
}  // namespace roadlint::test
