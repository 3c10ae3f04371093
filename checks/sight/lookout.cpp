#include "checks/sight/lookout.h"

#include <span>

namespace roadlint::core::sight {
namespace {

/// A level face of a solid within the roadway, and this near to the profile, is the pavement.
constexpr double pavement_m = 0.5;

}  // namespace

Lookout::Lookout(const Corridor& corridor, double eye_m, Direction direction,
                 std::vector<std::string>& names)
    : corridor_(corridor),
      eye_m_(eye_m),
      names_(names),
      forward_(direction == Direction::forward),
      size_(corridor.sections.size()) {
  along_.reserve(size_);
  heights_.reserve(size_);
  for (std::size_t i = 0; i < size_; ++i) {
    const CrossSection& here = section(i);
    const CrossSection& before = section(i > 0 ? i - 1 : 0);
    const double run = std::abs(here.distance_m - before.distance_m);
    const double turn = (forward_ ? 1 : -1) * (here.turned - before.turned);
    along_.push_back((i > 0 ? along_.back() : 0) + std::max(run - lane(here) * turn, run / 10));
    heights_.push_back(here.height_m);
    last_height_ = here.has_height ? i : last_height_;
  }
  eyes_ = path([&](const CrossSection& at) { return lane(at); }, eye_m);
  for (const std::size_t side : {0U, 1U}) {
    clearances_[side] = line(side, [](const Verge& verge) { return verge.clearance_m; });
    unknown_[side] =
        line(side, [](const Verge& verge) { return verge.known ? no_number : verge.roadway_m; });
  }
}

std::vector<Point> Lookout::line(std::size_t side, double (*offset_of)(const Verge&)) const {
  std::vector<Point> points;
  for (std::size_t i = 0; i < size_ && corridor_.has_roadside; ++i) {
    if (const double offset = offset_of(section(i).verges[side]); !std::isnan(offset)) {
      points.resize(size_, {no_number, no_number});
      points[i] = section(i).at(side == 0 ? offset : -offset);
    }
  }
  return points;
}

double Lookout::ahead_m(std::size_t eye, double place) const {
  const auto i = static_cast<std::size_t>(place);
  const double next = along_[std::min(i + 1, size_ - 1)];
  return along_[i] + (place - static_cast<double>(i)) * (next - along_[i]) - along_[eye];
}

std::optional<Lookout::Stop> Lookout::over_profile(std::size_t eye, std::size_t last,
                                                   double height_m) const {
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

std::optional<Lookout::Stop> Lookout::past(const std::vector<Point>& wall, std::size_t side,
                                           const Target& target, std::size_t eye,
                                           std::size_t last) const {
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

View Lookout::look(std::size_t eye, const Target& target) {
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

Lookout::Spot Lookout::spot_of(std::size_t eye, const Contact& contact) const {
  const std::size_t guess = index_beyond(eye, distance(eyes_[eye].point, contact.at.point));
  const std::size_t index = corridor_.section_near(contact.at.point, station(guess));
  const CrossSection& at = corridor_.sections[index];
  const double offset = cross(at.ahead, contact.at.point - at.point);
  return {index, offset, &at.verges[offset > 0 ? 0 : 1]};
}

std::optional<double> Lookout::look_in_space(std::size_t eye, std::size_t with_height, double& end,
                                             View& view) {
  const Roadside& roadside = *corridor_.roadside;
  const auto start = static_cast<double>(eye + 1);
  const double known = static_cast<double>(with_height) - start;
  const auto sweep = [&](const TriangleTree& tree, double limit, SightLimit kind,
                         const TriangleTree::Filter& counts) {
    // The last sight line counts too, whichever way its place is rounded.
    const double last = std::min(limit, end - start) + 1e-9;
    if (const auto contact = tree.first_contact(fan_, last, counts)) {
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

std::uint32_t Lookout::name_index(const std::string& name) {
  const auto [entry, added] =
      name_indices_.try_emplace(name, static_cast<std::uint32_t>(names_.size()));
  if (added) {
    names_.push_back(name);
  }
  return entry->second;
}

}  // namespace roadlint::core::sight
