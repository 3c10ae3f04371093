#include "checks/diff/correspondence.h"

#include <algorithm>
#include <cmath>

#include "geometry/projection.h"

namespace roadlint::core::diff {
namespace {

double agreement(const Pose& pose, const Alignment& other, double other_m) {
  return std::cos(pose.heading - other.pose_at(other_m).heading);
}

bool beyond_an_end(Point point, const Alignment& other, double other_m) {
  constexpr double slack_m = 0.01;
  const Pose there = other.pose_at(other_m);
  const double ahead_m = dot(point - there.point, unit_vector(there.heading));
  return (other_m < slack_m && ahead_m < -slack_m) ||
         (other_m > other.length() - slack_m && ahead_m > slack_m);
}

/// The plan without what follows the place where the other ends, or precedes its start. A road that
/// winds comes back beside the other from there, and is still not the same road.
Span between_ends_of(const Alignment& other, const Alignment& plan,
                     const std::vector<ShiftSample>& samples) {
  constexpr double near_m = 10;
  const Projector projector(plan);
  const auto place_of = [&](double other_end_m, double own_end_m) {
    const Point end = other.point_at(other_end_m);
    const Projection foot = projector.nearest(end);
    const double reach_m = near_m + std::abs(foot.offset_m);
    const auto sample = std::ranges::lower_bound(samples.begin(), samples.end() - 1,
                                                 foot.distance_m, {}, &ShiftSample::distance_m);
    const bool ends_there = std::abs(sample->from_m - other_end_m) < reach_m &&
                            distance(end, plan.point_at(own_end_m)) > reach_m;
    return ends_there ? foot.distance_m : own_end_m;
  };
  const Span between{place_of(0, 0), place_of(other.length(), plan.length())};
  return between.length() > 0 ? between : Span{0, plan.length()};
}

/// The longest subsequence in which `from_m` never falls.
std::vector<ShiftSample> longest_onward(const std::vector<ShiftSample>& samples) {
  std::vector<std::size_t> tails;
  std::vector<std::size_t> previous(samples.size());
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const auto slot = std::ranges::upper_bound(tails, samples[i].from_m, {},
                                               [&](std::size_t j) { return samples[j].from_m; });
    previous[i] = slot == tails.begin() ? 0 : *(slot - 1);
    (slot == tails.end() ? tails.emplace_back() : *slot) = i;
  }
  std::vector<ShiftSample> onward(tails.size());
  for (std::size_t left = tails.size(), i = tails.empty() ? 0 : tails.back(); left > 0; --left) {
    onward[left - 1] = samples[i];
    i = previous[i];
  }
  return onward;
}

}  // namespace

Correspondence::Correspondence(const Alignment& plan, const Alignment& other) {
  const std::vector<ShiftSample> all = lateral_shift(other, plan).samples;
  const Span between = between_ends_of(other, plan, all);
  std::vector<ShiftSample> same_way;
  for (const ShiftSample& sample : all) {
    const Pose pose = plan.pose_at(sample.distance_m);
    if (!between.contains(sample.distance_m) || beyond_an_end(pose.point, other, sample.from_m)) {
      continue;
    }
    samples_.push_back(sample);
    // Between the legs of a hairpin, the nearest place may be on the wrong one.
    if (agreement(pose, other, sample.from_m) > 0) {
      same_way.push_back(sample);
    }
  }
  onward_ = longest_onward(same_way);
  if (!samples_.empty()) {
    // The other plan may end between two samples.
    const double step_m = all[1].distance_m;
    const ShiftSample& first = samples_.front();
    const ShiftSample& last = samples_.back();
    common_ = part_within({first.distance_m - std::min(first.from_m, step_m),
                           last.distance_m + std::min(other.length() - last.from_m, step_m)},
                          {0, plan.length()});
  }
}

ShiftSample Correspondence::farthest() const {
  return std::ranges::max(samples_, {},
                          [](const ShiftSample& each) { return std::abs(each.offset_m); });
}

double Correspondence::mean_offset_m() const {
  double sum_m = 0;
  for (const ShiftSample& sample : samples_) {
    sum_m += std::abs(sample.offset_m);
  }
  return sum_m / static_cast<double>(samples_.size());
}

double Correspondence::on_other(double distance_m) const {
  const auto next = std::ranges::upper_bound(onward_, distance_m, {}, &ShiftSample::distance_m);
  if (next == onward_.begin() || next == onward_.end()) {
    const ShiftSample& end = next == onward_.begin() ? onward_.front() : onward_.back();
    return end.from_m + distance_m - end.distance_m;
  }
  const ShiftSample& last = *(next - 1);
  return std::lerp(last.from_m, next->from_m,
                   (distance_m - last.distance_m) / (next->distance_m - last.distance_m));
}

Kinship kinship_of(const Alignment& a, const Alignment& b) {
  constexpr int places = 65;
  const Alignment& shorter = a.length() < b.length() ? a : b;
  const Alignment& longer = a.length() < b.length() ? b : a;
  const Projector projector(longer);
  std::vector<double> distances(places);
  double votes = 0;
  for (int i = 0; i < places; ++i) {
    const Pose pose = shorter.pose_at(shorter.length() * i / (places - 1));
    const Projection place = projector.nearest(pose.point);
    distances[i] = std::abs(place.offset_m);
    votes += agreement(pose, longer, place.distance_m) / (10 + distances[i]);
  }
  std::ranges::sort(distances);
  return {distances.front(), distances[places / 2], votes < 0};
}

}  // namespace roadlint::core::diff
