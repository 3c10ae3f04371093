#include "reports/table/xlsx.h"

#include <fmt/core.h>
#include <unistd.h>
#include <xlsxwriter.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <map>
#include <memory>
#include <sstream>

#include "geometry/error.h"
#include "reports/timestamp.h"
#include "reports/utf8.h"

namespace roadlint::core {
namespace {

/// libxlsxwriter 1.1.4 writes only to a named file.
class TemporaryFile {
 public:
  TemporaryFile() : path_(std::filesystem::temp_directory_path() / "roadlint-XXXXXX") {
    const int descriptor = mkstemp(path_.data());
    if (descriptor < 0) {
      throw std::system_error(errno, std::generic_category(), "cannot create " + path_);
    }
    close(descriptor);
  }
  ~TemporaryFile() { unlink(path_.c_str()); }
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;

  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

void require(lxw_error status) {
  if (status != LXW_NO_ERROR) {
    throw InputError(fmt::format("the workbook cannot be written: {}", lxw_strerror(status)));
  }
}

/// A reader takes _x0041_ for the letter A unless its underscore is itself written that way.
std::string cell_text_of(std::string text) {
  for (std::size_t at = text.find("_x"); at != std::string::npos; at = text.find("_x", at + 1)) {
    if (text.find_first_not_of("0123456789ABCDEFabcdef", at + 2) == at + 6) {
      text.insert(at + 1, "x005F_");
      at += 6;
    }
  }
  return text;
}

lxw_worksheet* add_sheet(lxw_workbook* workbook, std::string name) {
  const bool printable = std::ranges::none_of(name, [](unsigned char c) { return c < ' '; });
  name = printable ? valid_utf8(name) : "";
  for (int number = workbook->num_sheets + 1;
       name.empty() || workbook_validate_sheet_name(workbook, name.c_str()) != LXW_NO_ERROR;
       ++number) {
    name = fmt::format("Sheet{}", number);
  }
  lxw_worksheet* sheet = workbook_add_worksheet(workbook, name.c_str());
  require(sheet == nullptr ? LXW_ERROR_MEMORY_MALLOC_FAILED : LXW_NO_ERROR);
  return sheet;
}

/// The formats of a workbook, each made when it is first used.
class Formats {
 public:
  explicit Formats(lxw_workbook* workbook) : workbook_(workbook) {}

  lxw_format* of(const CellStyle& style, bool wrapped) {
    lxw_format*& format = made_[{style, wrapped}];
    if (format != nullptr) {
      return format;
    }
    format = workbook_add_format(workbook_);
    format_set_align(format, LXW_ALIGN_VERTICAL_TOP);
    if (!style.number_format.empty()) {
      format_set_num_format(format, style.number_format.c_str());
    }
    if (style.fill) {
      format_set_bg_color(format, *style.fill);
    }
    if (style.bold) {
      format_set_bold(format);
    }
    if (style.large) {
      format_set_font_size(format, 14);
    }
    if (wrapped) {
      format_set_text_wrap(format);
    }
    return format;
  }

 private:
  lxw_workbook* workbook_;
  std::map<std::pair<CellStyle, bool>, lxw_format*> made_;
};

/// Widths are in digits of the default font. Longer text is wrapped.
constexpr double widest_column = 70;

/// Characters of three bytes or more are mostly the wide ones of East Asia.
double width_in_digits(std::string_view text) {
  double width = 0;
  for (const unsigned char byte : text) {
    const bool capital = byte >= 'A' && byte <= 'Z';
    width += byte >= 0xE3 ? 2 : (capital ? 1.3 : ((byte & 0xC0) == 0x80 ? 0 : 1));
  }
  return width;
}

/// A heading may take three lines, but no word of it is broken. A filter's button needs room too.
double heading_width(std::string_view text) {
  double width = width_in_digits(text) / 2;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find(' '), text.size());
    width = std::max(width, width_in_digits(text.substr(0, end)));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return width + 2;
}

double number_width(double number, const CellStyle& style) {
  const std::size_t point = style.number_format.find('.');
  const std::size_t decimals = point == std::string::npos ? 0 : style.number_format.size() - point;
  return static_cast<double>(
      std::max(fmt::formatted_size("{:.0f}", number) + decimals + 1, style.number_format.size()));
}

/// Returns the width that each column needs.
std::vector<double> write_cells(lxw_worksheet* sheet, const TableSheet& table, Formats& formats) {
  const CellStyle plain;
  const CellStyle heading{.fill = 0xdfe3e8, .bold = true};
  std::vector<double> widths(1);
  for (lxw_row_t r = 0; r < table.rows.size(); ++r) {
    const TableRow& row = table.rows[r];
    widths.resize(std::max(widths.size(), row.cells.size()));
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      const auto c = static_cast<lxw_col_t>(i);
      const CellStyle& style =
          row.is_header ? heading : (row.styles.empty() ? plain : row.styles[i]);
      if (const auto* number = std::get_if<double>(&row.cells[i])) {
        require(worksheet_write_number(sheet, r, c, *number, formats.of(style, false)));
        widths[i] = std::max(widths[i], number_width(*number, style));
      } else if (const auto* text = std::get_if<std::string>(&row.cells[i])) {
        const double width = row.is_header ? heading_width(*text) : width_in_digits(*text);
        const bool wrapped = table.layout != SheetLayout::plain && !style.spills &&
                             (row.is_header || width > widest_column);
        require(worksheet_write_string(sheet, r, c, cell_text_of(valid_utf8(*text)).c_str(),
                                       formats.of(style, wrapped)));
        widths[i] = std::max(widths[i], style.spills ? 0 : std::min(width, widest_column));
      }
    }
  }
  return widths;
}

void fill(lxw_worksheet* sheet, const TableSheet& table, Formats& formats) {
  const std::vector<double> widths = write_cells(sheet, table, formats);
  const auto last_column = static_cast<lxw_col_t>(widths.size() - 1);
  const auto header = std::ranges::find_if(table.rows, &TableRow::is_header);
  if (table.layout != SheetLayout::page && header != table.rows.end()) {
    worksheet_freeze_panes(sheet, static_cast<lxw_row_t>(header - table.rows.begin() + 1), 0);
  }
  if (table.layout == SheetLayout::plain) {
    require(worksheet_set_column(sheet, 0, last_column, 20, nullptr));
    return;
  }
  for (std::size_t i = 0; i < widths.size(); ++i) {
    const auto c = static_cast<lxw_col_t>(i);
    require(worksheet_set_column(sheet, c, c, widths[i] + 1.5, nullptr));
  }
  worksheet_set_landscape(sheet);
  worksheet_fit_to_pages(sheet, 1, 0);
  if (table.layout == SheetLayout::list) {
    require(worksheet_autofilter(sheet, 0, 0, static_cast<lxw_row_t>(table.rows.size() - 1),
                                 last_column));
    require(worksheet_repeat_rows(sheet, 0, 0));
  }
}

}  // namespace

std::string decimals_format(int decimals) {
  return decimals > 0 ? "0." + std::string(decimals, '0') : "0";
}

std::string write_xlsx(const std::vector<TableSheet>& sheets) {
  const TemporaryFile file;
  std::unique_ptr<lxw_workbook, void (*)(lxw_workbook*)> workbook(workbook_new(file.path().c_str()),
                                                                  lxw_workbook_free);
  require(workbook ? LXW_NO_ERROR : LXW_ERROR_MEMORY_MALLOC_FAILED);
  // libxlsxwriter reads the clock for a time of zero.
  lxw_doc_properties properties{
      .created = std::max<std::int64_t>(1, source_date_epoch().value_or(start_of_2000))};
  require(workbook_set_properties(workbook.get(), &properties));
  Formats formats(workbook.get());
  for (const TableSheet& sheet : sheets) {
    fill(add_sheet(workbook.get(), sheet.name), sheet, formats);
  }
  require(workbook_close(workbook.release()));
  std::ostringstream bytes;
  bytes << std::ifstream(file.path(), std::ios::binary).rdbuf();
  return bytes.str();
}

}  // namespace roadlint::core
