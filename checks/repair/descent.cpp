#include "checks/repair/descent.h"

#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <algorithm>
#include <cmath>

namespace roadlint::core::repair {
namespace {

using Matrix = Eigen::MatrixXd;
using Vector = Eigen::VectorXd;
using Values = std::vector<double>;

constexpr double hair = 1e-6;
constexpr double closed_within = 1e-9;
/// The merit is the logarithm of the cost plus this, in m³, so that one weight of the conditions
/// suits shifts of a decimetre and of a hundred metres.
constexpr double small_cost = 100;

Eigen::Map<const Vector> as_vector(const Values& values) {
  return {values.data(), std::ssize(values)};
}

Values moved_by(const Values& x, const Vector& step) {
  Values moved = x;
  for (std::size_t i = 0; i < x.size(); ++i) {
    moved[i] += step.data()[i];
  }
  return moved;
}

Matrix closure_slopes(Problem& problem, Values x, const Values& errors) {
  Matrix slopes(std::ssize(errors), std::ssize(x));
  Values probed;
  for (Eigen::Index i = 0; i < slopes.cols(); ++i) {
    x[i] += hair;
    problem.closure(x, probed);
    x[i] -= hair;
    slopes.col(i) = (as_vector(probed) - as_vector(errors)) / hair;
  }
  return slopes;
}

/// Newton's method with the shortest steps. `slopes` is kept for as long as it converges fast.
bool meet_equations(Problem& problem, Values& x, const Values& give, Matrix slopes) {
  Values errors;
  double last = std::numeric_limits<double>::infinity();
  for (int round = 0; round < 30; ++round) {
    problem.closure(x, errors);
    const double size = as_vector(errors).norm();
    if (!(size > closed_within)) {
      return size <= closed_within;
    }
    if (slopes.size() == 0 || size > last / 10) {
      slopes = closure_slopes(problem, x, errors);
    }
    last = size;
    const Matrix yielding = slopes * as_vector(give).asDiagonal();
    Matrix normal = yielding.lazyProduct(slopes.transpose());
    normal.diagonal().array() += 1e-12;
    const Vector pull = normal.llt().solve(as_vector(errors));
    const Vector step = -yielding.transpose().lazyProduct(pull);
    x = moved_by(x, step / std::max(1.0, step.lpNorm<Eigen::Infinity>()));
  }
  return false;
}

/// An orthonormal basis of the directions that leave the equations met, by Gram and Schmidt.
Matrix free_directions(const Matrix& slopes) {
  const Eigen::Index size = slopes.cols();
  Matrix rest = Matrix::Identity(size, size);
  const auto take_out = [&](const Vector& unit) {
    for (Eigen::Index i = 0; i < size; ++i) {
      rest.col(i) -= unit.dot(rest.col(i)) * unit;
    }
  };
  Eigen::Index count = size;
  for (Eigen::Index i = 0; i < slopes.rows() && count > 0; ++i) {
    const Vector row = slopes.row(i).transpose();
    if (const Vector unseen = rest.lazyProduct(row); unseen.norm() > 1e-7 * row.norm()) {
      take_out(unseen.normalized());
      --count;
    }
  }
  Matrix basis(size, count);
  for (Eigen::Index i = 0; i < count; ++i) {
    Eigen::Index longest = 0;
    rest.diagonal().maxCoeff(&longest);
    basis.col(i) = rest.col(longest).normalized();
    take_out(basis.col(i));
  }
  return basis;
}

/// Minimise y'Hy/2 + g'y + the weighted shortfall of each value + column'y below zero.
struct Model {
  Matrix curvature;
  Vector gradient;
  Matrix columns;
  Vector values;
  Vector weights;

  /// The shortfall is counted from halfway into the cushion, as the merit counts it.
  double at(const Vector& y) const {
    const Vector reached = values + columns.transpose().lazyProduct(y);
    return y.dot(curvature.lazyProduct(y)) / 2 + gradient.dot(y) +
           weights.dot((-reached.array() - cushion / 2).max(0.0).matrix());
  }
};

/// Only the conditions that a step of `reach` can break, and that bound itself.
Model within_reach(const Model& model, double reach) {
  const Eigen::Index size = model.gradient.size();
  const Eigen::Index most = model.values.size() + 2 * size;
  Model near{model.curvature, model.gradient, Matrix::Zero(size, most), Vector(most), Vector(most)};
  Eigen::Index count = 0;
  double pull = model.gradient.lpNorm<1>() + 1;
  for (Eigen::Index i = 0; i < model.values.size(); ++i) {
    const double slope = model.columns.col(i).lpNorm<1>();
    if (slope > 1e-7 && model.values[i] < slope * reach) {
      near.columns.col(count) = model.columns.col(i);
      near.values[count] = model.values[i];
      near.weights[count++] = model.weights[i];
      pull += slope * model.weights[i];
    }
  }
  for (Eigen::Index i = 0; i < 2 * size; ++i) {
    near.columns(i / 2, count) = i % 2 == 0 ? 1 : -1;
    near.values[count] = reach;
    near.weights[count++] = pull;
  }
  near.columns.conservativeResize(size, count);
  near.values.conservativeResize(count);
  near.weights.conservativeResize(count);
  return near;
}

/// A primal-dual interior-point method. Each condition has a surplus and a shortfall, and their
/// multipliers, `price` and `spare`, add up to its weight.
Vector lowest_point(const Model& model) {
  using Array = Eigen::ArrayXd;
  const Array values = model.values.array();
  const Array weights = model.weights.array();
  double gap = std::max(0.1, (weights * (-values).max(0.0).min(0.1)).maxCoeff() / 4);
  const Array ease = gap / weights;
  const Array root = (values.square() + 4 * ease.square()).sqrt() + values.abs();
  const Array lesser = ease + 2 * ease.square() / root;
  Array surplus = lesser + values.max(0.0);
  Array shortfall = lesser - values.min(0.0);
  Array price = gap / surplus;
  Array spare = gap / shortfall;
  Vector y = Vector::Zero(model.gradient.size());
  double shrink = 0.2;
  for (int round = 0; round < 50 && gap > 2e-6; ++round) {
    const double aim = shrink * gap;
    const Array stiffness = 1 / (shortfall / spare + surplus / price);
    const Array wanted =
        aim / price - aim / spare - values - model.columns.transpose().lazyProduct(y).array();
    const Matrix scaled = model.columns * stiffness.matrix().asDiagonal();
    const Matrix system = model.curvature + scaled * model.columns.transpose();
    const Vector push = (price + stiffness * wanted).matrix();
    const Vector side =
        model.columns.lazyProduct(push) - model.curvature.lazyProduct(y) - model.gradient;
    const Vector step = system.llt().solve(side);
    if (!step.allFinite()) {
      break;
    }
    const Array d_price =
        stiffness * (wanted - model.columns.transpose().lazyProduct(step).array());
    const Array d_surplus = (aim - surplus * (price + d_price)) / price;
    const Array d_shortfall = (aim - shortfall * (spare - d_price)) / spare;
    const double steepest =
        std::max({(-d_price / price).maxCoeff(), (d_price / spare).maxCoeff(),
                  (-d_surplus / surplus).maxCoeff(), (-d_shortfall / shortfall).maxCoeff(), 0.99});
    const double part = 0.99 / steepest;
    y += part * step;
    price += part * d_price;
    spare -= part * d_price;
    surplus += part * d_surplus;
    shortfall += part * d_shortfall;
    gap = (price * surplus + spare * shortfall).mean() / 2;
    shrink = std::clamp(1 - part, 0.05, 0.5);
  }
  return y;
}

double shortfall_of(const Measures& measures) {
  double total = 0;
  for (const Condition& each : measures.conditions) {
    total += each.weight * std::max(0.0, cushion / 2 - each.value);
  }
  return total;
}

double merit_of(const Measures& measures) {
  return std::log(as_vector(measures.residuals).squaredNorm() + small_cost) +
         shortfall_of(measures);
}

Model model_at(Problem& problem, const Values& x, const Measures& here, const Matrix& basis) {
  const auto count = std::ssize(here.conditions);
  Model model{{}, {}, Matrix::Zero(basis.cols(), count), Vector(count), Vector(count)};
  Matrix slopes = Matrix::Zero(std::ssize(here.residuals), basis.cols());
  Measures probed;
  for (Eigen::Index j = 0; j < basis.cols(); ++j) {
    if (!problem.measure(moved_by(x, hair * basis.col(j)), true, probed)) {
      continue;
    }
    slopes.col(j) = (as_vector(probed.residuals) - as_vector(here.residuals)) / hair;
    for (Eigen::Index i = 0; i < count; ++i) {
      const Condition& base = here.conditions[i];
      const auto same = i < std::ssize(probed.conditions) && probed.conditions[i].key == base.key
                            ? probed.conditions.begin() + i
                            : std::ranges::find(probed.conditions, base.key, &Condition::key);
      // A slope this steep is a limit that jumped between the two points.
      if (same != probed.conditions.end() && std::abs(same->value - base.value) < 1e3 * hair) {
        model.columns(j, i) = (same->value - base.value) / hair;
      }
    }
  }
  for (Eigen::Index i = 0; i < count; ++i) {
    model.values[i] = here.conditions[i].value - cushion;
    model.weights[i] = here.conditions[i].weight;
  }
  const double scale = 2 / (as_vector(here.residuals).squaredNorm() + small_cost);
  model.curvature = scale * slopes.transpose().lazyProduct(slopes);
  model.curvature.diagonal().array() += 1e-2;
  model.gradient = scale * slopes.transpose().lazyProduct(as_vector(here.residuals));
  return model;
}

}  // namespace

bool descend(Problem& problem, Values& x, const Values& give, int rounds) {
  Measures here;
  if (!meet_equations(problem, x, give, {}) || !problem.measure(x, false, here)) {
    return false;
  }
  problem.accept();
  double reach = 0.3;
  Measures there;
  Values errors;
  for (int round = 0; round < rounds; ++round) {
    problem.closure(x, errors);
    const Matrix slopes = closure_slopes(problem, x, errors);
    const Matrix basis = free_directions(slopes);
    if (basis.cols() == 0) {
      break;
    }
    const Model model = model_at(problem, x, here, basis);
    const double merit = merit_of(here);
    const double worthwhile = 4e-3 + 2e-3 * shortfall_of(here);
    for (bool taken = false; !taken;) {
      const Vector y = lowest_point(within_reach(model, reach));
      const double promised = model.at(Vector::Zero(y.size())) - model.at(y);
      if (!(promised > worthwhile) || reach < 1e-3) {
        return true;
      }
      Values trial = moved_by(x, basis.lazyProduct(y));
      const bool sane =
          meet_equations(problem, trial, give, slopes) && problem.measure(trial, false, there);
      const double kept = sane ? (merit - merit_of(there)) / promised : -1;
      const double length = y.lpNorm<Eigen::Infinity>();
      taken = kept > 0.02;
      reach = kept > 0.6 ? std::clamp(2 * length, reach, 0.6)
                         : (kept > 0.2 ? reach : std::min(reach, length) / (taken ? 2 : 3));
      if (taken) {
        x = std::move(trial);
        std::swap(here, there);
        problem.accept();
      }
    }
  }
  return true;
}

}  // namespace roadlint::core::repair
