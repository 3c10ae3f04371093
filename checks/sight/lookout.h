#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "checks/sight/corridor.h"
#include "checks/sight/table.h"

namespace roadlint::core::sight {

/// What the driver looks for.
struct Target {
  std::vector<SpacePoint> path;
  double height_m = 0;
  double reach_m = 0;
};

/// What can be seen from one lane. Indices count the corridor's sections in the order of travel,
/// and a place is such an index with a fraction.
class Lookout {
 public:
  /// Where a view is lost, and the index of what hides it.
  struct Stop {
    double place;
    std::size_t by;
  };

  /// The names of whatever blocks a view are added to `names`.
  Lookout(const Corridor& corridor, double eye_m, Direction direction,
          std::vector<std::string>& names);

  std::size_t size() const { return size_; }
  /// The last index that the profile covers.
  std::size_t last_height() const { return last_height_; }
  std::size_t station(std::size_t i) const { return forward_ ? i : size_ - 1 - i; }
  const CrossSection& section(std::size_t i) const { return corridor_.sections[station(i)]; }
  double lane(const CrossSection& at) const { return at.lane_m[forward_ ? 0 : 1]; }
  double rise(std::size_t eye, std::size_t i) const { return heights_[i] - heights_[eye] - eye_m_; }
  double other_lane(const CrossSection& at) const { return at.lane_m[forward_ ? 1 : 0]; }
  double along(std::size_t i) const { return along_[i]; }
  Point eye_point(std::size_t i) const { return eyes_[i].point; }

  /// The first index that is at least this far ahead, or the last.
  std::size_t index_beyond(std::size_t eye, double ahead) const {
    return std::lower_bound(along_.begin() + static_cast<std::ptrdiff_t>(eye), along_.end() - 1,
                            along_[eye] + ahead) -
           along_.begin();
  }
  double ahead_m(std::size_t eye, double place) const;

  template <class Offset>
  std::vector<SpacePoint> path(const Offset& offset_of, double height_m) const {
    std::vector<SpacePoint> points(size_);
    for (std::size_t i = 0; i < size_; ++i) {
      const double offset = offset_of(section(i));
      points[i] = {section(i).at(offset), heights_[i] - offset * section(i).bank + height_m};
    }
    return points;
  }

  std::optional<Stop> over_profile(std::size_t eye, std::size_t last, double height_m) const;
  /// With all but the distance required.
  View look(std::size_t eye, const Target& target);

 private:
  /// Where a contact lies relative to the road.
  struct Spot {
    std::size_t station;
    double offset_m;
    const Verge* verge;
  };

  /// Points that are NaN where the offset is; empty if all are.
  std::vector<Point> line(std::size_t side, double (*offset_of)(const Verge&)) const;
  /// Past a line on one side, over which nobody sees.
  std::optional<Stop> past(const std::vector<Point>& wall, std::size_t side, const Target& target,
                           std::size_t eye, std::size_t last) const;
  Spot spot_of(std::size_t eye, const Contact& contact) const;
  /// Shortens `end` to the first obstacle, solid or terrain that the fan meets. Returns the place
  /// at which it leaves the terrain before that.
  std::optional<double> look_in_space(std::size_t eye, std::size_t with_height, double& end,
                                      View& view);
  std::uint32_t name_index(const std::string& name);

  const Corridor& corridor_;
  double eye_m_;
  std::vector<std::string>& names_;
  bool forward_;
  std::size_t size_;
  std::size_t last_height_ = 0;
  std::vector<double> along_;  ///< the lane's length
  std::vector<double> heights_;
  std::vector<SpacePoint> eyes_;
  std::array<std::vector<Point>, 2> clearances_;
  std::array<std::vector<Point>, 2> unknown_;  ///< the edge of the roadway, where nothing is known
  Fan fan_;
  std::map<std::string, std::uint32_t> name_indices_;
};

}  // namespace roadlint::core::sight
