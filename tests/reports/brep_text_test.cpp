#include <gtest/gtest.h>

#include "geometry/error.h"
#include "importers/cad/shapes.h"
#include "reports/cad/shapes.h"

namespace roadlint::core {
namespace {

constexpr Point origin{452000, 4539000};
constexpr cad::Frame millimetres{origin, 1000};

Alignment bend() {
  return AlignmentBuilder({origin + Point{5, 7}, 0.4})
      .tangent(80)
      .bend(120, -240, 90, 100)
      .tangent(60)
      .build();
}

TEST(BrepText, ARoadComesBackAboutTheLocalOrigin) {
  const RoadFile file =
      read_shapes("Wire", brep_text(bend(), millimetres), {.unit = units::millimetre});
  EXPECT_TRUE(file.warnings.empty());
  const std::vector<Element>& elements = file.roads.at(0).plan.elements();
  ASSERT_EQ(elements.size(), 5U);
  EXPECT_LT(distance(elements[0].start().point, {5, 7}), 1e-8);
  EXPECT_NEAR(elements[1].clothoid_parameter().value(), 120, 1e-5);
  EXPECT_NEAR(1 / elements[2].start_curvature(), -240, 1e-7);
  EXPECT_NEAR(elements[3].clothoid_parameter().value(), 100, 1e-5);
}

TEST(BrepText, OtherTextIsRefused) {
  EXPECT_THROW(read_shapes("Wire", "", {}), InputError);
  EXPECT_THROW(read_shapes("Wire", "no shape", {}), InputError);
}

}  // namespace
}  // namespace roadlint::core
