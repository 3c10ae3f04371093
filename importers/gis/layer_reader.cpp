#include "importers/gis/layer_reader.h"

#include <fmt/format.h>

#include <algorithm>

#include "importers/gis/mapping.h"
#include "importers/selection.h"
#include "importers/text/decode.h"
#include "importers/text/number.h"
#include "importers/text/sheet.h"
#include "importers/text/words.h"

namespace roadlint::core::gis {
namespace {

constexpr std::string_view roads_for_cars =
    "motorway|trunk|primary|secondary|tertiary|unclassified|residential|living_street|road|raceway|"
    "motorway_link|trunk_link|primary_link|secondary_link|tertiary_link";

/// Outside OpenStreetMap, a field named highway may hold anything, such as the road's number.
constexpr std::string_view minor_ways =
    "footway|path|cycleway|bridleway|steps|pedestrian|track|service|construction|proposed|platform";

/// A line is copied for each road that shares it.
constexpr int most_refs = 32;

/// The fields that may hold one thing; the first with a value counts.
class Attribute {
 public:
  Attribute(OGRLayerH layer, const std::vector<std::string>& names_by_rank) {
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
    for (const std::string& names : names_by_rank) {
      for (int i = 0; i < OGR_FD_GetFieldCount(definition); ++i) {
        if (is_one_of(words_of(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, i))), names)) {
          fields_.push_back(i);
        }
      }
    }
  }

  bool exists() const { return !fields_.empty(); }

  std::string of(const Feature& feature) const {
    for (const int field : fields_) {
      if (OGR_F_IsFieldSetAndNotNull(feature.get(), field) == 0) {
        continue;
      }
      // A code or a count is often kept as a real number, which GDAL pads with zeros.
      if (OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature.get(), field)) == OFTReal) {
        const double number = OGR_F_GetFieldAsDouble(feature.get(), field);
        return number == std::round(number) ? fmt::format("{:.0f}", number)
                                            : fmt::format("{:#}", number);
      }
      const std::string_view text = without_padding(OGR_F_GetFieldAsString(feature.get(), field));
      if (!text.empty()) {
        return std::string(text);
      }
    }
    return {};
  }

 private:
  std::vector<int> fields_;
};

class LayerReader {
 public:
  LayerReader(Gdal& gdal, OGRLayerH layer, const Opened& opened, const ReadOptions& options,
              std::vector<std::string>& warnings, const Scan* scan)
      : gdal_(gdal),
        format_(opened.format),
        gaps_(opened.gaps),
        options_(options),
        warnings_(warnings),
        scan_(scan),
        content_{layer} {}

  Content read() {
    if (scan_ != nullptr) {
      find_mapped_fields();
    }
    if (options_.where) {
      filter(options_.where->c_str());
    }
    take_all(true);
    // The other roads still show where the junctions are. Ids may repeat, so all are read again.
    if (options_.where && format_ != Format::gpx) {
      filter(nullptr);
      take_all(false);
    }
    if (shapeless_ > 0) {
      warnings_.push_back(
          fmt::format("layer {}: features with missing or damaged geometry were left out ({})",
                      in_quotes(OGR_L_GetName(content_.layer)), shapeless_));
    }
    return std::move(content_);
  }

 private:
  void filter(const char* where) {
    if (OGR_L_SetAttributeFilter(content_.layer, where) != OGRERR_NONE) {
      gdal_.require(false,
                    fmt::format("--where cannot be applied to the fields ({})", field_names()));
    }
  }

  void find_mapped_fields() {
    mapped_.reserve(role_count);
    for (std::size_t i = 0; i < role_count; ++i) {
      const auto role = static_cast<Role>(i);
      const std::vector<std::string>& fields = scan_->mapping.fields(role);
      std::vector<std::string> names(fields.size());
      std::ranges::transform(fields, names.begin(), words_of);
      const bool chosen = scan_->mapping.is_chosen(role);
      const Attribute* usual = role == Role::ref ? &ref_ : (role == Role::name ? &name_ : nullptr);
      mapped_.push_back(usual != nullptr && !chosen ? *usual : Attribute(content_.layer, names));
      if (chosen && !fields.empty() && !mapped_.back().exists()) {
        content_.lacking = fmt::format("has no field {} to take the {} from; its fields are {}",
                                       listed(fields), Mapping::name_of(role), field_names());
      }
    }
    ref_ = mapped_[static_cast<std::size_t>(Role::ref)];
    name_ = mapped_[static_cast<std::size_t>(Role::name)];
    count_ = static_cast<double>(OGR_L_GetFeatureCount(content_.layer, FALSE));
  }

  std::string field_names() const {
    std::vector<std::string> fields;
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(content_.layer);
    fields.reserve(OGR_FD_GetFieldCount(definition));
    for (int i = 0; i < OGR_FD_GetFieldCount(definition); ++i) {
      fields.emplace_back(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, i)));
    }
    return fmt::format("{}", fmt::join(fields, ", "));
  }

  void take_all(bool wanted) {
    OGR_L_ResetReading(content_.layer);
    while (const Feature feature{OGR_L_GetNextFeature(content_.layer)}) {
      take(feature, wanted);
      if (scan_ != nullptr) {
        // An OpenStreetMap file does not say how many lines it holds.
        ++taken_;
        scan_->tick(count_ > 0 ? std::min(taken_ / count_, 1.0) : taken_ / (taken_ + 2e5));
      }
    }
    gdal_.require(true,
                  fmt::format("layer {} cannot be read", in_quotes(OGR_L_GetName(content_.layer))));
  }

  void take(const Feature& feature, bool wanted) {
    const std::string highway(highway_.of(feature));
    // A filter on highway is the user's own choice of what counts as a road.
    const bool chosen = wanted && options_.where &&
                        (options_.where->find("highway") != std::string::npos ||
                         options_.where->find("fclass") != std::string::npos);
    const bool for_cars = is_osm(format_)
                              ? is_one_of(highway, roads_for_cars) && area_.of(feature) != "yes"
                              : !is_one_of(highway.substr(0, highway.find("_grade")), minor_ways);
    if (!for_cars && !chosen) {
      content_.not_for_cars += wanted && !highway.empty() ? 1 : 0;
      return;
    }
    Piece piece{
        .speed_limit = speed_limit_of(speed_.of(feature)),
        .wanted = wanted,
        .roundabout = is_one_of(junction_.of(feature), "roundabout|circular"),
        .one_way = is_one_of(one_way_.of(feature), "yes|true|1|-1") || highway == "motorway",
        .trace = format_ == Format::gpx,
        .feature = OGR_F_GetFID(feature.get())};
    reversed_ = false;
    above_ground_ = altitude_mode_.of(feature).starts_with("relativeTo");
    if (scan_ != nullptr && !apply_mapping(feature, piece)) {
      return;
    }
    // Where two numbered roads share a stretch, its ref lists both.
    const std::string ref = text_in(feature, ref_);
    if (std::ranges::count(ref, ';') >= most_refs) {
      throw InputError(
          fmt::format("feature {}: its ref lists over {} roads", piece.feature, most_refs));
    }
    for (std::size_t start = 0, end = 0; end != std::string::npos; start = end + 1) {
      end = ref.find(';', start);
      piece.road = ref.empty() ? text_in(feature, name_)
                               : trimmed(std::string_view(ref).substr(start, end - start));
      piece.road += !piece.road.empty() && highway.ends_with("_link") ? " link" : "";
      add(OGR_F_GetGeometryRef(feature.get()), piece, piece.feature);
    }
  }

  /// Returns whether the line is of any use.
  bool apply_mapping(const Feature& feature, Piece& piece) {
    Mapping::Values values;
    std::ranges::transform(mapped_, values.begin(),
                           [&](const Attribute& each) { return text_in(feature, each); });
    const Mapping::Mapped mapped = scan_->mapping.map(values, piece.wanted);
    piece.wanted = piece.wanted && mapped.use <= Mapping::Use::slip_road;
    piece.roundabout = mapped.roundabout;
    piece.one_way = mapped.one_way;
    piece.traits = mapped.traits;
    reversed_ = mapped.reversed;
    return mapped.use != Mapping::Use::ignore;
  }

  /// A chord across nodes that an extract lacks would be a road that is not there.
  void add_line(const Piece& like, std::vector<Vertex> vertices) {
    const auto keep = [&](std::vector<Vertex> part) {
      if (reversed_) {
        std::ranges::reverse(part);
      }
      content_.lines.emplace_back(like).vertices = std::move(part);
    };
    const auto gaps = gaps_.find(like.feature);
    for (std::size_t i = gaps == gaps_.end() ? 0 : gaps->second.size(); i-- > 0;) {
      if (const std::size_t at = gaps->second[i]; at > 0 && at < vertices.size()) {
        keep({vertices.begin() + static_cast<std::ptrdiff_t>(at), vertices.end()});
        vertices.resize(at);
      }
    }
    keep(std::move(vertices));
  }

  /// A shapefile need not say what code page its text is in.
  std::string text_in(const Feature& feature, const Attribute& attribute) {
    const std::string text = attribute.of(feature);
    const bool ascii = std::ranges::all_of(text, [](unsigned char c) { return c < 0x80; });
    return ascii ? text : decode_text(text, std::nullopt, warnings_);
  }

  void add(OGRGeometryH geometry, const Piece& like, GIntBig id) {
    if (geometry == nullptr || OGR_G_IsEmpty(geometry) != 0) {
      shapeless_ += like.wanted ? 1 : 0;
      return;
    }
    const OGRwkbGeometryType type = OGR_GT_Flatten(OGR_G_GetGeometryType(geometry));
    if (type == wkbLineString) {
      add_line(like, vertices_of(geometry, id));
    } else if (type == wkbPoint) {
      if (like.wanted) {
        content_.points.push_back({like.road, vertices_of(geometry, id).front()});
      }
    } else if (OGR_GT_IsCurve(type) != 0) {
      constexpr double step_degrees = 0.5;
      add(Geometry(OGR_G_GetLinearGeometry(geometry, step_degrees, nullptr)).get(), like, id);
    } else if (OGR_GT_IsSurface(type) != 0) {
      content_.areas += like.wanted ? 1 : 0;
    } else {
      for (int i = 0; i < OGR_G_GetGeometryCount(geometry); ++i) {
        add(OGR_G_GetGeometryRef(geometry, i), like, id);
      }
    }
  }

  std::vector<Vertex> vertices_of(OGRGeometryH geometry, GIntBig id) const {
    std::vector<Vertex> vertices(OGR_G_GetPointCount(geometry));
    int index = 0;
    for (Vertex& vertex : vertices) {
      double z = 0;
      OGR_G_GetPoint(geometry, index++, &vertex.point.east, &vertex.point.north, &z);
      vertex.height = above_ground_ ? no_height : height_from(z);
      if (!(norm(vertex.point) < 1e12) || z > 1e12) {
        throw InputError(
            fmt::format("feature {}, vertex {}: the coordinates are no place on a map", id, index));
      }
    }
    return vertices;
  }

  Gdal& gdal_;
  Format format_;
  const WayGaps& gaps_;
  const ReadOptions& options_;
  std::vector<std::string>& warnings_;
  const Scan* scan_;
  std::vector<Attribute> mapped_;  ///< by Role
  bool reversed_ = false;          ///< whether the feature in hand is turned round
  bool above_ground_ = false;      ///< whether its Z is measured from the ground, as KML allows
  double count_ = 0;
  double taken_ = 0;
  Content content_;
  std::size_t shapeless_ = 0;
  Attribute ref_{
      content_.layer,
      {"ref", "route|route id|routeid|route no|route num|road no|road num|road number|sigla"}};
  Attribute name_{
      content_.layer,
      {"alignment|road|road name|roadname|strada|nome strada|fullname|full name",
       "name|nome|street|street name|st name|route name|denominazione|denominaz|toponimo"}};
  Attribute highway_{content_.layer, {"highway", "fclass"}};
  Attribute altitude_mode_{content_.layer, {"altitudemode"}};
  Attribute area_{content_.layer, {"area"}};
  Attribute speed_{content_.layer, {"maxspeed"}};
  Attribute junction_{content_.layer, {"junction"}};
  Attribute one_way_{content_.layer, {"oneway"}};
};

}  // namespace

Content read_layer(Gdal& gdal, OGRLayerH layer, const Opened& opened, const ReadOptions& options,
                   std::vector<std::string>& warnings, const Scan* scan) {
  return LayerReader(gdal, layer, opened, options, warnings, scan).read();
}

}  // namespace roadlint::core::gis
