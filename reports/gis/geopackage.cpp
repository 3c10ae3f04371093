#include "reports/gis/geopackage.h"

#include <fmt/core.h>

#include <algorithm>
#include <variant>

#include "reports/gis/map_frame.h"
#include "reports/gis/package_file.h"
#include "reports/table/element_table.h"

namespace roadlint::core {
namespace gis {
namespace {

constexpr double chord_tolerance_m = 0.0008;

struct Field {
  const char* name;
  std::variant<std::string, int, std::optional<double>> value;
};

std::vector<Field> alignment_fields(const Road& road) {
  using Number = std::optional<double>;
  return {{"name", road.name},
          {"description", road.description},
          {"length_m", Number(road.plan.length())},
          {"maxspeed", road.speed_limit ? Number(road.speed_limit->kmh()) : std::nullopt}};
}

std::vector<Field> element_fields(const Road& road, std::size_t index) {
  using Number = std::optional<double>;
  const Element& element = road.plan.elements()[index];
  const ElementBounds* bounds =
      road.fit && road.fit->bounds.at(index) ? &*road.fit->bounds[index] : nullptr;
  std::vector<Field> fields{{"alignment", road.name},
                            {"element", static_cast<int>(index + 1)},
                            {"kind", std::string(name_of(element.kind()))},
                            {"start_m", Number(road.plan.span_of(index).start_m)},
                            {"length_m", Number(element.length())},
                            {"radius_start_m", radius_of(element.start_curvature())},
                            {"radius_end_m", radius_of(element.end_curvature())},
                            {"a_m", element.clothoid_parameter()}};
  const auto add = [&](const char* low, const char* high, const std::optional<Interval>& interval) {
    fields.push_back({low, interval ? Number(interval->low) : std::nullopt});
    fields.push_back({high, interval ? Number(interval->high) : std::nullopt});
  };
  add("length_low_m", "length_high_m", bounds ? std::optional(bounds->length_m) : std::nullopt);
  add("radius_low_m", "radius_high_m", bounds ? bounds->radius_m : std::nullopt);
  add("a_low_m", "a_high_m", bounds ? bounds->a_m : std::nullopt);
  fields.insert(fields.end(), {{"hidden_a_m", bounds ? Number(bounds->hidden_a_m) : std::nullopt},
                               {"east_m", Number(element.start().point.east)},
                               {"north_m", Number(element.start().point.north)},
                               {"heading_rad", Number(element.start().heading)},
                               {"curvature_start_per_m", Number(element.start_curvature())},
                               {"curvature_end_per_m", Number(element.end_curvature())}});
  return fields;
}

std::string fits_text(const std::vector<Road>& roads) {
  std::string text;
  for (const Road& road : roads) {
    if (!road.fit) {
      text += "-1 ";
      continue;
    }
    text += fmt::format("{} {} ", road.fit->residuals.size(), road.fit->noise_m);
    for (const Residual& point : road.fit->residuals) {
      text += fmt::format("{} {} {:d} ", point.distance_m, point.offset_m, point.outlier);
    }
  }
  return text;
}

class Writer {
 public:
  explicit Writer(const std::vector<Road>& roads) : roads_(roads) {}

  std::string write() {
    OGRLayerH alignments = add_layer(package::alignments, alignment_fields(roads_.front()));
    OGRLayerH elements = add_layer(package::elements, element_fields(roads_.front(), 0));
    GDALDatasetStartTransaction(file_.dataset(), FALSE);
    for (const Road& road : roads_) {
      add_feature(alignments, alignment_fields(road), line_of(road, {0, road.plan.length()}));
      for (std::size_t i = 0; i < road.plan.elements().size(); ++i) {
        add_feature(elements, element_fields(road, i), line_of(road, road.plan.span_of(i)));
      }
    }
    GDALDatasetCommitTransaction(file_.dataset());
    std::string table = write_element_table_csv(roads_);
    // Metadata is kept as XML, which has no room for control characters.
    std::erase_if(table, [](unsigned char c) { return c < ' ' && c != '\n' && c != '\t'; });
    note(package::version_key, std::to_string(package::version));
    note(package::table_key, table);
    note(package::fits_key, fits_text(roads_));
    // The checksum is of what a reader will find.
    file_.reopen();
    note(package::digest_key, package::digest_of(file_.dataset()));
    return file_.finish();
  }

 private:
  void note(const char* key, const std::string& value) {
    GDALSetMetadataItem(file_.dataset(), key, value.c_str(), nullptr);
  }

  OGRLayerH add_layer(const char* name, const std::vector<Field>& fields) {
    std::vector<DataColumn> columns;
    columns.reserve(fields.size());
    for (const Field& field : fields) {
      // The alternatives of a field are in the order of the types.
      columns.push_back({field.name, "", static_cast<DataType>(field.value.index())});
    }
    return file_.add_layer(name, frame_.reference(),
                           with_heights_ ? wkbLineString25D : wkbLineString, columns);
  }

  Geometry line_of(const Road& road, Span span) {
    std::vector<double> distances = road.plan.sample(span, chord_tolerance_m);
    if (with_heights_) {
      add_profile_breaks(road.profiles.front(), span, distances);
    }
    if (distances.size() < 2) {
      distances = {span.start_m, span.end_m};
    }
    std::vector<Point> points(distances.size());
    std::ranges::transform(distances, points.begin(),
                           [&](double distance_m) { return road.plan.point_at(distance_m); });
    frame_.place(road, points);
    Geometry line(OGR_G_CreateGeometry(wkbLineString));
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Point point = points[i];
      if (with_heights_) {
        const Profile& profile = road.profiles.front();
        const double within =
            std::clamp(distances[i], profile.span().start_m, profile.span().end_m);
        OGR_G_AddPoint(line.get(), point.east, point.north,
                       profile.at(within).value().height_m / height_unit_m_);
      } else {
        OGR_G_AddPoint_2D(line.get(), point.east, point.north);
      }
    }
    return line;
  }

  /// Adds each change of grade, and a point every 2 m of a vertical curve.
  static void add_profile_breaks(const Profile& profile, Span span,
                                 std::vector<double>& distances) {
    const std::vector<ProfileVertex>& vertices = profile.vertices();
    std::size_t i =
        std::ranges::lower_bound(vertices, span.start_m, {}, &ProfileVertex::distance_m) -
        vertices.begin();
    for (i -= i > 0 ? 1 : 0; i < vertices.size() && profile.curve_span(i).start_m < span.end_m;
         ++i) {
      const Span curve = profile.curve_span(i);
      const int steps = std::max(1, static_cast<int>(std::min(curve.length() / 2, 1000.0)));
      for (int step = 0; step <= steps; ++step) {
        const double distance_m = curve.start_m + curve.length() * step / steps;
        if (span.contains(distance_m)) {
          distances.push_back(distance_m);
        }
      }
    }
    std::ranges::sort(distances);
    distances.erase(std::unique(distances.begin(), distances.end()), distances.end());
  }

  void add_feature(OGRLayerH layer, const std::vector<Field>& fields, Geometry line) {
    std::vector<PlainValue> values(fields.size());
    for (std::size_t i = 0; i < fields.size(); ++i) {
      if (const auto* text = std::get_if<std::string>(&fields[i].value)) {
        values[i] = *text;
      } else if (const int* whole = std::get_if<int>(&fields[i].value)) {
        values[i] = static_cast<double>(*whole);
      } else if (const auto& number = std::get<2>(fields[i].value)) {
        values[i] = *number;
      }
    }
    file_.add_feature(layer, values, std::move(line));
  }

  /// A line has heights all along or not at all, and none is made up.
  static bool has_whole_profile(const Road& road) {
    constexpr double slack_m = 0.05;
    return !road.profiles.empty() && road.profiles.front().span().start_m < slack_m &&
           road.profiles.front().span().end_m > road.plan.length() - slack_m;
  }

  const std::vector<Road>& roads_;
  bool with_heights_ = std::ranges::all_of(roads_, has_whole_profile);
  Gdal gdal_;
  MapFrame frame_{gdal_, roads_.front()};
  double height_unit_m_ =
      height_unit_m(frame_.reference()).value_or(OSRGetLinearUnits(frame_.reference(), nullptr));
  PackageFile file_{gdal_};
};

}  // namespace
}  // namespace gis

std::string write_geopackage(const std::vector<Road>& roads) {
  return gis::Writer(roads).write();
}

}  // namespace roadlint::core
