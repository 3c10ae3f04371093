// Output-error estimation. The unknowns are the logarithms of the coefficients, so that each stays
// positive and a product is a sum.
#include "checks/avoidance/identification.h"

#include <fmt/core.h>

#include <Eigen/Cholesky>
#include <array>
#include <numeric>

#include "checks/avoidance/misfit.h"
#include "checks/parallel.h"
#include "geometry/error.h"

namespace roadlint::core::avoidance {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// A faint pull towards the starting values, which holds what the run says nothing about.
constexpr double prior_deviation = 3;
constexpr double z95 = 1.96;
/// Determined means that the 95% interval lies within a factor of two.
constexpr double loosest_deviation = std::numbers::ln2 / z95;

double mean_square(const std::vector<double>& values) {
  return std::inner_product(values.begin(), values.end(), values.begin(), 0.0) /
         static_cast<double>(values.size());
}

/// The correlation of each residual with the next, from 0 to 0.98.
double persistence(const std::vector<double>& residuals, double variance) {
  const double lagged =
      std::inner_product(residuals.begin() + 1, residuals.end(), residuals.begin(), 0.0);
  return std::clamp(lagged / static_cast<double>(residuals.size()) / variance, 0.0, 0.98);
}

struct Trial {
  VectorXd logs;
  std::vector<std::vector<double>> misfit;
  std::vector<double> variances;  ///< by trace
  double cost = 0;                ///< twice the negative log-likelihood, with the noise unknown
};

class Fitter {
 public:
  Fitter(const Scenario& scenario, const std::vector<std::string>& names,
         const std::vector<Trace>& traces)
      : scenario_(scenario), names_(names), traces_(traces), size_(std::ssize(names)) {
    start_ = low_ = high_ = VectorXd::Zero(size_);
    for (Index i = 0; i < size_; ++i) {
      const Coefficient& each = scenario.driver.at(names[i]);
      start_[i] = std::log(each.value);
      // A lag under one step would shorten the steps, and with them every trial.
      const double least = each.unit == "s" ? 1.1 * scenario.step_s : 1e-6 * each.value;
      low_[i] = std::log(std::min(std::max(each.low, least), each.value));
      high_[i] = std::log(each.high);
    }
  }

  const VectorXd& start() const { return start_; }

  Coefficients driver_at(const VectorXd& logs) const {
    Coefficients driver = scenario_.driver;
    for (Index i = 0; i < size_; ++i) {
      if (Coefficient& each = driver.at(names_[i]); logs[i] != start_[i]) {
        each.value = std::clamp(std::exp(logs[i]), each.low, each.high);
        each.source = Source::identified;
      }
    }
    return driver;
  }

  Trial evaluate(const VectorXd& logs) const {
    Trial trial{logs.cwiseMax(low_).cwiseMin(high_)};
    trial.misfit = misfit_at(trial.logs);
    trial.cost = ((trial.logs - start_) / prior_deviation).squaredNorm();
    for (std::size_t i = 0; i < traces_.size(); ++i) {
      const double floor = noise_floor(traces_[i].kind);
      trial.variances.push_back(mean_square(trial.misfit[i]) + floor * floor);
      trial.cost += static_cast<double>(trial.misfit[i].size()) * std::log(trial.variances[i]);
    }
    return trial;
  }

  /// The normal matrix and the gradient. For intervals, residuals that persist count as fewer.
  std::pair<MatrixXd, VectorXd> linearise(const Trial& trial, bool for_intervals) const {
    constexpr double nudge = 1e-6;
    std::vector<std::vector<std::vector<double>>> moved;
    moved.reserve(size_);
    VectorXd nudges(size_);
    for (Index j = 0; j < size_; ++j) {
      VectorXd logs = trial.logs;
      nudges[j] = logs[j] + nudge < high_[j] ? nudge : -nudge;
      logs[j] += nudges[j];
      moved.push_back(misfit_at(logs));
    }
    const double pull = 1 / (prior_deviation * prior_deviation);
    MatrixXd normal = pull * MatrixXd::Identity(size_, size_);
    VectorXd gradient = pull * (trial.logs - start_);
    VectorXd row(size_);
    for (std::size_t t = 0; t < traces_.size(); ++t) {
      const std::vector<double>& residuals = trial.misfit[t];
      const double rho = for_intervals ? persistence(residuals, trial.variances[t]) : 0;
      const double weight = (1 - rho) / (1 + rho) / trial.variances[t];
      for (std::size_t i = 0; i < residuals.size(); ++i) {
        for (Index j = 0; j < size_; ++j) {
          row[j] = (moved[j][t][i] - residuals[i]) / nudges[j];
        }
        normal.noalias() += (weight * row).lazyProduct(row.transpose());
        gradient += weight * residuals[i] * row;
      }
    }
    return {std::move(normal), std::move(gradient)};
  }

  /// Levenberg's method, with the channels weighted afresh at each step. Tells if it settled.
  bool improve(Trial& best, int most_steps) const {
    double damping = 10;
    for (int step = 0; step < most_steps; ++step) {
      const auto [normal, gradient] = linearise(best, false);
      double gain = 0;
      while (gain <= 0 && damping < 1e9) {
        MatrixXd damped = normal;
        damped.diagonal().array() += damping;
        const VectorXd change = Eigen::LLT<MatrixXd>(damped).solve(-gradient);
        Trial trial = evaluate(best.logs + change / std::max(1.0, change.cwiseAbs().maxCoeff()));
        gain = std::isfinite(trial.cost) ? best.cost - trial.cost : 0;
        if (gain > 0) {
          best = std::move(trial);
        }
        damping *= gain > 0 ? 0.1 : 10;
      }
      if (gain <= 0 || (gain < 0.01 && damping < 1)) {
        return true;
      }
    }
    return false;
  }

 private:
  std::vector<std::vector<double>> misfit_at(const VectorXd& logs) const {
    Scenario trial = scenario_;
    trial.driver = driver_at(logs);
    return misfit_of(trial, traces_);
  }

  const Scenario& scenario_;
  const std::vector<std::string>& names_;
  const std::vector<Trace>& traces_;
  Index size_;
  VectorXd start_;
  VectorXd low_;
  VectorXd high_;
};

/// A few steps from the starting values and from some around them, then on from the best.
Trial search(const Fitter& fitter, std::vector<std::string>& warnings) {
  std::vector<Trial> trials = in_parallel(6, [&](std::size_t number) {
    VectorXd logs = fitter.start();
    for (Index i = 0; i < logs.size() && number > 0; ++i) {
      // Steps of the golden ratio spread the starts evenly, and alike on every machine.
      const double place = static_cast<double>(number * (i + 1) + i * i) * std::numbers::phi;
      logs[i] += 1.4 * (place - std::floor(place) - 0.5);
    }
    Trial trial = fitter.evaluate(logs);
    fitter.improve(trial, 8);
    return trial;
  });
  Trial best = std::move(*std::ranges::min_element(trials, {}, &Trial::cost));
  if (!fitter.improve(best, 100)) {
    warnings.emplace_back("the fit did not settle; try other starting values");
  }
  return best;
}

Estimate estimate_of(std::string name, double log, double variance) {
  const double spread = z95 * std::sqrt(variance);
  return {std::move(name), Estimate::Status::determined, std::exp(log), std::exp(log - spread),
          std::exp(log + spread)};
}

/// The products of two confounded coefficients that are determined; for a pair of which neither is
/// in such a product, their ratio.
std::vector<Estimate> combinations_of(const std::vector<Estimate>& estimates, const VectorXd& logs,
                                      const MatrixXd& covariance) {
  std::vector<Estimate> found;
  std::vector<bool> in_product(estimates.size());
  const auto confounded = [&](Index i) {
    return estimates[i].status == Estimate::Status::confounded;
  };
  for (const double sign : {1.0, -1.0}) {
    for (Index i = 0; i < logs.size(); ++i) {
      for (Index j = i + 1; j < logs.size(); ++j) {
        const double variance = covariance(i, i) + covariance(j, j) + 2 * sign * covariance(i, j);
        if (confounded(i) && confounded(j) && variance < loosest_deviation * loosest_deviation &&
            (sign > 0 || !(in_product[i] || in_product[j]))) {
          found.push_back(
              estimate_of(estimates[i].name + (sign > 0 ? "*" : "/") + estimates[j].name,
                          logs[i] + sign * logs[j], variance));
          in_product[i] = in_product[i] || sign > 0;
          in_product[j] = in_product[j] || sign > 0;
        }
      }
    }
  }
  return found;
}

void judge_fit(const Scenario& scenario, const Trial& best, Identification& result) {
  for (std::size_t i = 0; i < result.traces.size(); ++i) {
    Trace& trace = result.traces[i];
    trace.residual = std::sqrt(mean_square(best.misfit[i]));
    if (trace.residual > 3 * noise_floor(trace.kind) &&
        persistence(best.misfit[i], best.variances[i]) > 0.8) {
      result.warnings.push_back(fmt::format(
          "the model misses the recorded {} by more than noise, so the intervals are only a guide",
          name_of(trace.kind)));
    }
    if (trace.kind == Trace::Kind::speed &&
        std::abs(trace.values[0] - scenario.speed_ms) > 0.5 + 0.03 * scenario.speed_ms) {
      result.warnings.push_back(fmt::format(
          "the run starts at {:.1f} km/h, and the scenario at {:.1f} km/h",
          Speed::from_ms(trace.values[0]).kmh(), Speed::from_ms(scenario.speed_ms).kmh()));
    }
  }
}

}  // namespace

std::string_view name_of(Estimate::Status status) {
  constexpr std::array<std::string_view, 3> names{"determined", "confounded", "unexcited"};
  return names.at(static_cast<std::size_t>(status));
}

Identification identify(const Scenario& scenario, const std::vector<std::string>& names,
                        const Drive& drive, double start_s) {
  Identification result{.traces =
                            traces_of(drive, start_s, scenario.duration_s.value_or(longest_run_s))};
  if (result.traces.empty()) {
    throw InputError("fewer than 10 samples lie within the time of the scenario");
  }
  const Fitter fitter(scenario, names, result.traces);
  Trial best = search(fitter, result.warnings);
  const MatrixXd normal = fitter.linearise(best, true).first;
  const MatrixXd covariance =
      Eigen::LLT<MatrixXd>(normal).solve(MatrixXd::Identity(normal.rows(), normal.cols()));
  const VectorXd logs = best.logs;
  constexpr double loosest = loosest_deviation * loosest_deviation;
  result.estimates.reserve(names.size());
  for (Index i = 0; i < logs.size(); ++i) {
    Estimate estimate = estimate_of(names[i], logs[i], covariance(i, i));
    if (!(covariance(i, i) < loosest)) {
      const bool felt = 1 / normal(i, i) < loosest;
      estimate = {names[i], felt ? Estimate::Status::confounded : Estimate::Status::unexcited};
    }
    if (estimate.status == Estimate::Status::unexcited) {
      // It keeps its starting value, unless the run rules that out.
      VectorXd restored = best.logs;
      restored[i] = fitter.start()[i];
      if (Trial trial = fitter.evaluate(restored); trial.cost < best.cost + z95 * z95) {
        best = std::move(trial);
      }
    }
    estimate.value = std::exp(best.logs[i]);
    result.estimates.push_back(std::move(estimate));
  }
  result.combinations = combinations_of(result.estimates, logs, covariance);
  result.driver = fitter.driver_at(best.logs);
  judge_fit(scenario, best, result);
  return result;
}

}  // namespace roadlint::core::avoidance
