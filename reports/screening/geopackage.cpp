#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "geometry/diagnostics.h"
#include "reports/gis/package_file.h"
#include "reports/gis/qgis_style.h"
#include "reports/screening/rows.h"
#include "reports/screening/words.h"
#include "reports/screening/writers.h"

namespace roadlint::core {
namespace {

gis::Geometry line_through(const std::vector<Point>& points) {
  gis::Geometry line(OGR_G_CreateGeometry(wkbLineString));
  OGR_G_SetPoints(line.get(), static_cast<int>(points.size()), &points[0].east, sizeof(Point),
                  &points[0].north, sizeof(Point), nullptr, 0);
  return line;
}

std::string ranking_style(const ScoreModel& score) {
  constexpr std::array widths_mm{0.5, 0.8, 1.2, 1.6};
  std::vector<LineClass> classes;
  classes.reserve(widths_mm.size());
  for (std::size_t i = widths_mm.size(); i-- > 0;) {
    const auto priority = static_cast<Priority>(i);
    classes.push_back({.filter = fmt::format("\"priority\" = '{}'", name_of(priority)),
                       .label = legend_of(priority, score),
                       .rgb = colour_of(priority),
                       .width_mm = widths_mm.at(i),
                       .marked = priority >= Priority::high});
  }
  return line_style(classes);
}

class ScreeningPackage {
 public:
  ScreeningPackage(const Screening& screening, const std::filesystem::path& path,
                   const Heartbeat& tick)
      : screening_(screening), tick_(tick), file_(gdal_, path) {
    const NetworkSource& source = screening.basis.source;
    map_ = gis::reference_named(gdal_, source.wkt);
    if (!map_) {
      map_ = gis::east_first(OSRNewSpatialReference(nullptr));
      OSRSetLocalCS(map_.get(), "Local coordinates");
      OSRSetLinearUnits(map_.get(), std::string(source.unit.name).c_str(), source.unit.metres);
    }
  }

  std::string write() {
    GDALDatasetStartTransaction(file_.dataset(), FALSE);
    add_curves();
    add_routes();
    add_not_ranked();
    const std::uint32_t grey = pen_of(Ink::frame).rgb;
    file_.add_styles(
        {{"curves", ranking_style(screening_.basis.score)},
         {"routes", line_style({{"\"status\" = 'failed'", tr("not screened"),
                                 pen_of(Ink::deviation).rgb, 0.6, true},
                                {"\"status\" = 'screened'", tr("screened"), grey, 0.2}})},
         {"not_ranked",
          line_style(
              {{"\"why\" = 'corner'", tr("a corner at one point"), pen_of(Ink::deviation).rgb, 0.4},
               {"\"why\" = 'junction'", tr("a turn at a junction"), grey, 0.4}})}});
    gdal_.require(GDALDatasetCommitTransaction(file_.dataset()) == OGRERR_NONE,
                  "the GeoPackage cannot be written");
    return file_.finish();
  }

 private:
  void add(OGRLayerH layer, const std::vector<PlainValue>& row, const std::vector<Point>& line) {
    file_.add_feature(layer, row, line_through(line));
    tick_(std::min(
        1.0, ++added_ / static_cast<double>(screening_.ranking.size() + screening_.routes.size())));
  }

  void add_curves() {
    OGRLayerH layer = file_.add_layer("curves", map_.get(), wkbLineString, ranking_columns());
    for (std::size_t place = 0; place < screening_.ranking.size(); ++place) {
      add(layer, ranking_row(screening_, place, screening_.basis.units),
          screening_.ranking[place].curve->line);
    }
  }

  void add_routes() {
    using enum DataType;
    OGRLayerH layer = file_.add_layer("routes", map_.get(), wkbLineString,
                                      {{"alignment"},
                                       {"status"},
                                       {"cause"},
                                       {"kind"},
                                       {"class"},
                                       {"length_m", "", number},
                                       {"curves", "", whole},
                                       {"best_rank", "", whole},
                                       {"top_score", "", number}});
    constexpr std::size_t none = std::numeric_limits<std::size_t>::max();
    std::vector<std::size_t> best(screening_.routes.size(), none);
    for (std::size_t place = screening_.ranking.size(); place-- > 0;) {
      best[screening_.ranking[place].route - screening_.routes.data()] = place;
    }
    for (const ScreenedRoute& route : screening_.routes) {
      const RoadTraits& traits = screening_.basis.source.traits.at(route.traits);
      const std::size_t place = best[&route - screening_.routes.data()];
      const auto curves =
          std::ranges::count(route.curves, Standing::ranked, &ScreenedCurve::standing);
      add(layer,
          {route.name, row_text(route.failure.empty() ? "screened" : "failed"),
           route.failure.empty() ? PlainValue() : tr_message(route.failure), row_text(traits.kind),
           row_text(traits.road_class), row_number(route.length_m, 1),
           route.failure.empty() ? PlainValue(static_cast<double>(curves)) : PlainValue(),
           place == none ? PlainValue() : static_cast<double>(place + 1),
           place == none ? PlainValue() : screening_.ranking[place].curve->score},
          route.line);
    }
  }

  void add_not_ranked() {
    using enum DataType;
    OGRLayerH layer = file_.add_layer("not_ranked", map_.get(), wkbLineString,
                                      {{"alignment"},
                                       {"why"},
                                       {"start_m", "", number},
                                       {"radius_m", "", number},
                                       {"deflection_deg", "", number}});
    for (const ScreenedRoute& route : screening_.routes) {
      for (const ScreenedCurve& curve : route.curves) {
        if (curve.standing != Standing::ranked) {
          add(layer,
              {route.name, row_text(name_of(curve.standing)), row_number(curve.span.start_m, 1),
               curve.standing == Standing::corner ? PlainValue() : row_number(curve.radius_m, 1),
               row_number(to_degrees(curve.deflection), 1)},
              curve.line);
        }
      }
    }
  }

  const Screening& screening_;
  const Heartbeat& tick_;
  gis::Gdal gdal_;
  gis::Reference map_;
  gis::PackageFile file_;
  double added_ = 0;
};

}  // namespace

std::string write_screening_geopackage(const Screening& screening,
                                       const std::filesystem::path& path, const Heartbeat& tick) {
  return ScreeningPackage(screening, path, tick).write();
}

}  // namespace roadlint::core
