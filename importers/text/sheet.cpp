#include "importers/text/sheet.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "importers/text/delimited.h"
#include "importers/text/xlsx.h"
#include "importers/text/zip_archive.h"

namespace roadlint::core {
namespace {

std::string column_letters(std::size_t column) {
  const char letter = static_cast<char>('A' + column % 26);
  return column < 26 ? std::string(1, letter) : column_letters(column / 26 - 1) + letter;
}

}  // namespace

std::string Sheet::place(std::size_t row, std::optional<std::size_t> column) const {
  return fmt::format("{}row {}{}", name().empty() ? "" : "sheet " + in_quotes(name()) + ", ", row,
                     column ? ", column " + column_letters(*column) : "");
}

std::string in_quotes(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length < text.size() && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80) {
    ++length;
  }
  std::string shown(text.substr(0, length));
  std::ranges::replace_if(
      shown, [](unsigned char c) { return c < ' '; }, ' ');
  return fmt::format("\"{}{}\"", shown, length < text.size() ? "..." : "");
}

Sheets open_sheets(std::string_view bytes, const std::optional<std::string>& encoding,
                   std::vector<std::string>& warnings, const HeaderTest& is_header) {
  if (is_zip(bytes)) {
    return read_xlsx(bytes, warnings);
  }
  std::string text = table_text(bytes, encoding, warnings);
  if (text.find('\0') != std::string::npos) {
    throw binary_data();
  }
  Sheets sheets;
  sheets.push_back(read_delimited(std::move(text), is_header));
  return sheets;
}

}  // namespace roadlint::core
