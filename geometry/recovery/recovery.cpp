#include "geometry/recovery/recovery.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "geometry/error.h"
#include "geometry/recovery/bounds.h"
#include "geometry/recovery/corners.h"
#include "geometry/recovery/search.h"
#include "geometry/recovery/segmentation.h"
#include "geometry/recovery/survey.h"

namespace roadlint::core {
namespace {

using namespace recovery;

/// What the residuals say about the noise that the marks were weighed with.
struct Scatter {
  double ratio = 1;        ///< of the real noise to the assumed
  double correlation = 0;  ///< between neighbours
  double freedom = 0;      ///< marks less parameters
};

/// Weighted residuals count up to `cap`, so that a few bad places do not speak for the whole road.
Scatter scatter_of(const std::vector<Mark>& marks, const Chain& chain,
                   const std::vector<double>& residuals, double cap) {
  double count = 0;
  double squares = 0;
  double products = 0;
  double previous = 0;
  for (std::size_t i = 0; i < marks.size(); ++i) {
    if (marks[i].count > 0) {
      const double residual = std::clamp(residuals[i], -cap, cap);
      ++count;
      squares += residual * residual;
      products += residual * std::exchange(previous, residual);
    }
  }
  double parameters = 1;
  for (std::size_t i = 0; i < chain.links.size(); ++i) {
    parameters +=
        (chain.links[i].length > 0 ? 1 : 0) + (is_ramp(i) || chain.links[i].straight ? 0 : 1);
  }
  const double freedom = count - parameters;
  if (freedom < 3 || squares == 0) {
    return {};
  }
  return {std::sqrt(squares / freedom), products / squares, freedom};
}

struct Model {
  Shape shape;
  Chain chain;
  Scatter scatter;
  bool drifts = false;  ///< whether the noise was raised for errors that neighbours share
};

void refine(const std::vector<Mark>& marks, Model& model) {
  search(marks, model.shape);
  model.chain = unify(marks, model.shape);
  model.scatter =
      scatter_of(marks, model.chain,
                 DiagramEvidence(marks, {0, marks.back().distance_m}).residuals(model.chain), 2.5);
}

/// By how much errors that neighbours share outweigh independent ones of the same size.
double persistence_of(const Scatter& scatter) {
  const double shared = std::clamp(scatter.correlation, 0.0, 0.9);
  return std::sqrt((1 + shared) / (1 - shared));
}

void refit_with_drift(Survey& survey, Model& model, double noise_m) {
  model.drifts = true;
  survey.noise_m = noise_m;
  weigh(survey.marks, noise_m);
  model.shape = segment(survey.marks);
  refine(survey.marks, model);
}

/// Errors that drift, as a satellite receiver's do, look small from point to point, and the search
/// takes their drift for bends. What it leaves is still correlated, so the noise is raised until it
/// accounts for that.
void allow_for_drift(Survey& survey, Model& model) {
  for (int round = 0; round < 5; ++round) {
    const Scatter& scatter = model.scatter;
    const double ratio = scatter.ratio * persistence_of(scatter);
    if (ratio < 1.1 || scatter.correlation * std::sqrt(scatter.freedom) < 3) {
      break;
    }
    refit_with_drift(survey, model, survey.noise_m * ratio);
  }
}

std::ptrdiff_t arcs_turning_under(const Shape& shape, double turn) {
  return std::ranges::count_if(shape, [&](const Plateau& each) {
    return !each.straight && std::abs(each.curvature) * each.span.length() < turn;
  });
}

/// A smooth drift can be fitted so well that it leaves no trace in the residuals, only a swarm of
/// slight arcs. The noise is then sought from above. On a road that really has those arcs it comes
/// down to the same fit; otherwise it settles where most of them are gone.
void allow_for_smooth_drift(Survey& survey, Model& model) {
  // A wider wander (rms) may be the road's own, and is kept.
  constexpr double widest_drift_m = 1.5;
  const std::ptrdiff_t arcs = arcs_turning_under(model.shape, INFINITY);
  if (arcs < 4 || 5 * arcs_turning_under(model.shape, from_degrees(5)) < 2 * arcs) {
    return;
  }
  Survey coarse = survey;
  Model simple;
  double noise_m = 4 * widest_drift_m;
  for (int round = 0; round < 6 && noise_m > 1.5 * survey.noise_m; ++round) {
    refit_with_drift(coarse, simple, noise_m);
    const double ratio = simple.scatter.ratio * persistence_of(simple.scatter);
    if (ratio > 0.85) {
      if (3 * arcs_turning_under(simple.shape, INFINITY) <= 2 * arcs &&
          noise_m * simple.scatter.ratio < widest_drift_m) {
        survey = std::move(coarse);
        model = std::move(simple);
      }
      return;
    }
    noise_m *= ratio;
  }
}

/// The first estimate of the noise takes some of the shape for noise where points are sparse, and
/// misses noise that is smooth. The residuals tell, and the search is then repeated.
Model fit_with_its_noise(Survey& survey, double least_m, double most_m) {
  if (survey.noise_m < least_m) {
    survey.noise_m = least_m;
    weigh(survey.marks, least_m);
  }
  const std::vector<Mark>& marks = survey.marks;
  Model model{segment(marks)};
  refine(marks, model);
  for (int round = 0; round < 3; ++round) {
    const Scatter& scatter = model.scatter;
    const bool trusted = scatter.freedom > static_cast<double>(marks.size()) / 3;
    const bool too_high = scatter.ratio < 0.7 && trusted && survey.noise_m > least_m;
    if (!too_high && (scatter.ratio < 1.3 || survey.noise_m >= most_m)) {
      break;
    }
    survey.noise_m = std::clamp(survey.noise_m * scatter.ratio, least_m, most_m);
    weigh(survey.marks, survey.noise_m);
    refine(marks, model);
  }
  // Finer lines were computed, not measured: what is smooth in them is shape. A noise that the
  // caller assumes stands for the drift already.
  constexpr double least_measured_m = 0.015;
  if (survey.noise_m > least_measured_m && least_m <= least_noise_m && std::isinf(most_m)) {
    allow_for_drift(survey, model);
    allow_for_smooth_drift(survey, model);
  }
  model.chain = fit_on_ground(marks, model.shape, model.chain);
  const std::vector<Foot> feet = GroundEvidence(marks, 0).feet(model.chain);
  std::vector<double> residuals;
  residuals.reserve(marks.size());
  for (std::size_t i = 0; i < marks.size(); ++i) {
    residuals.push_back(feet[i].offset_m * marks[i].weight);
  }
  model.scatter = scatter_of(marks, model.chain, residuals, 6);
  return model;
}

/// How much wider than the formal ones the intervals must be: for the noise found, for its being
/// only an estimate (Student's t), and for neighbours that share their errors.
double inflation_of(const Scatter& scatter, double noise_m) {
  const double least = scatter.freedom > 10 && noise_m > least_noise_m ? 0.7 : 1.0;
  return std::max(scatter.ratio * persistence_of(scatter), least) *
         (1 + 1.3 / std::max(scatter.freedom, 2.0));
}

/// The part of the chain within `span`, as elements on the map, with their bounds.
Recovered lay_chain(const Chain& chain, const std::vector<ElementBounds>& bounds, Span span,
                    Point origin) {
  // An end that lies beyond the chain's own is reached by running its first or last plateau on.
  const Pose own{{chain.start[0], chain.start[1]}, chain.start[2]};
  const double turn = chain.start[3] * span.start_m;
  const double chord = turn == 0 ? span.start_m : 2 * std::sin(turn / 2) / chain.start[3];
  AlignmentBuilder plan(
      {origin + own.point + chord * unit_vector(own.heading + turn / 2), own.heading + turn});
  Fit fit;
  double reached = 0;
  for (std::size_t i = 0; i < chain.links.size() && reached < span.end_m; ++i) {
    const Link& link = chain.links[i];
    const double from = i == 0 ? span.start_m : reached;
    reached += link.length;
    const double length =
        (i + 1 == chain.links.size() ? span.end_m : std::min(reached, span.end_m)) - from;
    if (length <= 0) {
      continue;
    }
    ElementBounds own_bounds = bounds[i];
    own_bounds.length_m = {std::max(0.0, own_bounds.length_m.low + length - link.length),
                           own_bounds.length_m.high + length - link.length};
    const double start = is_ramp(i) ? chain.links[i - 1].curvature : link.curvature;
    if (start != link.curvature) {
      plan.add(ElementKind::clothoid, length, start,
               std::lerp(start, link.curvature, std::min(1.0, length / link.length + 1e-12)));
    } else {
      plan.add(start == 0 ? ElementKind::tangent : ElementKind::arc, length, start, start);
      own_bounds.a_m.reset();
      if (start == 0) {
        own_bounds.radius_m.reset();  // an arc that the fit never bent
      }
      own_bounds.hidden_a_m = i > 0 ? bounds[i - 1].hidden_a_m : 0;
    }
    fit.bounds.emplace_back(own_bounds);
  }
  return {plan.build(), std::move(fit)};
}

Recovered recover_under(const std::vector<Point>& points, double assumed_noise_m,
                        double most_noise_m) {
  const double least_m = std::max(assumed_noise_m, least_noise_m);
  Survey survey = prepare(points, assumed_noise_m, most_noise_m);
  const Model model = fit_with_its_noise(survey, least_m, most_noise_m);
  // The elements absorb the slowest part of a drift, which the residuals therefore understate.
  const double absorbed = model.drifts ? 1.4 : 1;
  // An assumed noise already stands for the errors that neighbours share.
  const double inflation = assumed_noise_m > 0 && survey.noise_m * model.scatter.ratio < least_m / 3
                               ? 1
                               : absorbed * inflation_of(model.scatter, survey.noise_m);

  std::vector<Mark> all;
  all.reserve(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    all.push_back({.point = points[i] - survey.origin,
                   .distance_m = survey.distances_m[i],
                   .weight = survey.outliers[i] ? 0.0 : 1.0});
  }
  const std::vector<Foot> feet = GroundEvidence(all, 0).feet(model.chain);
  const auto inlier = [&](const Foot& foot) { return !survey.outliers[&foot - feet.data()]; };
  Span span{
      std::min(std::ranges::find_if(feet, inlier)->distance_m, model.chain.links[0].length / 2),
      std::find_if(feet.rbegin(), feet.rend(), inlier)->distance_m};
  span.end_m = std::max(span.end_m, span.start_m + survey.marks.back().distance_m / 2);

  Recovered result =
      lay_chain(model.chain, bounds_of(survey.marks, model.shape, model.chain, inflation), span,
                survey.origin);
  result.fit->noise_m = std::max(survey.noise_m * model.scatter.ratio, least_m);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double distance_m =
        std::clamp(feet[i].distance_m - span.start_m, 0.0, result.plan.length());
    result.distances_m.push_back(distance_m);
    result.fit->residuals.push_back({distance_m, feet[i].offset_m, survey.outliers[i]});
  }
  sharpen_corners(result);
  return result;
}

/// Beyond the error of a hand-held receiver.
constexpr double astray_m = 15;

std::size_t points_astray(const std::vector<Point>& points, const Recovered& recovered) {
  std::size_t astray = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Point foot = recovered.plan.point_at(recovered.distances_m.at(i));
    astray += distance(points[i], foot) <= astray_m ? 0 : 1;
  }
  return astray;
}

bool is_close(std::size_t astray, std::size_t points) {
  constexpr std::size_t outliers_one_in = 20;
  return astray <= 1 + points / outliers_one_in;
}

}  // namespace

Recovered recover(const std::vector<Point>& points, double assumed_noise_m) {
  Recovered best = recover_under(points, assumed_noise_m, INFINITY);
  // On a road of hairpins drawn with few points, the shape passes for noise, which then hides the
  // shape. Where that has lost the road, the points are taken as better than they look.
  std::size_t astray = points_astray(points, best);
  for (const double most_noise_m : {2.0, 1.0, 0.5}) {
    if (is_close(astray, points.size()) || most_noise_m <= assumed_noise_m) {
      break;
    }
    try {
      Recovered other = recover_under(points, assumed_noise_m, most_noise_m);
      if (const std::size_t fewer = points_astray(points, other); fewer < astray) {
        astray = fewer;
        best = std::move(other);
      }
    } catch (const InputError&) {
      break;  // points that are no road at all may give no elements either
    }
  }
  if (!is_close(astray, points.size())) {
    throw InputError(fmt::format("{} of its {} points are over {} m from the best fit", astray,
                                 points.size(), astray_m));
  }
  return best;
}

}  // namespace roadlint::core
