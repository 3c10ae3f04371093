#pragma once

#include "checks/repair/patch.h"

namespace roadlint::core::repair {

/// Mends each bend in turn, with the least liberty that will do: its own values, those of its
/// neighbours, the tangents between them, and at last the number of bends. What cannot be mended is
/// conceded.
void mend_all(Chain& chain, const Ground& ground);

/// The same for one bend, as bends_of() counts them. At most its two neighbours change with it.
void mend_one(Chain& chain, std::size_t bend, const Ground& ground);

/// Gives each radius and parameter that changed its original value or a round one, where that
/// fails nothing more. `unit_m` is the metre or the foot.
void round_values(Chain& chain, const Ground& ground, double unit_m);

}  // namespace roadlint::core::repair
