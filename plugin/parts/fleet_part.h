#pragma once

#include "checks/field/comparer.h"

namespace roadlint::core {

/// It goes to a worker with a quota, and comes back with drives.
struct FleetPart {
  std::string basis;  ///< tells one road and its options from another
  field::DrawingQuota quota;
  std::vector<field::FoundDrive> drives;
};

std::string encode_fleet_part(const FleetPart& part);
/// Throws InputError for bytes that are damaged, or of another version of roadlint.
FleetPart decode_fleet_part(std::string_view bytes);

}  // namespace roadlint::core
