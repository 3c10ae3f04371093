#include "checks/sight/sight_lines.h"

#include <algorithm>
#include <map>

#include "checks/parallel.h"
#include "checks/sight/required.h"

namespace roadlint::core::sight {
namespace {

/// How far a view is followed, in multiples of the longest that the road requires. Stopping sight
/// also serves other rules, which may ask for more.
constexpr double stopping_reach = 2;
constexpr double other_reach = 1.1;
/// A level face of a solid within the roadway, and this near to the profile, is the pavement.
constexpr double pavement_m = 0.5;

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

/// What the driver looks for.
struct Target {
  std::vector<SpacePoint> path;
  double height_m = 0;
  double reach_m = 0;
};

/// The road in one direction of travel. A place is an index into its lists, with a fraction.
class Drive {
 public:
  Drive(const Corridor& corridor, const SightRequirements& wanted, const SpeedProfile& speed,
        Direction direction, SightTable& table)
      : corridor_(corridor),
        wanted_(wanted),
        table_(table),
        forward_(direction == Direction::forward),
        size_(corridor.sections.size()) {
    for (std::size_t i = 0; i < size_; ++i) {
      const CrossSection& here = section(i);
      const CrossSection& before = section(i > 0 ? i - 1 : 0);
      const double run = std::abs(here.distance_m - before.distance_m);
      const double turn = (forward_ ? 1 : -1) * (here.turned - before.turned);
      along_.push_back((i > 0 ? along_.back() : 0) + std::max(run - lane(here) * turn, run / 10));
      heights_.push_back(here.height_m);
      speeds_.push_back(sight_speed_at(speed, here.distance_m));
      last_height_ = here.has_height ? i : last_height_;
    }
    eyes_ = path([&](const CrossSection& at) { return lane(at); }, wanted.eye_m);
    for (const std::size_t side : {0U, 1U}) {
      clearances_[side] = line(side, [](const Verge& verge) { return verge.clearance_m; });
      unknown_[side] =
          line(side, [](const Verge& verge) { return verge.known ? no_number : verge.roadway_m; });
    }
  }

  /// The required distance is for the mean grade over the level one.
  std::vector<View> stopping() {
    auto level = remembering(wanted_.stopping_m);
    auto graded = remembering(wanted_.stopping_m);
    std::vector<double> grades(size_);
    std::vector<double> required(size_);
    double longest = 0;
    for (std::size_t i = 0; i < size_; ++i) {
      const double on_level = level(speeds_[i], 0);
      const std::size_t end = std::min(index_beyond(i, on_level), last_height_);
      const bool sloped = section(i).has_height && end > i;
      grades[i] = sloped ? (heights_[end] - heights_[i]) / (along_[end] - along_[i]) : 0;
      required[i] = graded(speeds_[i], grades[i]);
      longest = std::max({longest, stopping_reach * on_level, required[i]});
    }
    const Target target{path([&](const CrossSection& at) { return lane(at); }, wanted_.object_m),
                        wanted_.object_m, longest};
    for (std::size_t i = 0; i < size_; ++i) {
      widen_envelope(i, required[i]);
    }
    std::vector<View> all = views(target, required);
    for (std::size_t i = 0; i < size_; ++i) {
      all[station(i)].grade = static_cast<float>(grades[i]);
    }
    return all;
  }

  std::vector<View> passing() {
    return views_by_speed([&](const CrossSection& at) { return at.lane_m[forward_ ? 1 : 0]; },
                          wanted_.oncoming_m, wanted_.passing_m);
  }

  std::vector<View> lane_change() {
    return views_by_speed(
        [&](const CrossSection& at) {
          return lane(at) + std::copysign(at.lane_width_m, at.lane_m[forward_ ? 1 : 0] - lane(at));
        },
        wanted_.object_m, wanted_.lane_change_m);
  }

  /// Over the profile alone: where `depth_m` is hidden, and the road shows again too soon.
  std::vector<HiddenDip> dips(double depth_m, const std::function<double(Speed)>& least_m) const {
    std::vector<HiddenDip> found;
    for (std::size_t eye = 0; eye < last_height_; ++eye) {
      const double required = least_m(speeds_[eye]);
      if (!section(eye).has_height || std::isnan(required)) {
        continue;
      }
      const std::size_t last = std::min(index_beyond(eye, required), last_height_);
      const std::optional<Stop> lost = over_profile(eye, last, depth_m);
      if (!lost) {
        continue;
      }
      const double horizon = rise(eye, lost->by) / (along_[lost->by] - along_[eye]);
      const auto above = [&](std::size_t i) {
        return rise(eye, i) - horizon * (along_[i] - along_[eye]);
      };
      auto back = static_cast<std::size_t>(lost->place) + 1;
      while (back <= last && above(back) <= 0) {
        ++back;
      }
      if (back > last) {
        continue;
      }
      const double ahead =
          ahead_m(eye, static_cast<double>(back) - above(back) / (above(back) - above(back - 1)));
      if (ahead < required) {
        const double from = section(lost->by).distance_m;
        const double to = section(back).distance_m;
        found.push_back({station(eye), {std::min(from, to), std::max(from, to)}, ahead, required});
      }
    }
    std::ranges::sort(found, {}, &HiddenDip::eye);
    return found;
  }

 private:
  /// Where a view is lost, and the index of what hides it.
  struct Stop {
    double place;
    std::size_t by;
  };

  std::size_t station(std::size_t i) const { return forward_ ? i : size_ - 1 - i; }
  const CrossSection& section(std::size_t i) const { return corridor_.sections[station(i)]; }
  double lane(const CrossSection& at) const { return at.lane_m[forward_ ? 0 : 1]; }
  double rise(std::size_t eye, std::size_t i) const {
    return heights_[i] - heights_[eye] - wanted_.eye_m;
  }

  template <class Offset>
  std::vector<SpacePoint> path(const Offset& offset_of, double height_m) const {
    std::vector<SpacePoint> points(size_);
    for (std::size_t i = 0; i < size_; ++i) {
      const double offset = offset_of(section(i));
      points[i] = {section(i).at(offset), heights_[i] - offset * section(i).bank + height_m};
    }
    return points;
  }

  /// Points that are NaN where the offset is; empty if all are.
  template <class Offset>
  std::vector<Point> line(std::size_t side, const Offset& offset_of) const {
    std::vector<Point> points;
    for (std::size_t i = 0; i < size_ && corridor_.has_roadside; ++i) {
      if (const double offset = offset_of(section(i).verges[side]); !std::isnan(offset)) {
        points.resize(size_, {no_number, no_number});
        points[i] = section(i).at(side == 0 ? offset : -offset);
      }
    }
    return points;
  }

  /// The first index that is at least this far ahead, or the last.
  std::size_t index_beyond(std::size_t eye, double ahead) const {
    return std::lower_bound(along_.begin() + static_cast<std::ptrdiff_t>(eye), along_.end() - 1,
                            along_[eye] + ahead) -
           along_.begin();
  }

  double ahead_m(std::size_t eye, double place) const {
    const auto i = static_cast<std::size_t>(place);
    const double next = along_[std::min(i + 1, size_ - 1)];
    return along_[i] + (place - static_cast<double>(i)) * (next - along_[i]) - along_[eye];
  }

  std::optional<Stop> over_profile(std::size_t eye, std::size_t last, double height_m) const {
    // The horizon is the slope top / run, kept as a fraction to spare a division at each step.
    double top = -1;
    double run = 0;
    std::size_t by = eye;
    for (std::size_t i = eye + 1; i <= last; ++i) {
      const double up = rise(eye, i);
      const double ahead = along_[i] - along_[eye];
      const double spare = up * run - top * ahead;
      if (spare >= 0) {
        top = up;
        run = ahead;
        by = i;
      } else if (const double now = spare + height_m * run; now < 0) {
        const double before =
            (rise(eye, i - 1) + height_m) * run - top * (along_[i - 1] - along_[eye]);
        return Stop{static_cast<double>(i) - now / (now - before), by};
      }
    }
    return std::nullopt;
  }

  /// Past a line on one side, over which nobody sees.
  std::optional<Stop> past(const std::vector<Point>& wall, std::size_t side, const Target& target,
                           std::size_t eye, std::size_t last) const {
    const double sign = (side == 0) == forward_ ? 1 : -1;
    const Point from = eyes_[eye].point;
    Point corner{no_number, no_number};
    std::size_t by = eye;
    for (std::size_t i = eye + 1; i <= last && !wall.empty(); ++i) {
      const Point next = wall[i] - from;
      if (by == eye ? !std::isnan(next.east) : sign * cross(corner, next) < 0) {
        corner = next;
        by = i;
      }
      const Point seen = target.path[i].point - from;
      if (const double behind = sign * cross(corner, seen);
          behind > 0 && dot(corner, seen) > dot(corner, corner)) {
        const double before = std::min(sign * cross(corner, target.path[i - 1].point - from), 0.0);
        return Stop{static_cast<double>(i) - behind / (behind - before), by};
      }
    }
    return std::nullopt;
  }

  void widen_envelope(std::size_t eye, double required_m) {
    const std::size_t end = index_beyond(eye, required_m);
    if (end == eye) {
      return;
    }
    const double share = std::min(
        (along_[eye] + required_m - along_[end - 1]) / (along_[end] - along_[end - 1]), 1.0);
    const Point from = eyes_[eye].point;
    const Point before = eyes_[end - 1].point;
    const Point chord = before + share * (eyes_[end].point - before) - from;
    // Round a hairpin, a cross section may run nearly along the sight line.
    const double least = 0.2 * norm(chord);
    for (std::size_t i = eye; i < end; ++i) {
      const CrossSection& at = section(i);
      if (const double square = dot(chord, at.ahead); std::abs(square) > least) {
        const double offset = cross(chord, from - at.point) / square;
        double& reach = table_.envelope_m[offset > 0 ? 0 : 1][station(i)];
        reach = std::max(reach, std::abs(offset));
      }
    }
  }

  template <class Offset>
  std::vector<View> views_by_speed(const Offset& offset_of, double height_m,
                                   const std::function<double(Speed)>& required_at) {
    std::vector<double> required(size_);
    double longest = 0;
    for (std::size_t i = 0; i < size_; ++i) {
      required[i] = required_at(speeds_[i]);
      longest = std::max(longest, other_reach * required[i]);
    }
    return views({path(offset_of, height_m), height_m, longest}, required);
  }

  std::vector<View> views(const Target& target, const std::vector<double>& required) {
    std::vector<View> all(size_);
    for (std::size_t eye = 0; eye < size_; ++eye) {
      all[station(eye)] = look(eye, target);
      all[station(eye)].required_m = required[eye];
    }
    return all;
  }

  View look(std::size_t eye, const Target& target) {
    const std::size_t last = index_beyond(eye, target.reach_m);
    const std::size_t with_height = section(eye).has_height ? std::min(last, last_height_) : eye;
    View view{.limit = last + 1 == size_ ? SightLimit::road_end : SightLimit::reach};
    auto end = static_cast<double>(last);
    const auto last_needed = [&] { return static_cast<std::size_t>(std::ceil(end)); };
    const auto block = [&](const std::optional<Stop>& stop, SightLimit limit) {
      if (!stop || stop->place >= end) {
        return false;
      }
      end = stop->place;
      view.limit = limit;
      view.block_station = static_cast<std::uint32_t>(station(stop->by));
      return true;
    };
    block(over_profile(eye, with_height, target.height_m), SightLimit::profile);
    for (const std::size_t side : {0U, 1U}) {
      if (block(past(clearances_[side], side, target, eye, last_needed()), SightLimit::clearance)) {
        const double offset = corridor_.sections[view.block_station].verges[side].clearance_m;
        view.block_offset_m = static_cast<float>(side == 0 ? offset : -offset);
      }
    }
    const bool in_space = !corridor_.walls.empty() || !corridor_.roadside->solids.empty() ||
                          !corridor_.roadside->ground.empty();
    std::optional<double> rim;
    if (in_space && last_needed() > eye + 1) {
      fan_.aim(eyes_[eye], std::span(target.path).subspan(eye + 1, last_needed() - eye));
      rim = look_in_space(eye, with_height, end, view);
    }

    double proven = end;
    view.gap = view.limit;
    const auto doubt = [&](double place, SightLimit gap) {
      if (place < proven) {
        proven = place;
        view.gap = gap;
      }
    };
    doubt(static_cast<double>(with_height), SightLimit::no_profile);
    doubt(corridor_.has_roadside ? end : static_cast<double>(eye), SightLimit::no_roadside);
    doubt(rim.value_or(end), SightLimit::terrain_edge);
    for (const std::size_t side : {0U, 1U}) {
      if (const auto stop = past(unknown_[side], side, target, eye, last_needed())) {
        doubt(stop->place, corridor_.roadside->ground.empty() ? SightLimit::no_roadside
                                                              : SightLimit::terrain_edge);
      }
    }
    if (last + 1 < size_ && ahead_m(eye, end) > target.reach_m) {
      view.limit = SightLimit::reach;
    }
    view.available_m = std::min(ahead_m(eye, end), target.reach_m);
    view.proven_m = std::min(ahead_m(eye, proven), target.reach_m);
    return view;
  }

  /// Where a contact lies relative to the road.
  struct Spot {
    std::size_t station;
    double offset_m;
    const Verge* verge;
  };

  Spot spot_of(std::size_t eye, const Contact& contact) const {
    const std::size_t guess = index_beyond(eye, distance(eyes_[eye].point, contact.at.point));
    const std::size_t index = corridor_.section_near(contact.at.point, station(guess));
    const CrossSection& at = corridor_.sections[index];
    const double offset = cross(at.ahead, contact.at.point - at.point);
    return {index, offset, &at.verges[offset > 0 ? 0 : 1]};
  }

  /// Shortens `end` to the first obstacle, solid or terrain that the fan meets. Returns the place
  /// at which it leaves the terrain before that.
  std::optional<double> look_in_space(std::size_t eye, std::size_t with_height, double& end,
                                      View& view) {
    const Roadside& roadside = *corridor_.roadside;
    const auto start = static_cast<double>(eye + 1);
    const double known = static_cast<double>(with_height) - start;
    const auto sweep = [&](const TriangleTree& tree, double limit, SightLimit kind,
                           const TriangleTree::Filter& counts) {
      if (const auto contact = tree.first_contact(fan_, std::min(limit, end - start), counts)) {
        const Spot spot = spot_of(eye, *contact);
        end = start + contact->place;
        view.limit = kind;
        view.block_station = static_cast<std::uint32_t>(spot.station);
        view.block_offset_m = static_cast<float>(spot.offset_m);
        view.block_name = name_index(tree.meshes()[contact->mesh].name);
      }
    };
    const TriangleTree::Filter beside = [&](const Contact& contact) {
      const Spot spot = spot_of(eye, contact);
      return std::abs(spot.offset_m) > spot.verge->cleared_m();
    };
    sweep(corridor_.walls, end, SightLimit::obstacle, [&](const Contact& contact) {
      return contact.place < known ||
             corridor_.walls.meshes()[contact.mesh].vertices[0].height_m == endless_height_m;
    });
    sweep(roadside.solids, known, SightLimit::obstacle, [&](const Contact& contact) {
      const Spot spot = spot_of(eye, contact);
      return !contact.level || std::abs(spot.offset_m) > spot.verge->roadway_m ||
             contact.at.height_m - corridor_.sections[spot.station].height_m > pavement_m;
    });
    sweep(corridor_.cut_faces, known, SightLimit::terrain, [](const Contact&) { return true; });
    sweep(roadside.ground, known, SightLimit::terrain, beside);
    const auto rim = roadside.ground_rim.first_contact(fan_, end - start, beside);
    return rim ? std::optional(start + rim->place) : std::nullopt;
  }

  std::uint32_t name_index(const std::string& name) {
    const auto [entry, added] =
        names_.try_emplace(name, static_cast<std::uint32_t>(table_.names.size()));
    if (added) {
      table_.names.push_back(name);
    }
    return entry->second;
  }

  const Corridor& corridor_;
  const SightRequirements& wanted_;
  SightTable& table_;
  bool forward_;
  std::size_t size_;
  std::size_t last_height_ = 0;
  std::vector<double> along_;  ///< the lane's length
  std::vector<double> heights_;
  std::vector<Speed> speeds_;
  std::vector<SpacePoint> eyes_;
  std::array<std::vector<Point>, 2> clearances_;
  std::array<std::vector<Point>, 2> unknown_;  ///< the edge of the roadway, where nothing is known
  Fan fan_;
  std::map<std::string, std::uint32_t> names_;
};

SightTable one_way(const DesignBasis& design, const Corridor& corridor, Direction direction,
                   bool oncoming) {
  const SightRequirements& wanted = *design.sight;
  SightTable table{.has_profile = corridor.has_profile, .has_roadside = corridor.has_roadside};
  for (const CrossSection& section : corridor.sections) {
    table.stations_m.push_back(section.distance_m);
  }
  table.envelope_m.fill(std::vector<double>(table.stations_m.size()));
  Drive drive(corridor, wanted, *design.speed, direction, table);
  SightPass pass{direction, drive.stopping()};
  if (oncoming && wanted.passing_m) {
    pass.passing = drive.passing();
  } else if (!oncoming && wanted.lane_change_m) {
    pass.lane_change = drive.lane_change();
  }
  if (wanted.reappearance_m) {
    pass.dips = drive.dips(wanted.object_m, wanted.reappearance_m);
  } else if (wanted.passing_m) {
    pass.dips = drive.dips(wanted.oncoming_m, wanted.passing_m);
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

Speed sight_speed_at(const SpeedProfile& profile, double distance_m) {
  return std::max(profile.at(distance_m), profile.at(distance_m - 1e-6));
}

}  // namespace roadlint::core::sight
