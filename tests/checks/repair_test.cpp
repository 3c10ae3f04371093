#include "checks/repair/repair.h"

#include <gtest/gtest.h>

#include <set>

#include "checks/repair/gauge.h"
#include "support/roads.h"
#include "support/spoiled_roads.h"

namespace roadlint::core {
namespace {

/// The rules of a verdict and of a margin are written apart, so this keeps them in step.
TEST(Margins, AreBelowZeroWhereTheCheckerFails) {
  for (std::uint32_t seed = 0; seed < 250; ++seed) {
    Settings settings = seed % 5 == 4
                            ? test::under_aashto(80)
                            : test::in_class(std::array{"C1", "F2", "B", "D"}.at(seed % 5));
    settings.one_way = test::option(seed % 3 == 0);
    const RoadAssessment road = test::assessed(test::random_road(seed, 3), settings);
    std::set<std::string_view> failed;
    for (const Finding* fault : faults_of(road, LammTarget::none)) {
      failed.insert(fault->rule->id);
    }
    std::set<std::string_view> short_of;
    repair::Gauge gauge({*road.road, road.layout, settings, road.units}, road.pack,
                        LammTarget::none);
    for (const Margin& margin :
         gauge.margins(repair::chain_of(*road.road, road.layout, {}, {}), 0)) {
      if (margin.value < 0 && (margin.fork == 0 || margin.other < 0)) {
        short_of.insert(margin.rule);
      }
    }
    if (failed.erase("dm2001/inflection-tangent") > 0) {
      // One margin stands for both rules on such a tangent, and presumes the ratio of an
      // inflection.
      failed.erase("dm2001/clothoid-ratio");
      short_of.erase("dm2001/clothoid-ratio");
    }
    EXPECT_EQ(short_of, failed) << "seed " << seed;
  }
}

TEST(Redesign, MendsSpoiledRoadsOfEveryKind) {
  for (std::uint32_t seed = 0; seed < 10; ++seed) {
    const test::SpoiledRoad pair = test::spoiled_road(seed, 2000);
    ASSERT_EQ(test::plan_failures(pair.known, pair.settings), 0U);
    ASSERT_GT(test::plan_failures(pair.spoiled, pair.settings), 0U);
    EXPECT_EQ(test::plan_failures(redesign(pair.spoiled, pair.settings, {}).road, pair.settings),
              0U)
        << "seed " << seed;
    EXPECT_FALSE(redesign(pair.known, pair.settings, {}).changed);
  }
}

}  // namespace
}  // namespace roadlint::core
