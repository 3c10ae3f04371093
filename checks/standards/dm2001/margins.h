#pragma once

#include "checks/standards/dm2001/design.h"
#include "checks/standards/plan_rules.h"

namespace roadlint::core::dm2001 {

/// A plan fails a plan rule exactly where one of its margins is below zero. `whole` gives the class
/// and the Vp max that hold outside the sections.
MarginGauge plan_gauge(const Design& whole, const Pack& pack);

/// The next class down of the same kind, then lower speeds in this class, then in that.
std::vector<Settings> easier_than(const Design& whole);

/// Those of the speed diagram, which are kept beside their rules.
void add_speed_margins(const Design& design, std::vector<Margin>& margins);

}  // namespace roadlint::core::dm2001
