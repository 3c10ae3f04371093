#include "importers/read_road.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "geometry/error.h"
#include "geometry/reverse.h"
#include "importers/cad/dxf.h"
#include "importers/cad/shapes.h"
#include "importers/drive/road.h"
#include "importers/element_table/reader.h"
#include "importers/file_bytes.h"
#include "importers/gis/reader.h"
#include "importers/ifc/reader.h"
#include "importers/json/reader.h"
#include "importers/landxml/reader.h"
#include "importers/opendrive/reader.h"
#include "importers/road_limits.h"
#include "importers/text/number.h"
#include "importers/text/words.h"
#include "importers/xml/encoding.h"

namespace roadlint::core {
namespace {

/// What a format is told by.
struct Content {
  std::string_view bytes;
  std::string xml_root;  ///< empty unless the file is XML
  const ReadOptions* options;
};

/// The options that a reader acts on. It is an error to give it another, except for --crs, which
/// then only labels the roads.
struct Uses {
  bool layer = false;
  bool where = false;
  bool crs = false;
};

struct Format {
  std::string_view name;  ///< as it reads after "does not apply to"
  bool (*matches)(const Content&);
  RoadFile (*read)(const std::string& path, std::string bytes, const ReadOptions&, SourceTies&);
  Uses uses;
  bool needs_file = false;  ///< its library opens the path itself
};

/// A reader that needs no other file, and does not reproject.
template <auto read>
RoadFile alone(const std::string& path, std::string bytes, const ReadOptions& options,
               SourceTies& /*ties*/) {
  return read(path, std::move(bytes), options);
}

/// The first row that matches reads the file.
constexpr std::array formats{
    Format{"LandXML",
           [](const Content& c) { return c.xml_root == "LandXML"; },
           alone<read_landxml>,
           {}},
    Format{"OpenDRIVE",
           [](const Content& c) { return c.xml_root == "OpenDRIVE"; },
           alone<read_opendrive>,
           {}},
    Format{"IFC", [](const Content& c) { return looks_like_ifc(c.bytes); }, alone<read_ifc>, {}},
    Format{"DXF",
           [](const Content& c) { return looks_like_dxf(c.bytes); },
           alone<read_dxf>,
           {.layer = true}},
    Format{"STEP",
           [](const Content& c) { return looks_like_step(c.bytes); },
           alone<read_shapes>,
           {.layer = true}},
    Format{
        "IGES", [](const Content& c) { return looks_like_iges(c.bytes); }, alone<read_shapes>, {}},
    Format{
        "BREP", [](const Content& c) { return looks_like_brep(c.bytes); }, alone<read_shapes>, {}},
    Format{"roadlint JSON",
           [](const Content& c) { return looks_like_road_document(c.bytes); },
           alone<read_road_document>,
           {}},
    Format{"a recorded track",
           [](const Content& c) {
             return c.xml_root == "gpx" && looks_like_drive_log(c.bytes, *c.options);
           },
           alone<read_driven_road>,
           {.crs = true}},
    Format{"a GIS file",
           [](const Content& c) { return looks_like_gis(c.bytes); },
           read_gis,
           {.layer = true, .where = true, .crs = true},
           true},
    // Any other XML goes to the LandXML reader, which says what is wrong with it.
    Format{"this XML",
           [](const Content& c) { return xml::looks_like_xml(c.bytes); },
           alone<read_landxml>,
           {}},
    Format{"a drive log",
           [](const Content& c) { return looks_like_drive_log(c.bytes, *c.options); },
           alone<read_driven_road>,
           {.crs = true}},
    Format{"a point table",
           [](const Content& c) { return looks_like_point_table(c.bytes); },
           read_point_table,
           {.layer = true, .crs = true}},
    Format{"an element table", [](const Content&) { return true; }, alone<read_element_table>, {}},
};

void refuse_unused(const std::string& path, const Format& format, const ReadOptions& options) {
  const auto refuse = [&](std::string_view option, bool given, bool used) {
    if (given && !used) {
      throw InputError(fmt::format("{}: --{} does not apply to {}", path, option, format.name));
    }
  };
  refuse("layer", options.layer.has_value(), format.uses.layer);
  refuse("where", options.where.has_value(), format.uses.where);
}

RoadFile read(const std::string& path, std::string bytes, const ReadOptions& options, bool on_disk,
              SourceTies* ties) {
  const Content content{bytes, xml::root_tag(bytes), &options};
  const Format& format =
      *std::ranges::find_if(formats, [&](const Format& row) { return row.matches(content); });
  if (format.needs_file && !on_disk) {
    throw InputError(fmt::format("{}: {} can be read only from disk", path, format.name));
  }
  refuse_unused(path, format, options);
  SourceTies unasked;
  RoadFile file = format.read(path, std::move(bytes), options, ties != nullptr ? *ties : unasked);
  require_within_limits(file);
  for (Road& road : file.roads) {
    if (options.crs && !format.uses.crs) {
      road.crs = crs_labelled(*options.crs);
    }
  }
  if (options.terrain) {
    take_heights_from_terrain(file, options);
  }
  if (options.reverse) {
    std::ranges::transform(file.roads, file.roads.begin(),
                           [](const Road& road) { return reversed(road); });
  }
  return file;
}

}  // namespace

Crs crs_labelled(std::string_view label) {
  label = trimmed(label);
  if (label.ends_with(']') && label.find("[\"") != std::string_view::npos) {
    return {.wkt = std::string(label)};
  }
  const std::size_t colon = label.find(':');
  if (colon == std::string_view::npos || words_of(label.substr(0, colon)) != "epsg") {
    return {.name = std::string(label)};
  }
  const std::string_view code = trimmed(label.substr(colon + 1));
  int epsg = 0;
  if (std::from_chars(code.begin(), code.end(), epsg).ptr != code.end() || epsg <= 0) {
    throw InputError(fmt::format("--crs {}: an EPSG code is a whole number, such as 32633", label));
  }
  return {.epsg = epsg};
}

RoadFile read_road_file(const std::filesystem::path& path, const ReadOptions& options,
                        SourceTies* ties) {
  return read(path.string(), read_bytes(path), options, true, ties);
}

RoadFile read_road_bytes(const std::string& name, std::string bytes, const ReadOptions& options,
                         SourceTies* ties) {
  if (bytes.empty()) {
    throw InputError(name + ": is empty");
  }
  return read(name, std::move(bytes), options, false, ties);
}

}  // namespace roadlint::core
