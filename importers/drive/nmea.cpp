#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "geometry/error.h"
#include "importers/drive/formats.h"
#include "importers/text/number.h"

namespace roadlint::core::logs {
namespace {

enum Field : std::size_t { utc, latitude, longitude, speed, quality };

/// The fields of the sentence in a line. None if its checksum is wrong.
std::vector<std::string_view> fields_of(std::string_view sentence) {
  constexpr std::size_t longest_sentence = 1000;  // the standard allows 82 characters
  sentence = sentence.substr(0, longest_sentence);
  const std::size_t star = sentence.find('*');
  std::string_view body = sentence.substr(0, star);
  if (star != std::string_view::npos) {
    unsigned sum = 0;
    const std::string_view digits = sentence.substr(star + 1, 2);
    std::from_chars(digits.begin(), digits.end(), sum, 16);
    for (const char c : body) {
      sum ^= static_cast<unsigned char>(c);
    }
    if (sum != 0) {
      return {};
    }
  }
  std::vector<std::string_view> fields;
  for (std::size_t comma = 0; comma != std::string_view::npos; body.remove_prefix(comma + 1)) {
    comma = body.find(',');
    fields.push_back(body.substr(0, comma));
  }
  return fields;
}

/// From ddmm.mmmm and its hemisphere, which is one of `sides`: the positive one, then the other.
double degrees_of(std::string_view text, std::string_view side, std::string_view sides) {
  const double value = parse_number(text).value_or(missing);
  const double whole = std::floor(value / 100);
  const double minutes = value - 100 * whole;
  if (side.size() != 1 || sides.find(side) == std::string_view::npos || value < 0 || minutes > 60) {
    return missing;
  }
  return (sides.starts_with(side) ? 1 : -1) * (whole + minutes / 60);
}

}  // namespace

Recording read_nmea(std::string_view text, const DriveOptions& options) {
  DriveColumns columns{{"time[hhmmss]", {}},
                       {"latitude[deg]", {}},
                       {"longitude[deg]", {}},
                       {"speed[kn]", {}},
                       {"fix quality", {}}};
  const auto last = [&](Field field) -> double& { return columns[field].second.back(); };
  std::size_t damaged = 0;
  bool has_speed = false;
  while (!text.empty()) {
    const std::string_view line = take_line(text);
    const std::string_view sentence = line.substr(std::min(line.rfind('$'), line.size() - 1) + 1);
    const std::string_view type = sentence.size() > 6 ? sentence.substr(2, 4) : "";
    if (type != "RMC," && type != "GGA," && type != "VTG,") {
      continue;
    }
    const std::vector<std::string_view> fields = fields_of(sentence);
    if (fields.size() < 9) {
      ++damaged;
      continue;
    }
    const auto number = [&](std::size_t i) { return parse_number(fields[i]).value_or(missing); };
    const bool is_rmc = type == "RMC,";
    if (type == "VTG,") {
      if (!columns[utc].second.empty() && std::isnan(last(speed))) {
        last(speed) = number(5);
        has_speed = true;
      }
      continue;
    }
    if (columns[utc].second.empty() || last(utc) != number(1)) {
      for (auto& column : columns) {
        column.second.push_back(missing);
      }
      last(utc) = number(1);
    }
    if (is_rmc ? fields[2] == "A" : number(6) > 0) {
      const std::size_t at = is_rmc ? 3 : 2;
      last(latitude) = degrees_of(fields[at], fields[at + 1], "NS");
      last(longitude) = degrees_of(fields[at + 2], fields[at + 3], "EW");
      last(is_rmc ? speed : quality) = number(is_rmc ? 7 : 6);
      has_speed = has_speed || is_rmc;
    }
  }
  if (columns[utc].second.empty()) {
    throw InputError("holds no RMC or GGA sentence that is whole and has the right checksum");
  }
  if (!has_speed) {
    columns.erase(columns.begin() + speed);
  }
  Recording log = read_columns("NMEA 0183", std::move(columns), options);
  if (damaged > 0) {
    log.warnings.push_back(
        fmt::format("sentences cut short or with a wrong checksum, left out: {}", damaged));
  }
  return log;
}

}  // namespace roadlint::core::logs
