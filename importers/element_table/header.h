#pragma once

#include <vector>

#include "importers/element_table/records.h"

namespace roadlint::core::element_table {

/// The meaning of each column of one section.
class Header {
 public:
  /// Throws InputError if two columns have the same meaning.
  Header(const Sheet& sheet, Section section, const Row& row);

  std::size_t row() const { return columns_.row; }
  std::size_t width() const { return width_; }
  /// The columns that have a name but are not read.
  const std::vector<std::size_t>& unread() const { return unread_; }

  Record record_of(const Row& row) const;
  /// If `row` holds units and nothing else, gives them to the columns.
  bool take_units(const Sheet& sheet, const Row& row);

 private:
  Record columns_;
  std::size_t width_;
  std::vector<std::size_t> unread_;
};

}  // namespace roadlint::core::element_table
