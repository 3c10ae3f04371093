#pragma once

#include "checks/screening/screening.h"

namespace roadlint::core {

/// Keeps a plan that is recovered all along. Its elements come back exactly, and its intervals and
/// residuals to seven digits.
void pack_plan(const Road& road, ScreenedRoute& route);
void unpack_plan(const ScreenedRoute& route, Road& road);

}  // namespace roadlint::core
