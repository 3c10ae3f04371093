#include "importers/drive/collector.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "geometry/drive/series.h"
#include "geometry/error.h"
#include "importers/drive/cells.h"
#include "importers/drive/scanning.h"
#include "importers/text/decimal.h"
#include "importers/text/number.h"
#include "importers/text/words.h"

namespace roadlint::core::logs {
namespace {

/// 27 hours at 100 Hz.
constexpr std::size_t most_rows = 10'000'000;

/// Takes the last line off `text`, and returns the size of one of its cells.
std::size_t take_last_cell_size(std::string_view& text, char delimiter, std::size_t column) {
  text = text.substr(0, text.find_last_not_of("\r\n") + 1);
  std::string_view line = text.substr(text.find_last_of("\r\n") + 1);
  text.remove_suffix(line.size());
  for (; column > 0; --column) {
    line.remove_prefix(std::min(line.find(delimiter), line.size() - 1) + 1);
  }
  return line.substr(0, line.find(delimiter)).size();
}

}  // namespace

Collector::Collector(const Sheet& sheet, std::vector<Column> columns, std::size_t width,
                     char decimal_mark, bool mark_is_certain)
    : sheet_(sheet), by_column_(width), mark_(decimal_mark), mark_is_certain_(mark_is_certain) {
  slots_.reserve(columns.size());
  for (Column& column : columns) {
    Slot& slot = slots_.emplace_back(Slot{std::move(column)});
    by_column_.at(slot.column.index) = &slot;
  }
}

void Collector::number_rows(std::size_t next, std::size_t first_of_data) {
  row_ = next;
  first_of_data_ = first_of_data;
}

void Collector::reserve(std::size_t rows) {
  for (Slot& slot : slots_) {
    make_room(slot.values, std::min(rows, most_rows));
  }
}

void Collector::require_few_rows() const {
  if (rows_kept_ > most_rows) {
    throw InputError("the log is beyond the limit of 10 million rows; split it");
  }
}

/// Logs that were joined into one file repeat the header, which must not have changed.
bool Collector::repeats_header(const Slot& slot, std::string_view text) {
  constexpr std::size_t most_tries = 10000;  // each is a search of the vocabulary
  const Column& column = slot.column;
  const Heading& own = column.heading;
  const auto differs = [&](const Unit* unit) {
    return unit != nullptr && own.unit != nullptr && unit != own.unit && !column.unit_by_user;
  };
  bool moved = false;
  if (text != column.name &&
      !(column.name.starts_with(text) && column.name.compare(text.size(), 2, " [") == 0)) {
    if (++headings_tried_ > most_tries) {
      return false;
    }
    const Unit* unit = unit_spelled(own.quantity, text);
    const std::optional<Heading> heading = unit == nullptr ? recognise(text) : std::nullopt;
    if (unit == nullptr && !heading) {
      return false;
    }
    moved = heading ? heading->quantity != own.quantity || differs(heading->unit) : differs(unit);
  }
  // One such word may be the label of a summary.
  const bool is_second = std::exchange(heading_row_, row_) == row_;
  heading_moved_ = moved || (is_second && heading_moved_);
  if (is_second && heading_moved_) {
    throw InputError(fmt::format(
        "{}: the header comes again with other columns or units; give each log its own file",
        sheet_.place(row_)));
  }
  return !moved;
}

double Collector::count_fault(Slot& slot, std::string_view text) {
  if (slot.faults++ == 0) {
    slot.first_fault =
        fmt::format("{} at {}", in_quotes(text), sheet_.place(row_, slot.column.index));
  }
  return missing;
}

double Collector::value_of_text(Slot& slot, std::string_view text) {
  if (slot.column.heading.quantity == Quantity::time) {
    if (const std::optional<double> time = parse_time(text)) {
      slot.holds_times = true;
      return *time;
    }
  }
  if (!mark_is_certain_ && text.find_first_of(".,") != std::string_view::npos &&
      (parse_decimal(text, '.') || parse_decimal(text, ','))) {
    try {
      const bool among_commas = sheet_.delimiter() == ',' && parse_number(text);
      mark_ = among_commas ? '.' : DecimalReader(std::nullopt).mark_of(text);
      mark_is_certain_ = true;
    } catch (const InputError& cause) {
      throw InputError(fmt::format("{}: {}", sheet_.place(row_, slot.column.index), cause.what()));
    }
  }
  if (const std::optional<double> value = parse_decimal(text, mark_)) {
    return *value;
  }
  return is_null(text) || repeats_header(slot, text) ? missing : count_fault(slot, text);
}

double Collector::value_of(Slot& slot, Cell cell) {
  const std::string_view text = without_padding(cell.text);
  if (text.empty()) {
    return missing;
  }
  if (cell.kind == CellKind::error) {
    return is_null(text) ? missing : count_fault(slot, text);
  }
  const std::optional<double> stored =
      cell.kind == CellKind::text ? std::nullopt : parse_number(text);
  if (!stored) {
    return value_of_text(slot, text);  // a workbook may hold a date in ISO 8601, too
  }
  if (cell.kind != CellKind::date) {
    return *stored;
  }
  if (slot.column.heading.quantity != Quantity::time) {
    return count_fault(slot, "a date or time");  // a spreadsheet takes "1.5" for the first of May
  }
  // Only differences of time count, so it does not matter whether days count from 1900 or 1904.
  slot.holds_times = true;
  return *stored * 86400;
}

/// Evens out the columns after a row of so many cells, or takes the row back.
void Collector::end_row(std::size_t cells, bool overflows) {
  if (overflows && long_rows_++ == 0) {
    first_long_row_ = row_;
  }
  rows_kept_ += overflows || cells == 0 ? 0 : 1;
  if (overflows || cells < by_column_.size()) {
    for (Slot& slot : slots_) {
      slot.values.resize(rows_kept_, missing);
    }
  }
  width_before_ = std::exchange(last_width_, cells);
  ++row_;
}

/// Returns the line end of the row, or null if the row is not whole.
const char* Collector::read_row(const char* at, const char* end, char delimiter) {
  const bool is_data = row_ >= first_of_data_ && *at != '#' && *at != '\n' && *at != '\r';
  const std::size_t width = is_data ? by_column_.size() : 0;
  // Between cells, a comma is no decimal mark. A number with a mark in doubt takes the slow way.
  const char mark = mark_ == delimiter || !mark_is_certain_ ? '\0' : mark_;
  bool overflows = false;
  for (std::size_t column = 0;; ++column, ++at) {
    Slot* slot = column < width ? by_column_[column] : nullptr;
    double value = 0;
    const char* stop = slot == nullptr ? at : read_number(at, end, mark, value);
    if (stop == at || !ends_cell(*stop, delimiter)) {
      stop = end_of_cell(at, end, delimiter);
      if (stop == nullptr) {
        for (Slot& begun : slots_) {
          begun.values.resize(rows_kept_);
        }
        return nullptr;
      }
      if (slot != nullptr) {
        value = value_of(*slot, {unquoted({at, stop})});
      } else if (column >= width && is_data) {
        overflows = overflows || !unquoted({at, stop}).empty();
      }
    }
    if (slot != nullptr) {
      slot->values.push_back(value);
    }
    at = stop;
    if (*at != delimiter) {
      end_row(is_data ? column + 1 : 0, overflows);
      return at;
    }
  }
}

std::size_t Collector::add_text(std::string_view text, char delimiter) {
  const char* const end = text.data() + text.size();
  const char* at = text.data();
  while (at < end) {
    const char* stop = read_row(at, end, delimiter);
    if (stop == nullptr) {
      break;
    }
    at = stop + (stop + 1 < end && stop[0] == '\r' && stop[1] == '\n' ? 2 : 1);
  }
  require_few_rows();
  return static_cast<std::size_t>(at - text.data());
}

void Collector::add_row(const Row& row) {
  row_ = row.number;
  for (Slot& slot : slots_) {
    slot.values.push_back(value_of(slot, row.at(slot.column.index)));
  }
  end_row(by_column_.size(), false);
  require_few_rows();
}

void Collector::doubt_last_row(std::string_view text, char delimiter) {
  if (last_width_ == 0 || last_width_ > by_column_.size()) {
    return;
  }
  const std::size_t column = last_width_ - 1;
  const std::size_t size = take_last_cell_size(text, delimiter, column);
  bool shortest = by_column_[column] != nullptr && rows_kept_ > 1;
  for (std::size_t above = 1; above < std::min<std::size_t>(rows_kept_, 50) && !text.empty();
       ++above) {
    shortest = take_last_cell_size(text, delimiter, column) > size && shortest;
  }
  cut_short_ = shortest || last_width_ < std::min(width_before_, by_column_.size());
}

void Collector::finish(Recording& log) {
  if (long_rows_ > 0) {
    const std::string fault =
        fmt::format("{} has more cells than the header", sheet_.place(first_long_row_));
    if (long_rows_ > rows_kept_ / 10) {
      throw InputError(
          fmt::format("{}, like {} more; a decimal comma needs another delimiter, or quotes", fault,
                      long_rows_ - 1));
    }
    log.warnings.push_back(fmt::format("{}; such rows were left out: {}", fault, long_rows_));
  }
  if (cut_short_) {
    --rows_kept_;
    log.notes.emplace_back("the last row is cut short, and was left out");
  }
  if (rows_kept_ == 0) {
    throw InputError("has a header but no rows");
  }
  for (Slot& slot : slots_) {
    if (slot.faults > 0) {
      const std::string fault =
          fmt::format("cells of column {} that are no number: {}, the first {}",
                      in_quotes(slot.column.name), slot.faults, slot.first_fault);
      if (slot.column.heading.quantity == Quantity::time && 2 * slot.faults > rows_kept_) {
        throw InputError(fault);
      }
      // So many are no accident: they may be all the negative values, in a form of their own.
      if (slot.column.heading.quantity != Quantity::time && slot.faults > 2 + rows_kept_ / 10) {
        log.warnings.push_back(log[slot.column.heading.quantity].why_absent =
                                   fault + "; the column was not used");
        continue;
      }
      log.warnings.push_back(fault);
    }
    if (slot.holds_times) {
      slot.column.heading.unit = &unit_of(Quantity::time, "s");
    }
    slot.values.resize(rows_kept_);
    store(slot.column, std::move(slot.values), log);
  }
}

}  // namespace roadlint::core::logs
