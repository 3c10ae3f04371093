#include "reports/table/workbook.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <set>

#include "reports/finding_text.h"
#include "reports/table/check_tables.h"

namespace roadlint::core {
namespace {

/// Pale enough to print black text on.
std::optional<std::uint32_t> fill_of(std::optional<Ink> ink) {
  switch (ink.value_or(Ink::pass)) {
    case Ink::fail:
      return 0xf6c6ca;
    case Ink::deviation:
      return 0xe4cfea;
    case Ink::advice:
      return 0xffe6a8;
    case Ink::skipped:
      return 0xe3e6ea;
    default:
      return std::nullopt;
  }
}

void add_workbook_cell(const DataCell& cell, TableRow& row) {
  CellStyle& style = row.styles.emplace_back();
  TableCell& shown = row.cells.emplace_back();
  if (const auto* number = std::get_if<DataNumber>(&cell); number && std::isfinite(number->value)) {
    shown = number->value;
    style.number_format = decimals_format(number->decimals);
  } else if (const auto* station = std::get_if<DataStation>(&cell)) {
    shown = station->station_m / station_unit_m(station->unit);
    style.number_format = station->unit.imperial ? "0\\+00.00" : "0\\+000.00";
  } else if (const auto* text = std::get_if<std::string>(&cell); text && !text->empty()) {
    shown = *text;
  } else if (const auto* flag = std::get_if<bool>(&cell)) {
    shown = *flag ? tr("yes") : tr("no");
  }
}

TableRow summary_line(const std::string& label, const std::string& value) {
  return {{label, value}, false, {{.bold = true}, {.spills = true}}};
}

void add_title_block(const TitleBlock& title, std::vector<TableRow>& rows) {
  for (const TitleField& field : title_fields()) {
    if (field.member != &TitleBlock::title && !(title.*field.member).empty()) {
      rows.push_back(summary_line(tr(field.label), title.*field.member));
    }
  }
}

/// Those that decide many verdicts, each once.
void add_prominent(const Assessment& assessment, UnitSystem units, std::vector<TableRow>& rows) {
  std::set<std::pair<std::string_view, std::string>> seen;
  for (const RoadAssessment& road : assessment.roads) {
    for (const Assumption& each : road.assumptions) {
      if (each.prominent && seen.emplace(each.subject, each.value.render(units)).second) {
        rows.push_back(summary_line(tr(each.subject), value_with_origin(each, units)));
      }
    }
  }
}

TableSheet summary_sheet(const Assessment& assessment, const Dossier& dossier, UnitSystem units) {
  TableSheet sheet{.name = tr("Summary"), .layout = SheetLayout::page};
  std::vector<TableRow>& rows = sheet.rows;
  const std::string& title = dossier.title.title;
  rows.push_back({{title.empty() ? tr("Road design check") : title},
                  false,
                  {{.bold = true, .large = true, .spills = true}}});
  add_title_block(dossier.title, rows);
  rows.push_back(summary_line(tr("Program"), "roadlint " + assessment.program_version));
  rows.emplace_back();
  std::ranges::move(sheet_of(alignments_data(assessment, units)).rows, std::back_inserter(rows));
  rows.emplace_back();
  add_prominent(assessment, units, rows);
  if (!assessment.warnings.empty()) {
    rows.push_back({{tr("Warnings"), static_cast<double>(assessment.warnings.size())},
                    false,
                    {{.bold = true}, {}}});
  }
  if (!dossier.inputs.empty()) {
    rows.emplace_back();
    rows.push_back({{tr("Input file"), tr("Bytes"), "SHA-256"}, true});
  }
  for (const InputRecord& input : dossier.inputs) {
    rows.push_back({{input.path, static_cast<double>(input.bytes), input.sha256},
                    false,
                    {{}, {.number_format = "0"}, {.spills = true}}});
  }
  return sheet;
}

}  // namespace

TableSheet sheet_of(const DataTable& table) {
  TableSheet sheet{.name = table.title, .layout = SheetLayout::list};
  sheet.rows.reserve(table.rows.size() + 1);
  TableRow header{.is_header = true};
  for (const DataColumn& column : table.columns) {
    if (!column.heading.empty()) {
      header.cells.emplace_back(column.heading);
    }
  }
  sheet.rows.push_back(std::move(header));
  for (const DataRow& data : table.rows) {
    TableRow& row = sheet.rows.emplace_back();
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
      if (!table.columns[i].heading.empty()) {
        add_workbook_cell(data.cells.at(i), row);
        row.styles.back().fill =
            table.columns[i].key == "status" ? fill_of(data.ink) : std::nullopt;
      }
    }
  }
  return sheet;
}

TableSheet warnings_sheet(const std::vector<std::string>& warnings, const Dossier& dossier) {
  DataTable table{"warnings", tr("Warnings"), {{"warning", tr("Warning")}}};
  table.rows.reserve(warnings.size());
  for (const std::string& warning : warnings) {
    table.rows.push_back({{shown_message(warning, dossier)}});
  }
  return sheet_of(table);
}

std::string write_check_xlsx(const Assessment& assessment, const Dossier& dossier) {
  const UnitSystem units = assessment.roads.front().units;
  std::vector<TableSheet> sheets{summary_sheet(assessment, dossier, units)};
  for (const CheckTable table : {findings_data, elements_data, curves_data, crashes_data,
                                 assumptions_data, unchecked_data}) {
    if (const DataTable data = table(assessment, units);
        !data.rows.empty() || table != crashes_data) {
      sheets.push_back(sheet_of(data));
    }
  }
  sheets.push_back(warnings_sheet(assessment.warnings, dossier));
  return write_xlsx(sheets);
}

}  // namespace roadlint::core
