#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "checks/assessment.h"
#include "reports/chart/drawing.h"
#include "reports/chart/labels.h"

namespace roadlint::core {

struct VerdictStyle {
  std::string_view key;  ///< as verdict_key() gives it
  Ink ink;
};

/// Worst first.
inline constexpr std::array<VerdictStyle, 7> verdict_styles{{{"fail", Ink::fail},
                                                             {"deviation", Ink::deviation},
                                                             {"waived", Ink::deviation},
                                                             {"uncertain", Ink::advice},
                                                             {"advice", Ink::advice},
                                                             {"skipped", Ink::skipped},
                                                             {"pass", Ink::pass}}};

/// The index of a key in `verdict_styles`. Any other comes after them all.
std::size_t verdict_rank(std::string_view key);

/// One element of the plan, with what was found on it.
struct ElementVerdict {
  std::size_t element = 0;
  /// Its worst verdict, from Ink::unchecked (no finding at all) to Ink::fail. One skipped rule is
  /// enough to keep an element from showing as passed.
  Ink ink = Ink::unchecked;
  /// The same as verdict_key() gives it, which tells apart the verdicts that share an ink.
  std::string_view status = translatable("unchecked");
  std::optional<std::size_t> worst;   ///< index of the first finding with that verdict
  std::vector<std::size_t> findings;  ///< those that name this element
};

/// One for each element. Where the rules took several pieces as one tangent or curve, the verdict
/// reaches every piece that the finding covers. A failure, or a rule of the standard that is
/// skipped or uncertain, reaches every element that it covers if it names none. One of the whole
/// road, such as a narrow lane, is drawn like a skip as long as it would hide a failure that has a
/// place.
std::vector<ElementVerdict> element_verdicts(const RoadAssessment& road);
/// At most `limit` places with failures or advice: most failures first, then most advice.
std::vector<ElementVerdict> worst_places(const RoadAssessment& road, std::size_t limit);

Ink ink_of(const Finding& finding);

/// A place drawn along `line` in the ink of its verdict. A failure or advice too short to see is
/// stretched about its middle.
Shape verdict_shape(const RoadAssessment& road, const ElementVerdict& place, Polyline line);
/// Adds such shapes, given in order along the road, with the worst in front.
void add_verdict_shapes(Drawing& drawing, std::vector<Shape> shapes);
std::vector<LegendEntry> verdict_legend(const RoadAssessment& road,
                                        const std::vector<ElementVerdict>& places);

}  // namespace roadlint::core
