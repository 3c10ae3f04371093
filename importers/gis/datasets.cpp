#include "importers/gis/datasets.h"

#include <cpl_string.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <map>
#include <utility>

#include "importers/gis/mapping.h"
#include "importers/gis/reader.h"
#include "importers/gis/shapefile.h"
#include "importers/text/decode.h"
#include "importers/text/letter_case.h"
#include "importers/text/words.h"
#include "importers/text/zip_archive.h"
#include "importers/xml/encoding.h"

namespace roadlint::core {
namespace gis {
namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;

struct Driver {
  const char* title;
  const char* name;
  const char* extension;
};

const Driver& driver_of(Format format) {
  static constexpr std::array<Driver, 9> drivers{{
      {"Shapefile", "ESRI Shapefile", ".shp"},
      {"Shapefile (zipped)", "ESRI Shapefile", ".zip"},
      {"GeoPackage", "GPKG", ".gpkg"},
      {"GeoJSON", "GeoJSON", ".geojson"},
      {"KML", "LIBKML", ".kml"},
      {"KMZ", "LIBKML", ".kmz"},
      {"GPX", "GPX", ".gpx"},
      {"OpenStreetMap XML", "OSM", ".osm"},
      {"OpenStreetMap PBF", "OSM", ".pbf"},
  }};
  return drivers.at(static_cast<std::size_t>(format));
}

/// The tags that are read, and those that a mapping adds.
std::string osm_settings(const Scan* scan) {
  std::vector<std::string> tags{"name",    "ref",   "highway", "maxspeed", "junction", "oneway",
                                "surface", "lanes", "bridge",  "tunnel",   "access",   "area"};
  for (std::size_t role = 0; scan != nullptr && role < role_count; ++role) {
    for (const std::string& tag : scan->mapping.fields(static_cast<Role>(role))) {
      if (std::ranges::find(tags, words_of(tag), words_of) == tags.end() && tag != "osm_id" &&
          tag.find_first_of(",\r\n") == std::string::npos) {
        tags.push_back(tag);
      }
    }
  }
  return fmt::format(
      "closed_ways_are_polygons=building\nattribute_name_laundering=yes\n[points]\n[lines]\nosm_id="
      "yes\nattributes={}\n"
      "other_tags=no\n[multipolygons]\n[multilinestrings]\n[other_relations]\n",
      fmt::join(tags, ","));
}

bool holds(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

std::optional<Format> xml_format(const std::string& root) {
  return root == "kml"   ? std::optional(Format::kml)
         : root == "gpx" ? std::optional(Format::gpx)
         : root == "osm" ? std::optional(Format::osm_xml)
                         : std::nullopt;
}

std::optional<Format> format_of(std::string_view bytes) {
  constexpr std::size_t window = 1U << 16U;
  if (bytes.starts_with("\0\0\x27\x0A"sv)) {
    return Format::shapefile;
  }
  if (bytes.starts_with("SQLite format 3")) {
    return Format::geopackage;
  }
  if (bytes.starts_with('\0') && holds(bytes.substr(0, 32), "OSMHeader")) {
    return Format::osm_pbf;
  }
  if (bytes.starts_with("PK\x03\x04")) {
    // An archive lists its members at its end, each entry followed by the mark of the next.
    const std::string list =
        lower_case(bytes.substr(bytes.size() - std::min(bytes.size(), window)));
    const std::string_view names =
        std::string_view(list).substr(std::min(list.find("pk\x01\x02"), list.size()));
    return holds(names, "[content_types].xml") ? std::nullopt
           : holds(names, ".shp")              ? std::optional(Format::zipped_shapefile)
           : holds(names, ".kml")              ? std::optional(Format::kmz)
                                               : std::nullopt;
  }
  std::string text(bytes.substr(0, window));
  std::erase(text, '\0');  // enough to see the markup of UTF-16
  text.erase(0, text.find_first_not_of("\xEF\xBB\xBF\xFE\xFF \t\r\n"));
  if (text.starts_with('{') && (holds(text, "\"coordinates\"") || holds(text, "\"features\""))) {
    return Format::geojson;
  }
  return xml_format(xml::root_tag(bytes));
}

constexpr std::size_t journal_mode_at = 18;

/// A copy of an SQLite file lacks whatever is still in its write-ahead log.
void leave_log_mode(const std::string& path, std::string& bytes) {
  std::error_code absent;
  if (fs::file_size(path + "-wal", absent) > 0 && !absent) {
    throw InputError(
        "has changes that are still in its -wal file; close it in the program that has it open");
  }
  if (bytes.size() > journal_mode_at + 2) {
    bytes.replace(journal_mode_at, 2, "\x01\x01");
  }
}

/// GDAL's parsers want UTF-8, with nothing before the first tag.
std::string plain_xml(std::string bytes, const ReadOptions& options,
                      std::vector<std::string>& warnings) {
  std::string text = xml::decode_xml(std::move(bytes), options.encoding, warnings);
  text.erase(0, text.find('<'));
  if (text.starts_with("<?xml ")) {
    text.replace(0, text.find("?>"), R"(<?xml version="1.0" encoding="UTF-8")");
  }
  return text;
}

/// A view can call itself, and then give rows without end.
void refuse_recursive_views(const Dataset& package) {
  constexpr const char* query = R"(SELECT name FROM sqlite_master
      WHERE type = 'view' AND lower(sql) GLOB '*[^a-z_]with[^a-z_]*[^a-z_]union[^a-z_]*'
      AND EXISTS (SELECT 1 FROM sqlite_master, gpkg_contents
                  WHERE type = 'view' AND lower(name) = lower(table_name)))";
  OGRLayerH found = GDALDatasetExecuteSQL(package.get(), query, nullptr, nullptr);
  const bool any = found != nullptr && Feature(OGR_L_GetNextFeature(found)) != nullptr;
  GDALDatasetReleaseResultSet(package.get(), found);
  if (any) {
    throw InputError("has a recursive SQL view, which may never end; save its layer as a table");
  }
}

/// GDAL would unpack a part of any size, and once more for each link to it.
void check_kml_parts(std::string_view bytes) {
  const ZipArchive archive(bytes);
  std::map<std::string, bool> counted;
  std::vector<std::string> links;
  for (const std::string& name : archive.names()) {
    const bool is_kml = counted[name] = lower_case(name).ends_with(".kml");
    const std::string text = is_kml ? archive.read(name).value_or("") : "";
    if (is_kml && !holds(name, "__MACOSX")) {
      require_kml_numbers(text, &links);
    }
  }
  for (const std::string& link : links) {
    if (const auto part = counted.find(link.substr(0, link.find_first_of("#?")));
        part != counted.end() && !std::exchange(part->second, false)) {
      archive.read(part->first);
    }
  }
}

}  // namespace

std::string name_of(Format format) {
  return driver_of(format).title;
}

Dataset open_as(Gdal& gdal, Format format, const std::string& path,
                const std::vector<std::string>& settings) {
  const std::array<const char*, 2> allowed{driver_of(format).name, nullptr};
  CPLStringList list;
  for (const std::string& setting : settings) {
    list.AddString(setting.c_str());
  }
  Dataset dataset(GDALOpenEx(path.c_str(), GDAL_OF_VECTOR | GDAL_OF_READONLY | GDAL_OF_INTERNAL,
                             allowed.data(), list.List(), nullptr));
  gdal.require(dataset != nullptr, fmt::format("cannot be read as {}", name_of(format)));
  return dataset;
}

std::optional<std::string> head_if_read_in_place(const fs::path& path) {
  std::string head(100, '\0');
  if (std::error_code absent;
      !fs::is_regular_file(path, absent) ||
      !std::ifstream(path, std::ios::binary).read(head.data(), std::ssize(head))) {
    return std::nullopt;
  }
  const std::optional<Format> format = format_of(head);
  const bool whole_shapefile = format == Format::shapefile && needs_no_mending(path);
  const bool without_log = format == Format::geopackage && head[journal_mode_at] == 1;
  return format == Format::osm_pbf || ((whole_shapefile || without_log) &&
                                       path.extension() == driver_of(*format).extension)
             ? std::optional(head)
             : std::nullopt;
}

Opened open_datasets(Gdal& gdal, const std::string& path, std::string bytes,
                     const ReadOptions& options, std::vector<std::string>& warnings,
                     const Scan* scan) {
  using enum Format;
  const bool in_place = scan != nullptr && scan->in_place;
  Opened opened{format_of(bytes).value()};
  const Format format = opened.format;
  if (format == zipped_shapefile) {
    opened.datasets = open_zipped_shapefiles(gdal, bytes, options, warnings);
    return opened;
  }
  std::vector<std::string> settings;
  if (format == kml || format == gpx || format == osm_xml) {
    bytes = plain_xml(std::move(bytes), options, warnings);
    if (format == kml) {
      require_kml_numbers(bytes);
    } else {
      opened.gaps = find_missing_points(bytes, warnings);
    }
  } else if (format == geojson) {
    bytes = decode_text(bytes, options.encoding, warnings);
    require_whole_geojson_parts(bytes);
  } else if (format == kmz) {
    check_kml_parts(bytes);
  } else if (format == geopackage && !in_place) {
    leave_log_mode(path, bytes);
  } else if (format == shapefile && !in_place) {
    store_sidecars(gdal, path);
  }
  if (format == osm_xml || format == osm_pbf) {
    settings.push_back("CONFIG_FILE=" + gdal.store("osmconf.ini", osm_settings(scan)));
    // The fast index needs ids that rise, which editors do not save.
    settings.emplace_back(format == osm_xml ? "USE_CUSTOM_INDEXING=NO" : "USE_CUSTOM_INDEXING=YES");
    std::error_code ignored;
    gdal.set("CPL_TMPDIR", fs::temp_directory_path(ignored).string());
  }
  gdal.set("GPX_ELE_AS_25D", "YES");
  gdal.set("LIBKML_EXTERNAL_STYLE", "NO");
  gdal.set("OGR_SQLITE_LOAD_EXTENSIONS", "");

  // A layer is named after its file, but GDAL looks for the archive in a path by its name.
  const std::string stem = format == kmz ? "archive" : fs::path(path).stem().string();
  const std::string copy = in_place ? fs::absolute(path).string()
                                    : gdal.store(stem + driver_of(format).extension, bytes);
  std::string().swap(bytes);
  if (format == osm_pbf) {
    opened.gaps = find_missing_pbf_nodes(copy, warnings);
  }
  opened.datasets.push_back(format == shapefile ? open_shapefile(gdal, copy, options, warnings)
                                                : open_as(gdal, format, copy, settings));
  if (format == geopackage) {
    refuse_recursive_views(opened.datasets[0]);
  }
  return opened;
}

}  // namespace gis

bool looks_like_gis(std::string_view bytes) {
  return gis::format_of(bytes).has_value();
}

std::vector<std::filesystem::path> gis_sidecars(const std::filesystem::path& path,
                                                std::string_view bytes) {
  const std::optional<gis::Format> format = gis::format_of(bytes);
  if (format == gis::Format::geopackage) {
    return {path.string() + "-wal"};
  }
  return format == gis::Format::shapefile ? gis::shapefile_sidecars(path)
                                          : std::vector<std::filesystem::path>();
}

}  // namespace roadlint::core
