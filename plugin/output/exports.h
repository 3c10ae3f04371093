#pragma once

#include "commands/assessed.h"

namespace roadlint {

/// Adds the tables, map layers and drawing sheets of a check: see docs/formats/exports.md.
void add_exports(ResultState& result, const std::shared_ptr<const Assessed>& done);

}  // namespace roadlint
