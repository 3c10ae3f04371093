#include "importers/gis/text_grid.h"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>

#include "geometry/error.h"
#include "importers/text/letter_case.h"
#include "importers/text/number.h"
#include "importers/text/sheet.h"
#include "importers/text/words.h"

namespace roadlint::core::gis {
namespace {

bool is_grid_value(std::string_view word) {
  if (parse_number(word)) {
    return true;
  }
  std::string plain = lower_case(word);
  std::ranges::replace(plain, ',', '.');
  return parse_number(plain) || is_one_of(plain, "nan|-nan|null");
}

/// Such as starts a line of the header.
bool is_grid_keyword(std::string_view word) {
  return !word.empty() && word[0] >= 'A' && !is_grid_value(word);
}

}  // namespace

void require_no_byte_order_mark(const std::filesystem::path& file) {
  std::string head(3, ' ');
  std::ifstream(file, std::ios::binary).read(head.data(), std::ssize(head));
  if (head == "\xEF\xBB\xBF" || head.starts_with("\xFF\xFE") || head.starts_with("\xFE\xFF")) {
    throw InputError("starts with a byte-order mark; save it as plain ASCII text");
  }
}

void require_whole_grid(const std::filesystem::path& file, std::uint64_t cells) {
  const auto is_space = [](char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\x1A'; };
  std::ifstream stream(file, std::ios::binary);
  std::uint64_t values = 0;
  std::string line;
  for (std::size_t number = 1; std::getline(stream, line); ++number) {
    for (auto at = line.begin(); (at = std::find_if_not(at, line.end(), is_space)) != line.end();) {
      const auto end = std::find_if(at, line.end(), is_space);
      const std::string_view word(at, end);
      at = end;
      if (values == 0 && is_grid_keyword(word)) {
        at = std::find(at, line.end(), '\r');
      } else if (is_grid_value(word)) {
        ++values;
      } else {
        throw InputError(fmt::format("line {}: {} is not a number", number, in_quotes(word)));
      }
    }
  }
  if (values != cells) {
    throw InputError(fmt::format("declares {} cells, but holds {} values", cells, values));
  }
}

}  // namespace roadlint::core::gis
