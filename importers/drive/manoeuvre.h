#pragma once

#include "importers/drive/read_drive.h"

namespace roadlint::core {

/// As read_drive(), or drive_from_columns() if there are columns, but with the warnings that bear
/// on one manoeuvre: see logs::Purpose.
Drive read_manoeuvre(const std::string& name, const DriveColumns& columns,
                     const DriveOptions& options, const Road& road);

}  // namespace roadlint::core
