#include "output/exports.h"

#include "output/dossier.h"
#include "reports/gis/layers.h"
#include "reports/gis/qgis_style.h"
#include "reports/sheets/sheets.h"
#include "reports/table/check_tables.h"
#include "reports/table/workbook.h"

namespace roadlint {
namespace {

using core::CheckTable;

/// From back to front.
std::vector<core::MapLayer> layers_of(const core::Assessment& assessment) {
  return {{for_programs(core::elements_data, assessment), core::verdict_style(false)},
          {for_programs(core::curves_data, assessment), core::verdict_style(false)},
          {for_programs(core::findings_data, assessment), core::verdict_style(true)}};
}

}  // namespace

void add_exports(ResultState& result, const std::shared_ptr<const Assessed>& done) {
  const auto add = [&](std::string format, std::function<std::string()> render) {
    result.writers.push_back({std::move(format), std::move(render)});
  };
  add("xlsx", [done] { return core::write_check_xlsx(done->assessment, dossier_of(*done)); });
  add("csv", [done] { return write_csv(for_programs(core::findings_data, done->assessment)); });
  add("gpkg", [done] { return core::write_layers_geopackage(layers_of(done->assessment)); });
  add("geojson", [done] { return core::write_layers_geojson(layers_of(done->assessment)); });
  for (const auto& each : {std::pair<std::string, CheckTable>{"findings", core::findings_data},
                           {"elements", core::elements_data},
                           {"curves", core::curves_data}}) {
    const auto table = [done, make = each.second] { return for_programs(make, done->assessment); };
    add(each.first + ".csv", [table] { return write_csv(table()); });
    add(each.first + ".geojson", [table] { return core::write_layers_geojson({{table()}}); });
  }
  const auto sheets = [&](std::string_view diagram, auto write) {
    return [done, diagram, write] {
      const core::Request& request = done->request;
      return write(
          draw_sheets(done->assessment, diagram, request.sheets, request.settings.direction));
    };
  };
  add("svg", sheets("diagrams", core::write_sheet_svg));
  for (const char* diagram : core::diagram_names) {
    add(diagram + std::string(".svg"), sheets(diagram, core::write_sheet_svg));
    add(diagram + std::string(".dxf"), sheets(diagram, core::write_sheet_dxf));
  }
}

}  // namespace roadlint
