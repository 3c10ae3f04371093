#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "importers/drive/columns.h"
#include "importers/text/sheet.h"

namespace roadlint::core::logs {

/// Gathers the numbers of the chosen columns of a table, row by row. Throws InputError, without the
/// path.
class Collector {
 public:
  Collector(const Sheet& sheet, std::vector<Column> columns, std::size_t width, char decimal_mark,
            bool mark_is_certain);

  /// Takes the whole rows of some delimited text, and returns how many bytes they fill. The text
  /// must end with a line end.
  std::size_t add_text(std::string_view text, char delimiter);
  void add_row(const Row& row);
  /// The number of the next row of text, and of the first that holds data.
  void number_rows(std::size_t next, std::size_t first_of_data);
  void reserve(std::size_t rows);
  /// `text`, which was added last, had no line end of its own. Its last row is dropped if it lacks
  /// cells, or if it ends in a number that is shorter than those above it.
  void doubt_last_row(std::string_view text, char delimiter);
  void finish(Recording& log);

 private:
  struct Slot {
    Column column;
    std::vector<double> values;
    bool holds_times = false;
    std::size_t faults = 0;
    std::string first_fault;
  };

  const char* read_row(const char* at, const char* end, char delimiter);
  double value_of(Slot& slot, Cell cell);
  double value_of_text(Slot& slot, std::string_view text);
  double count_fault(Slot& slot, std::string_view text);
  bool repeats_header(const Slot& slot, std::string_view text);
  void require_few_rows() const;
  void end_row(std::size_t cells, bool overflows);

  const Sheet& sheet_;
  std::vector<Slot> slots_;
  std::vector<Slot*> by_column_;  ///< as wide as the header; null for a column that is not read
  char mark_;
  bool mark_is_certain_;
  std::size_t row_ = 1;
  std::size_t first_of_data_ = 0;
  std::size_t rows_kept_ = 0;
  std::size_t last_width_ = 0;
  std::size_t width_before_ = 0;
  bool cut_short_ = false;
  std::size_t long_rows_ = 0;
  std::size_t first_long_row_ = 0;
  /// The last row in which a cell looked like a heading, and whether it was that of another column.
  std::size_t heading_row_ = 0;
  bool heading_moved_ = false;
  std::size_t headings_tried_ = 0;
};

}  // namespace roadlint::core::logs
