#include "importers/element_table/values.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "importers/text/number.h"
#include "importers/text/words.h"

namespace roadlint::core::element_table {
namespace {

constexpr std::string_view all_digits = "0123456789";
/// No curve is this long, in metres or in feet, so its "120.500" has a decimal point.
constexpr double longest_curve = 20000;

struct Written {
  std::string number;
  std::string_view suffix;
};

/// Splits "R = 300 m" or "120'" into number and unit.
Written split(const Field& field) {
  std::string_view text = without_padding(field.cell.text);
  text.remove_prefix(text.starts_with('\'') ? 1 : 0);
  if (const std::size_t equals = text.find('='); equals != std::string_view::npos) {
    const std::optional<Heading> named = heading_in(Section::elements, text.substr(0, equals));
    if (named && named->label == field.heading.label && named->unit == nullptr) {
      text = without_padding(text.substr(equals + 1));
    }
  }
  std::size_t end = text.find_last_of(all_digits) + 1;
  end += text.find_first_of(".,", end) == end ? 1 : 0;
  return {std::string(text.substr(0, end)), without_padding(text.substr(end))};
}

Value value_of(const std::string& number, char mark) {
  Value value{*parse_decimal(number, mark), 0.5};
  value.has_sign = value.amount < 0 || number.starts_with('+');
  const std::size_t exponent = number.find_first_of("eE");
  const std::string_view mantissa = std::string_view(number).substr(0, exponent);
  if (const std::size_t at = mantissa.find(mark); at != std::string_view::npos) {
    value.rounding *= std::pow(0.1, static_cast<double>(mantissa.size() - at - 1));
    value.decimals = static_cast<int>(mantissa.find_last_not_of('0') - at);
  }
  if (exponent != std::string::npos) {
    value.rounding *=
        std::pow(10, std::min(0.0, parse_number(number.substr(exponent + 1)).value_or(0)));
  }
  return value;
}

void observe(DecimalReader& decimals, const Record& record, bool is_curve) {
  for (const Field& field : record.fields) {
    if (field.heading.label->dimension == Dimension::text || field.cell.kind != CellKind::text) {
      continue;
    }
    const Written written = split(field);
    decimals.observe(written.number);
    const Unit* unit = written.suffix.empty() ? field.heading.unit : unit_named(written.suffix);
    if (is_curve && is_one_of(field.heading.label->name, "length|a") &&
        (unit == nullptr || unit->factor >= units::foot.metres)) {
      decimals.observe_below(written.number, longest_curve);
    }
  }
}

}  // namespace

DecimalReader decimals_of(const std::vector<RoadRecords>& roads, const ReadOptions& options) {
  DecimalReader decimals(options.decimal_mark);
  for (const RoadRecords& road : roads) {
    const bool plain_unit = !options.unit || options.unit->metres >= units::foot.metres;
    observe(decimals, road.settings, false);
    for (const Record& record : road.elements) {
      const ElementKind kind = type_named(record.column("type")->cell.text)->kind;
      observe(decimals, record,
              kind != ElementKind::tangent && plain_unit && road.settings.find("unit") == nullptr);
    }
    for (const Total& total : road.totals) {
      observe(decimals, total.record, false);
    }
    for (const Block& block : road.blocks) {
      for (const Record& record : block.records) {
        observe(decimals, record, false);
      }
    }
  }
  return decimals;
}

Values::Values(const Sheet& sheet, const RoadRecords& road, const DecimalReader& decimals,
               const ReadOptions& options)
    : sheet_(sheet),
      decimals_(decimals),
      unit_forced_(options.unit.has_value()),
      unit_(options.unit.value_or(units::metre)) {
  if (!unit_forced_) {
    choose_unit(road);
  }
}

void Values::choose_unit(const RoadRecords& road) {
  if (const Field* setting = road.settings.find("unit")) {
    const Unit* unit = unit_named(setting->cell.text);
    if (unit == nullptr || !unit->length) {
      throw error_at(sheet_, *setting, in_quotes(setting->cell.text) + " is not a unit of length");
    }
    unit_ = *unit->length;
    return;
  }
  std::vector<LengthUnit> stated;
  for (const Record& record : road.elements) {
    for (const Field& field : record.fields) {
      const bool is_length = field.heading.label->dimension == Dimension::length;
      const Written written = is_length ? split(field) : Written{};
      for (const Unit* unit :
           {field.heading.unit, written.number.empty() ? nullptr : unit_named(written.suffix)}) {
        if (unit != nullptr && unit->length && std::ranges::count(stated, *unit->length) == 0) {
          stated.push_back(*unit->length);
        }
      }
    }
  }
  if (stated.empty() && road.row_mentioning_feet) {
    throw error_at(sheet_, *road.row_mentioning_feet,
                   "this row mentions feet, but the columns have no unit; write it in the headers, "
                   "as in \"length [ft]\", or give --units");
  }
  unit_ = stated.empty() ? units::metre : stated.front();
  // Lengths in kilometres say nothing about the unit of the radii beside them.
  bare_lengths_unclear_ = stated.size() > 1 || unit_.metres > 1 || unit_.metres < 0.3;
}

double Values::factor_of(const Field& field, std::string_view suffix) const {
  const Dimension dimension = field.heading.label->dimension;
  const Unit* unit = suffix.empty() ? field.heading.unit : unit_named(suffix);
  if (!suffix.empty() && (unit == nullptr || unit->dimension != dimension)) {
    throw InputError(fmt::format("{} is not a number with a unit that suits this column",
                                 in_quotes(field.cell.text)));
  }
  if (dimension == Dimension::length &&
      (unit_forced_ || (unit == nullptr && !bare_lengths_unclear_))) {
    return unit_.metres;
  }
  if (unit == nullptr && !(dimension == Dimension::speed && !unit_.imperial)) {
    throw InputError(
        fmt::format("the unit of {} is not clear; write it after the number, or in "
                    "brackets after the name \"{}\"",
                    in_quotes(field.cell.text), field.heading.label->name));
  }
  return unit == nullptr ? 1 : unit->factor;
}

Value Values::of(const Field& field) const {
  const CellKind kind = field.cell.kind;
  const bool fraction =
      kind == CellKind::percent && field.heading.label->dimension == Dimension::slope;
  if (kind == CellKind::error) {
    throw error_at(sheet_, field, fmt::format("the cell holds {}", field.cell.text));
  }
  if (kind != CellKind::text && kind != CellKind::number && !fraction) {
    throw error_at(sheet_, field,
                   "the cell is formatted as a date, time or percentage; format it as a number and "
                   "type the value again");
  }
  try {
    auto [number, suffix] = split(field);
    if (is_one_of(field.heading.label->name, "start station|station ahead") &&
        (unit_.imperial || unit_ == units::metre)) {
      number = without_station_plus(number, unit_.imperial);
    }
    if (!parse_decimal(number, '.') && !parse_decimal(number, ',')) {
      throw InputError(in_quotes(field.cell.text) + " is not a number");
    }
    const double factor = fraction ? 1 : factor_of(field, suffix);
    // A spreadsheet saves 33.33 as 33.329999999999998.
    const std::optional<double> stored =
        kind == CellKind::text ? std::nullopt : parse_number(number);
    Value value = stored ? value_of(fmt::format("{}", *stored), '.')
                         : value_of(number, decimals_.mark_of(number));
    value.amount *= factor;
    value.rounding *= factor;
    if (std::abs(value.amount) > 1e30) {
      throw InputError(in_quotes(field.cell.text) + " is too large");
    }
    return value;
  } catch (const InputError& cause) {
    throw error_at(sheet_, field, cause.what());
  }
}

std::optional<double> Values::optional(const Record& record, std::string_view name) const {
  const Field* field = record.find(name);
  return field == nullptr ? std::nullopt : std::optional(of(*field).amount);
}

double Values::required(const Record& record, std::string_view name) const {
  if (const std::optional<double> value = optional(record, name)) {
    return *value;
  }
  throw error(record, name, fmt::format("\"{}\" is missing", name));
}

std::string Values::shown(double length_m) const {
  const double value = length_m / (unit_.imperial ? units::foot.metres : 1);
  return fmt::format("{} {}", std::round(value * 1000) / 1000, unit_.imperial ? "ft" : "m");
}

InputError Values::error(const Record& record, std::string_view name,
                         std::string_view cause) const {
  const Field* field = record.column(name);
  return field == nullptr ? error_at(sheet_, record.row, cause) : error_at(sheet_, *field, cause);
}

}  // namespace roadlint::core::element_table
