#pragma once

#include <string>
#include <vector>

#include "reports/table/data_table.h"

// Tables as map layers. Each row is a line along its stretch of road, within 1 cm of the plan; one
// without length is drawn 1 m long. Both writers throw InputError rather than misplace a road.
namespace roadlint::core {

struct MapLayer {
  DataTable table;
  std::string style = {};  ///< QML that QGIS opens it with: see qgis_style.h
};

/// In the CRS and unit of the first row's road, or on a local plane if that states none.
std::string write_layers_geopackage(const std::vector<MapLayer>& layers);

/// RFC 7946. With several layers, the property "layer" tells their features apart.
std::string write_layers_geojson(const std::vector<MapLayer>& layers);

}  // namespace roadlint::core
