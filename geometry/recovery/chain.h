#pragma once

#include <Eigen/Core>
#include <vector>

#include "geometry/recovery/shape.h"

namespace roadlint::core::recovery {

/// Position (two numbers), heading and curvature.
using State = Eigen::Vector4d;

/// Plateaus and ramps alternate, starting and ending with a plateau. A link of no length keeps it.
struct Link {
  double length = 0;
  double curvature = 0;       ///< at its end
  bool straight = false;      ///< the plateau, or the one that the ramp leads to, is a tangent
  double usual_length = 300;  ///< what it tends to where no point says otherwise
};

constexpr bool is_ramp(std::size_t link) {
  return link % 2 == 1;
}

/// Elements laid end to end. The last one takes whatever length is left.
struct Chain {
  State start = State::Zero();
  bool start_fixed = false;
  std::vector<Link> links;
};

std::vector<Link> links_of(const Shape& shape);
Shape shape_of(const std::vector<Link>& links, double start_m);

/// The normal equations of the points on one link, and how the link moves the next one, in the six
/// variables of the link: its start state, its end curvature and its length.
struct Stage {
  /// Of the derivatives and, last, the weighted residual. Only the upper triangle is read.
  Eigen::Matrix<double, 7, 7> products;
  /// It starts as the identity does in its first two columns and under its diagonal.
  Eigen::Matrix<double, 4, 6> transfer;
};

/// The points that a chain is fitted to, and the space they are in.
class Evidence {
 public:
  Evidence() = default;
  Evidence(const Evidence&) = delete;
  Evidence& operator=(const Evidence&) = delete;
  virtual ~Evidence() = default;

  virtual State advance(const State& from, const Link& link) const = 0;
  /// The direction in which a free start may move.
  virtual Eigen::Vector2d sideways(const State& start) const = 0;
  /// The length that the links must add up to, or infinity if the last may be anything.
  virtual double total_length() const = 0;
  /// `states` holds the start of each link.
  virtual void linearise(const std::vector<State>& states, const std::vector<Link>& links,
                         std::vector<Stage>& stages) const = 0;
};

struct Solution {
  double misfit = INFINITY;  ///< chi-square
  /// By link: the covariance of its start curvature, end curvature and length.
  std::vector<Eigen::Matrix3d> covariances;
};

struct Effort {
  int iterations = 30;
  double tolerance = 0.02;           ///< of chi-square
  double hopeless_above = INFINITY;  ///< give up once the misfit cannot get below this
  bool covariances = false;
};

/// Least squares for the whole chain, in time linear in its links.
///
/// Each Gauss-Newton step is solved by a Riccati recursion and applied with its feedback gains, so
/// every link corrects the drift that those before it cause, and the chain is continuous at every
/// step. A weak gamma prior keeps each length positive where the points say little about it.
Solution solve(Chain& chain, const Evidence& evidence, const Effort& effort);

}  // namespace roadlint::core::recovery
