#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "checks/assessment.h"
#include "checks/diff/correspondence.h"
#include "checks/diff/matching.h"

namespace roadlint::core {
struct Settings;
}

// Two designs, A and B, side by side. Things are matched by their place on the map.
namespace roadlint::core::diff {

enum class Edit { unchanged, moved, changed, added, removed };
/// From the most to the least pressing. `unchecked` is what the check of B cannot settle.
enum class Outcome { added, worse, unchecked, persisting, better, cleared };

std::string_view name_of(Edit edit);
/// That of `added` is "new".
std::string_view name_of(Outcome outcome);

struct ElementChange : Match {
  Edit edit = Edit::unchanged;
};

struct FindingChange {
  Outcome outcome = Outcome::added;
  const Finding* a = nullptr;
  const Finding* b = nullptr;
  Span span;  ///< on B, or where it would be

  const Finding& either() const { return b != nullptr ? *b : *a; }
};

/// Refers to both assessments.
struct RoadDiff {
  const RoadAssessment* a = nullptr;
  const RoadAssessment* b = nullptr;
  Correspondence a_on_b;
  Correspondence b_on_a;  ///< its offsets are the lateral shift
  std::vector<ElementChange> elements = {};
  std::vector<Match> curves = {};
  /// Those that are a failure or advice in either design: by outcome, failures first.
  std::vector<FindingChange> findings = {};

  /// The larger of B's distance from A and A's from B, as a place on B.
  ShiftSample largest_shift() const;
  std::size_t count(Outcome outcome) const;
  std::size_t count(Edit edit) const;
  /// Whether the superelevation of a curve is given in A, and only assumed in B.
  bool loses_superelevation(const Match& curve) const;
  /// The Empirical Bayes estimate of A, times B's prediction over A's. None without a record.
  std::optional<double> expected_crashes_of_b() const;
};

struct Diff {
  const Assessment* a = nullptr;
  const Assessment* b = nullptr;
  std::vector<RoadDiff> roads = {};  ///< never empty
  std::vector<const RoadAssessment*> only_in_a = {};
  std::vector<const RoadAssessment*> only_in_b = {};
  std::vector<std::string> warnings = {};  ///< each file's under its name, then those of comparing
};

/// Throws InputError if no alignment of one can be compared with one of the other.
/// The settings are those that each was checked with.
Diff compare_designs(const Assessment& a, const Settings& settings_a, const Assessment& b,
                     const Settings& settings_b);

/// For a RoadDiff whose correspondences are known.
std::vector<FindingChange> finding_changes(const RoadDiff& diff);

}  // namespace roadlint::core::diff
