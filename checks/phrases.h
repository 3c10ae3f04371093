#pragma once

#include "checks/finding.h"

// A finding's words as Text, for one finding to quote another in whatever language it is shown.
namespace roadlint::core {

/// The finding's value, with more decimals until one that misses a limit no longer prints as that
/// limit.
Quantity telling_value(const Finding& finding, UnitSystem system);

/// As reading_text(). `system` only decides how many decimals tell the value from its limit.
Text reading_phrase(const Finding& finding, UnitSystem system);
/// As message_of().
Text message_phrase(const Finding& finding, UnitSystem system);

}  // namespace roadlint::core
