#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <pugixml.hpp>
#include <span>

#include "checks/assess.h"
#include "reports/html/report.h"
#include "reports/svg/svg.h"

namespace roadlint::core {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

/// Every stretch of `text` from an `open` to the next `close`, without them.
std::vector<std::string> between(const std::string& text, std::string_view open,
                                 std::string_view close) {
  std::vector<std::string> parts;
  for (std::size_t at = text.find(open); at != std::string::npos; at = text.find(open, at)) {
    at += open.size();
    parts.push_back(text.substr(at, text.find(close, at) - at));
  }
  return parts;
}

/// The report as a browser without scripts has it.
std::string plain_report(const Assessment& assessment) {
  std::string html = write_html(assessment);
  for (const std::string& script : between(html, "<script", "</script>")) {
    html.erase(html.find("<script" + script), script.size() + std::string_view("<script").size());
  }
  return html;
}

Road s_curve(std::string name) {
  return {.name = std::move(name),
          .plan = AlignmentBuilder()
                      .tangent(70)
                      .arc(180, 95)
                      .tangent(65)
                      .arc(-200, 94)
                      .tangent(900)
                      .build(),
          .stationing = Stationing(1000, {{200, 5000}})};
}

Assessment assessed(std::vector<Road> roads) {
  return assess(
      std::make_shared<RoadFile>(RoadFile{"folder/road.xml", "LandXML 1.2", "", std::move(roads)}),
      {});
}

TEST(Svg, ReadsBackAsXml) {
  const std::string words = "<b>\"Sant'Anna\" & 東京</b>";
  const Drawing drawing{words,
                        {},
                        100,
                        50,
                        {{Ink::fail, {{{1, 2}, {3.04, 2}, {3, 5.26}, {7, 8}}}, words, 4}},
                        {{words + "\x01", {10, 20}}}};
  pugi::xml_document document;
  ASSERT_TRUE(document.load_string(write_svg(drawing, "#f").c_str()));
  const auto value = [&](const char* path) {
    return pugi::xpath_query(path).evaluate_string(document);
  };
  EXPECT_EQ(value("/svg/@aria-label"), words);
  EXPECT_EQ(value("//g[@class='fail']/a[@href='#f4']/path/@d"), "M1 2H3V5.3L7 8");
  EXPECT_EQ(value("//path/title"), words);
  EXPECT_EQ(value("//text"), words + " ");
}

TEST(Html, ListsFindingsByStationAsDrawnAndFoldsOnlyThePasses) {
  Assessment assessment = assessed({s_curve("S")});
  const RuleInfo seen{"x/seen", "Seen", "", "5.2.2", "", true};
  const RuleInfo unseen{"x/unseen", "Unseen", "", "3.3"};
  assessment.roads[0].findings = {
      {&seen, Verdict::fail, 2, {165, 230}, Direction::reverse, "L", Measure::length, 65, 150},
      {.rule = &unseen,
       .verdict = Verdict::skipped,
       .element = 1,
       .span = {70, 165},
       .note = "no width"},
      {.rule = &unseen,
       .verdict = Verdict::skipped,
       .element = 3,
       .span = {230, 324},
       .note = "no width"},
      {.rule = &seen, .verdict = Verdict::pass, .element = 4, .span = {324, 1224}, .note = "fine"}};
  const std::string html = plain_report(assessment);
  EXPECT_THAT(html, HasSubstr("FAIL</mark> 1 fail, 2 skipped, 1 pass"));
  EXPECT_THAT(between(html, "<tr id=\"a1-f0\">", "\n").at(0),
              testing::AllOf(HasSubstr("1+165.00 – 5+030.00"), HasSubstr("<b>3</b> tangent"),
                             HasSubstr("reverse"), HasSubstr("L = 65 m, needs at least 150 m"),
                             HasSubstr("x/seen"), HasSubstr("§ 5.2.2"), Not(HasSubstr("†"))));
  EXPECT_THAT(
      between(html, "no width", "\n"),
      testing::ElementsAre(testing::AllOf(HasSubstr("1+070.00 – 1+165.00"),
                                          HasSubstr("5+030.00 – 5+124.00"), HasSubstr("†"))));
  const std::string folded = between(html, "<details class=\"passes\">", "</details>").at(0);
  EXPECT_THAT(between(folded, " id=\"", "\""), testing::ElementsAre("a1-f3"));
}

TEST(Html, IsSelfContainedAndEveryLinkHasOneTarget) {
  const std::string html = write_html(assessed({s_curve("Same"), s_curve("Same")}));
  EXPECT_THAT(html, HasSubstr("2 alignments"));
  const std::vector<std::string> ids = between(html, " id=\"", "\"");
  const std::vector<std::string> links = between(html, " href=\"", "\"");
  EXPECT_THAT(links, testing::Contains("#a2"));
  for (const std::string& link : links) {
    EXPECT_EQ(std::ranges::count(ids, link.substr(1)), 1) << link;
  }
  for (const char* outside : {"src=", "url(", "@import", "<link", "folder/"}) {
    EXPECT_THAT(html, Not(HasSubstr(outside)));
  }
  EXPECT_EQ(html, write_html(assessed({s_curve("Same"), s_curve("Same")})));
}

TEST(Html, KeepsUsersTextAsText) {
  const std::string words = "<u>{0} & \"Forlì\"";
  Road road = s_curve(words);
  road.description = road.crs.name = words;
  road.profiles.emplace_back(words, std::vector<ProfileVertex>{{0, 0}, {1224, 5}});
  road.contradictions.push_back({1, {70, 165}, 1, true, words});
  const auto file =
      std::make_shared<RoadFile>(RoadFile{words, words, words, {road, road}, {words}});
  const std::string html = write_html(assess(file, {}));
  EXPECT_THAT(html, Not(HasSubstr("<u>")));
  EXPECT_THAT(html, HasSubstr("<h2>&lt;u&gt;{0} &amp; &quot;Forlì&quot;</h2>"));
}

TEST(Html, DrawsOddRoadsWithFiniteNumbers) {
  for (const Alignment& plan :
       {AlignmentBuilder().tangent(0.001).build(), AlignmentBuilder().tangent(90000).build(),
        AlignmentBuilder().arc(20, 40 * pi).build(),
        AlignmentBuilder().tangent(0).bend(50, 60, 0, 50).tangent(0).build()}) {
    const std::string html = write_html(assessed({{.plan = plan}}));
    const std::vector<std::string> paths = between(html, " d=\"", "\"");
    EXPECT_THAT(paths, Not(IsEmpty()));
    for (const std::string& path : paths) {
      EXPECT_EQ(path.find_first_not_of("MLHV0123456789. "), std::string::npos) << path;
    }
  }
}

TEST(Html, StaysUnderFiveMegabytesWhenTenThousandFindingsFail) {
  AlignmentBuilder builder;
  for (int i = 0; i < 270; ++i) {
    builder.tangent(150).bend(150, i % 2 == 0 ? 300 : -300, 100, 150);
  }
  Assessment assessment = assessed({{.plan = builder.build()}});
  std::vector<Finding>& findings = assessment.roads[0].findings;
  ASSERT_GT(findings.size(), 10'000);
  for (Finding& finding : std::span(findings).first(10'000)) {
    finding.verdict = Verdict::fail;
  }
  const std::string html = write_html(assessment);
  EXPECT_THAT(html, HasSubstr("<tr id=\"a1-f9999\">"));
  EXPECT_LT(html.size(), 5'000'000);
}

}  // namespace
}  // namespace roadlint::core
