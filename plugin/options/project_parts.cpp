#include "options/project_parts.h"

#include <fmt/core.h>

#include <cmath>

#include "importers/text/number.h"
#include "importers/text/words.h"

namespace roadlint::core {
namespace {

constexpr double farthest_place_m = 1e9;
constexpr std::size_t longest_title_field = 2000;

/// As "1.250" is in Italy.
bool may_be_thousands(std::string_view text) {
  return text.size() > 4 && text.size() < 8 && text.find('.') == text.size() - 4 &&
         text.find_first_not_of("0123456789.") == std::string_view::npos;
}

}  // namespace

double station_of(const DataNode& node) {
  const std::optional<double> station = parse_station(node.scalar());
  if (station && node.is_text() && may_be_thousands(trimmed(node.text()))) {
    throw node.error(fmt::format("\"{}\" could be {:g} or {:g}; write a number without quotes",
                                 node.text(), *station, 1000 * *station));
  }
  if (!station || std::abs(*station) > farthest_place_m) {
    throw node.error("is not a station, such as 1250.5, \"1+250.5\" or \"12+50.5\"");
  }
  return *station;
}

std::optional<double> parse_station(std::string text) {
  const std::size_t plus = text.find('+', 1);
  const std::size_t digits = std::min(text.find('.'), text.size()) - plus - 1;
  if (plus != std::string::npos && (digits == 2 || digits == 3) &&
      text.find_first_of("eE") == std::string::npos) {
    text.erase(plus, 1);
  }
  return parse_number(text);
}

Section read_range(const DataNode& node) {
  if (node.find("from_station") || node.find("to_station")) {
    if (node.find("from_m") || node.find("to_m")) {
      throw node.error("has both stations and distances; keep one pair");
    }
    return {.span = {station_of(node["from_station"]), station_of(node["to_station"])},
            .by_station = true};
  }
  const Span span{node["from_m"].within(-farthest_place_m, farthest_place_m),
                  node["to_m"].within(-farthest_place_m, farthest_place_m)};
  if (span.length() <= 0) {
    throw node.error("to_m must be beyond from_m");
  }
  return {.span = span};
}

Waiver read_waiver(const DataNode& node) {
  node.allow_only({"rule", "reason", "alignment", "at", "direction", "symbol", "value", "about"});
  Waiver waiver{node["rule"].text(), node["reason"].text()};
  if (without_padding(waiver.reason).empty()) {
    throw node["reason"].error("is empty; a waiver needs its reason");
  }
  if (const auto name = node.find("alignment")) {
    waiver.alignment = name->text();
  }
  if (const auto at = node.find("at")) {
    const std::vector<double> point = at->numbers();
    if (point.size() != 2 || std::hypot(point[0], point[1]) > farthest_place_m) {
      throw at->error("must be [east, north], in metres");
    }
    waiver.at = {point[0], point[1]};
  }
  if (const auto direction = node.find("direction")) {
    waiver.direction = static_cast<Direction>(direction->choice({"both", "forward", "reverse"}));
  }
  if (const auto symbol = node.find("symbol")) {
    waiver.symbol = symbol->text();
  }
  if (const auto value = node.find("value")) {
    waiver.value = value->number();
  }
  return waiver;
}

TitleBlock read_title_block(const DataNode& node) {
  std::vector<std::string> keys;
  for (const TitleField& field : title_fields()) {
    keys.emplace_back(field.key);
  }
  node.allow_only(keys);
  TitleBlock block;
  for (const TitleField& field : title_fields()) {
    if (const auto value = node.find(field.key)) {
      block.*field.member = value->scalar();
      if ((block.*field.member).size() > longest_title_field) {
        throw value->error(fmt::format("is longer than {} bytes", longest_title_field));
      }
    }
  }
  return block;
}

double slope_of(const DataNode& percent, double steepest_percent) {
  const double value = percent.within(-steepest_percent, steepest_percent);
  if (value != 0 && std::abs(value) <= 0.2) {
    throw percent.error(fmt::format("{:g} looks like a fraction; for {:g}% write {:g}", value,
                                    100 * value, 100 * value));
  }
  return value / 100;
}

}  // namespace roadlint::core
