#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "importers/text/decimal.h"
#include "importers/text/sheet.h"

namespace roadlint::core::logs {

/// A small table, read whole, whose columns are found by name.
class Listing {
 public:
  /// Each of `names` is a list of squeezed names for one column, such as "file|log". A unit may
  /// follow a name. The header is the first row with one of the first `required` columns. Throws
  /// InputError with `complaint` if there is none.
  Listing(const std::filesystem::path& path, const std::optional<std::string>& encoding,
          std::span<const std::string_view> names, std::size_t required, std::string_view complaint,
          std::vector<std::string>& warnings);

  /// Those under the header that are not blank or comments. Their cells are in the order of
  /// `names`, and empty where the table has no such column.
  const std::vector<Row>& rows() const { return rows_; }
  bool has(std::size_t column) const { return indices_[column].has_value(); }
  /// `text`, which is the cell or a part of it, as a number. Fails if it is none, or could be two.
  double number(const Row& row, std::size_t column, std::string_view text,
                const DecimalReader& decimals) const;
  const std::string& heading(std::size_t column) const { return headings_[column]; }
  /// Throws InputError, naming the file and the cell.
  [[noreturn]] void fail(const Row& row, std::size_t column, std::string_view cause) const;

 private:
  void take_header(const Row& header, std::span<const std::string_view> names);
  void take_units(const Row& row, std::span<const std::string_view> names);
  void take_row(const Row& row);

  std::string path_;
  Sheets sheets_;
  Sheet* sheet_ = nullptr;
  std::vector<std::optional<std::size_t>> indices_;
  std::vector<std::string> headings_;
  std::vector<Row> rows_;
};

}  // namespace roadlint::core::logs
