#include "importers/text/xlsx.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <deque>
#include <map>
#include <pugixml.hpp>
#include <utility>

#include "geometry/error.h"
#include "importers/text/limits.h"
#include "importers/text/number.h"
#include "importers/text/xlsx_package.h"

namespace roadlint::core {
namespace xlsx {
namespace {

/// Cells that a sheet makes its reader look at without holding them: the empty ones to the left of
/// a filled one, and one for each 8 bytes of a shared text.
constexpr std::size_t most_implied_cells = 50'000'000;

/// Characters that XML cannot hold are written as _x000D_.
std::string unescaped(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    unsigned code = 0;
    if (text.starts_with("_x") && text.size() >= 7 && text[6] == '_' &&
        std::from_chars(&text[2], &text[6], code, 16).ptr == &text[6] && code < 0x80) {
      result += static_cast<char>(code);
      text.remove_prefix(7);
    } else {
      result += text.front();
      text.remove_prefix(1);
    }
  }
  return result;
}

std::string rich_text(pugi::xml_node item) {
  std::string text = item.child_value("t");
  for (const pugi::xml_node run : item.children("r")) {
    text += run.child_value("t");
  }
  return unescaped(text);
}

CellKind kind_of_format(std::string_view code) {
  for (std::size_t i = 0; i < code.size(); ++i) {
    const char c = code[i];
    if (c == '[' && code.find_first_not_of("hmsHMS", i + 1) == code.find(']', i)) {
      return CellKind::date;  // elapsed time, as in [ss].00
    }
    if (c == '"' || c == '[') {
      i = std::min(code.find(c == '"' ? '"' : ']', i + 1), code.size());
    } else if (c == '\\' || c == '_' || c == '*') {
      ++i;
    } else if (c == '%') {
      return CellKind::percent;
    } else if (std::string_view("dmyhsDMYHS").find(c) != std::string_view::npos) {
      return CellKind::date;
    }
  }
  return CellKind::number;
}

/// How each cell style shows a number. The built-in formats are in ECMA-376 part 1, 18.8.30.
std::vector<CellKind> kinds_of_styles(pugi::xml_node styles) {
  std::map<unsigned, CellKind> formats{{9, CellKind::percent}, {10, CellKind::percent}};
  for (const auto& [first, last] : {std::pair(14U, 22U), {27, 36}, {45, 47}, {50, 58}}) {
    for (unsigned id = first; id <= last; ++id) {
      formats[id] = CellKind::date;
    }
  }
  for (const pugi::xml_node format : styles.child("numFmts").children("numFmt")) {
    formats[format.attribute("numFmtId").as_uint()] =
        kind_of_format(format.attribute("formatCode").value());
  }
  std::vector<CellKind> kinds;
  for (const pugi::xml_node style : styles.child("cellXfs").children("xf")) {
    const auto format = formats.find(style.attribute("numFmtId").as_uint());
    kinds.push_back(format == formats.end() ? CellKind::number : format->second);
  }
  return kinds;
}

/// What the sheets of a workbook have in common.
struct Workbook {
  std::vector<std::string> strings;
  std::vector<CellKind> style_kinds;
  /// Libraries that cannot calculate save 0 with each formula, and ask for this.
  bool calculates_on_load = false;
  std::size_t implied_cells = 0;
};

class XlsxSheet final : public Sheet {
 public:
  XlsxSheet(std::string name, const std::string& part, Package& package,
            std::shared_ptr<Workbook> workbook)
      : name_(std::move(name)), rows_(package, part), workbook_(std::move(workbook)) {}

  bool has_hidden_rows() const { return rows_.any_hidden(); }

  std::string_view name() const override { return name_; }

  bool next(Row& row) override {
    const pugi::xml_node source = rows_.next();
    if (!source) {
      return false;
    }
    row.number = row_number_ = source.attribute("r").as_ullong(row_number_ + 1);
    row.cells.clear();
    std::size_t columns = 0;
    for (const pugi::xml_node node : source.children("c")) {
      columns = column_number(node.attribute("r").value(), columns);
      if (const Cell cell = cell_of(node); !cell.text.empty()) {
        imply(columns - row.cells.size() - 1);
        row.cells.resize(columns);
        row.cells.back() = cell;
      }
    }
    return true;
  }

 private:
  InputError damaged() const { return InputError(place(row_number_) + ": the row is damaged"); }

  void imply(std::size_t cells) {
    workbook_->implied_cells += cells;
    if (workbook_->implied_cells > most_implied_cells) {
      throw InputError(fmt::format(
          "{}: the workbook is beyond the limit of 50 million empty or repeated cells; copy the "
          "table into a new one",
          place(row_number_)));
    }
  }

  /// From 1. A cell without a reference follows the previous one.
  std::size_t column_number(std::string_view reference, std::size_t previous) const {
    std::size_t number = reference.empty() ? previous + 1 : 0;
    for (const char c : reference.substr(0, 4)) {
      number = c >= 'A' && c <= 'Z' ? number * 26 + (c - 'A' + 1) : number;
    }
    if (number <= previous || number > most_table_columns) {
      throw damaged();
    }
    return number;
  }

  Cell cell_of(pugi::xml_node node) {
    const std::string_view type = node.attribute("t").as_string("n");
    const std::string_view value = node.child_value("v");
    if (type == "inlineStr") {
      return {texts_.emplace_back(rich_text(node.child("is")))};
    }
    const bool unsaved = value.empty() ? type != "str" || !node.child("v")
                                       : value == "0" && workbook_->calculates_on_load;
    if (node.child("f") && unsaved) {
      return {"a formula with no saved value; open the workbook in a spreadsheet and save it",
              CellKind::error};
    }
    if (value.empty()) {
      return {};
    }
    if (type == "s") {
      const std::size_t index = node.child("v").text().as_ullong();
      if (!parse_number(value) || index >= workbook_->strings.size()) {
        throw damaged();
      }
      imply(workbook_->strings[index].size() / 8);
      return {workbook_->strings[index]};
    }
    if (type == "b") {
      return {value == "0" ? "FALSE" : "TRUE"};
    }
    if (type != "n") {
      return {value, type == "e" ? CellKind::error : type == "d" ? CellKind::date : CellKind::text};
    }
    const std::vector<CellKind>& kinds = workbook_->style_kinds;
    const std::size_t style = node.attribute("s").as_uint();
    return {value, style < kinds.size() ? kinds[style] : CellKind::number};
  }

  std::string name_;
  Rows rows_;
  std::shared_ptr<Workbook> workbook_;
  std::size_t row_number_ = 0;
  std::deque<std::string> texts_;
};

std::string link_id(pugi::xml_node sheet) {
  for (const pugi::xml_attribute attribute : sheet.attributes()) {
    if (without_prefix(attribute.name()) == "id") {
      return attribute.value();
    }
  }
  return {};
}

std::shared_ptr<Workbook> workbook_of(Package& package, pugi::xml_node index, const Links& links) {
  auto workbook = std::make_shared<Workbook>();
  workbook->calculates_on_load = index.child("calcPr").attribute("fullCalcOnLoad").as_bool();
  for (const auto& [id, link] : links) {
    if (link.type == "styles") {
      workbook->style_kinds = kinds_of_styles(package.load(link.part).document_element());
    } else if (link.type == "sharedStrings") {
      const pugi::xml_document strings = package.load(link.part);
      for (const pugi::xml_node item : strings.document_element().children("si")) {
        workbook->strings.push_back(rich_text(item));
      }
    }
  }
  return workbook;
}

Sheets sheets_of(Package& package, std::vector<std::string>& warnings) {
  const std::string part = package.workbook_part();
  const pugi::xml_document index = package.load(part);
  Links links = package.links_of(part);
  const std::shared_ptr<Workbook> workbook = workbook_of(package, index.document_element(), links);
  Sheets sheets;
  for (const pugi::xml_node entry : index.document_element().child("sheets").children("sheet")) {
    const std::string name = unescaped(entry.attribute("name").value());
    const Link& link = links[link_id(entry)];
    if (std::string_view(entry.attribute("state").as_string("visible")) != "visible") {
      warnings.push_back(fmt::format("sheet {} is hidden, so it was not read", in_quotes(name)));
    } else if (link.type != "chartsheet") {
      auto sheet = std::make_unique<XlsxSheet>(name, link.part, package, workbook);
      if (sheet->has_hidden_rows()) {
        warnings.push_back(fmt::format(
            "sheet {} has hidden or filtered rows, which count like the others", in_quotes(name)));
      }
      sheets.push_back(std::move(sheet));
    }
  }
  if (sheets.empty()) {
    throw InputError("the workbook has no visible sheet of cells");
  }
  return sheets;
}

}  // namespace
}  // namespace xlsx

Sheets read_xlsx(std::string_view bytes, std::vector<std::string>& warnings) {
  xlsx::Package package(bytes);
  return xlsx::sheets_of(package, warnings);
}

}  // namespace roadlint::core
