#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace roadlint::core {

/// Blank, a number, or text that is never taken for a formula.
using TableCell = std::variant<std::monostate, double, std::string>;

struct CellStyle {
  std::string number_format = {};  ///< as Excel writes it; empty is "General"
  std::optional<std::uint32_t> fill = {};
  bool bold = false;
  bool large = false;
  bool spills = false;  ///< the text runs on over blank cells, and does not widen its column

  auto operator<=>(const CellStyle&) const = default;
};

/// Such as "0.00".
std::string decimals_format(int decimals);

struct TableRow {
  std::vector<TableCell> cells = {};
  bool is_header = false;
  std::vector<CellStyle> styles = {};  ///< none, or one for each cell
};

enum class SheetLayout {
  plain,  ///< columns of one width, frozen under the first header
  page,   ///< columns that fit
  list,   ///< columns that fit; the first row is frozen, filters the rest and heads each page
};

struct TableSheet {
  std::string name;
  std::vector<TableRow> rows = {};
  SheetLayout layout = SheetLayout::plain;
};

/// The bytes of an XLSX workbook. A sheet whose name Excel forbids is numbered. Throws InputError
/// for what a sheet cannot hold.
std::string write_xlsx(const std::vector<TableSheet>& sheets);

}  // namespace roadlint::core
