#pragma once

#include <functional>
#include <map>

#include "checks/field/run.h"
#include "geometry/projection.h"

namespace roadlint::core::field {

/// What one leg of a drive showed. The index of the drive is set when it is added.
struct FoundLeg {
  std::vector<MeasuredPass> passes;
  std::vector<TangentSpeed> tangent_speeds;
  std::optional<Trace> trace;  ///< only if it may be drawn
};

/// All that is kept of one log.
struct FoundDrive {
  DriveRecord record;
  std::vector<FoundLeg> legs;
};

/// Picks the legs to draw: the first few dozen through each curve. One that has seen only some of
/// the earlier legs admits all that it would have, and more.
struct DrawingQuota {
  std::map<CurveKey, std::size_t> passes;
  bool begun = false;

  bool admit(const FoundLeg& leg);
};

/// Takes drives one at a time, and keeps only what it finds in them.
class Comparer {
 public:
  Comparer(std::shared_ptr<const Assessment> assessment, Settings settings);

  /// `read` gives the drive on the plane of a road, and is called once for each CRS. A drive that
  /// cannot be read or meets no alignment comes back with its error. No drive depends on another,
  /// so they may be measured anywhere, each with a quota that has seen no later drive.
  FoundDrive measure(const std::string& name, const std::function<Drive(const Road&)>& read,
                     DrawingQuota& quota) const;
  void add(DriveLabel label, FoundDrive drive);
  /// After the drives added so far.
  const DrawingQuota& quota() const { return quota_; }
  /// Adds the statistics across passes.
  Comparison finish() &&;

 private:
  struct Prepared {
    Projector projector;
    Lanes lanes;
  };

  /// Adds what is found on the alignments with these indices.
  void compare(Drive& drive, const std::vector<std::size_t>& roads, FoundDrive& found,
               DrawingQuota& quota) const;
  std::vector<Leg> legs_on(std::size_t road, const Drive& drive, DriveRecord& record) const;

  Settings settings_;
  Comparison result_;
  std::vector<Prepared> prepared_;
  DrawingQuota quota_;
};

}  // namespace roadlint::core::field
