#pragma once

#include <string>

#include "checks/field/comparison.h"
#include "reports/table/text_table.h"

// What the reports of a comparison say of its places and its logs.
namespace roadlint::core::field {

/// "3 →", with the alignment's name if there are several.
std::string place_text(const Comparison& comparison, CurveKey key);
/// "4 logs, 56 passes (2 partial) on 14 curves".
std::string scope_text(const Comparison& comparison);
/// "SCANeR export, 3600 samples over 180 s, 2.41 km on the road".
std::string drive_text(const DriveRecord& drive, UnitSystem units);

/// Where each channel came from, and the notes on the log.
TextTable channel_table(const DriveRecord& drive);

}  // namespace roadlint::core::field
