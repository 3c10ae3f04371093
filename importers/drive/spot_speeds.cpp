#include <fmt/core.h>

#include <array>
#include <cmath>

#include "geometry/error.h"
#include "importers/drive/cells.h"
#include "importers/drive/listing.h"
#include "importers/drive/read_drive.h"
#include "importers/drive/vocabulary.h"
#include "importers/text/decimal.h"
#include "importers/text/words.h"

namespace roadlint::core {
namespace logs {
namespace {

enum Field : std::size_t { speed, v85, curve, distance, station, radius, ccr, direction, count };

constexpr std::array<std::string_view, 9> names{
    "speed|v|velocity|spotspeed|velocita",
    "v85|speed85|operatingspeed|velocitaoperativa",
    "curve|curva",
    "distance|distanza",
    "station|chainage|progressiva",
    "radius|r|raggio",
    "ccr|ccrs",
    "direction|direzione|verso|senso",
    "count|n|vehicles|samplesize|veicoli|numeroveicoli",
};

class SpotTable {
 public:
  SpotTable(const std::filesystem::path& path, const DriveOptions& options,
            std::vector<std::string>& warnings)
      : table_(path, options.encoding, names, 2,
               "a table of spot speeds needs a column \"speed_kmh\" or \"v85_kmh\"", warnings),
        decimals_(options.decimal_mark) {
    const auto fail = [&](std::string_view cause) {
      throw InputError(fmt::format("{}: {}", path.string(), cause));
    };
    if (!table_.has(curve) && !table_.has(distance) && !table_.has(station) &&
        !table_.has(radius) && !table_.has(ccr)) {
      fail("needs one of the columns curve, distance_m, station_m, radius_m and ccr_gon_km");
    }
    for (const Field field : {speed, v85, distance, station, radius}) {
      const bool is_speed = field == speed || field == v85;
      const std::string& heading = table_.heading(field);
      units_[field] = unit_ending(is_speed ? Quantity::speed : Quantity::distance, heading);
      if (table_.has(field) && units_[field] == nullptr && is_speed) {
        fail(fmt::format("column {} states no unit; name it \"{}_kmh\" or \"{}_mph\"",
                         in_quotes(heading), field == v85 ? "v85" : "speed",
                         field == v85 ? "v85" : "speed"));
      }
      if (table_.has(field) && units_[field] == nullptr) {
        warnings.push_back(fmt::format("{}: column {} states no unit, and was taken as metres",
                                       path.string(), in_quotes(heading)));
      }
    }
    for (const Row& row : table_.rows()) {
      for (const Field field : {speed, v85, distance, station, radius, ccr}) {
        if (const Cell cell = row.at(field); cell.kind == CellKind::text) {
          const std::size_t past_plus = field == station ? cell.text.find('+', 1) + 1 : 0;
          decimals_.observe_below(cell.text.substr(past_plus),
                                  field <= v85 || past_plus > 0 ? 1000 : INFINITY);
        }
      }
    }
  }

  const std::vector<Row>& rows() const { return table_.rows(); }

  /// Nothing if the row has no speed.
  std::optional<SpotSpeed> read(const Row& row) const {
    const std::optional<double> percentile = number(row, v85);
    const std::optional<double> speed_ms = percentile ? percentile : number(row, speed);
    if (!speed_ms) {
      return std::nullopt;
    }
    if (*speed_ms <= 0 || *speed_ms > 110) {
      table_.fail(row, percentile ? v85 : speed, "a speed must be above 0 and under 400 km/h");
    }
    SpotSpeed spot{.line = row.number,
                   .curve = whole(row, curve),
                   .distance_m = number(row, distance),
                   .station_m = number(row, station),
                   .radius_m = number(row, radius),
                   .ccr_gon_km = number(row, ccr),
                   .reverse = is_reverse(row),
                   .speed = Speed::from_ms(*speed_ms),
                   .is_v85 = percentile.has_value(),
                   .count = whole(row, count)};
    if (spot.radius_m == 0.0) {
      table_.fail(row, radius, "a radius cannot be 0; give a tangent a ccr of 0");
    }
    if (spot.ccr_gon_km.value_or(0) < 0) {
      table_.fail(row, ccr, "a ccr cannot be negative");
    }
    spot.radius_m = spot.radius_m ? std::optional(std::abs(*spot.radius_m)) : std::nullopt;
    if (!spot.curve && !spot.distance_m && !spot.station_m && !spot.radius_m && !spot.ccr_gon_km) {
      table_.fail(row, percentile ? v85 : speed, "the row does not say where this was measured");
    }
    return spot;
  }

 private:
  std::optional<double> number(const Row& row, Field field) const {
    const Cell cell = row.at(field);
    if (is_null(cell.text)) {
      return std::nullopt;
    }
    const double factor = units_[field] == nullptr ? 1 : units_[field]->factor;
    const bool in_feet = std::abs(factor - units::foot.metres) < 1e-5;
    if (field == station && (in_feet || factor == 1 || factor == 1000)) {
      if (const std::string joined = without_station_plus(std::string(cell.text), in_feet);
          joined != cell.text) {
        // Under "station [km]", 1+250 is still 1250 m.
        return table_.number(row, field, joined, decimals_) * (in_feet ? factor : 1);
      }
    }
    return table_.number(row, field, cell.text, decimals_) * factor;
  }

  std::optional<std::size_t> whole(const Row& row, Field field) const {
    const std::optional<double> value = number(row, field);
    if (value && !(*value >= 1 && *value < 1e9 && *value == std::floor(*value))) {
      table_.fail(row, field, "must be a whole number from 1");
    }
    return value ? std::optional(static_cast<std::size_t>(*value)) : std::nullopt;
  }

  std::optional<bool> is_reverse(const Row& row) const {
    const std::string_view text = row.at(direction).text;
    const std::string word = words_of(text);
    if (text.empty()) {
      return std::nullopt;
    }
    if (text == "+" || is_one_of(word, "forward|increasing|andata|avanti|crescente|diretto")) {
      return false;
    }
    if (text != "-" &&
        !is_one_of(word, "reverse|backward|decreasing|ritorno|indietro|decrescente|inverso")) {
      table_.fail(row, direction, in_quotes(text) + " is neither \"forward\" nor \"reverse\"");
    }
    return true;
  }

  Listing table_;
  DecimalReader decimals_;
  std::array<const Unit*, names.size()> units_{};
};

}  // namespace
}  // namespace logs

std::vector<SpotSpeed> read_spot_speeds(const std::filesystem::path& path,
                                        const DriveOptions& options,
                                        std::vector<std::string>& warnings) {
  const logs::SpotTable table(path, options, warnings);
  std::vector<SpotSpeed> spots;
  for (const Row& row : table.rows()) {
    if (const std::optional<SpotSpeed> spot = table.read(row)) {
      spots.push_back(*spot);
    }
  }
  if (spots.empty()) {
    throw InputError(path.string() + ": holds no speeds");
  }
  if (spots.size() < table.rows().size()) {
    warnings.push_back(fmt::format("{}: rows without a speed, left out: {}", path.string(),
                                   table.rows().size() - spots.size()));
  }
  return spots;
}

}  // namespace roadlint::core
