#include "geometry/lateral_shift.h"

#include <algorithm>

#include "geometry/projection.h"

namespace roadlint::core {
namespace {

std::vector<ShiftSample> offsets_along(const Alignment& line, const Alignment& from,
                                       double step_m) {
  const Projector projector(from);
  const int steps = std::max(1, static_cast<int>(std::ceil(line.length() / step_m)));
  std::vector<ShiftSample> samples;
  samples.reserve(steps + 1);
  for (int i = 0; i <= steps; ++i) {
    const double distance_m = line.length() * i / steps;
    const Projection foot = projector.nearest(line.point_at(distance_m));
    samples.push_back({distance_m, foot.distance_m, foot.offset_m});
  }
  return samples;
}

ShiftSample furthest_of(const std::vector<ShiftSample>& samples) {
  return std::ranges::max(samples, {},
                          [](const ShiftSample& each) { return std::abs(each.offset_m); });
}

}  // namespace

LateralShift lateral_shift(const Alignment& first, const Alignment& second, double step_m) {
  LateralShift shift{offsets_along(second, first, step_m)};
  const ShiftSample there = furthest_of(shift.samples);
  const ShiftSample back = furthest_of(offsets_along(first, second, step_m));
  shift.largest_m = std::max(std::abs(there.offset_m), std::abs(back.offset_m));
  shift.largest_at_m = shift.largest_m > std::abs(there.offset_m) ? back.from_m : there.distance_m;
  for (const ShiftSample& sample : shift.samples) {
    shift.mean_m += std::abs(sample.offset_m);
    shift.rms_m += sample.offset_m * sample.offset_m;
  }
  const auto count = static_cast<double>(shift.samples.size());
  shift.mean_m /= count;
  shift.rms_m = std::sqrt(shift.rms_m / count);
  return shift;
}

}  // namespace roadlint::core
