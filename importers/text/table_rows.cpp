#include "importers/text/table_rows.h"

#include <fmt/core.h>

#include <algorithm>

#include "importers/text/delimited.h"
#include "importers/text/number.h"
#include "importers/text/zip_archive.h"

namespace roadlint::core {
namespace {

/// Among fewer rows, the last is too often the shortest by chance.
constexpr std::size_t fewest_rows_compared = 4;
constexpr std::size_t most_rows_compared = 50;

}  // namespace

bool is_comment(const Row& row) {
  const std::string_view first = row.at(0).text;
  const bool is_error =
      first.size() > 3 &&
      first.find_first_not_of("#/0ABCDEFGHIJKLMNOPQRSTUVWXYZ!?") == std::string_view::npos &&
      (first.starts_with("#N/") || first.ends_with('!') || first.ends_with('?'));
  return row.at(0).kind == CellKind::text && first.starts_with('#') && !is_error &&
         !(first.size() > 1 && is_digit(first[1]));
}

CutWatch::CutWatch(std::string_view bytes) : unended_(!is_zip(bytes) && ends_mid_line(bytes)) {}

void CutWatch::observe(const Row& row) {
  if (!unended_ || row.cells.empty()) {
    return;
  }
  const std::string_view last = row.cells.back().text;
  latest_.push_back(
      {row.number, row.cells.size(), last.size(), !last.empty() && is_digit(last.back())});
  if (latest_.size() > most_rows_compared) {
    latest_.pop_front();
  }
}

void CutWatch::warn(const Sheet& sheet, std::vector<std::string>& warnings) const {
  if (latest_.size() < fewest_rows_compared) {
    return;
  }
  const Shape& last = latest_.back();
  const auto holds_more = [&](const Shape& above) {
    return above.cells > last.cells ||
           (above.cells == last.cells && above.ends_in_digit && above.last_size > last.last_size);
  };
  if (std::all_of(latest_.begin(), latest_.end() - 1, holds_more)) {
    warnings.push_back(fmt::format(
        "{}: the file ends inside this row, so it may have been cut short", sheet.place(last.row)));
  }
}

}  // namespace roadlint::core
