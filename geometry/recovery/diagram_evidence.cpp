#include "geometry/recovery/evidence.h"

namespace roadlint::core::recovery {
namespace {

constexpr double third = 1.0 / 3;

/// The area along a link, as a cubic in the distance from its start.
Eigen::Vector4d cubic_of(const State& start, const Link& link) {
  const double rate = link.length > 0 ? (link.curvature - start[3]) / link.length : 0;
  return {start[1], start[2], start[3] / 2, rate / 6};
}

double residual_of(const Eigen::Vector4d& cubic, double t, const Mark& mark) {
  return cubic[0] - mark.area + t * (cubic[1] + t * (cubic[2] + t * cubic[3]));
}

/// Over the marks of a link, by their weights, and in pairs that the processor adds at once.
struct Sums {
  Eigen::Vector2d low = Eigen::Vector2d::Zero();  ///< 1 and t
  Eigen::Vector2d middle = Eigen::Vector2d::Zero();
  Eigen::Vector2d high = Eigen::Vector2d::Zero();
  Eigen::Vector2d last = Eigen::Vector2d::Zero();         ///< t^6, and the square of the residual
  Eigen::Vector2d low_moments = Eigen::Vector2d::Zero();  ///< the residual times 1 and t
  Eigen::Vector2d high_moments = Eigen::Vector2d::Zero();
};

/// The derivatives of the area by the link's six variables are, in order: minus the slope of the
/// cubic; 1; t; t²/2 - h t³; h t³; and -6 h cubic[3] t³, where h is 1 / (6 length).
inline void set_products(const Sums& sums, const Eigen::Vector4d& cubic, double h,
                         Eigen::Matrix<double, 7, 7>& products) {
  const double by_length = -6 * h * cubic[3];
  const auto first = [&](double x0, double x1, double x2) {
    return -(cubic[1] * x0 + 2 * cubic[2] * x1 + 3 * cubic[3] * x2);
  };
  // The sums of some function times each derivative, from those of it times 1, t, t² and t³.
  const auto set = [&](int column, double x0, double x1, double x2, double x3) {
    products(0, column) = first(x0, x1, x2);
    products(1, column) = x0;
    products(2, column) = x1;
    products(3, column) = x2 / 2 - h * x3;
    products(4, column) = h * x3;
    products(5, column) = by_length * x3;
  };
  const double p0 = sums.low[0];
  const double p1 = sums.low[1];
  const double p2 = sums.middle[0];
  const double p3 = sums.middle[1];
  const double p4 = sums.high[0];
  const double p5 = sums.high[1];
  const double p6 = sums.last[0];
  products(0, 1) = first(p0, p1, p2);
  products(1, 1) = p0;
  set(2, p1, p2, p3, p4);
  products(0, 0) = first(products(0, 1), products(0, 2), first(p2, p3, p4));
  set(3, p2 / 2 - h * p3, p3 / 2 - h * p4, p4 / 2 - h * p5, p5 / 2 - h * p6);
  set(4, h * p3, h * p4, h * p5, h * p6);
  set(5, by_length * p3, by_length * p4, by_length * p5, by_length * p6);
  set(6, sums.low_moments[0], sums.low_moments[1], sums.high_moments[0], sums.high_moments[1]);
  products(6, 6) = sums.last[1];
}

}  // namespace

State DiagramEvidence::advance(const State& from, const Link& link) const {
  const double l = link.length;
  return {from[0] + l, from[1] + l * (from[2] + l * (from[3] + link.curvature / 2) * third),
          from[2] + l * (from[3] + link.curvature) / 2, link.curvature};
}

// Every derivative is a cubic in t as well, so the marks enter only through their sums of powers.
void DiagramEvidence::linearise(const std::vector<State>& states, const std::vector<Link>& links,
                                std::vector<Stage>& stages) const {
  auto mark = marks_.begin();
  for (std::size_t i = 0; i < links.size(); ++i) {
    const State& start = states[i];
    const double l = links[i].length;
    const double k = links[i].curvature;
    const double sixth = l > 0 ? 1 / (6 * l) : 0;
    const Eigen::Vector4d cubic(start[1], start[2], start[3] / 2, (k - start[3]) * sixth);
    const double end_m = i + 1 < links.size() ? start[0] + l : INFINITY;
    Sums sums;
    for (; l > 0 && mark != marks_.end() && mark->distance_m < end_m; ++mark) {
      const double t = mark->distance_m - start[0];
      const double residual = residual_of(cubic, t, *mark);
      const double weight = mark->weight * mark->weight;
      const double t2 = t * t;
      const Eigen::Vector2d low(weight, weight * t);
      const Eigen::Vector2d middle = t2 * low;
      const Eigen::Vector2d high = t2 * middle;
      sums.low += low;
      sums.middle += middle;
      sums.high += high;
      sums.last += Eigen::Vector2d(t2 * high[0], weight * residual * residual);
      sums.low_moments += residual * low;
      sums.high_moments += residual * middle;
    }
    Stage& stage = stages[i];
    set_products(sums, cubic, sixth, stage.products);
    stage.transfer.col(0) = State(1, 0, 0, 0);
    stage.transfer.col(1) = State(0, 1, 0, 0);
    stage.transfer.col(2) = State(0, l, 1, 0);
    stage.transfer.col(3) = State(0, l * l * third, l / 2, 0);
    stage.transfer.col(4) = State(0, l * l * (third / 2), l / 2, 1);
    stage.transfer.col(5) =
        State(1, start[2] + l * (2 * start[3] + k) * third, (start[3] + k) / 2, 0);
  }
}

State DiagramEvidence::first_guess(double curvature) const {
  if (marks_.size() < 2) {
    return {span_.start_m, marks_.empty() ? 0 : marks_[0].area, 0, curvature};
  }
  const Mark& first = marks_[0];
  const Mark& other = marks_[std::min<std::size_t>(2, marks_.size() - 1)];
  const double heading = (other.area - first.area) / (other.distance_m - first.distance_m);
  return {span_.start_m, first.area - heading * (first.distance_m - span_.start_m), heading,
          curvature};
}

std::vector<double> DiagramEvidence::residuals(const Chain& chain) const {
  std::vector<double> result;
  result.reserve(marks_.size());
  State start = chain.start;
  std::size_t i = 0;
  for (const Mark& mark : marks_) {
    while (i + 1 < chain.links.size() && mark.distance_m >= start[0] + chain.links[i].length) {
      start = advance(start, chain.links[i++]);
    }
    result.push_back(mark.weight * residual_of(cubic_of(start, chain.links[i]),
                                               mark.distance_m - start[0], mark));
  }
  return result;
}

}  // namespace roadlint::core::recovery
