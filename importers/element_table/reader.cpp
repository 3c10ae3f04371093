#include "importers/element_table/reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "importers/element_table/attributes.h"
#include "importers/element_table/plan.h"
#include "importers/element_table/sorting.h"
#include "importers/selection.h"
#include "importers/text/delimited.h"
#include "importers/text/zip_archive.h"

namespace roadlint::core {
namespace {

using namespace element_table;

struct Table {
  const Sheet* sheet;
  std::vector<RoadRecords> roads;
};

std::vector<Table> find_tables(const Sheets& sheets, bool unended, RoadFile& file) {
  std::vector<Table> tables;
  for (const std::unique_ptr<Sheet>& sheet : sheets) {
    std::vector<RoadRecords> roads = sort_rows(*sheet, unended, file.warnings);
    if (roads.empty()) {
      file.warnings.push_back(fmt::format("sheet {} has no header of elements, so it was not read",
                                          in_quotes(sheet->name())));
    } else {
      tables.push_back({sheet.get(), std::move(roads)});
    }
  }
  if (tables.empty()) {
    throw InputError(
        "is not a road file that roadlint knows: it is not XML, and it has no header row of an "
        "element table, such as \"type,length,radius,A,hand\" or \"tipo;sviluppo;raggio;A;verso\"");
  }
  for (Table& table : tables) {
    const std::string name = tables.size() > 1 ? std::string(table.sheet->name())
                                               : std::filesystem::path(file.path).stem().string();
    table.roads.front().name = table.roads.front().name.value_or(name);
  }
  return tables;
}

void read_roads(const std::vector<Table>& tables, const ReadOptions& options, RoadFile& file) {
  std::vector<std::string> names;
  for (const Table& table : tables) {
    for (const RoadRecords& records : table.roads) {
      names.push_back(*records.name);
    }
  }
  names = distinct_names(names, "Alignment");
  const std::vector<std::size_t> chosen = select_alignments(names, options.alignment);
  std::size_t place = 0;
  RoadTally tally;
  for (const Table& table : tables) {
    const DecimalReader decimals = decimals_of(table.roads, options);
    for (const RoadRecords& records : table.roads) {
      if (!std::ranges::binary_search(chosen, place++)) {
        continue;
      }
      const Values values(*table.sheet, records, decimals, options);
      Road& road = file.roads.emplace_back();
      road.name = names[place - 1];
      road.unit = values.unit();
      read_plan(records, values, road, tally, file.warnings);
      read_attributes(records, values, road);
    }
  }
  choose_profiles(file, options.profile);
}

}  // namespace

RoadFile read_element_table(const std::string& path, std::string bytes,
                            const ReadOptions& options) {
  RoadFile file{.path = path};
  try {
    const bool unended = !is_zip(bytes) && ends_mid_line(bytes);
    const Sheets sheets =
        open_sheets(std::exchange(bytes, {}), options.encoding, file.warnings, is_element_header);
    read_roads(find_tables(sheets, unended, file), options, file);
    file.format = sheets.front()->delimiter() ? "element table (CSV)" : "element table (XLSX)";
  } catch (const InputError& cause) {
    throw InputError(fmt::format("{}: {}", path, cause.what()));
  }
  return file;
}

}  // namespace roadlint::core
