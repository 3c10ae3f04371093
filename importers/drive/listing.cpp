#include "importers/drive/listing.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "geometry/error.h"
#include "importers/drive/cells.h"
#include "importers/drive/vocabulary.h"
#include "importers/file_bytes.h"
#include "importers/text/limits.h"
#include "importers/text/table_rows.h"
#include "importers/text/words.h"

namespace roadlint::core::logs {
namespace {

bool is_unit(std::string_view text) {
  return unit_spelled(Quantity::speed, text) != nullptr ||
         unit_spelled(Quantity::distance, text) != nullptr || squeezed(text) == "gonkm";
}

/// Whether a unit under a heading is the one that the heading ends in, or says nothing.
bool allows_unit(std::string_view heading, std::string_view unit) {
  for (const Quantity quantity : {Quantity::speed, Quantity::distance}) {
    if (const Unit* spelled = unit_spelled(quantity, unit)) {
      return unit_ending(quantity, heading) == spelled;
    }
  }
  return squeezed(heading).ends_with(squeezed(unit));
}

bool is_named(std::string_view heading, std::string_view names) {
  const std::string words = words_of(heading.substr(0, 100));
  for (std::size_t cut = words.size(); cut != std::string::npos; cut = words.rfind(' ', cut - 1)) {
    if (is_one_of(squeezed(words.substr(0, cut)), names) &&
        (cut == words.size() || is_unit(words.substr(cut)))) {
      return true;
    }
    if (cut == 0) {
      break;
    }
  }
  return false;
}

bool is_empty(const Cell& cell) {
  return without_padding(cell.text).empty();
}

bool find_header(Sheet& sheet, const HeaderTest& is_header, Row& row) {
  for (std::size_t count = 0; count < most_title_rows && sheet.next(row); ++count) {
    if (is_header(row)) {
      return true;
    }
  }
  return false;
}

}  // namespace

Listing::Listing(const std::filesystem::path& path, const std::optional<std::string>& encoding,
                 std::span<const std::string_view> names, std::size_t required,
                 std::string_view complaint, std::vector<std::string>& warnings)
    : path_(path.string()), indices_(names.size()), headings_(names.size()) {
  const auto is_header = [&](const Row& row) {
    return std::ranges::any_of(row.cells, [&](const Cell& cell) {
      return !cell.text.empty() &&
             std::ranges::any_of(names.first(required),
                                 [&](std::string_view list) { return is_named(cell.text, list); });
    });
  };
  const std::string bytes = read_bytes(path);
  std::vector<std::string> doubts;
  try {
    sheets_ = open_sheets(bytes, encoding, doubts, is_header);
    Row header;
    for (const std::unique_ptr<Sheet>& sheet : sheets_) {
      if (Row found; find_header(*sheet, is_header, found)) {
        if (sheet_ == nullptr) {
          sheet_ = sheet.get();
          header = std::move(found);
        } else {
          doubts.push_back(fmt::format("only sheet {} was read, but {} holds such a table too",
                                       in_quotes(sheet_->name()), in_quotes(sheet->name())));
        }
      }
    }
    if (sheet_ == nullptr) {
      throw InputError(std::string(complaint));
    }
    take_header(header, names);
    const auto unit_or_empty = [](const Cell& cell) {
      return is_empty(cell) || is_unit(cell.text);
    };
    bool under_header = true;
    CutWatch cut(bytes);
    for (Row row; sheet_->next(row);) {
      if (std::ranges::all_of(row.cells, is_empty) || is_comment(row)) {
        continue;
      }
      if (sheet_->delimiter() && row.cells.size() > header.cells.size() &&
          !std::ranges::all_of(std::span(row.cells).subspan(header.cells.size()), is_empty)) {
        throw InputError(sheet_->place(row.number) + " has more cells than the header");
      }
      if (std::ranges::equal(row.cells, header.cells, {}, &Cell::text, &Cell::text)) {
        under_header = true;
      } else if (std::exchange(under_header, false) &&
                 std::ranges::all_of(row.cells, unit_or_empty)) {
        take_units(row, names);
      } else {
        take_row(row);
        cut.observe(row);
      }
    }
    cut.warn(*sheet_, doubts);
    if (rows_.empty()) {
      throw InputError("has a header but no rows");
    }
  } catch (const InputError& cause) {
    throw InputError(fmt::format("{}: {}", path_, cause.what()));
  }
  for (const std::string& doubt : doubts) {
    warnings.push_back(fmt::format("{}: {}", path_, doubt));
  }
}

void Listing::take_header(const Row& header, std::span<const std::string_view> names) {
  for (std::size_t i = 0; i < header.cells.size(); ++i) {
    const std::string_view text = header.cells[i].text;
    const auto column = static_cast<std::size_t>(
        std::ranges::find_if(names, [&](std::string_view list) { return is_named(text, list); }) -
        names.begin());
    if (column == names.size()) {
      continue;
    }
    if (has(column)) {
      throw InputError(fmt::format("{}: {} and {} name the same thing; keep one",
                                   sheet_->place(header.number), in_quotes(headings_[column]),
                                   in_quotes(text)));
    }
    indices_[column] = i;
    headings_[column] = text;
  }
}

void Listing::take_units(const Row& row, std::span<const std::string_view> names) {
  for (std::size_t column = 0; column < names.size(); ++column) {
    const std::string_view unit = has(column) ? row.at(*indices_[column]).text : "";
    std::string& heading = headings_[column];
    if (rows_.empty() && is_one_of(squeezed(heading), names[column])) {
      heading += fmt::format(" {}", unit);
    } else if (!allows_unit(heading, unit)) {
      throw InputError(fmt::format("{}: the unit differs from that of the heading",
                                   sheet_->place(row.number, indices_[column])));
    }
  }
}

void Listing::take_row(const Row& row) {
  if (rows_.size() == most_table_rows) {
    throw InputError(sheet_->place(row.number) +
                     ": the table is beyond the limit of a million rows");
  }
  Row& kept = rows_.emplace_back(Row{row.number});
  kept.cells.reserve(indices_.size());
  for (const std::optional<std::size_t>& index : indices_) {
    const Cell cell = index ? row.at(*index) : Cell{};
    if (cell.kind == CellKind::error && !is_null(cell.text)) {
      throw InputError(
          fmt::format("{}: the cell holds {}", sheet_->place(row.number, index), cell.text));
    }
    kept.cells.push_back({without_padding(cell.text), cell.kind});
  }
}

double Listing::number(const Row& row, std::size_t column, std::string_view text,
                       const DecimalReader& decimals) const {
  const Cell cell = row.at(column);
  try {
    if (cell.kind != CellKind::text && cell.kind != CellKind::number) {
      throw InputError(in_quotes(cell.text) + " is not a plain number");
    }
    const std::optional<double> value =
        parse_decimal(text, cell.kind == CellKind::number ? '.' : decimals.mark_of(text));
    if (!value) {
      throw InputError(in_quotes(cell.text) + " is not a number");
    }
    if (std::abs(*value) > 1e15) {
      throw InputError(in_quotes(cell.text) + " is too large");
    }
    return *value;
  } catch (const InputError& cause) {
    fail(row, column, cause.what());
  }
}

void Listing::fail(const Row& row, std::size_t column, std::string_view cause) const {
  throw InputError(
      fmt::format("{}: {}: {}", path_, sheet_->place(row.number, indices_[column]), cause));
}

}  // namespace roadlint::core::logs
