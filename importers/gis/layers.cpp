#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "importers/gis/ground.h"
#include "importers/gis/layer_reader.h"
#include "importers/selection.h"
#include "importers/text/sheet.h"

namespace roadlint::core::gis {
namespace {

std::string names_of(const std::vector<OGRLayerH>& layers) {
  std::vector<std::string> names;
  std::ranges::transform(layers, std::back_inserter(names), OGR_L_GetName);
  return listed(names);
}

std::vector<OGRLayerH> candidate_layers(const Opened& opened, const ReadOptions& options) {
  std::vector<OGRLayerH> layers;
  for (const Dataset& dataset : opened.datasets) {
    if (is_osm(opened.format)) {
      GDALDatasetExecuteSQL(dataset.get(), "SET interest_layers = lines", nullptr, nullptr);
      layers.push_back(GDALDatasetGetLayerByName(dataset.get(), "lines"));
      continue;
    }
    for (int i = 0; i < GDALDatasetGetLayerCount(dataset.get()); ++i) {
      layers.push_back(GDALDatasetGetLayer(dataset.get(), i));
    }
  }
  const bool ours =
      GDALGetMetadataItem(opened.datasets[0].get(), package::version_key, nullptr) != nullptr;
  const std::string name = options.layer.value_or(ours ? package::alignments : "");
  for (OGRLayerH layer : layers) {
    if (EQUAL(OGR_L_GetName(layer), name.c_str())) {
      return {layer};
    }
  }
  if (options.layer) {
    throw InputError(
        fmt::format("has no layer named {}; it has {}", in_quotes(name), names_of(layers)));
  }
  return layers;
}

/// The layers with lines, or failing that those with points.
std::vector<Content> read_contents(Gdal& gdal, const Opened& opened, const ReadOptions& options,
                                   std::vector<std::string>& warnings, const Scan* scan) {
  std::vector<Content> contents;
  std::size_t areas = 0;
  std::size_t not_for_cars = 0;
  for (OGRLayerH layer : candidate_layers(opened, options)) {
    if (OGR_L_GetGeomType(layer) != wkbNone) {
      contents.push_back(read_layer(gdal, layer, opened, options, warnings, scan));
      areas += contents.back().areas;
      not_for_cars += contents.back().not_for_cars;
    }
  }
  const bool lines = std::ranges::any_of(contents, &Content::has_lines);
  std::erase_if(contents,
                [&](const Content& c) { return lines ? !c.has_lines() : c.points.size() < 2; });
  const std::string left_out =
      not_for_cars > 0 ? fmt::format(
                             "{} footways, tracks, service roads and the like were left out; a "
                             "--where on highway takes them in",
                             not_for_cars)
      : areas > 0
          ? fmt::format("{} polygons were left out: a road is read from its centreline", areas)
          : "";
  if (contents.empty()) {
    throw InputError(fmt::format("holds no road as a line or a row of points{}{}{}",
                                 options.where ? " that matches --where" : "",
                                 left_out.empty() ? "" : "; ", left_out));
  }
  if (!left_out.empty()) {
    warnings.push_back(left_out);
  }
  return contents;
}

std::string crs_of(OGRLayerH layer) {
  OGRSpatialReferenceH reference = stated_reference(layer);
  if (reference == nullptr) {
    return {};
  }
  char* wkt = nullptr;
  const std::array<const char*, 2> format{"FORMAT=WKT2", nullptr};
  OSRExportToWktEx(reference, &wkt, format.data());
  return text_of(static_cast<const char*>(Handle<VSIFree>(wkt).get()));
}

}  // namespace

Source read_layers(Gdal& gdal, const std::string& path, std::string bytes,
                   const ReadOptions& options, std::vector<std::string>& warnings,
                   const Scan* scan) {
  const Opened opened = open_datasets(gdal, path, std::move(bytes), options, warnings, scan);
  const Format format = opened.format;
  Source source{.format = name_of(format), .unnamed = is_osm(format) ? "unnamed" : ""};
  if (format == Format::geopackage && !options.layer && !options.where && !options.crs &&
      !options.unit && scan == nullptr) {
    source.exact = read_own_package(opened.datasets[0].get(), warnings);
    if (!source.exact.empty()) {
      return source;
    }
  }
  std::vector<Content> contents = read_contents(gdal, opened, options, warnings, scan);
  std::vector<OGRLayerH> layers;
  for (Content& content : contents) {
    if (scan != nullptr && !content.has_lines()) {
      throw InputError("holds points, but a network is read from lines");
    }
    layers.push_back(content.layer);
    std::vector<Piece> pieces =
        content.has_lines() ? std::move(content.lines) : traces_through(content.points, warnings);
    source.pieces.insert(source.pieces.end(), std::make_move_iterator(pieces.begin()),
                         std::make_move_iterator(pieces.end()));
  }
  // The layers of KML are only folders, but those of other files may be rivers and boundaries.
  if (layers.size() > 1 && format != Format::kml && format != Format::kmz &&
      format != Format::gpx) {
    throw InputError(
        fmt::format("has several layers that could hold roads; choose one of {} with --layer",
                    names_of(layers)));
  }
  if (std::ranges::none_of(contents, [](const Content& each) { return each.lacking.empty(); })) {
    throw InputError(contents.front().lacking);
  }
  source.crs = crs_of(layers.front());
  gdal.require(true, "its CRS cannot be read");
  if (!gdal.warning().empty()) {
    warnings.push_back("GDAL reports: " + gdal.warning());
  }
  return source;
}

}  // namespace roadlint::core::gis
