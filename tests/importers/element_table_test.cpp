#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>

#include "geometry/error.h"
#include "importers/element_table/reader.h"
#include "importers/file_bytes.h"
#include "support/files.h"

namespace roadlint::core {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

const std::string header = "type,length,radius,A,hand\n";

RoadFile read(const std::string& text, const ReadOptions& options = {}) {
  return read_element_table("road.csv", text, options);
}

std::string error_of(const std::string& text, const ReadOptions& options = {}) {
  try {
    read(text, options);
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

std::string workbook(const std::string& name) {
  return read_bytes(test::source_file("tests/importers/workbooks/" + name));
}

/// Radii are positive to the left, and 0 stands for straight.
struct Shape {
  double length;
  double start_radius = 0;
  double end_radius = 0;
};

void expect_shapes(const Road& road, const std::vector<Shape>& shapes) {
  ASSERT_EQ(road.plan.elements().size(), shapes.size());
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    const Element& element = road.plan.elements()[i];
    EXPECT_NEAR(element.length(), shapes[i].length, 1e-9) << i;
    EXPECT_NEAR(radius_of(element.start_curvature()).value_or(0), shapes[i].start_radius, 1e-9)
        << i;
    EXPECT_NEAR(radius_of(element.end_curvature()).value_or(0), shapes[i].end_radius, 1e-9) << i;
  }
}

void expect_table(const std::string& text, const std::vector<Shape>& shapes,
                  const ReadOptions& options = {}) {
  SCOPED_TRACE(text);
  const Road road = read(text, options).roads.at(0);
  expect_shapes(road, shapes);
  EXPECT_TRUE(road.contradictions.empty());
}

TEST(ElementTable, ReadsOneBendHoweverItIsTyped) {
  const std::vector<Shape> bend{{1015}, {48, 0, -300}, {80.5, -300, -300}, {75, -300, 0}};
  expect_table(
      header +
          "tangent,1015,,,\nclothoid,,,120,\narc,80.5,300,,right\nclothoid,75,,,\ntotal,1170.5",
      bend);
  expect_table(
      "S.P. 12, asse A\r\n\r\n"
      "N.;Elemento;Sviluppo [m];Raggio (m);Parametro A;Verso (dx/sx);Note\r\n"
      "1;RETTIFILO;1.015;-;-;-;citt\xE0\r\n;;;;;;\r\n"
      "2;Clotoide in ingresso;48,00;;120;dx;\r\n"
      "3;Raccordo circolare;80,50;300;;;\r\n"
      "4;curva di transizione;;300;150;DX;\r\n5;;;;;;\r\n"
      ";Totale;1.218,50;;;;\r\nNota: quote in metri",
      bend);
  expect_table(
      "R\tL\tTipo\tA\n[m]\t[m]\t\t[m]\n∞\t1 015\tRett. 1\t0\n\t0\tCL\t120\n"
      "-300\t80,5\tCurva\t0\n\t\tclot.\t150\n\t1218,5\t\t",
      bend);
  expect_table(
      "sep=;\nelement;type;length_m;start radius;end radius;rot\n1;line;1,015.0;INF;INF;\n"
      "2;spiral;48 m;INF;300;cw\n3;curve;80.5m;300;300;cw\n4;spiral;75;300;0;cw",
      bend);
  expect_table(
      "da;a;tipo;lunghezza;raggio;parametro\n0;1015;rettilineo;1015;;\n;;clotoide;;;A=120\n"
      ";;curva a destra;80,5;R = 300;\n# uscita\n;;clotoide;75;;",
      bend);
}

TEST(ElementTable, SpiralsTakeTheirEndsFromTheirNeighbours) {
  const std::string left = header + "arc,10,200,,left\n";
  const Shape arc{10, 200, 200};
  expect_table(left + "continuità,,,100,\narc,10,400,,left", {arc, {25, 200, 400}, {10, 400, 400}});
  expect_table(left + "flesso,,,100,\narc,10,400,,right", {arc, {75, 200, -400}, {10, -400, -400}});
  expect_table(left + "flesso,,,100,\nflesso,,400,100,\narc,10,400,,right",
               {arc, {50, 200, 0}, {25, 0, -400}, {10, -400, -400}});
  expect_table(left + "clothoid,,,100,\nclothoid,,,100,\narc,10,400,,left",
               {arc, {50, 200, 0}, {25, 0, 400}, {10, 400, 400}});
  expect_table(header + "clothoid,50,,,\narc,10,200,,sx\nbloss,40,,,",
               {{50, 0, 200}, arc, {40, 200, 0}});
}

TEST(ElementTable, ReadsAnApex) {
  for (const char* pair :
       {"clothoid,,200,100,left\nclothoid,50,,,\n", "clothoid,,,100,\nclothoid,50,200,,left\n",
        "clothoid,50,,100,left\nclothoid,50,,,\n"}) {
    expect_table(header + "tangent,5\n" + pair + "tangent,5",
                 {{5}, {50, 0, 200}, {50, 200, 0}, {5}});
  }
  expect_table(
      header + "clothoid,9,200,,l\nclothoid,9,200,,l\nclothoid,9,300,,r\nclothoid,9,300,,r",
      {{9, 0, 200}, {9, 200, 0}, {9, 0, -300}, {9, -300, 0}});
}

TEST(ElementTable, KeepsWhicheverOfAAndLengthWasNotRounded) {
  const std::string arc = "\narc,10,300,,left";
  expect_table(header + "clothoid,33.33,,100," + arc, {{100.0 / 3, 0, 300}, {10, 300, 300}});
  expect_table(header + "clothoid,50.00,,122.47," + arc, {{50, 0, 300}, {10, 300, 300}});
}

TEST(ElementTable, NotesContradictions) {
  const Road road =
      read(header + "clothoid,60,,120,\narc,10,300,,left\nclothoid,30,250,,\ntangent,9\ntotal,200")
          .roads[0];
  ASSERT_EQ(road.contradictions.size(), 3);
  EXPECT_EQ(road.contradictions[0].element, 0);
  EXPECT_NEAR(road.contradictions[0].discrepancy_m, 12, 1e-9);
  EXPECT_THAT(road.contradictions[0].message, AllOf(HasSubstr("row 2"), HasSubstr("48 m")));
  EXPECT_EQ(road.contradictions[1].element, 2);
  EXPECT_FALSE(road.contradictions[2].affects_geometry);
  EXPECT_EQ(road.plan.length(), 109);

  const Road ends = read(header + "clothoid,9,250\narc,10,300,,left\nclothoid,9,250").roads[0];
  expect_shapes(ends, {{9, 0, 300}, {10, 300, 300}, {9, 300, 0}});
  EXPECT_EQ(ends.contradictions.size(), 2);
}

TEST(ElementTable, SettlesThousandsOrAsks) {
  const std::string table = "type;length;radius;hand\ntangent;1,015\n";
  EXPECT_THAT(error_of(table), AllOf(HasSubstr("road.csv: row 2, column B: \"1,015\""),
                                     HasSubstr("--decimal-mark")));
  expect_table(table, {{1015}}, {.decimal_mark = '.'});
  expect_table(table, {{1.015}}, {.decimal_mark = ','});
  expect_table(table + "tangent;2.5", {{1015}, {2.5}});
  expect_table(table + "arc;80,500;300,000;sx", {{1.015}, {80.5, 300, 300}});
}

TEST(ElementTable, ReadsUnits) {
  const std::string feet = "Type,Length,Radius (ft),Hand\narc,100,1000,LT";
  expect_table(feet, {{30.48, 304.8, 304.8}});
  EXPECT_EQ(read(feet).roads[0].unit, units::foot);
  expect_table(feet, {{100, 1000, 1000}}, {.unit = units::metre});
  expect_table("type,length [km],radius [m],hand\narc,0.1,300,left", {{100, 300, 300}});
  expect_table("type,length\ntangent,100'", {{30.48}});
  EXPECT_EQ(read(feet + "\nstart station,12+50").roads[0].stationing.start_m(), 1250 * 0.3048);
}

TEST(ElementTable, WarnsOfWhatItAssumedOrLeftOut) {
  EXPECT_THAT(read("type,length,radius,V\narc,10,-300,80").warnings,
              ElementsAre(HasSubstr("column D: \"V\""), HasSubstr("negative as right")));
}

TEST(ElementTable, NamesThePlaceAndCauseOfEachFault) {
  const std::string left = header + "arc,10,200,,left\n";
  const std::vector<std::pair<std::string, std::string>> faults{
      {"Dear reader, this is prose.", "no header row"},
      {std::string("\x89PNG\0\0\1\2\3\4", 10), "an image"},
      {std::string("\x89XYZ\0\0\1\2\3\4", 10), "binary"},
      {"\xD0\xCF\x11\xE0", ".xls"},
      {workbook("faults.xlsx").substr(0, 900), "damaged"},
      {header, "row 1: no elements"},
      {"tangent,100\n" + left, "row 1: an element stands above"},
      {left + "vertical curve,10,200,,left", "row 3, column A: \"vertical curve\""},
      {left + ",10,200,,left", "row 3, column A: the row has no type"},
      {"n,type,length\n#1,tangent,5\n#2,,5", "row 3, column B: the row has no type"},
      {left + ",10", "row 3, column A: the row has a length but no type"},
      {header + "tangent,", "row 2, column B: the length is missing"},
      {header + "tangent,1O0", "row 2, column B: \"1O0\" is not a number"},
      {header + "tangent,100 yd", "unit"},
      {header + "tangent,-5", "negative"},
      {header + "tangent,0", "length of zero"},
      {header + "tangent,120,5,,,", "row 2, column C: a tangent cannot have a radius"},
      {header + "arc,120,5,300,,left", "more cells than the header"},
      {header + "arc,10,INF,,left", "column C: an arc needs a radius"},
      {header + "arc,10,200,90,left", "column D: only a clothoid"},
      {header + "arc,10,200,,up", "column E: \"up\""},
      {header + "arc,10,-200,,left", "column C: the sign of the radius contradicts"},
      {header + "arc,10,-200,,right\narc,10,200,,right", "row 3, column C: the sign"},
      {"type,length,radius\narc,10,200\narc,10,300", "row 2: the curve has no hand"},
      {left + "clothoid,9,,,left\narc,10,300", "row 4, column E: the curve has no hand"},
      {left + "clothoid,9,,,right\ntangent,5", "row 3, column E: the hand is opposite"},
      {left + "flesso,9\narc,10,300,,left", "row 3, column A: an inflection"},
      {left + "flesso,9\nflesso,9\narc,10,300,,left", "an inflection"},
      {left + "continuita,9\narc,10,300,,right", "opposite hands"},
      {header + "tangent,5\nclothoid,9,200,,left\ntangent,5", "same radius at both ends"},
      {header + "tangent,5\nclothoid,9\nclothoid,9\ntangent,5", "row 3, column C: no arc adjoins"},
      {"type,lunghezza,sviluppo\ntangent,1,2", "mean the same"},
      {"All lengths in feet\n" + left, "--units"},
      {"type,length [km],radius,hand\narc,1,300,left", "unit of \"300\" is not clear"},
      {"roadlint element table,2\n" + left, "format version"},
      {left + "start east,5", "\"start north\" is missing"},
      {left + "profile\ndistance,height\n0,1\n5,", "row 6, column B: \"height\" is missing"},
      {left + "profile\ndistance,height,curve,length in,length out,radius\n5,1,parabola,2,2,900",
       "row 5, column C: a parabola takes"},
      {left + "profile\ndistance,height,curve,length in,length out,radius\n5,1,circle,2,2,900",
       "row 5, column C: a parabola takes"},
      {left + "superelevation\nfrom,to,fall to left [%]\n9,2,7", "ends before it starts"},
  };
  for (const auto& [text, cause] : faults) {
    EXPECT_THAT(error_of(text), AllOf(testing::StartsWith("road.csv: "), HasSubstr(cause))) << text;
  }
}

TEST(ElementTable, ChoosesAlignmentAndProfile) {
  const std::string table =
      "asse;tipo;L\nA;rettifilo;10\nB;rettifilo;20\n;rettifilo;5\n"
      "profile;old\ndistance;height\n0;1\n9;2\nprofile;new\ndistance;height\n0;3\n9;4";
  EXPECT_EQ(read(table).roads.size(), 2);
  const RoadFile file = read(table, {.alignment = "B", .profile = "new"});
  ASSERT_EQ(file.roads.size(), 1);
  EXPECT_EQ(file.roads[0].plan.length(), 25);
  EXPECT_EQ(file.roads[0].profiles.at(0).name(), "new");
  EXPECT_THAT(error_of(table, {.alignment = "C"}), HasSubstr("\"B\""));
  EXPECT_THAT(error_of(table, {.profile = "newer"}), HasSubstr("\"old\""));
}

TEST(ElementTable, SaysWhichProfileIsUsedUnlessItWasChosen) {
  const std::string road = "type,length\ntangent,9\n";
  const std::string heights = "distance,height\n0,1\n9,2\n";
  const std::string table = road + "profile,old\n" + heights + "profile,new\n" + heights +
                            "alignment,B\n" + road + "profile,other\n" + heights;
  EXPECT_THAT(read(table).warnings, ElementsAre(HasSubstr("\"old\" is used")));
  EXPECT_THAT(read(table, {.profile = "new"}).warnings,
              ElementsAre(HasSubstr("\"other\" is used")));
}

TEST(ElementTable, TellsAlignmentsOfOneNameApart) {
  const RoadFile file =
      read("asse;tipo;L\nA;rettifilo;10\nB;rettifilo;20\nA;rettifilo;5", {.alignment = "A (2)"});
  ASSERT_EQ(file.roads.size(), 1);
  EXPECT_EQ(file.roads[0].plan.length(), 5);
}

TEST(ElementTable, ReadsAWorkbookFromOpenpyxl) {
  const RoadFile file = read(workbook("two_roads.xlsx"));
  ASSERT_EQ(file.roads.size(), 2);
  EXPECT_EQ(file.roads[0].name, "Asse 1");
  expect_shapes(file.roads[0], {{1.015}, {48, 0, -300}, {150, -300, -300}});
  expect_shapes(file.roads[1], {{80, 250, 250}});
  EXPECT_THAT(file.warnings, ElementsAre(HasSubstr("Vecchio"), HasSubstr("Copertina")));
}

TEST(ElementTable, RejectsWorkbookCellsThatHoldNoNumber) {
  const std::string bytes = workbook("faults.xlsx");
  EXPECT_THAT(error_of(bytes, {.alignment = "formula"}),
              HasSubstr("sheet \"formula\", row 4, column C: the cell holds a formula with no"));
  EXPECT_THAT(error_of(bytes, {.alignment = "time"}), HasSubstr("formatted as a date"));
  EXPECT_THAT(error_of(bytes, {.alignment = "error"}), HasSubstr("column D: the cell holds #REF!"));
}

TEST(ElementTable, AnyRowsGiveARoadOrAnInputError) {
  const std::vector<std::vector<const char*>> choices{
      {"tangent", "arc", "clothoid", "clothoid", "flesso", "cubic", "total", "alignment",
       "profile"},
      {"", "0", "20", "20", "1e308"},
      {"", "", "200", "-300"},
      {"", "", "", "90"},
      {"", "left", "dx", "sx/dx"},
      {"", "", "", "INF", "200"},
      {"", "", "", "0", "-300"}};
  std::mt19937 random(1);
  int roads = 0;
  for (int i = 0; i < 3000; ++i) {
    std::string text = "type,length,radius,A,hand,r1,r2";
    for (int row = 0; row <= i % 3; ++row) {
      for (const auto& column : choices) {
        text += (&column == choices.data() ? "\n" : ",") +
                std::string(column[random() % column.size()]);
      }
    }
    roads += error_of(text) == "no error" ? 1 : 0;
  }
  EXPECT_GT(roads, 0);
}

}  // namespace
}  // namespace roadlint::core
