#include "geometry/lateral_shift.h"

#include <algorithm>

#include "geometry/projection.h"

namespace roadlint::core {
namespace {

/// Where an element starts along a plan that has it too. Most of a redesign is such elements.
std::optional<double> twin_start(const Element& element, const Alignment& plan,
                                 const Projector& projector) {
  const std::size_t index =
      plan.index_at(projector.nearest(element.point_at(element.length() / 2)).distance_m);
  const Element& other = plan.elements()[index];
  const bool same = other.kind() == element.kind() && other.length() == element.length() &&
                    other.start().point == element.start().point &&
                    other.start().heading == element.start().heading &&
                    other.start_curvature() == element.start_curvature() &&
                    other.end_curvature() == element.end_curvature();
  return same ? std::optional(plan.span_of(index).start_m) : std::nullopt;
}

std::vector<ShiftSample> offsets_along(const Alignment& line, const Alignment& from,
                                       double step_m) {
  const Projector projector(from);
  const int steps = std::max(1, static_cast<int>(std::ceil(line.length() / step_m)));
  std::vector<std::optional<double>> twins;
  twins.reserve(line.elements().size());
  for (const Element& element : line.elements()) {
    twins.push_back(twin_start(element, from, projector));
  }
  std::vector<ShiftSample> samples;
  samples.reserve(steps + 1);
  for (int i = 0; i <= steps; ++i) {
    const double distance_m = line.length() * i / steps;
    const std::size_t index = line.index_at(distance_m);
    const std::optional<double> twin = twins[index];
    const Projection foot = twin ? Projection{*twin + distance_m - line.span_of(index).start_m}
                                 : projector.nearest(line.point_at(distance_m));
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
