#include "checks/speed/speed_profile.h"

#include <algorithm>
#include <array>
#include <iterator>
#include <limits>
#include <optional>

#include "checks/tolerance.h"

namespace roadlint::core {
namespace {

double square(Speed speed) {
  return speed.ms() * speed.ms();
}

/// Zones that cover the road, with `ceiling` wherever none was given.
std::vector<SpeedZone> cover(double road_length, Speed ceiling,
                             const std::vector<SpeedZone>& zones) {
  std::vector<SpeedZone> all;
  double reached = 0;
  for (const SpeedZone& zone : zones) {
    if (zone.span.start_m > reached) {
      all.push_back({{reached, zone.span.start_m}, ceiling});
    }
    all.push_back({zone.span, std::min(zone.speed, ceiling)});
    reached = zone.span.end_m;
  }
  if (reached < road_length || all.empty()) {
    all.push_back({{reached, road_length}, ceiling});
  }
  return all;
}

std::optional<double> step_near(const std::vector<SpeedProfile::Knot>& knots, double distance_m) {
  for (auto knot =
           std::ranges::lower_bound(knots.begin(), knots.end() - 1, distance_m - station_hair_m, {},
                                    &SpeedProfile::Knot::distance_m);
       knot + 1 != knots.end() && knot->distance_m <= distance_m + station_hair_m; ++knot) {
    if (knot[1].distance_m == knot->distance_m) {
      return knot->distance_m;
    }
  }
  return std::nullopt;
}

/// A speed often changes where an element ends, and rounding must not lend the element the speed of
/// its neighbour. A point at a step has both speeds.
Span clear_of_steps(const std::vector<SpeedProfile::Knot>& knots, Span span) {
  const std::optional<double> first = step_near(knots, span.start_m);
  const std::optional<double> last = step_near(knots, span.end_m);
  const Span clear{first.value_or(span.start_m), last.value_or(span.end_m)};
  return (first || last) && clear.length() <= 0
             ? Span{span.start_m - station_hair_m, span.end_m + station_hair_m}
             : clear;
}

}  // namespace

SpeedProfile SpeedProfile::steps(const std::vector<SpeedZone>& zones) {
  SpeedProfile profile;
  for (const SpeedZone& zone : zones) {
    profile.knots_.push_back({zone.span.start_m, zone.speed});
    profile.knots_.push_back({zone.span.end_m, zone.speed});
  }
  return profile;
}

SpeedProfile SpeedProfile::envelope(double road_length, Speed ceiling,
                                    const std::vector<SpeedZone>& zones, double acceleration_ms2) {
  const std::vector<SpeedZone> all = cover(road_length, ceiling, zones);
  const double gain = 2 * acceleration_ms2;  // of v², per metre
  // v² at each boundary: what can be reached from behind, and from which one can brake in time.
  std::vector<double> edge(all.size() + 1, std::numeric_limits<double>::infinity());
  edge[0] = square(all[0].speed);
  for (std::size_t i = 0; i < all.size(); ++i) {
    edge[i] = std::min(edge[i], square(all[i].speed));
    edge[i + 1] = std::min(square(all[i].speed), edge[i] + gain * all[i].span.length());
  }
  for (std::size_t i = all.size(); i-- > 0;) {
    edge[i] = std::min(edge[i], edge[i + 1] + gain * all[i].span.length());
  }
  SpeedProfile profile;
  for (std::size_t i = 0; i < all.size(); ++i) {
    const Span span = all[i].span;
    const double cap = square(all[i].speed);
    const auto speed_of = [&](double squared) {
      return squared >= cap ? all[i].speed : Speed::from_ms(std::sqrt(squared));
    };
    const double peak = std::min(cap, (edge[i] + edge[i + 1] + gain * span.length()) / 2);
    const std::array<Knot, 4> corners{{{span.start_m, speed_of(edge[i])},
                                       {span.start_m + (peak - edge[i]) / gain, speed_of(peak)},
                                       {span.end_m - (peak - edge[i + 1]) / gain, speed_of(peak)},
                                       {span.end_m, speed_of(edge[i + 1])}}};
    for (const Knot& corner : corners) {
      if (profile.knots_.empty() || corner.distance_m > profile.knots_.back().distance_m + 1e-7) {
        profile.knots_.push_back(corner);
      } else if (corner.speed == all[i].speed) {
        // The exact value, where the zone before got there through a square root.
        profile.knots_.back().speed = corner.speed;
      }
    }
  }
  if (profile.knots_.size() == 1) {
    profile.knots_.push_back(profile.knots_.front());
  }
  return profile;
}

SpeedProfile SpeedProfile::through(std::vector<Knot> knots) {
  SpeedProfile profile;
  profile.knots_ = std::move(knots);
  return profile;
}

SpeedProfile SpeedProfile::higher(const SpeedProfile& a, const SpeedProfile& b) {
  return combined(a, b, 1);
}

SpeedProfile SpeedProfile::lower(const SpeedProfile& a, const SpeedProfile& b) {
  return combined(a, b, -1);
}

SpeedProfile SpeedProfile::combined(const SpeedProfile& a, const SpeedProfile& b, double sign) {
  std::vector<double> cuts;
  for (const SpeedProfile* each : {&a, &b}) {
    std::ranges::transform(each->knots_, std::back_inserter(cuts), &Knot::distance_m);
  }
  std::ranges::inplace_merge(cuts, cuts.begin() + std::ssize(a.knots_));
  std::vector<Knot> knots;
  const Knot* last_piece = nullptr;
  const auto follow = [&](const SpeedProfile& source, std::size_t piece, Span span) {
    if (span.length() < 1e-7) {
      return;
    }
    const Knot start{span.start_m, source.on_piece(piece, span.start_m)};
    const Knot end{span.end_m, source.on_piece(piece, span.end_m)};
    const bool still_level = knots.size() > 1 && knots.back().speed == end.speed &&
                             start.speed == end.speed && knots.rbegin()[1].speed == end.speed;
    if (still_level || last_piece == &source.knots_[piece]) {
      knots.pop_back();
    } else if (knots.empty() || std::abs((knots.back().speed - start.speed).kmh()) > 1e-4) {
      knots.push_back(start);
    }
    knots.push_back(end);
    last_piece = &source.knots_[piece];
  };
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    const Span span{cuts[i - 1], cuts[i]};
    const std::size_t of_a = a.piece_at(span.middle());
    const std::size_t of_b = b.piece_at(span.middle());
    const auto lead = [&](double at) {
      return sign * (square(a.on_piece(of_a, at)) - square(b.on_piece(of_b, at)));
    };
    const double first = lead(span.start_m);
    const double last = lead(span.end_m);
    const double crossing =
        first * last < 0 ? std::lerp(span.start_m, span.end_m, first / (first - last)) : span.end_m;
    const bool a_first = first != 0 ? first > 0 : last >= 0;
    follow(a_first ? a : b, a_first ? of_a : of_b, {span.start_m, crossing});
    follow(a_first ? b : a, a_first ? of_b : of_a, {crossing, span.end_m});
  }
  return knots.empty() ? a : through(std::move(knots));
}

std::size_t SpeedProfile::piece_at(double distance_m) const {
  const auto after = std::ranges::upper_bound(knots_.begin() + 1, knots_.end() - 1, distance_m, {},
                                              &Knot::distance_m);
  return static_cast<std::size_t>(after - knots_.begin()) - 1;
}

Speed SpeedProfile::on_piece(std::size_t piece, double distance_m) const {
  const Knot& from = knots_[piece];
  const Knot& to = knots_[piece + 1];
  if (from.speed == to.speed || distance_m >= to.distance_m) {
    return to.speed;
  }
  if (distance_m <= from.distance_m) {
    return from.speed;
  }
  const double part = (distance_m - from.distance_m) / (to.distance_m - from.distance_m);
  return Speed::from_ms(std::sqrt(std::lerp(square(from.speed), square(to.speed), part)));
}

Speed SpeedProfile::at(double distance_m) const {
  return on_piece(piece_at(distance_m), distance_m);
}

double SpeedProfile::acceleration_at(double distance_m) const {
  const std::size_t piece = piece_at(distance_m);
  const Knot& from = knots_[piece];
  const Knot& to = knots_[piece + 1];
  const double run = to.distance_m - from.distance_m;
  return run > 0 ? (square(to.speed) - square(from.speed)) / (2 * run) : 0;
}

Speed SpeedProfile::highest(Span span) const {
  span = clear_of_steps(knots_, span);
  Speed top = at(span.start_m);
  for (std::size_t i = piece_at(span.start_m);
       i + 1 < knots_.size() && knots_[i].distance_m < span.end_m; ++i) {
    top = std::max(top, on_piece(i, span.end_m));
  }
  return top;
}

Speed SpeedProfile::mean(Span span) const {
  double area = 0;
  for (std::size_t i = piece_at(span.start_m);
       i + 1 < knots_.size() && knots_[i].distance_m < span.end_m; ++i) {
    const Span part{std::max(span.start_m, knots_[i].distance_m),
                    std::min(span.end_m, knots_[i + 1].distance_m)};
    const double from = on_piece(i, part.start_m).kmh();
    const double to = on_piece(i, part.end_m).kmh();
    area +=
        std::max(part.length(), 0.0) * 2 / 3 * (from * from + from * to + to * to) / (from + to);
  }
  return Speed::from_kmh(area / span.length());
}

}  // namespace roadlint::core
