#pragma once

#include <string>
#include <vector>

#include "geometry/error.h"
#include "importers/element_table/vocabulary.h"
#include "importers/text/sheet.h"

namespace roadlint::core::element_table {

/// A cell whose meaning is known.
struct Field {
  Heading heading;
  Cell cell;
  std::size_t row = 0;
  std::size_t column = 0;
};

/// The fields of a row, blank or not.
struct Record {
  std::size_t row = 0;
  std::vector<Field> fields;

  /// Null if there is no such column.
  const Field* column(std::string_view name) const;
  /// Null also if the cell is blank.
  const Field* find(std::string_view name) const;
};

struct Block {
  Section section;
  std::size_t row = 0;
  std::string name;
  std::vector<Record> records;
};

struct Total {
  Record record;
  std::size_t elements_above = 0;
  bool labelled = true;
};

/// The rows of one alignment, sorted by what they are. No number has been read yet.
struct RoadRecords {
  std::optional<std::string> name;
  Record settings;
  std::vector<Record> elements;
  std::vector<Total> totals;
  std::vector<Block> blocks;
  std::optional<std::size_t> row_mentioning_feet;  ///< among titles and remarks
};

bool is_element_header(const Row& row);

/// The user's text, without the apostrophe that keeps a CSV cell from being a formula.
std::string text_of(const Sheet& sheet, const Cell& cell);

InputError error_at(const Sheet& sheet, std::size_t row, std::string_view cause);
InputError error_at(const Sheet& sheet, const Field& field, std::string_view cause);

}  // namespace roadlint::core::element_table
