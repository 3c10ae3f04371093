#include "checks/sight/corridor.h"

#include <fmt/core.h>

#include <algorithm>

#include "checks/standards/cross_section.h"
#include "geometry/error.h"
#include "geometry/projection.h"

namespace roadlint::core::sight {
namespace {

constexpr double step_m = 5;
/// A file of obstacles is taken to list all that stands this near to one of them.
constexpr double surveyed_m = 100;
/// A terrain that lies this far from the profile is not the finished surface.
constexpr double earthwork_m = 0.5;

std::vector<const Section*> clearance_sections(const Site& site) {
  std::vector<const Section*> found;
  for (const Section& section : site.settings.sections) {
    if (section.alignment.value_or(site.road.name) == site.road.name &&
        (section.clearance_left_m || section.clearance_right_m) &&
        site.settings.clearance_m.origin != Origin::option) {
      found.push_back(&section);
    }
  }
  return found;
}

std::vector<double> stations_of(const Site& site, const std::vector<const Section*>& given) {
  const double length = site.road.plan.length();
  std::vector<double> stations{length};
  for (int i = 0; step_m * i < length; ++i) {
    stations.push_back(step_m * i);
  }
  for (const Section* section : given) {
    stations.insert(stations.end(), {section->span.start_m, section->span.end_m});
  }
  if (!site.road.profiles.empty()) {
    // A step could straddle the top of a sharp crest, and so miss it by more than a millimetre.
    const Profile& profile = site.road.profiles[0];
    for (std::size_t i = 1; i + 1 < profile.vertices().size(); ++i) {
      const Span curve = profile.curve_span(i);
      const double fall = profile.grade_after(i - 1) - profile.grade_after(i);
      if (curve.length() < 2 * step_m && fall > 1e-3) {
        stations.push_back(curve.middle());
      }
    }
  }
  std::erase_if(stations, [&](double each) { return each < 0 || each > length; });
  std::ranges::sort(stations);
  stations.erase(std::unique(stations.begin(), stations.end(),
                             [](double a, double b) { return b - a < 1e-4; }),
                 stations.end());
  return stations;
}

/// The vertices of a polyline are often those of its profile too, and so are stations. At a kink or
/// a gap, rounding must not choose the side.
Pose pose_between_sides(const Alignment& plan, double distance_m) {
  const std::size_t behind = plan.index_at(distance_m - length_tolerance_m);
  const std::size_t ahead = plan.index_at(distance_m + length_tolerance_m);
  const auto on = [&](std::size_t index) {
    return plan.elements()[index].pose_at(distance_m - plan.span_of(index).start_m);
  };
  const Pose first = on(behind);
  if (behind == ahead) {
    return first;
  }
  const Pose second = on(ahead);
  return {first.point + 0.5 * (second.point - first.point),
          first.heading + wrap_angle(second.heading - first.heading) / 2};
}

void place_lanes(const Site& site, const DesignBasis& design, Corridor& corridor) {
  const std::vector<Stretch> widths = site.lane_widths();
  const std::vector<Stretch> shoulders = site.shoulder_widths();
  const Chosen<double>& given = site.settings.lane_offset_m;
  const double side = site.settings.left_hand_traffic.value ? 1 : -1;
  for (CrossSection& section : corridor.sections) {
    const double width = value_at(widths, section.distance_m).value_or(design.lane_width_m);
    const double offset = given.given() ? given.value : width / 2;
    const double axis = site.road.driven && !given.given() ? -side * offset : 0;
    const double half = offset + width / 2 + value_at(shoulders, section.distance_m).value_or(0);
    section.lane_width_m = width;
    section.lane_m = {axis + side * offset, axis - side * offset};
    section.verges[0].roadway_m = half + axis;
    section.verges[1].roadway_m = half - axis;
  }
}

/// Each curve's superelevation, run off over its transitions. Where it changes at a station, as at
/// the end of a bare arc, each side counts for half.
void bank_curves(const Site& site, const RoadAssessment& result, Corridor& corridor) {
  const double length = site.road.plan.length();
  for (std::size_t i = 0; i < result.curves.size(); ++i) {
    const Curve& curve = site.layout.curves[i];
    const double per_curvature =
        std::max(result.curves[i].superelevation, 0.0) * std::abs(curve.radius_m);
    for (auto each =
             std::ranges::lower_bound(corridor.sections, curve.span.start_m - length_tolerance_m,
                                      {}, &CrossSection::distance_m);
         each != corridor.sections.end() && at_least(curve.span.end_m, each->distance_m); ++each) {
      for (const double side_m : {-length_tolerance_m, length_tolerance_m}) {
        const double at_m = std::clamp(each->distance_m + side_m, 0.0, length);
        if (curve.span.contains(at_m)) {
          each->bank += per_curvature * site.road.plan.curvature_at(at_m) / 2;
        }
      }
    }
  }
}

/// At the boundary between two sections, the nearer obstruction holds.
double clearance_at(const Site& site, const std::vector<const Section*>& given, std::size_t side,
                    double distance_m) {
  const auto winner = [&](double at_m) {
    double value = site.settings.clearance_m.given() ? site.settings.clearance_m.value : no_number;
    for (const Section* section : given) {
      if (section->span.contains(at_m)) {
        value =
            (side == 0 ? section->clearance_left_m : section->clearance_right_m).value_or(value);
      }
    }
    return value;
  };
  return std::fmin(winner(distance_m - 1e-3), winner(distance_m + 1e-3));
}

void survey_verges(const Site& site, const std::vector<const Section*>& given, Corridor& corridor) {
  const Roadside& roadside = *corridor.roadside;
  for (CrossSection& section : corridor.sections) {
    const bool listed =
        roadside.ground.empty() && (corridor.walls.near(section.point, surveyed_m) ||
                                    roadside.solids.near(section.point, surveyed_m));
    for (const std::size_t side : {0U, 1U}) {
      const double sign = side == 0 ? 1 : -1;
      Verge& verge = section.verges[side];
      verge.clearance_m = clearance_at(site, given, side, section.distance_m);
      const double lane = section.outermost_lane_m(side, site.travelled(Direction::reverse));
      if (verge.clearance_m <= lane) {
        throw InputError(fmt::format(
            "alignment '{}': a clearance of {:g} m does not reach the lane's centre, at {:g} m; it "
            "is measured from the alignment",
            site.road.name, verge.clearance_m, lane));
      }
      verge.known = listed || !std::isnan(verge.clearance_m) ||
                    roadside.ground.height_at(section.at(sign * verge.roadway_m)).has_value();
      corridor.has_roadside = corridor.has_roadside || verge.known;
    }
  }
}

/// A line without heights of its own stands on the terrain, or on the level of the road if that is
/// higher.
TriangleTree stand_up(const Site& site, const Corridor& corridor) {
  if (corridor.roadside->lines.empty()) {
    return {};
  }
  const Projector projector(site.road.plan);
  const auto base_at = [&](Point point) {
    const double at_m = projector.nearest(point).distance_m;
    const auto section =
        std::ranges::lower_bound(corridor.sections.begin(), corridor.sections.end() - 1, at_m, {},
                                 &CrossSection::distance_m);
    const auto& before = section == corridor.sections.begin() ? *section : section[-1];
    const double run = section->distance_m - before.distance_m;
    const double share = run > 0 ? (at_m - before.distance_m) / run : 0;
    const double road = std::lerp(before.height_m, section->height_m, std::clamp(share, 0.0, 1.0));
    return std::max(road, corridor.roadside->ground.height_at(point).value_or(road));
  };
  std::vector<Mesh> meshes;
  for (const ObstacleLine& line : corridor.roadside->lines) {
    Mesh& mesh = meshes.emplace_back(Mesh{.name = line.name, .strip = true});
    for (std::size_t i = 1; i < line.foot.size(); ++i) {
      const SpacePoint from = line.foot[i - 1];
      const SpacePoint to = line.foot[i];
      const bool follows = line.height_m && (from.height_m == 0 || to.height_m == 0);
      const auto top = [&](double share) {
        const Point point = from.point + share * (to.point - from.point);
        const double foot = follows ? base_at(point) : std::lerp(from.height_m, to.height_m, share);
        return SpacePoint{point, line.height_m ? foot + *line.height_m : endless_height_m};
      };
      const double length = distance(from.point, to.point);
      const int pieces = follows ? 1 + static_cast<int>(std::min(length / (2 * step_m), 1e4)) : 1;
      SpacePoint last = top(0);
      for (int piece = 1; piece <= pieces; ++piece) {
        const SpacePoint next = top(static_cast<double>(piece) / pieces);
        mesh.add_wall(last, next);
        last = next;
      }
    }
  }
  return TriangleTree(std::move(meshes));
}

/// Without these, a sight line could leave a cutting underground and meet no surface.
TriangleTree cut_faces_of(const Corridor& corridor) {
  Mesh faces{.strip = true};
  for (const std::size_t side : {0U, 1U}) {
    std::optional<SpacePoint> last;
    for (const CrossSection& section : corridor.sections) {
      const Point point = section.at((side == 0 ? 1 : -1) * section.verges[side].cleared_m());
      const std::optional<double> top = corridor.roadside->ground.height_at(point);
      if (top && last && std::max(*top, last->height_m) > section.height_m - earthwork_m) {
        faces.add_wall(*last, {point, *top});
      }
      last = top ? std::optional(SpacePoint{point, *top}) : std::nullopt;
    }
  }
  return TriangleTree({std::move(faces)});
}

void state_roadside(const Site& site, const Corridor& corridor, RoadAssessment& result) {
  const Roadside& roadside = *corridor.roadside;
  const Chosen<double>& clearance = site.settings.clearance_m;
  if (!clearance_sections(site).empty()) {
    result.assumptions.push_back({"Side clearance", "by section", Origin::project});
  } else if (clearance.given()) {
    result.assumptions.push_back({"Side clearance",
                                  Text("{} from the alignment", {metres(clearance.value)}),
                                  clearance.origin});
  }
  if (!corridor.walls.empty() || !roadside.solids.empty()) {
    const bool near = std::ranges::any_of(corridor.sections, [&](const CrossSection& section) {
      return corridor.walls.near(section.point, surveyed_m) ||
             roadside.solids.near(section.point, surveyed_m);
    });
    if (!near) {
      result.warnings.emplace_back(
          "no obstacle lies near the road; check their coordinates and --obstacle-units");
    } else if (roadside.ground.empty()) {
      result.assumptions.push_back(
          {"Obstacles",
           Text("within {} of those given, nothing else blocks the view, not even the ground",
                {metres(surveyed_m)}),
           Origin::assumed, true});
    }
  }
  if (roadside.ground.empty()) {
    return;
  }
  std::size_t apart = 0;
  for (std::size_t i = 0; i < corridor.sections.size(); ++i) {
    apart += std::abs(corridor.ground_above(i)) > earthwork_m ? 1 : 0;
  }
  if (!corridor.has_roadside) {
    result.warnings.emplace_back("the terrain does not reach the road; check its coordinates");
  } else if (apart > 0) {
    result.assumptions.push_back(
        {"Terrain",
         Text("over {} from the profile along {} of the road, so it lacks the earthworks: the "
              "road follows its profile, and cuttings are upright at the edge of the roadway or "
              "at the clearance",
              {metres(earthwork_m), percent(static_cast<double>(apart) /
                                            static_cast<double>(corridor.sections.size()))}),
         Origin::assumed, true});
  }
}

}  // namespace

std::size_t Corridor::section_near(Point point, std::size_t guess) const {
  const auto range = [&](std::size_t i) {
    return dot(point - sections[i].point, point - sections[i].point);
  };
  while (guess + 1 < sections.size() && range(guess + 1) < range(guess)) {
    ++guess;
  }
  while (guess > 0 && range(guess - 1) < range(guess)) {
    --guess;
  }
  return guess;
}

double Corridor::ground_above(std::size_t section) const {
  const CrossSection& at = sections[section];
  return at.has_height ? roadside->ground.height_at(at.point).value_or(no_number) - at.height_m
                       : no_number;
}

Corridor corridor_of(const Site& site, const DesignBasis& design, RoadAssessment& result) {
  static const Roadside nothing;
  Corridor corridor{.roadside = site.settings.roadside ? site.settings.roadside.get() : &nothing};
  const std::vector<const Section*> given = clearance_sections(site);
  double heading = site.road.plan.pose_at(0).heading;
  double turned = 0;
  const std::vector<double> stations = stations_of(site, given);
  corridor.sections.reserve(stations.size());
  for (const double distance_m : stations) {
    const Pose pose = pose_between_sides(site.road.plan, distance_m);
    turned += wrap_angle(pose.heading - heading);
    heading = pose.heading;
    CrossSection& section = corridor.sections.emplace_back(
        CrossSection{distance_m, pose.point, unit_vector(heading), turned});
    if (!site.road.profiles.empty()) {
      const Profile& profile = site.road.profiles[0];
      const double on_m = std::clamp(distance_m, profile.span().start_m, profile.span().end_m);
      section.height_m = profile.at(on_m).value_or(ProfilePoint{}).height_m;
      section.has_height = std::abs(on_m - distance_m) < 0.5;  // ends are often rounded
      corridor.has_profile = corridor.has_profile || section.has_height;
    }
  }
  place_lanes(site, design, corridor);
  if (site.settings.roadside) {
    bank_curves(site, result, corridor);
  }
  corridor.walls = stand_up(site, corridor);
  survey_verges(site, given, corridor);
  if (!corridor.roadside->ground.empty()) {
    corridor.cut_faces = cut_faces_of(corridor);
  }
  state_roadside(site, corridor, result);
  return corridor;
}

}  // namespace roadlint::core::sight
