#include "reports/table/csv.h"
#include "reports/utf8.h"

#include <fmt/core.h>

#include <cmath>
#include <iterator>

namespace roadlint::core {

CsvWriter& CsvWriter::blank() {
  if (in_row_) {
    out_ += ',';
  }
  in_row_ = true;
  return *this;
}

CsvWriter& CsvWriter::text(std::string_view value) {
  blank();
  // A spreadsheet set to another language splits at semicolons or tabs as well.
  const bool quoted = value.find_first_of(",;\t\"\r\n") != std::string_view::npos ||
                      value.starts_with(' ') || value.ends_with(' ');
  out_ += quoted ? "\"" : "";
  out_ += value.find_first_of("=+-@' \t\r\n") == 0 ? "'" : "";
  for (const char c : valid_utf8(value)) {
    out_.append(c == '"' ? 2 : 1, c);
  }
  out_ += quoted ? "\"" : "";
  return *this;
}

CsvWriter& CsvWriter::number(double value) {
  blank();
  if (std::isfinite(value)) {
    fmt::format_to(std::back_inserter(out_), "{}", value == 0 ? 0.0 : value);
  }
  return *this;
}

CsvWriter& CsvWriter::number(double value, int decimals) {
  blank();
  if (std::isfinite(value)) {
    const std::string digits = fmt::format("{:.{}f}", value, decimals);
    const bool minus_zero =
        digits[0] == '-' && digits.find_first_not_of("-0.") == std::string::npos;
    out_.append(digits, minus_zero ? 1 : 0);
  }
  return *this;
}

CsvWriter& CsvWriter::end_row() {
  out_ += '\n';
  in_row_ = false;
  return *this;
}

std::string marked_for_excel(std::string text) {
  if (!is_ascii(text)) {
    text.insert(0, byte_order_mark);
  }
  return text;
}

}  // namespace roadlint::core
