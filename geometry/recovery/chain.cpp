#include "geometry/recovery/chain.h"

#include <Eigen/LU>
#include <algorithm>
#include <array>
#include <utility>

namespace roadlint::core::recovery {
namespace {

using Matrix6 = Eigen::Matrix<double, 6, 6>;

constexpr int start_curvature = 3;
constexpr int end_curvature = 4;

constexpr double shortest_m = 1e-3;
constexpr double sharpest = 4;
/// A prior that bears only on radii of a few metres: a corner becomes a small arc, not a point.
constexpr double curvature_prior = 8 * 8;

struct Gains {
  Eigen::Vector2d step;
  Eigen::Matrix<double, 2, 4, Eigen::RowMajor> feedback;
  Eigen::Matrix2d covariance;  ///< of the link's own two variables, given its start
};

/// The cost of all that follows a state, to second order in a change of it.
struct Outlook {
  Eigen::Matrix4d curvature = Eigen::Matrix4d::Zero();
  State slope = State::Zero();
};

/// The same for a link, in its start state and its own two variables: end curvature and length.
struct LinkCost {
  Outlook of_start;
  std::array<State, 2> mixed;
  std::array<double, 3> own;  ///< the upper triangle
  std::array<double, 2> own_slope;
};

/// products + transfer' ahead transfer. Most of recovery's time is spent here, so the ones and
/// zeros of the transfer are not multiplied out.
inline LinkCost cost_through(const Stage& stage, const Outlook& ahead) {
  const auto& p = stage.products;
  const auto& t = stage.transfer;
  const Eigen::Matrix4d& a = ahead.curvature;
  const auto times = [&](int j) -> State {
    return a.col(0) * t(0, j) + a.col(1) * t(1, j) + a.col(2) * t(2, j) + a.col(3) * t(3, j);
  };
  const auto back = [&](const State& x) -> State {
    return {x[0], x[1], t(0, 2) * x[0] + t(1, 2) * x[1] + x[2], t.col(3).dot(x)};
  };
  const State m2 = a.col(0) * t(0, 2) + a.col(1) * t(1, 2) + a.col(2);
  const State m4 = times(4);
  const State m5 = times(5);
  const State q2 = back(m2) + p.col(2).head<4>();
  const State q3 = back(times(3)) + p.col(3).head<4>();
  const double q01 = a(0, 1) + p(0, 1);
  LinkCost cost{
      {},
      {back(m4) + p.col(4).head<4>(), back(m5) + p.col(5).head<4>()},
      {t.col(4).dot(m4) + p(4, 4), t.col(4).dot(m5) + p(4, 5), t.col(5).dot(m5) + p(5, 5)},
      {t.col(4).dot(ahead.slope) + p(4, 6), t.col(5).dot(ahead.slope) + p(5, 6)}};
  Eigen::Matrix4d& q = cost.of_start.curvature;
  q.col(0) = State(a(0, 0) + p(0, 0), q01, q2[0], q3[0]);
  q.col(1) = State(q01, a(1, 1) + p(1, 1), q2[1], q3[1]);
  q.col(2) = State(q2[0], q2[1], q2[2], q3[2]);
  q.col(3) = q3;
  cost.of_start.slope = back(ahead.slope) + p.col(6).head<4>();
  return cost;
}

/// Chooses those of a link's own variables that are free, for any start. Leaves the cost of that
/// start in `behind`, and returns by how much it falls.
inline double eliminate(const LinkCost& cost, bool curvature_free, bool length_free, Gains& gains,
                        Outlook& behind) {
  const auto [kk, kl, ll] = cost.own;
  std::array<double, 3> c{};
  if (curvature_free && length_free) {
    const double inverse = 1 / (kk * ll - kl * kl);
    c = {ll * inverse, -kl * inverse, kk * inverse};
  } else if (curvature_free) {
    c[0] = 1 / kk;
  } else if (length_free) {
    c[2] = 1 / ll;
  }
  const auto& [by_curvature, by_length] = cost.mixed;
  const auto [curvature_slope, length_slope] = cost.own_slope;
  const State first = -c[0] * by_curvature - c[1] * by_length;
  const State second = -c[1] * by_curvature - c[2] * by_length;
  gains.covariance.col(0) = Eigen::Vector2d(c[0], c[1]);
  gains.covariance.col(1) = Eigen::Vector2d(c[1], c[2]);
  gains.step = {-c[0] * curvature_slope - c[1] * length_slope,
                -c[1] * curvature_slope - c[2] * length_slope};
  gains.feedback.row(0) = first;
  gains.feedback.row(1) = second;
  const Eigen::Matrix4d& q = cost.of_start.curvature;
  // Only the upper triangle of the last step counts, so rounding cannot unbalance it over many.
  const State c1 = q.col(1) + by_curvature * first[1] + by_length * second[1];
  const State c2 = q.col(2) + by_curvature * first[2] + by_length * second[2];
  const State c3 = q.col(3) + by_curvature * first[3] + by_length * second[3];
  behind.curvature.col(0) =
      State(q(0, 0) + by_curvature[0] * first[0] + by_length[0] * second[0], c1[0], c2[0], c3[0]);
  behind.curvature.col(1) = State(c1[0], c1[1], c2[1], c3[1]);
  behind.curvature.col(2) = State(c2[0], c2[1], c2[2], c3[2]);
  behind.curvature.col(3) = c3;
  behind.slope = cost.of_start.slope + by_curvature * gains.step[0] + by_length * gains.step[1];
  return -gains.step[0] * curvature_slope - gains.step[1] * length_slope;
}

/// A chain with everything that is known at its present values.
struct Trial {
  Chain chain;
  std::vector<State> states;
  std::vector<Stage> stages;
  double misfit = 0;
  double cost = 0;
};

class Solver {
 public:
  explicit Solver(const Evidence& evidence)
      : evidence_(evidence), total_(evidence.total_length()) {}

  void evaluate(Trial& trial) const;
  /// Returns the fall in cost that the step should bring.
  double plan_step(const Trial& trial, double damping);
  void take_step(const Trial& from, Trial& to) const;
  std::vector<Eigen::Matrix3d> covariances(const Trial& trial) const;

 private:
  double plan_start(const Chain& chain, const Eigen::Matrix4d& curvature, const State& slope);

  const Evidence& evidence_;
  double total_;
  std::vector<Gains> gains_;
  State start_step_;
  Eigen::Matrix4d start_covariance_;
};

void Solver::evaluate(Trial& trial) const {
  const std::vector<Link>& links = trial.chain.links;
  trial.stages.resize(links.size());
  evidence_.linearise(trial.states, links, trial.stages);
  trial.misfit = trial.cost = 0;
  double lengths = 1;  // their product, so that one logarithm serves many
  for (std::size_t i = 0; i < links.size(); ++i) {
    Stage& stage = trial.stages[i];
    auto& p = stage.products;
    trial.misfit += p(6, 6);
    if (links[i].length > 0) {
      trial.cost += 2 * links[i].length / links[i].usual_length;
      lengths *= links[i].length;
    }
    if (i % 16 == 15 || i + 1 == links.size()) {
      trial.cost -= 2 * std::log(std::exchange(lengths, 1));
    }
    if (!is_ramp(i)) {
      trial.cost += curvature_prior * links[i].curvature * links[i].curvature;
      // A plateau ends with the curvature that it starts with.
      p.col(start_curvature).head<3>() += p.col(end_curvature).head<3>();
      p(3, 3) += 2 * p(3, 4) + p(4, 4);
      p(3, 5) += p(4, 5);
      p(3, 6) += p(4, 6);
      stage.transfer.col(start_curvature) += stage.transfer.col(end_curvature);
    }
  }
  trial.cost += trial.misfit;
}

double Solver::plan_step(const Trial& trial, double damping) {
  const std::vector<Link>& links = trial.chain.links;
  gains_.resize(links.size());
  Outlook ahead;
  double fall = 0;
  for (std::size_t i = links.size(); i-- > 0;) {
    const Link& link = links[i];
    LinkCost cost = cost_through(trial.stages[i], ahead);
    const bool last = i + 1 == links.size();
    if (link.length > 0 && (!last || std::isfinite(total_))) {
      const double inverse = 1 / link.length;
      const double pull = 1 / link.usual_length - inverse;
      // With the total given, the last link is as much shorter as it starts later.
      (last ? cost.of_start.curvature(0, 0) : cost.own[2]) += (1 + damping) * inverse * inverse;
      (last ? cost.of_start.slope[0] : cost.own_slope[1]) += last ? -pull : pull;
    }
    if (!is_ramp(i)) {
      cost.of_start.curvature(start_curvature, start_curvature) += curvature_prior;
      cost.of_start.slope[start_curvature] += curvature_prior * link.curvature;
    }
    fall +=
        eliminate(cost, is_ramp(i) && !link.straight, link.length > 0 && !last, gains_[i], ahead);
  }
  return fall + plan_start(trial.chain, ahead.curvature, ahead.slope);
}

double Solver::plan_start(const Chain& chain, const Eigen::Matrix4d& curvature,
                          const State& slope) {
  start_covariance_.setZero();
  if (!chain.start_fixed) {
    // It may move sideways, turn, and change its curvature unless it is straight.
    const Eigen::Vector2d side = evidence_.sideways(chain.start);
    const State moved = curvature.col(0) * side[0] + curvature.col(1) * side[1];
    const double bends = chain.links.front().straight ? 0 : 1;
    Eigen::Matrix3d normal;
    normal.col(0) = Eigen::Vector3d(side.dot(moved.head<2>()) + 1e-4, moved[2], bends * moved[3]);
    normal.col(1) = Eigen::Vector3d(moved[2], curvature(2, 2) + 0.1, bends * curvature(2, 3));
    normal.col(2) = Eigen::Vector3d(normal(2, 0), normal(2, 1), bends * curvature(3, 3) + 1);
    const Eigen::Matrix3d inverse = normal.inverse();
    const auto spread = [&](int j) {
      return State(side[0] * inverse(0, j), side[1] * inverse(0, j), inverse(1, j),
                   bends * inverse(2, j));
    };
    start_covariance_.col(0) = side[0] * spread(0);
    start_covariance_.col(1) = side[1] * spread(0);
    start_covariance_.col(2) = spread(1);
    start_covariance_.col(3) = bends * spread(2);
  }
  start_step_ = -start_covariance_ * slope;
  return -start_step_.dot(slope);
}

void Solver::take_step(const Trial& from, Trial& to) const {
  to.chain = from.chain;
  to.states.resize(from.states.size());
  State state = from.chain.start + start_step_;
  state[3] = std::clamp(state[3], -sharpest, sharpest);
  to.chain.start = state;
  double left = total_;
  double left_before = total_;
  for (std::size_t i = 0; i < to.states.size(); ++i) {
    Link& link = to.chain.links[i];
    to.states[i] = state;
    const Eigen::Vector2d change = gains_[i].step + gains_[i].feedback * (state - from.states[i]);
    link.curvature =
        is_ramp(i) ? std::clamp(link.curvature + change[0], -sharpest, sharpest) : state[3];
    if (i + 1 == to.states.size()) {
      link.length = std::isfinite(total_) ? std::max(left, shortest_m) : link.length;
      break;
    }
    left_before -= link.length;
    if (link.length > 0) {
      const double longest =
          std::min(4 * link.length + 10, std::isfinite(total_) ? left - left_before / 4 : INFINITY);
      link.length =
          std::max({std::min(link.length + change[1], longest), link.length / 4, shortest_m});
    }
    left -= link.length;
    state = evidence_.advance(state, link);
  }
}

std::vector<Eigen::Matrix3d> Solver::covariances(const Trial& trial) const {
  std::vector<Eigen::Matrix3d> result;
  result.reserve(gains_.size());
  Eigen::Matrix4d of_state = start_covariance_;
  for (std::size_t i = 0; i < gains_.size(); ++i) {
    const Eigen::Matrix<double, 4, 2> mixed = of_state.lazyProduct(gains_[i].feedback.transpose());
    Matrix6 joint;
    joint.topLeftCorner<4, 4>() = of_state;
    joint.topRightCorner<4, 2>() = mixed;
    joint.bottomLeftCorner<2, 4>() = mixed.transpose();
    joint.bottomRightCorner<2, 2>() = gains_[i].feedback.lazyProduct(mixed) + gains_[i].covariance;
    result.emplace_back(joint.bottomRightCorner<3, 3>());
    if (i + 1 == gains_.size()) {
      // The last link is as uncertain in length as its start is along the road.
      const Eigen::Vector2d side = evidence_.sideways(trial.states[i]);
      const Eigen::Vector2d along(side[1], -side[0]);
      result.back()(2, 2) = along.dot(of_state.topLeftCorner<2, 2>() * along);
    }
    const Eigen::Matrix<double, 4, 6>& transfer = trial.stages[i].transfer;
    Eigen::Matrix<double, 4, 6> half;
    for (int j = 0; j < 6; ++j) {
      half.col(j) = transfer.lazyProduct(joint.col(j));
    }
    for (int j = 0; j < 4; ++j) {
      of_state.col(j) = half.lazyProduct(transfer.row(j).transpose());
    }
    // The feedback does not damp what rounding leaves unbalanced, which would swamp a long road.
    of_state = (of_state + of_state.transpose()).eval() / 2;
  }
  return result;
}

}  // namespace

std::vector<Link> links_of(const Shape& shape) {
  std::vector<Link> links;
  links.reserve(2 * shape.size());
  for (const Plateau& plateau : shape) {
    if (&plateau != shape.data()) {
      links.push_back(
          {plateau.span.start_m - (&plateau - 1)->span.end_m, plateau.curvature, plateau.straight});
    }
    links.push_back(
        {std::max(plateau.span.length(), shortest_m), plateau.curvature, plateau.straight});
  }
  return links;
}

Shape shape_of(const std::vector<Link>& links, double start_m) {
  Shape shape;
  shape.reserve(links.size() / 2 + 1);
  for (std::size_t i = 0; i < links.size(); ++i) {
    if (!is_ramp(i)) {
      shape.push_back(
          {{start_m, start_m + links[i].length}, links[i].curvature, links[i].straight});
    }
    start_m += links[i].length;
  }
  return shape;
}

Solution solve(Chain& chain, const Evidence& evidence, const Effort& effort) {
  Solver solver(evidence);
  Trial best{chain, std::vector<State>(chain.links.size(), chain.start)};
  for (std::size_t i = 0; i + 1 < chain.links.size(); ++i) {
    best.states[i + 1] = evidence.advance(best.states[i], chain.links[i]);
  }
  solver.evaluate(best);
  Trial next;
  // Far from the points, only heading and curvature move at first, in which the problem is linear.
  double damping = best.misfit;
  for (int iteration = 0; iteration < effort.iterations; ++iteration) {
    const double fall = solver.plan_step(best, damping);
    const bool undamped = damping < 1;
    if (!std::isfinite(fall) ||
        (undamped && (fall < effort.tolerance || best.misfit - 3 * fall > effort.hopeless_above))) {
      break;
    }
    solver.take_step(best, next);
    solver.evaluate(next);
    const double gain = (best.cost - next.cost) / fall;
    if (gain > 0) {
      std::swap(best, next);
      damping = iteration == 0 ? std::min(damping, best.misfit) / 50
                               : damping * (gain > 0.5 ? 0.12 : (gain > 0.2 ? 1 : 2));
    } else if (fall < effort.tolerance / 10) {
      damping /= 50;
    } else {
      damping = 8 * damping + 1;
    }
  }
  Solution solution{std::isfinite(best.misfit) ? best.misfit : INFINITY};
  if (effort.covariances) {
    solver.plan_step(best, 0);
    solution.covariances = solver.covariances(best);
  }
  chain = std::move(best.chain);
  return solution;
}

}  // namespace roadlint::core::recovery
