#pragma once

#include "checks/avoidance/identification.h"

namespace roadlint::core::avoidance {

/// The channels of a drive that were measured, within the time of the scenario.
std::vector<Trace> traces_of(const Drive& drive, double start_s, double duration_s);

/// By trace and sample: what the scenario gives, less what was measured. The vehicle goes on
/// through obstacles and edges, so that the result varies smoothly with the coefficients.
std::vector<std::vector<double>> misfit_of(const Scenario& scenario,
                                           const std::vector<Trace>& traces);

/// No sensor is taken to be better than this, or a clean log would seem to determine everything.
double noise_floor(Trace::Kind kind);

}  // namespace roadlint::core::avoidance
