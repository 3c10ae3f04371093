#include "reports/gis/map_frame.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace roadlint::core::gis {
namespace {

/// A reader keeps a --crs that is neither an EPSG code nor WKT as a name.
Reference stated_projection(Gdal& gdal, const Crs& crs) {
  if (Reference known = projection_of(gdal, crs)) {
    return known;
  }
  const bool coded = crs.name.starts_with("+proj=") || crs.name.starts_with("ESRI:") ||
                     crs.name.starts_with("IGNF:");
  return coded ? projection_of(gdal, {.wkt = crs.name}) : nullptr;
}

Reference own_map(Gdal& gdal, const Road& road) {
  Reference map = stated_projection(gdal, road.crs);
  if (!map) {
    map = east_first(OSRNewSpatialReference(nullptr));
    OSRSetLocalCS(map.get(), "Local coordinates");
    OSRSetLinearUnits(map.get(), std::string(road.unit.name).c_str(), road.unit.metres);
  }
  return map;
}

bool same_statement(const Crs& a, const Crs& b) {
  return a.epsg == b.epsg && a.wkt == b.wkt && a.name == b.name;
}

/// Zones are used well beyond their edges: one UTM zone serves all Italy, and one all Norway.
bool near_area_of_use(OGRSpatialReferenceH crs, Point degrees) {
  Point low;
  Point high;
  if (OSRGetAreaOfUse(crs, &low.east, &low.north, &high.east, &high.north, nullptr) == 0 ||
      low.east < -360) {
    return true;
  }
  const double width = high.east - low.east + (high.east < low.east ? 360 : 0);
  const double height = high.north - low.north;
  const double off_middle = std::remainder(degrees.east - low.east - width / 2, 360);
  return std::abs(off_middle) <= std::max(3 * width, 2.0) &&
         std::abs(degrees.north - low.north - height / 2) <= height / 2 + 3;
}

}  // namespace

MapFrame::MapFrame(Gdal& gdal, const Road& road)
    : gdal_(gdal), map_(own_map(gdal, road)), first_(&road) {}

MapFrame::MapFrame(Gdal& gdal, Reference map) : gdal_(gdal), map_(std::move(map)) {}

MapFrame MapFrame::globe(Gdal& gdal) {
  return {gdal, reference_named(gdal, "EPSG:4326")};
}

void MapFrame::take_up(const Road& road) {
  if (road_ != nullptr && same_statement(road_->crs, road.crs) && road_->unit == road.unit) {
    return;
  }
  road_ = &road;
  own_ = stated_projection(gdal_, road.crs);
  to_map_.reset();
  to_degrees_.reset();
  const bool local = OSRIsLocal(map_.get()) != 0;
  if (!own_ && first_ == nullptr) {
    throw InputError(fmt::format(
        "alignment '{}' states no known map projection, so it cannot be put on the globe; give "
        "one with --crs, as in --crs EPSG:32633",
        road.name));
  }
  if (local != !own_ || (local && !same_statement(first_->crs, road.crs))) {
    throw InputError("the alignments have no CRS in common; choose one with --alignment");
  }
  unit_m_ = map_unit_m(own_ ? own_.get() : map_.get(), road);
  if (own_ && OSRIsSame(own_.get(), map_.get()) == 0) {
    to_map_ = known_shift(own_.get(), map_.get());
    gdal_.forget_failure();
    if (!to_map_) {
      throw InputError(
          fmt::format("alignment '{}': no datum shift is known from {} to {}; name a CRS that has "
                      "one with --crs",
                      road.name, text_of(OSRGetName(own_.get())), text_of(OSRGetName(map_.get()))));
    }
  }
}

void MapFrame::place(const Road& road, std::vector<Point>& points) {
  take_up(road);
  for (Point& point : points) {
    point = (1 / unit_m_) * point;
  }
  if (to_map_ && !transform_points(to_map_, points)) {
    throw InputError(
        fmt::format("alignment '{}' lies outside the area of {}; give its true CRS with --crs",
                    road.name, text_of(OSRGetName(own_.get()))));
  }
  gdal_.forget_failure();
}

void MapFrame::require_plausible(const Road& road) {
  take_up(road);
  if (!own_) {
    return;
  }
  if (!to_degrees_) {
    const Reference globe = east_first(OSRCloneGeogCS(own_.get()));
    to_degrees_.reset(OCTNewCoordinateTransformation(own_.get(), globe.get()));
  }
  std::vector<Point> start{(1 / unit_m_) * road.plan.point_at(0)};
  const bool found = transform_points(to_degrees_, start);
  gdal_.forget_failure();
  const Point degrees = to_degrees(OSRGetAngularUnits(own_.get(), nullptr)) * start[0] +
                        Point{OSRGetPrimeMeridian(own_.get(), nullptr), 0};
  if (!found || !near_area_of_use(own_.get(), degrees)) {
    throw InputError(
        fmt::format("alignment '{}' lies outside the area of {}; give its true CRS with --crs",
                    road.name, text_of(OSRGetName(own_.get()))));
  }
}

}  // namespace roadlint::core::gis
