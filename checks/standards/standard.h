#pragma once

#include <memory>

#include "checks/site.h"

namespace roadlint::core {

class DataNode;

/// A design standard with the limits of one rule pack.
class Standard {
 public:
  Standard() = default;
  Standard(const Standard&) = delete;
  Standard& operator=(const Standard&) = delete;
  virtual ~Standard() = default;

  virtual std::vector<RuleWords> rules() const = 0;
  /// Whether it has a set of values in US customary units.
  virtual bool has_us_units() const = 0;
  /// Adds its findings and assumptions to `result`. Throws InputError for settings it cannot use.
  virtual DesignBasis check(const Site& site, RoadAssessment& result) const = 0;
  /// What the rules of the profile find at other design speeds. Nothing if the plan has no part in
  /// setting those.
  virtual std::vector<Finding> profile_at(const SpeedProfile& /*speeds*/, const Site& /*site*/,
                                          const Pack& /*pack*/) const {
    return {};
  }
};

std::unique_ptr<Standard> load_dm2001(const DataNode& pack);
std::unique_ptr<Standard> load_aashto2011(const DataNode& pack);

}  // namespace roadlint::core
