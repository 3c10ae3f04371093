#include "reports/gis/layers.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <nlohmann/json.hpp>

#include "reports/gis/map_frame.h"
#include "reports/gis/package_file.h"

namespace roadlint::core {
namespace {

constexpr double layer_tolerance_m = 0.01;
/// A straight line in one CRS is a curve in another: this keeps the two within 2 mm.
constexpr double longest_chord_m = 200;

/// Follows rows along their roads, on one map.
class RowTracer {
 public:
  explicit RowTracer(gis::MapFrame& frame) : frame_(frame) {}

  std::vector<Point> line_of(const DataRow& row) {
    const Alignment& plan = row.road->plan;
    if (row.road != checked_) {
      frame_.require_plausible(*row.road);
      checked_ = row.road;
    }
    Span span = part_within(row.span, {0, plan.length()});
    if (span.length() < layer_tolerance_m) {
      const double middle_m = std::clamp(span.middle(), 0.0, plan.length());
      span = part_within({middle_m - 0.5, middle_m + 0.5}, {0, plan.length()});
    }
    std::vector<Point> points{plan.point_at(span.start_m)};
    double last_m = span.start_m;
    for (const double next_m : plan.sample(span, layer_tolerance_m)) {
      const int pieces = static_cast<int>(std::ceil((next_m - last_m) / longest_chord_m));
      for (int i = 1; i <= pieces; ++i) {
        points.push_back(plan.point_at(std::lerp(last_m, next_m, 1.0 * i / pieces)));
      }
      last_m = next_m;
    }
    // Just short of the end, so that the line does not cross a gap to the next element.
    points.back() = plan.point_at(std::nextafter(span.end_m, 0.0));
    frame_.place(*row.road, points);
    return points;
  }

 private:
  gis::MapFrame& frame_;
  const Road* checked_ = nullptr;
};

const Road& first_road(const std::vector<MapLayer>& layers) {
  for (const MapLayer& layer : layers) {
    if (!layer.table.rows.empty()) {
      return *layer.table.rows.front().road;
    }
  }
  static const Road none;
  return none;
}

void add_json_text(std::string& out, const std::string& text) {
  out += nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

void add_json_property(std::string& out, const DataColumn& column, const DataCell& cell) {
  out += out.back() == '{' ? "\"" : ",\"";
  out += column.key;
  out += "\":";
  const PlainValue value = plain_value(cell);
  if (const auto* text = std::get_if<std::string>(&value)) {
    add_json_text(out, *text);
  } else if (const auto* number = std::get_if<double>(&value)) {
    const std::string digits = fmt::format("{}", *number);
    out += digits;
    // Readers take the type of a field from its values.
    const bool bare = digits.find_first_of(".e") == std::string::npos;
    out += bare && column.type == DataType::number ? ".0" : "";
  } else if (const auto* flag = std::get_if<bool>(&value)) {
    out += *flag ? "true" : "false";
  } else {
    out += "null";
  }
}

}  // namespace

std::string write_layers_geopackage(const std::vector<MapLayer>& layers) {
  gis::Gdal gdal;
  gis::MapFrame frame(gdal, first_road(layers));
  RowTracer tracer(frame);
  gis::PackageFile file(gdal);
  GDALDatasetStartTransaction(file.dataset(), FALSE);
  for (const MapLayer& each : layers) {
    OGRLayerH layer =
        file.add_layer(each.table.key, frame.reference(), wkbLineString, each.table.columns);
    for (const DataRow& row : each.table.rows) {
      std::vector<PlainValue> values(row.cells.size());
      std::ranges::transform(row.cells, values.begin(), plain_value);
      const std::vector<Point> points = tracer.line_of(row);
      gis::Geometry line(OGR_G_CreateGeometry(wkbLineString));
      OGR_G_SetPoints(line.get(), static_cast<int>(points.size()), &points[0].east, sizeof(Point),
                      &points[0].north, sizeof(Point), nullptr, 0);
      file.add_feature(layer, values, std::move(line));
    }
  }
  std::vector<std::pair<std::string, std::string>> styles;
  styles.reserve(layers.size());
  for (const MapLayer& layer : layers) {
    styles.emplace_back(layer.table.key, layer.style);
  }
  file.add_styles(styles);
  GDALDatasetCommitTransaction(file.dataset());
  return file.finish();
}

std::string write_layers_geojson(const std::vector<MapLayer>& layers) {
  gis::Gdal gdal;
  gis::MapFrame frame = gis::MapFrame::globe(gdal);
  RowTracer tracer(frame);
  std::string out = R"({"type":"FeatureCollection","features":[)";
  for (const MapLayer& layer : layers) {
    for (const DataRow& row : layer.table.rows) {
      out += out.back() == '[' ? "\n" : ",\n";
      out += R"({"type":"Feature","properties":{)";
      if (layers.size() > 1) {
        add_json_property(out, {"layer"}, layer.table.key);
      }
      for (std::size_t i = 0; i < row.cells.size(); ++i) {
        add_json_property(out, layer.table.columns.at(i), row.cells[i]);
      }
      out += R"(},"geometry":{"type":"LineString","coordinates":[)";
      // Eight decimals of a degree are a millimetre.
      const auto rounded = [](double degrees) { return std::round(degrees * 1e8) / 1e8; };
      for (const Point point : tracer.line_of(row)) {
        fmt::format_to(std::back_inserter(out), "[{},{}],", rounded(point.east),
                       rounded(point.north));
      }
      out.back() = ']';
      out += "}}";
    }
  }
  return out += "\n]}\n";
}

}  // namespace roadlint::core
