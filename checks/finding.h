#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "checks/text.h"
#include "geometry/point.h"

namespace roadlint::core {

/// From least to most serious.
enum class Verdict { pass, skipped, advice, fail };
enum class Direction { both, forward, reverse };

std::string_view name_of(Verdict verdict);
std::string_view name_of(Direction direction);

/// A rule as `roadlint rules` explains it: the words come from its code, the rest from its pack.
struct RuleInfo {
  std::string id;
  std::string title;
  std::string explanation;
  std::string clause;
  std::string source;
  bool verified = false;  ///< whether its limits were seen in the source
  std::vector<std::pair<std::string, std::string>> limits;  ///< name and JSON value
  bool of_standard = false;
  bool of_geometry = false;  ///< a rule that is neither belongs to a consistency model
};

struct Finding {
  const RuleInfo* rule = nullptr;  ///< owned by the assessment's pack
  Verdict verdict = Verdict::skipped;
  std::optional<std::size_t> element;  ///< index into the plan; none for the road as a whole
  Span span;
  Direction direction = Direction::both;

  /// What was measured, and the range that would pass.
  std::string_view symbol;  ///< such as "A"
  Measure measure = Measure::length;
  std::optional<double> value;
  std::optional<double> min;
  std::optional<double> max;
  /// Context, remedy, or why the rule was skipped.
  Text note;
  /// How the value or its limit was worked out, with its numbers: "A ≥ R / 3 = 180 m / 3 = 60 m".
  Text formula;
  /// "good", "fair" or "poor", for rules that grade.
  std::string_view rating;

  /// A failure that counts as advice because the road already exists.
  bool deviation = false;
  /// Advice in place of a verdict that the intervals of a recovered plan cannot settle.
  bool uncertain = false;
  /// It rests on an unverified value, although its rule as a whole is verified.
  bool unverified = false;
  /// The reason of the waiver that covers it; empty if none does.
  std::string waiver;

  bool verified() const { return rule->verified && !unverified; }
};

/// The value and its limits alone: "A = 50 m, needs at least 56.5 m".
std::string reading_text(const Finding& finding, UnitSystem system);

/// The whole sentence: "A = 50 m, needs at least 56.5 m at 54 km/h".
std::string message_of(const Finding& finding, UnitSystem system);

struct Tally {
  std::size_t fail = 0;
  std::size_t deviation = 0;
  std::size_t waived = 0;
  std::size_t uncertain = 0;
  std::size_t advice = 0;  ///< without the deviations and the uncertain
  std::size_t skipped = 0;
  std::size_t pass = 0;
  /// Whether a rule of the standard was skipped or uncertain, so that no failure does not mean
  /// compliance.
  bool incomplete = false;

  void add(const std::vector<Finding>& findings);
};

}  // namespace roadlint::core
