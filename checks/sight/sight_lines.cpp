#include "checks/sight/sight_lines.h"

#include <algorithm>

#include "checks/parallel.h"
#include "checks/sight/lookout.h"
#include "checks/sight/required.h"

namespace roadlint::core::sight {
namespace {

/// How far a view is followed, in multiples of the longest that the road requires. Stopping sight
/// also serves other rules, which may ask for more.
constexpr double stopping_reach = 2;
constexpr double other_reach = 1.1;

/// Remembers the last answer, as speed and grade hold over long stretches.
template <class Function>
auto remembering(const Function& function) {
  return [&function, last = std::pair(no_number, no_number), answer = 0.0](Speed speed,
                                                                           double grade) mutable {
    if (!(speed.kmh() == last.first && std::abs(grade - last.second) < 1e-9)) {
      last = {speed.kmh(), grade};
      answer = function(speed, grade);
    }
    return answer;
  };
}

/// The views that a standard asks for, in one direction of travel.
class Demands {
 public:
  Demands(const Corridor& corridor, const SightRequirements& wanted, const SpeedProfile& speed,
          Direction direction, SightTable& table)
      : wanted_(wanted), table_(table), lookout_(corridor, wanted.eye_m, direction, table.names) {
    speeds_.reserve(lookout_.size());
    for (std::size_t i = 0; i < lookout_.size(); ++i) {
      const double at_m = lookout_.section(i).distance_m;
      speeds_.push_back(speed.highest({at_m, at_m}));
    }
  }

  /// The required distance is for the mean grade over the level one.
  std::vector<View> stopping() {
    auto level = remembering(wanted_.stopping_m);
    auto graded = remembering(wanted_.stopping_m);
    std::vector<double> grades(lookout_.size());
    std::vector<double> required(lookout_.size());
    double longest = 0;
    for (std::size_t i = 0; i < lookout_.size(); ++i) {
      const double on_level = level(speeds_[i], 0);
      const std::size_t end = std::min(lookout_.index_beyond(i, on_level), lookout_.last_height());
      const bool sloped = lookout_.section(i).has_height && end > i;
      grades[i] = sloped ? (lookout_.section(end).height_m - lookout_.section(i).height_m) /
                               (lookout_.along(end) - lookout_.along(i))
                         : 0;
      required[i] = graded(speeds_[i], grades[i]);
      longest = std::max({longest, stopping_reach * on_level, required[i]});
    }
    const Target target{
        lookout_.path([&](const CrossSection& at) { return lookout_.lane(at); }, wanted_.object_m),
        wanted_.object_m, longest};
    for (std::size_t i = 0; i < lookout_.size(); ++i) {
      widen_envelope(i, required[i]);
    }
    std::vector<View> all = views(target, required);
    for (std::size_t i = 0; i < lookout_.size(); ++i) {
      all[lookout_.station(i)].grade = static_cast<float>(grades[i]);
    }
    return all;
  }

  std::vector<View> passing() {
    return views_by_speed([&](const CrossSection& at) { return lookout_.other_lane(at); },
                          wanted_.oncoming_m, wanted_.passing_m);
  }

  std::vector<View> lane_change() {
    return views_by_speed(
        [&](const CrossSection& at) {
          return lookout_.lane(at) +
                 std::copysign(at.lane_width_m, lookout_.other_lane(at) - lookout_.lane(at));
        },
        wanted_.object_m, wanted_.lane_change_m);
  }

  /// Over the profile alone: where `depth_m` is hidden, and the road shows again too soon.
  std::vector<HiddenDip> dips(double depth_m, const std::function<double(Speed)>& least_m) const {
    std::vector<HiddenDip> found;
    for (std::size_t eye = 0; eye < lookout_.last_height(); ++eye) {
      const double required = least_m(speeds_[eye]);
      if (!lookout_.section(eye).has_height || std::isnan(required)) {
        continue;
      }
      const std::size_t last =
          std::min(lookout_.index_beyond(eye, required), lookout_.last_height());
      const std::optional<Lookout::Stop> lost = lookout_.over_profile(eye, last, depth_m);
      if (!lost) {
        continue;
      }
      const double horizon =
          lookout_.rise(eye, lost->by) / (lookout_.along(lost->by) - lookout_.along(eye));
      const auto above = [&](std::size_t i) {
        return lookout_.rise(eye, i) - horizon * (lookout_.along(i) - lookout_.along(eye));
      };
      auto back = static_cast<std::size_t>(lost->place) + 1;
      while (back <= last && above(back) <= 0) {
        ++back;
      }
      if (back > last) {
        continue;
      }
      const double ahead = lookout_.ahead_m(
          eye, static_cast<double>(back) - above(back) / (above(back) - above(back - 1)));
      if (ahead < required) {
        const double from = lookout_.section(lost->by).distance_m;
        const double to = lookout_.section(back).distance_m;
        found.push_back(
            {lookout_.station(eye), {std::min(from, to), std::max(from, to)}, ahead, required});
      }
    }
    std::ranges::sort(found, {}, &HiddenDip::eye);
    return found;
  }

 private:
  void widen_envelope(std::size_t eye, double required_m) {
    const std::size_t end = lookout_.index_beyond(eye, required_m);
    if (end == eye) {
      return;
    }
    const double share = std::min((lookout_.along(eye) + required_m - lookout_.along(end - 1)) /
                                      (lookout_.along(end) - lookout_.along(end - 1)),
                                  1.0);
    const Point from = lookout_.eye_point(eye);
    const Point before = lookout_.eye_point(end - 1);
    const Point chord = before + share * (lookout_.eye_point(end) - before) - from;
    // Round a hairpin, a cross section may run nearly along the sight line.
    const double least = 0.2 * norm(chord);
    for (std::size_t i = eye; i < end; ++i) {
      const CrossSection& at = lookout_.section(i);
      if (const double square = dot(chord, at.ahead); std::abs(square) > least) {
        const double offset = cross(chord, from - at.point) / square;
        double& reach = table_.envelope_m[offset > 0 ? 0 : 1][lookout_.station(i)];
        reach = std::max(reach, std::abs(offset));
      }
    }
  }

  template <class Offset>
  std::vector<View> views_by_speed(const Offset& offset_of, double height_m,
                                   const std::function<double(Speed)>& required_at) {
    std::vector<double> required(lookout_.size());
    double longest = 0;
    for (std::size_t i = 0; i < lookout_.size(); ++i) {
      required[i] = required_at(speeds_[i]);
      longest = std::max(longest, other_reach * required[i]);
    }
    return views({lookout_.path(offset_of, height_m), height_m, longest}, required);
  }

  std::vector<View> views(const Target& target, const std::vector<double>& required) {
    std::vector<View> all(lookout_.size());
    for (std::size_t eye = 0; eye < lookout_.size(); ++eye) {
      all[lookout_.station(eye)] = lookout_.look(eye, target);
      all[lookout_.station(eye)].required_m = required[eye];
    }
    return all;
  }

  const SightRequirements& wanted_;
  SightTable& table_;
  Lookout lookout_;
  std::vector<Speed> speeds_;
};

SightTable one_way(const DesignBasis& design, const Corridor& corridor, Direction direction,
                   bool oncoming) {
  const SightRequirements& wanted = *design.sight;
  SightTable table{.has_profile = corridor.has_profile, .has_roadside = corridor.has_roadside};
  for (const CrossSection& section : corridor.sections) {
    table.stations_m.push_back(section.distance_m);
  }
  table.envelope_m.fill(std::vector<double>(table.stations_m.size()));
  Demands demands(corridor, wanted, *design.speed, direction, table);
  SightPass pass{direction, demands.stopping()};
  if (oncoming && wanted.passing_m) {
    pass.passing = demands.passing();
  } else if (!oncoming && wanted.lane_change_m) {
    pass.lane_change = demands.lane_change();
  }
  if (wanted.reappearance_m) {
    pass.dips = demands.dips(wanted.object_m, wanted.reappearance_m);
  } else if (wanted.passing_m) {
    pass.dips = demands.dips(wanted.oncoming_m, wanted.passing_m);
  }
  table.passes.push_back(std::move(pass));
  return table;
}

void join(SightTable& table, SightTable other) {
  SightPass& pass = table.passes.emplace_back(std::move(other.passes[0]));
  for (std::vector<View>* views : {&pass.stopping, &pass.passing, &pass.lane_change}) {
    for (View& view : *views) {
      view.block_name += static_cast<std::uint32_t>(table.names.size());
    }
  }
  table.names.insert(table.names.end(), other.names.begin(), other.names.end());
  for (const std::size_t side : {0U, 1U}) {
    std::ranges::transform(table.envelope_m[side], other.envelope_m[side],
                           table.envelope_m[side].begin(), std::ranges::max);
  }
}

}  // namespace

SightTable measure(const Site& site, const DesignBasis& design, const Corridor& corridor) {
  const bool oncoming = design.two_lane_rural && !site.settings.one_way.value;
  std::vector<SightTable> ways =
      in_parallel(site.travelled(Direction::reverse) ? 2 : 1, [&](std::size_t way) {
        return one_way(design, corridor, way == 0 ? Direction::forward : Direction::reverse,
                       oncoming);
      });
  if (ways.size() > 1) {
    join(ways[0], std::move(ways[1]));
  }
  return std::move(ways[0]);
}

}  // namespace roadlint::core::sight
