#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "importers/text/sheet.h"

// The rows under the header of a table that is read whole.
namespace roadlint::core {

/// It starts with "#". But "#3" numbers a row, and "#N/A" or "#DIV/0!" is what a spreadsheet left
/// of a value.
bool is_comment(const Row& row);

/// Tells a text file that was cut inside its last row, which then has no line end. A program fills
/// its rows alike, so that row has fewer cells than those above it, or ends in a shorter number.
class CutWatch {
 public:
  /// `bytes` are those of the whole file.
  explicit CutWatch(std::string_view bytes);

  /// Takes each row of data in turn.
  void observe(const Row& row);
  /// Once all have been observed.
  void warn(const Sheet& sheet, std::vector<std::string>& warnings) const;

 private:
  struct Shape {
    std::size_t row;
    std::size_t cells;
    std::size_t last_size;
    bool ends_in_digit;
  };

  bool unended_;
  std::deque<Shape> latest_;
};

}  // namespace roadlint::core
