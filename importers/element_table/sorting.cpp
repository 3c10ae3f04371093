#include "importers/element_table/sorting.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "importers/element_table/header.h"
#include "importers/text/limits.h"
#include "importers/text/number.h"
#include "importers/text/words.h"

namespace roadlint::core::element_table {
namespace {

std::vector<std::size_t> filled_columns(const Row& row) {
  std::vector<std::size_t> filled;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    if (!is_blank(row.cells[i].text)) {
      filled.push_back(i);
    }
  }
  return filled;
}

bool mentions_feet(const Cell& cell) {
  const std::string words = words_of(cell.text);
  for (std::string_view rest = words; !rest.empty();) {
    if (is_one_of(take_word(rest), "feet|ft|piedi|imperial")) {
      return true;
    }
  }
  return false;
}

/// Whether a later line of a quoted cell is an element, as between two ditto marks.
bool hides_an_element(std::string_view text, char delimiter) {
  const std::string ends{delimiter, '\r', '\n'};
  for (std::size_t at = text.find_first_of("\r\n"); at != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(ends, ++at);
    if (end != std::string_view::npos && text[end] == delimiter &&
        text.substr(end + 1, 1).find_first_of(ends + "0123456789") == 0 &&
        type_named(text.substr(at, end - at))) {
      return true;
    }
    at = end;
  }
  return false;
}

class Sorter {
 public:
  Sorter(const Sheet& sheet, std::vector<std::string>& warnings)
      : sheet_(sheet), warnings_(warnings) {}

  void add(const Row& row) {
    const std::vector<std::size_t> filled = filled_columns(row);
    if (filled.empty()) {
      return;
    }
    if (++rows_ > most_table_rows) {
      throw error_at(sheet_, row.number, "the table is beyond the limit of a million rows");
    }
    if (is_element_header(row)) {
      start_elements(row);
    } else if (add_element(row, filled) || add_setting(row, filled) || start_block(row, filled)) {
      return;
    } else if (!elements_header_) {
      add_title(row, filled);
    } else if (const Cell first = row.cells[filled[0]]; first.kind == CellKind::text &&
                                                        means_remark(first.text) &&
                                                        !has_values(row, filled[0])) {
      note_feet(row);
    } else if (in_block_) {
      add_to_block(row, filled);
    } else if (!(awaits_elements_ && elements_header_->take_units(sheet_, row))) {
      add_total(row, filled);
    }
  }

  bool has_header() const { return elements_header_.has_value(); }

  /// The last row had no line end. A program ends every line, and fills its rows alike.
  void doubt_last_row(const Row& row) {
    if (is_exported_ || (last_short_row_ == row.number && short_rows_ == 1 && full_rows_ > 1)) {
      warnings_.push_back(
          fmt::format("{}: the file ends inside this row, so it may have been cut short",
                      sheet_.place(row.number)));
    }
  }

  std::vector<RoadRecords> finish() {
    if (!elements_header_) {
      return {};
    }
    if (road().elements.empty()) {
      throw error_at(sheet_, std::max(elements_header_->row(), road().settings.row),
                     "no elements follow");
    }
    return std::move(roads_);
  }

 private:
  RoadRecords& road() { return roads_.back(); }

  /// Whether a row that starts like a remark is in fact an element, numbered "#3".
  bool has_values(const Row& row, std::size_t first_column) const {
    const Record record = elements_header_->record_of(row);
    return !in_block_ && record.column("type")->column != first_column &&
           std::ranges::any_of(record.fields, [&](const Field& field) {
             return field.column != first_column &&
                    field.cell.text.find_first_of("-+0123456789") == 0;
           });
  }

  void start_elements(const Row& row) {
    if (element_above_header_) {
      throw error_at(sheet_, *element_above_header_, "an element stands above the header row");
    }
    if (!road().elements.empty()) {
      repeated_header_ = row.number;
    }
    in_block_ = false;
    awaits_elements_ = true;
    elements_header_.emplace(sheet_, Section::elements, row);
    for (const std::size_t column : elements_header_->unread()) {
      if (unknown_columns_.size() == most_table_columns ||
          !unknown_columns_.insert(row.cells[column].text).second) {
        continue;
      }
      warnings_.push_back(fmt::format("{}: {} is not a known column, so it was not read",
                                      sheet_.place(row.number, column),
                                      in_quotes(row.cells[column].text)));
    }
  }

  void start_road(std::string name, std::size_t row) {
    if (!road().elements.empty()) {
      RoadRecords next{.row_mentioning_feet = road().row_mentioning_feet};
      if (const Field* unit = road().settings.column("unit")) {
        next.settings.fields.push_back(*unit);
      }
      roads_.push_back(std::move(next));
    } else if (road().name && elements_header_) {
      throw error_at(sheet_, road().settings.row, "no elements follow");
    }
    road().name = std::move(name);
    road().settings.row = row;
    repeated_header_.reset();
  }

  void require_width(const Header& header, const Row& row, std::size_t last_filled) const {
    if (sheet_.delimiter() == ',' && last_filled >= header.width()) {
      throw error_at(sheet_, row.number,
                     "the row has more cells than the header; in a table separated by commas, a "
                     "number or text that holds a comma needs quotes around it");
    }
  }

  void require_one_element(const Row& row) const {
    const std::optional<char> delimiter = sheet_.delimiter();
    for (std::size_t i = 0; delimiter && i < row.cells.size(); ++i) {
      if (hides_an_element(row.cells[i].text, *delimiter)) {
        throw error_at(sheet_, Field{.row = row.number, .column = i},
                       "a quotation mark makes the next rows part of this cell; remove it");
      }
    }
  }

  bool add_element(const Row& row, const std::vector<std::size_t>& filled) {
    if (!elements_header_ || in_block_) {
      return false;
    }
    Record record = elements_header_->record_of(row);
    const std::string_view type = record.column("type")->cell.text;
    if (type.starts_with('#') || !type_named(type)) {
      return false;
    }
    require_width(*elements_header_, row, filled.back());
    require_one_element(row);
    awaits_elements_ = false;
    if (row.cells.size() < elements_header_->width()) {
      ++short_rows_;
      last_short_row_ = row.number;
    } else {
      ++full_rows_;
    }
    if (const Field* name = record.find("alignment");
        name != nullptr && text_of(sheet_, name->cell) != road().name) {
      start_road(text_of(sheet_, name->cell), row.number);
    }
    if (const std::optional<std::size_t> repeated = std::exchange(repeated_header_, std::nullopt)) {
      warnings_.push_back(
          fmt::format("{}: the header is repeated, and the same alignment goes on; a row "
                      "\"alignment, NAME\" starts another",
                      sheet_.place(*repeated)));
    }
    road().elements.push_back(std::move(record));
    return true;
  }

  bool add_setting(const Row& row, const std::vector<std::size_t>& filled) {
    const std::size_t column = filled[0] + 1;
    const std::optional<Heading> heading = heading_in(Section::settings, row.at(filled[0]).text);
    if (!heading || filled.back() > column) {
      return false;
    }
    const Field field{*heading, row.at(column), row.number, column};
    const std::string_view name = heading->label->name;
    if (name == "alignment") {
      start_road(text_of(sheet_, field.cell), row.number);
    } else if (name == "roadlint element table") {
      if (parse_number(field.cell.text) != 1) {
        throw error_at(sheet_, field,
                       fmt::format("the table has format version {}, and this roadlint reads 1",
                                   in_quotes(field.cell.text)));
      }
      is_exported_ = true;
    } else if (const Field* earlier = road().settings.column(name)) {
      if (earlier->cell.text != field.cell.text || earlier->heading.unit != heading->unit) {
        throw error_at(sheet_, field,
                       fmt::format("row {} already gives another {}", earlier->row, name));
      }
    } else {
      road().settings.fields.push_back(field);
    }
    return true;
  }

  bool start_block(const Row& row, const std::vector<std::size_t>& filled) {
    const std::optional<Section> section = section_titled(row.at(filled[0]).text);
    if (!section || !elements_header_ || filled.back() > filled[0] + 1) {
      return false;
    }
    road().blocks.push_back({*section, row.number, text_of(sheet_, row.at(filled[0] + 1))});
    in_block_ = true;
    block_header_.reset();
    return true;
  }

  void add_to_block(const Row& row, const std::vector<std::size_t>& filled) {
    if (road().blocks.empty()) {
      throw error_at(sheet_, row.number, "a header row of elements must come first");
    }
    Block& block = road().blocks.back();
    if (block_header_) {
      require_width(*block_header_, row, filled.back());
      block.records.push_back(block_header_->record_of(row));
      return;
    }
    block_header_.emplace(sheet_, block.section, row);
    if (!block_header_->unread().empty()) {
      std::string known;
      for (const Label& label : labels_of(block.section)) {
        known += fmt::format("{}{}", known.empty() ? "" : ", ", label.name);
      }
      throw error_at(sheet_, Field{.row = row.number, .column = block_header_->unread()[0]},
                     "expected one of the headers " + known);
    }
  }

  void note_feet(const Row& row) {
    if (std::ranges::any_of(row.cells, mentions_feet)) {
      road().row_mentioning_feet = row.number;
    }
  }

  void add_title(const Row& row, const std::vector<std::size_t>& filled) {
    note_feet(row);
    const std::string_view first = row.at(filled[0]).text;
    if (first.starts_with('#')) {
      return;
    }
    if (heading_in(Section::settings, first)) {
      warnings_.push_back(fmt::format(
          "{}: {} was not read, as a setting is a name, a value in the next cell, and no more",
          sheet_.place(row.number), in_quotes(first)));
    }
    if (filled.size() > 1 && type_named(first) &&
        row.at(filled[1]).text.find_first_of("0123456789") == 0) {
      element_above_header_ = row.number;
    }
  }

  /// What is left must be a total, or a numbered row that was never filled in.
  void add_total(const Row& row, const std::vector<std::size_t>& filled) {
    Record record = elements_header_->record_of(row);
    const Field& type = *record.column("type");
    const bool has_type = !is_blank(type.cell.text);
    const bool labelled = means_total(has_type ? type.cell.text : row.at(filled[0]).text);
    const bool lone_length = filled.size() == 1 && record.find("length") != nullptr;
    const bool lone_number = filled.size() == 1 && filled[0] < type.column &&
                             std::ranges::count(record.fields, filled[0], &Field::column) == 0 &&
                             parse_number(row.at(filled[0]).text);
    if (labelled || lone_length) {
      road().totals.push_back({std::move(record), road().elements.size(), labelled});
    } else if (!lone_number) {
      throw error_at(
          sheet_, type,
          fmt::format("{}; write tangent, arc or clothoid (rettifilo, arco, clotoide), or start a "
                      "remark with #",
                      has_type ? in_quotes(type.cell.text) + " is not a type of element"
                               : "the row has no type"));
    }
  }

  const Sheet& sheet_;
  std::vector<std::string>& warnings_;
  std::vector<RoadRecords> roads_{1};
  std::optional<Header> elements_header_;
  std::optional<Header> block_header_;
  bool in_block_ = false;
  bool awaits_elements_ = false;  ///< so a row of units may come
  bool is_exported_ = false;
  std::size_t rows_ = 0;
  /// Of elements, with as many cells as the header and with fewer.
  std::size_t full_rows_ = 0;
  std::size_t short_rows_ = 0;
  std::size_t last_short_row_ = 0;
  std::set<std::string_view> unknown_columns_;
  std::optional<std::size_t> element_above_header_;
  std::optional<std::size_t> repeated_header_;
};

}  // namespace

std::vector<RoadRecords> sort_rows(Sheet& sheet, bool unended, std::vector<std::string>& warnings) {
  std::vector<std::string> doubts;
  Sorter sorter(sheet, doubts);
  Row row;
  for (std::size_t count = 0; (sorter.has_header() || count < most_title_rows) && sheet.next(row);
       ++count) {
    sorter.add(row);
  }
  if (unended) {
    sorter.doubt_last_row(row);
  }
  if (sorter.has_header()) {
    warnings.insert(warnings.end(), doubts.begin(), doubts.end());
  }
  return sorter.finish();
}

}  // namespace roadlint::core::element_table
