#include "importers/crash_table.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "geometry/error.h"
#include "importers/drive/cells.h"
#include "importers/drive/listing.h"
#include "importers/drive/vocabulary.h"
#include "importers/text/decimal.h"

namespace roadlint::core {
namespace {

enum CrashColumn : std::size_t { distance_column, station_column, count_column, alignment_column };

constexpr std::array<std::string_view, 4> names{
    "distance|distanza",
    "station|chainage|progressiva",
    "crashes|count|crashcount|numberofcrashes|totalcrashes|ncrashes|noofcrashes|accidents|"
    "numberofaccidents|incidenti|numeroincidenti|numerodiincidenti|nincidenti|n°incidenti|"
    "numincidenti|nrincidenti",
    "alignment|asse|tracciato",
};

class CrashTable {
 public:
  CrashTable(const std::filesystem::path& path, const ReadOptions& options,
             std::vector<std::string>& warnings)
      : table_(path, options.encoding, names, 2,
               R"(a table of crashes needs a column "distance_m" or "station")", warnings),
        decimals_(options.decimal_mark),
        place_(table_.has(station_column) ? station_column : distance_column) {
    if (table_.has(distance_column) && table_.has(station_column)) {
      throw InputError(fmt::format("{}: {} and {} both say where a crash was; keep one",
                                   path.string(), in_quotes(table_.heading(distance_column)),
                                   in_quotes(table_.heading(station_column))));
    }
    history_ = {.path = path.string(),
                .by_station = place_ == station_column,
                .has_counts = table_.has(count_column)};
    if (const auto* unit = logs::unit_ending(logs::Quantity::distance, table_.heading(place_))) {
      history_.unit_m = unit->factor;
    }
    for (const Row& row : table_.rows()) {
      const Cell cell = row.at(place_);
      const std::size_t plus = cell.text.find('+', 1);
      if (plus != std::string_view::npos) {
        decimals_.observe_below(cell.text.substr(plus + 1), 1000);
      } else if (cell.kind == CellKind::text) {
        decimals_.observe(cell.text);
      }
    }
  }

  CrashHistory read(std::vector<std::string>& warnings) {
    std::vector<std::size_t> unplaced;
    for (const Row& row : table_.rows()) {
      if (logs::is_null(row.at(place_).text)) {
        unplaced.push_back(row.number);
        continue;
      }
      const std::string alignment(row.at(alignment_column).text);
      if (table_.has(alignment_column) && alignment.empty()) {
        table_.fail(row, alignment_column, "the row names no alignment");
      }
      history_.records.push_back({row.number, alignment, position(row), count(row)});
    }
    if (history_.records.empty()) {
      throw InputError(history_.path + ": no row says where a crash was");
    }
    if (!unplaced.empty()) {
      warnings.push_back(fmt::format("{}: rows without a place, left out: {}, the first in row {}",
                                     history_.path, unplaced.size(), unplaced.front()));
    }
    if (history_.in_hundreds) {
      history_.unit_m.reset();
    }
    return history_;
  }

 private:
  double number(const Row& row, CrashColumn column, std::string_view text) const {
    return table_.number(row, column, text, decimals_);
  }

  /// A station such as 1+250.00 or 12+50 is its digits read as one number.
  double position(const Row& row) {
    std::string text(row.at(place_).text);
    const std::size_t plus = text.find('+', 1);
    const bool split = plus != std::string::npos && (text[plus - 1] | 0x20) != 'e';
    const double plain = split ? 0 : number(row, place_, text);
    if (!history_.records.empty() && split != history_.in_hundreds.has_value()) {
      table_.fail(row, place_, "some rows have a + and some do not; write them all one way");
    }
    if (!split) {
      return plain;
    }
    const std::size_t end = std::min(text.find_first_not_of("0123456789", plus + 1), text.size());
    const std::size_t digits = end - plus - 1;
    const bool hundreds = digits == 2;
    const double unit_m = history_.unit_m.value_or(hundreds ? units::foot.metres : 1);
    const bool unit_fits =
        hundreds ? std::abs(unit_m - units::foot.metres) < 1e-5 : unit_m == 1 || unit_m == 1000;
    if ((digits != 2 && digits != 3) || !unit_fits ||
        history_.in_hundreds.value_or(hundreds) != hundreds) {
      table_.fail(row, place_,
                  in_quotes(text) + " is unclear; write all as 1+250 in metres, or 12+50 in feet");
    }
    history_.in_hundreds = hundreds;
    const bool negative = text.starts_with('-');
    const double whole = number(row, place_, text.substr(0, plus));
    const double rest = number(row, place_, text.substr(plus + 1));
    return whole * (hundreds ? 100 : 1000) + (negative ? -rest : rest);
  }

  std::size_t count(const Row& row) const {
    if (!history_.has_counts) {
      return 1;
    }
    const std::string_view text = row.at(count_column).text;
    const double value = logs::is_null(text) ? -1 : number(row, count_column, text);
    if (!(value >= 0 && value < 1e6 && value == std::floor(value))) {
      table_.fail(row, count_column, "the crashes of a row must be a whole number, from 0");
    }
    return static_cast<std::size_t>(value);
  }

  logs::Listing table_;
  DecimalReader decimals_;
  CrashColumn place_;
  CrashHistory history_;
};

}  // namespace

CrashHistory read_crash_table(const std::filesystem::path& path, const ReadOptions& options,
                              std::vector<std::string>& warnings) {
  return CrashTable(path, options, warnings).read(warnings);
}

}  // namespace roadlint::core
