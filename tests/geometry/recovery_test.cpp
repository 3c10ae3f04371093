#include <gmock/gmock.h>

#include <random>

#include "geometry/error.h"
#include "support/recovery_trials.h"
#include "support/roads.h"

namespace roadlint::core {
namespace {

using namespace test;
using testing::ElementsAre;

Score score_of(double spacing_m, double noise_m, double clothoids = 1) {
  Score score;
  for (std::uint32_t seed = 100; seed < 130; ++seed) {
    const Alignment truth = designed_road(seed, 10, clothoids);
    score.add(truth, recover(surveyed(truth, spacing_m, noise_m, seed)));
  }
  return score;
}

std::vector<double> radii_of(const Alignment& plan) {
  std::vector<double> radii;
  for (const Element& element : plan.elements()) {
    if (element.kind() == ElementKind::arc) {
      radii.push_back(1 / element.start_curvature());
    }
  }
  return radii;
}

auto within(double value, double share) {
  return testing::DoubleNear(value, share * std::abs(value));
}

TEST(Recovery, FindsRandomDesignsAndItsIntervalsCoverThem) {
  struct Row {
    double spacing_m, noise_m, missed, radius_error, parameter_error;
  };
  for (const Row& row : {Row{5, 0.001, 0.01, 0.0005, 0.005}, Row{5, 0.1, 0.02, 0.005, 0.04},
                         Row{10, 0.5, 0.03, 0.025, 1}}) {
    SCOPED_TRACE(row.noise_m);
    const Score score = score_of(row.spacing_m, row.noise_m);
    EXPECT_GE(score.found, (1 - row.missed) * score.arcs);
    EXPECT_LE(score.false_arcs, row.missed * score.arcs);
    EXPECT_LE(median(score.radius_errors), row.radius_error);
    EXPECT_LT(median(score.parameter_errors), row.parameter_error);
    EXPECT_NEAR(1.0 * score.radii_covered / score.found, 0.945, 0.045);
    EXPECT_NEAR(1.0 * score.parameters_covered / score.clothoids, 0.945, 0.045);
  }
}

TEST(Recovery, SeldomInventsAClothoid) {
  const Score score = score_of(5, 0.1, 0);
  EXPECT_EQ(score.found, score.arcs);
  EXPECT_LE(score.false_clothoids, 0.05 * 2 * score.arcs);
}

TEST(Recovery, IsContinuousAndEstimatesTheNoise) {
  const Alignment truth = designed_road(3, 40);
  const Recovered found = recover(surveyed(truth, 5, 0.2, 3));
  for (const Joint& joint : joints_of(found.plan)) {
    ASSERT_LT(joint.gap_m + std::abs(joint.kink), 1e-8);
  }
  EXPECT_NEAR(found.fit->noise_m, 0.2, 0.01);
  EXPECT_NEAR(found.plan.length(), truth.length(), 6);
  EXPECT_LT(distance(found.plan.point_at(found.plan.length() - 50),
                     truth.point_at(found.plan.length() - 50)),
            1.5);
}

TEST(Recovery, FollowsHairpinsLoopsAndCompoundCurves) {
  const Alignment truth = AlignmentBuilder(on_the_map)
                              .tangent(120)
                              .bend(12, 12, 25.7, 12)
                              .tangent(110)
                              .arc(-9, 28)
                              .tangent(90)
                              .bend(25, 30, 150, 25)
                              .tangent(70)
                              .arc(300, 120)
                              .arc(120, 100)
                              .tangent(80)
                              .build();
  EXPECT_THAT(radii_of(recover(surveyed(truth, 3, 0.03, 1)).plan),
              ElementsAre(within(12, 0.01), within(-9, 0.01), within(30, 0.01), within(300, 0.02),
                          within(120, 0.02)));
}

TEST(Recovery, TakesOutliersRepeatsGapsAndUnevenSpacing) {
  const Alignment truth = AlignmentBuilder(on_the_map)
                              .tangent(300)
                              .bend(120, 250, 200, 120)
                              .tangent(200)
                              .arc(-400, 400)
                              .tangent(300)
                              .build();
  const std::vector<Point> even = surveyed(truth, 1, 0.1, 5);
  std::mt19937 engine(5);
  std::vector<Point> points;
  for (std::size_t i = 0; i<even.size(); i += i> 930 && i < 960 ? 150 : 1 + engine() % 9) {
    points.insert(points.end(), 1 + engine() % 2, even[i]);
  }
  for (const std::size_t i : {40, 130, 131, 250}) {
    points[i] = points[i] + Point{9, -14};
  }
  const Recovered found = recover(points);
  EXPECT_THAT(radii_of(found.plan), ElementsAre(within(250, 0.01), within(-400, 0.01)));
  EXPECT_TRUE(found.fit->residuals[40].outlier && found.fit->residuals[250].outlier);
}

TEST(Recovery, AveragesPointsCloserThanTheirNoise) {
  const Alignment truth = AlignmentBuilder().tangent(300).arc(150, 200).tangent(300).build();
  EXPECT_THAT(radii_of(recover(surveyed(truth, 0.3, 1, 2)).plan), ElementsAre(within(150, 0.03)));
}

TEST(Recovery, TakesALongChordForATangentAndIgnoresInterpolatedPoints) {
  const Alignment truth = AlignmentBuilder(on_the_map)
                              .tangent(400)
                              .arc(200, 240)
                              .tangent(600)
                              .arc(-120, 200)
                              .tangent(400)
                              .build();
  std::vector<Point> drawn;
  for (const double along : truth.sample({0, truth.length()}, 0.3)) {
    drawn.push_back(truth.point_at(along));
  }
  EXPECT_THAT(radii_of(recover(drawn).plan), ElementsAre(within(200, 0.002), within(-120, 0.002)));
  std::vector<Point> densified{drawn[0]};
  for (std::size_t i = 1; i < drawn.size(); ++i) {
    const int parts = static_cast<int>(distance(drawn[i - 1], drawn[i]) / 2);
    for (int part = 1; part <= parts; ++part) {
      densified.push_back(drawn[i - 1] + (1.0 * part / parts) * (drawn[i] - drawn[i - 1]));
    }
  }
  EXPECT_THAT(radii_of(recover(densified).plan),
              ElementsAre(within(200, 0.002), within(-120, 0.002)));
}

TEST(Recovery, ACornerAtOnePointIsNoBend) {
  const Alignment truth({Element::tangent({}, 200), Element::tangent({{200, 0}, -1.6}, 200)});
  const Recovered found = recover(surveyed(truth, 20, 0.1, 1));
  EXPECT_THAT(radii_of(found.plan), ElementsAre());
  const Finding kink =
      findings(assessed(Road{.plan = found.plan, .fit = found.fit}), "geometry/kink").at(0);
  EXPECT_TRUE(kink.uncertain);
  EXPECT_NEAR(kink.span.start_m, 200, 1);
}

TEST(Recovery, SurvivesTheFewestAndTheWildestPoints) {
  EXPECT_THROW(recover({}), InputError);
  EXPECT_THROW(recover({{1, 1}, {1, 1}}), InputError);
  EXPECT_THROW(recover({{0, 0}, {NAN, 1}}), InputError);
  EXPECT_NEAR(recover({{0, 0}, {30, 40}}).plan.length(), 50, 1e-6);
  std::mt19937 engine(9);
  std::normal_distribution<double> normal;
  int refused = 0;
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<Point> points{{}};
    double heading = 0;
    for (int i = 0; i < 2 + trial % 40; ++i) {
      heading += normal(engine) * (trial % 3 == 0 ? 2 : 0.4);
      points.push_back(points.back() + 20 * std::exp(1.5 * normal(engine)) * unit_vector(heading));
    }
    Recovered found;
    try {
      found = recover(points);
    } catch (const InputError& refusal) {
      EXPECT_NE(std::string(refusal.what()).find("from the best fit"), std::string::npos) << trial;
      ++refused;
      continue;
    }
    ASSERT_EQ(found.fit->bounds.size(), found.plan.elements().size()) << trial;
    ASSERT_TRUE(found.plan.length() > 0 && std::isfinite(found.fit->rms_m())) << trial;
    EXPECT_FALSE(assessed(Road{.plan = found.plan, .fit = found.fit}).findings.empty()) << trial;
  }
  EXPECT_LT(refused, 300 / 4);  // a third of them turn by radians at every point
}

std::vector<Point> points_on(const Alignment& plan, Span span, int chords) {
  std::vector<Point> points;
  for (int i = 0; i <= chords; ++i) {
    points.push_back(plan.point_at(span.start_m + span.length() * i / chords));
  }
  return points;
}

TEST(Assembly, AFewChordsBetweenExactElementsAreTheirClothoid) {
  const Alignment truth =
      AlignmentBuilder(on_the_map).tangent(100).clothoid(150, 0, -300).arc(-300, 80).build();
  const Recovered found =
      assemble({truth.elements()[0], points_on(truth, truth.span_of(1), 3), truth.elements()[2]});
  EXPECT_FALSE(found.fit);
  EXPECT_NEAR(found.plan.elements().at(1).clothoid_parameter().value(), 150, 1e-4);
}

TEST(Assembly, AWholeCurveComesBackTangentToItsNeighbours) {
  const Alignment truth =
      AlignmentBuilder(on_the_map).tangent(100).bend(200, 1000, 190, 250).tangent(100).build();
  const Recovered found =
      assemble({truth.elements()[0], points_on(truth, {100, truth.length() - 100}, 150),
                truth.elements()[4]});
  ASSERT_EQ(found.plan.elements().size(), 5U);
  EXPECT_THAT(found.plan.elements()[3].clothoid_parameter().value(), within(250, 0.002));
  EXPECT_FALSE(found.fit->bounds[0]);
  for (const Joint& joint : joints_of(found.plan)) {
    EXPECT_LT(joint.gap_m, 2e-3);
    EXPECT_LT(std::abs(joint.kink), 1e-4);
  }
}

RoadAssessment checked_from_points(const AlignmentBuilder& plan, double noise_m) {
  const Recovered found = recover(surveyed(plan.build(), 5, noise_m, 4));
  return assessed(Road{.plan = found.plan, .fit = found.fit});
}

TEST(Uncertainty, ALimitInsideTheIntervalIsNeitherPassNorFail) {
  const auto radius_min = [](double radius) {
    return findings(checked_from_points(
                        AlignmentBuilder().tangent(100).arc(radius, 120).tangent(100), 0.2),
                    "dm2001/radius-min")
        .at(0);
  };
  EXPECT_EQ(radius_min(100).verdict, Verdict::fail);
  EXPECT_EQ(radius_min(140).verdict, Verdict::pass);
  const Finding near = radius_min(118);
  EXPECT_EQ(near.verdict, Verdict::advice);
  EXPECT_TRUE(near.uncertain);
  EXPECT_THAT(message_of(near, UnitSystem::metric), testing::HasSubstr("uncertain"));
}

TEST(Uncertainty, TheSpeedOfARecoveredBendLeavesItsCrestUncertain) {
  // R 252 m is driven at 80 km/h, which needs Rv = (80 / 3.6)² / 0.6 = 823 m for comfort.
  const Alignment truth = AlignmentBuilder().tangent(100).arc(252, 160).tangent(100).build();
  const Recovered found = recover(surveyed(truth, 5, 0.2, 4));
  const auto comfort = [&](double crest_radius_m) {
    const double half_m = crest_radius_m * 0.04 / 2;
    const Profile profile(
        "", {{0, 0}, {180, 3.6, VerticalCurveKind::parabola, half_m, half_m}, {360, 0}});
    return findings(assessed(Road{.plan = found.plan, .profiles = {profile}, .fit = found.fit}),
                    "dm2001/vertical-comfort")
        .at(0);
  };
  EXPECT_EQ(comfort(750).verdict, Verdict::fail);
  EXPECT_EQ(comfort(900).verdict, Verdict::pass);
  EXPECT_TRUE(comfort(823).uncertain);
  EXPECT_EQ(comfort(823).verdict, Verdict::advice);
}

TEST(Uncertainty, AnIndexOfTheWholeRoadIsUncertainOnlyNearItsLimit) {
  std::string verdicts;
  for (double radius = 250; radius < 800; radius *= 1.02) {
    const RoadAssessment road =
        checked_from_points(AlignmentBuilder().tangent(300).arc(radius, 150).tangent(300), 0.2);
    const Finding polus = findings(road, "polus/consistency").at(0);
    verdicts += polus.uncertain ? '?' : name_of(polus.verdict)[0];
  }
  EXPECT_THAT(verdicts, testing::MatchesRegex("a+[a?]*[?][p?]*p+"));
}

TEST(Uncertainty, AMissingTransitionFailsOnlyIfNoneCouldBeHidden) {
  const AlignmentBuilder plan = AlignmentBuilder().tangent(200).arc(1500, 300).tangent(200);
  EXPECT_THAT(
      elements_with(checked_from_points(plan, 0.002), "dm2001/transition-missing", Verdict::fail),
      ElementsAre(2, 2));
  const AlignmentBuilder smooth =
      AlignmentBuilder().tangent(200).bend(190, 450, 80, 190).tangent(200);
  EXPECT_THAT(
      elements_with(checked_from_points(smooth, 1), "dm2001/transition-missing", Verdict::fail),
      ElementsAre());
}

TEST(Uncertainty, ConfidentVerdictsAgreeWithTheTrueRoad) {
  int confident = 0;
  int wrong = 0;
  for (std::uint32_t seed = 200; seed < 215; ++seed) {
    const Alignment truth = designed_road(seed, 10);
    const Recovered found = recover(surveyed(truth, 10, 0.5, seed));
    const RoadAssessment real = assessed(truth);
    const RoadAssessment seen = assessed(Road{.plan = found.plan, .fit = found.fit});
    for (const Finding& finding : seen.findings) {
      if (!finding.rule->of_standard ||
          (finding.verdict != Verdict::pass && finding.verdict != Verdict::fail)) {
        continue;
      }
      // The true road's findings of that rule on the element that lies there.
      const std::size_t element = truth.index_at(found.plan.span_of(*finding.element).middle());
      std::vector<Verdict> there;
      for (const Finding& other : findings(real, finding.rule->id)) {
        if (other.element == element && other.direction == finding.direction) {
          there.push_back(other.verdict);
        }
      }
      confident += there.empty() ? 0 : 1;
      wrong += !there.empty() && std::ranges::count(there, finding.verdict) == 0 ? 1 : 0;
    }
  }
  EXPECT_GT(confident, 1000);
  EXPECT_LE(wrong, confident / 100) << wrong << " of " << confident;
}

}  // namespace
}  // namespace roadlint::core
