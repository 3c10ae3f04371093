#pragma once

#include <cstdint>
#include <vector>

// Least squares under equations and inequalities, by sequential quadratic programming. It knows
// nothing of roads.
namespace roadlint::core::repair {

/// The search aims this far inside each condition, which absorbs the error of its linear models.
constexpr double cushion = 2e-3;

/// It holds when `value` is not negative. If not all can hold, the weighted shortfall is least.
struct Condition {
  std::uint64_t key = 0;  ///< the same at neighbouring points
  double value = 0;
  double weight = 0;
};

struct Measures {
  std::vector<double> residuals;  ///< in metres^1.5: their squares sum to the cost
  std::vector<Condition> conditions;
};

/// Its variables are scaled so that a step of a quarter is bold but sane.
class Problem {
 public:
  virtual ~Problem() = default;

  /// The equations, each zero when it is met.
  virtual void closure(const std::vector<double>& x, std::vector<double>& errors) = 0;
  /// A probe lies a hair from the last point that was not one. False if `x` makes no sense.
  virtual bool measure(const std::vector<double>& x, bool probe, Measures& measures) = 0;
  /// The last point measured is the new current one.
  virtual void accept() = 0;
};

/// Moves `x` towards a local optimum, meeting the equations at every step. `give` says how readily
/// each variable yields to them. False if they cannot be met.
bool descend(Problem& problem, std::vector<double>& x, const std::vector<double>& give, int rounds);

}  // namespace roadlint::core::repair
