#pragma once

#include "checks/finding.h"

// A finding's words as Text, for one finding to quote another in whatever language it is shown.
namespace roadlint::core {

/// Its minimum is its maximum, and is then printed to the nearest.
bool allows_one_value(const Finding& finding);
/// The finding's value, with more decimals until one that misses a limit no longer prints as that
/// limit, and one that meets it no longer prints beyond it.
Quantity telling_value(const Finding& finding, UnitSystem system);
/// The limit to print beside that: its minimum for `Rounding::up`, and its maximum for `down`.
Quantity telling_limit(const Finding& finding, Rounding side, UnitSystem system);

/// As reading_text(). `system` only decides how many decimals tell the value from its limit.
Text reading_phrase(const Finding& finding, UnitSystem system);
/// As message_of().
Text message_phrase(const Finding& finding, UnitSystem system);

}  // namespace roadlint::core
