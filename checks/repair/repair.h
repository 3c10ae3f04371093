#pragma once

#include <functional>

#include "checks/repair/keep_out.h"
#include "checks/repair/redesign.h"

namespace roadlint::core {

/// One bend that differs. Curves are indices into the layouts; none on one side is a bend added or
/// removed.
struct BendChange {
  std::vector<std::size_t> before;
  std::vector<std::size_t> after;
  Span old_span;
  Span new_span;
  double shift_m = 0;
  std::optional<double> corner_moved_m;
};

/// The redesign made again with one thing eased.
struct Trial {
  std::string eased;  ///< "lock", "keep-out", "corridor", "keep-bends", "bend", "max-shift", "lamm"
                      ///< or "standard"
  std::string flags;  ///< to use instead; empty if the option is to be left out
  std::size_t faults = 0;
  double shift_m = 0;
};

/// A section of the project whose ground is now at other distances.
struct MovedSection {
  Span was;
  Span now;
};

enum class RepairStatus {
  compliant,   ///< as it was
  fixed,       ///< nothing that was asked for fails now
  uncertain,   ///< as it was, but its points cannot settle every plan rule
  unresolved,  ///< the best that was found
  left_out,    ///< another alignment was asked for
};

std::string_view name_of(RepairStatus status);

/// The account of one alignment. `after` is the ordinary check of what was written and read back.
struct RoadRepair {
  RepairStatus status = RepairStatus::left_out;
  RoadAssessment before;
  RoadAssessment after;
  Redesign design;
  std::vector<Finding> faults_before;
  std::vector<Finding> faults;  ///< with one bend asked for: its own, and any that are new
  std::size_t faults_elsewhere = 0;
  std::size_t intrusions_before = 0;
  std::vector<repair::Intrusion> intrusions;
  bool beyond_corridor = false;

  double largest_shift_m = 0;
  double largest_shift_at_m = 0;
  double mean_shift_m = 0;
  std::vector<BendChange> changes;
  std::vector<Finding> new_failures;    ///< of rules that are not about the plan
  std::vector<Finding> worse_failures;  ///< likewise, that miss their limits by more than before
  std::vector<Finding> open_ends;  ///< that would fail if the road did not go on beyond its ends
  std::vector<MovedSection> moved_sections;
  std::vector<Trial> trials;
  bool trials_cut_short = false;

  std::size_t unmet() const {
    return faults.size() + intrusions.size() + (beyond_corridor ? 1 : 0);
  }
};

struct Repair {
  std::shared_ptr<const RoadFile> file;  ///< the redesigned roads, with those left out
  RepairLimits limits;
  std::vector<RoadRepair> roads;
  std::vector<std::string> warnings;
};

/// A road as it is after being written to a file and read again.
using ReadBack = std::function<Road(const Road&)>;

/// Throws InputError for settings or limits that cannot be used.
RoadRepair repair_road(const std::shared_ptr<const Road>& road, const Settings& settings,
                       const RepairLimits& limits, const ReadBack& read_back);

/// Adds the trials that show what would help a repair that is unresolved.
void try_easing(const Settings& settings, const RepairLimits& limits, RoadRepair& repair);

/// The sections by distance, with those that reach the end of the road following it as it grows.
Settings settings_for_redesign(const Road& road, const Settings& settings);

/// `settings` as `check` will apply them to the redesign of `road`.
Settings settings_for_check(const Road& road, const Road& redesigned, const Settings& settings);

/// As redesign(), but for the sections as they will lie on its result.
Redesign redesign_for_check(const Road& road, const Settings& settings, const RepairLimits& limits);

/// Fills in what is unmet, the shift and the status, from `before`, `after` and `design`.
void judge_repair(const RepairLimits& limits, RoadRepair& repair);

}  // namespace roadlint::core
