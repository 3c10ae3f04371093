#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checks/avoidance/scenario.h"
#include "geometry/drive/drive.h"

namespace roadlint::core::avoidance {

/// One measured channel, on the clock of the scenario, in SI and radians.
struct Trace {
  enum class Kind : std::uint8_t { speed, deceleration, steering, lateral };

  Kind kind = Kind::speed;
  std::string source;
  std::vector<double> times_s;
  std::vector<double> values;
  double residual = 0;  ///< rms, after the fit
};

std::string_view name_of(Trace::Kind kind);

struct Estimate {
  enum class Status : std::uint8_t {
    determined,
    confounded,  ///< others can make up for a change in it
    unexcited,   ///< it has too little effect on this run
  };

  std::string name;  ///< of a coefficient, or of two: "w4*kOy", "w5/w4"
  Status status = Status::determined;
  double value = 0;
  double low = NAN;  ///< the 95% interval of one that is determined
  double high = NAN;
};

std::string_view name_of(Estimate::Status status);

struct Identification {
  Coefficients driver;  ///< reproduces the run, whatever is undetermined
  std::vector<Estimate> estimates;
  std::vector<Estimate> combinations;  ///< those that are determined, of confounded coefficients
  std::vector<Trace> traces;
  std::vector<std::string> warnings;
};

/// Fits the named coefficients of the scenario's driver, which must be above zero, to a drive. The
/// scenario starts `start_s` after the drive does. Throws InputError if too little is recorded.
Identification identify(const Scenario& scenario, const std::vector<std::string>& names,
                        const Drive& drive, double start_s);

}  // namespace roadlint::core::avoidance
