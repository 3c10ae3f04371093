#pragma once

#include <string>
#include <string_view>
#include <utility>

namespace roadlint::core {

/// Builds RFC 4180 text, cell by cell: commas, decimal points, LF line ends.
class CsvWriter {
 public:
  /// Text that a spreadsheet would run as a formula (it starts with = + - @, or with white space
  /// that could hide one) gets a leading apostrophe. So does text that starts with an apostrophe,
  /// so that a reader can always take one off.
  CsvWriter& text(std::string_view value);
  /// The shortest digits that read back as the same double. Not finite: an empty cell.
  CsvWriter& number(double value);
  CsvWriter& number(double value, int decimals);
  CsvWriter& blank();
  CsvWriter& end_row();

  std::string take() { return std::move(out_); }

 private:
  std::string out_;
  bool in_row_ = false;
};

/// Excel reads CSV as UTF-8 only after this, which other tools would rather not see.
inline constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

/// Adds the mark, unless the text is ASCII.
std::string marked_for_excel(std::string text);

}  // namespace roadlint::core
