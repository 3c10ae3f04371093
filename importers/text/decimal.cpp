#include "importers/text/decimal.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>

#include "geometry/error.h"
#include "importers/text/number.h"
#include "importers/text/sheet.h"

namespace roadlint::core {
namespace {

bool take(std::string_view& text, std::initializer_list<std::string_view> prefixes) {
  for (const std::string_view prefix : prefixes) {
    if (text.starts_with(prefix)) {
      text.remove_prefix(prefix.size());
      return true;
    }
  }
  return false;
}

std::size_t move_digits(std::string_view& from, std::string& to) {
  const std::size_t count = std::min(from.find_first_not_of("0123456789"), from.size());
  to += from.substr(0, count);
  from.remove_prefix(count);
  return count;
}

}  // namespace

std::optional<double> parse_decimal(std::string_view text, char mark) {
  if (mark == '.') {
    if (const std::optional<double> value = parse_number(text)) {
      return value;
    }
  }
  text = trimmed(text);
  std::string plain = take(text, {"-", "\u2212", "\u2013"}) ? "-" : take(text, {"+"}) ? "+" : "";
  const bool may_group =
      !text.starts_with('0') && text.find_first_of("eE") == std::string_view::npos;
  const std::size_t lead = move_digits(text, plain);
  while (take(text, {mark == '.' ? "," : ".", " ", "'", "\u00A0", "\u202F", "\u2009", "\u2019"})) {
    if (!may_group || lead == 0 || lead > 3 || move_digits(text, plain) != 3) {
      return std::nullopt;
    }
  }
  if (text.starts_with(mark)) {
    plain += '.';
    text.remove_prefix(1);
  }
  return parse_number(plain.append(text));
}

std::string without_station_plus(std::string station, bool in_feet) {
  if (const std::size_t plus = station.find('+', 1); plus != std::string::npos) {
    const std::size_t end =
        std::min(station.find_first_not_of("0123456789", plus + 1), station.size());
    station.erase(plus, end - plus - 1 == (in_feet ? 2U : 3U) ? 1 : 0);
  }
  return station;
}

void DecimalReader::observe(std::string_view text) {
  observe_below(text, std::numeric_limits<double>::infinity());
}

void DecimalReader::observe_below(std::string_view text, double limit) {
  const auto fits = [&](char mark) {
    const std::optional<double> value = parse_decimal(text, mark);
    return value && std::abs(*value) < limit;
  };
  const bool point = fits('.');
  const bool comma = fits(',');
  point_seen_ = point_seen_ || (point && !comma);
  comma_seen_ = comma_seen_ || (comma && !point);
}

char DecimalReader::mark_of(std::string_view text) const {
  const std::optional<double> point = parse_decimal(text, '.');
  const std::optional<double> comma = parse_decimal(text, ',');
  if (!point && !comma) {
    throw InputError(fmt::format("{} is not a number", in_quotes(text)));
  }
  if (given_) {
    if (!(*given_ == '.' ? point : comma)) {
      throw InputError(
          fmt::format("{} is not a number with --decimal-mark '{}'", in_quotes(text), *given_));
    }
    return *given_;
  }
  if (!point || !comma || *point == *comma) {
    return point ? '.' : ',';
  }
  if (point_seen_ == comma_seen_) {
    throw InputError(fmt::format(
        "{} could be {} or {}, and the other numbers do not tell which; give --decimal-mark '.' "
        "for the first or --decimal-mark ',' for the second",
        in_quotes(text), *point, *comma));
  }
  return point_seen_ ? '.' : ',';
}

}  // namespace roadlint::core
