#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "importers/drive/formats.h"
#include "importers/drive/vocabulary.h"
#include "importers/text/number.h"

namespace roadlint::core::logs {
namespace {

/// The signals that are read, with the units of the OpenXC message format.
constexpr std::array<std::pair<std::string_view, std::string_view>, 4> signals{{
    {"latitude", "deg"},
    {"longitude", "deg"},
    {"vehicle_speed", "km/h"},
    {"steering_wheel_angle", "deg"},
}};

/// The value of a member of a flat JSON object, without its quotes.
std::string_view member(std::string_view object, std::string_view quoted_key) {
  const std::size_t colon = object.find(':', object.find(quoted_key));
  const std::size_t end = object.find_first_of(",}", colon);
  if (end == std::string_view::npos) {
    return {};
  }
  const std::string_view value = trimmed(object.substr(colon + 1, end - colon - 1));
  return value.size() > 1 && value.starts_with('"') ? value.substr(1, value.size() - 2) : value;
}

struct Message {
  std::size_t column;  ///< 1 for latitude and 2 for longitude
  double time;
  double value;
};

/// Those of the signals that are named, in any case and with any punctuation.
std::vector<Message> messages_of(std::string_view text, std::vector<std::string> names,
                                 std::size_t& without_number) {
  std::ranges::transform(names, names.begin(), squeezed);
  std::vector<Message> messages;
  for (std::size_t end = 0; (end = text.find('}')) != std::string_view::npos;
       text.remove_prefix(end + 1)) {
    const std::string_view object = text.substr(0, end + 1);
    const auto name =
        std::find(names.begin() + 1, names.end(), squeezed(member(object, "\"name\"")));
    if (name == names.end()) {
      continue;
    }
    if (const std::optional<double> value = parse_number(member(object, "\"value\""))) {
      messages.push_back({static_cast<std::size_t>(name - names.begin()),
                          parse_number(member(object, "\"timestamp\"")).value_or(missing), *value});
    } else {
      ++without_number;
    }
  }
  return messages;
}

/// For each message, the one that completes the fix which it starts, or null. A half whose own
/// other half was lost must not take that of the next fix, or every later fix is askew.
std::vector<const Message*> other_halves(const std::vector<Message>& messages) {
  std::vector<const Message*> halves;
  for (const Message& message : messages) {
    if (message.column <= 2) {
      halves.push_back(&message);
    }
  }
  const auto gap_after = [&](std::size_t i) {
    return i + 1 < halves.size() && halves[i]->column != halves[i + 1]->column
               ? std::abs(halves[i + 1]->time - halves[i]->time)
               : HUGE_VAL;
  };
  std::vector<const Message*> others(messages.size());
  for (std::size_t i = 0; i < halves.size(); ++i) {
    if (!std::isinf(gap_after(i)) && !(gap_after(i) > 2 * gap_after(i + 1))) {
      others[halves[i] - messages.data()] = halves[i + 1];
      ++i;
    }
  }
  return others;
}

}  // namespace

Recording read_openxc(std::string_view text, const DriveOptions& options) {
  DriveColumns columns{{"timestamp[s]", {}}};
  std::vector<std::string> names{""};
  for (const auto& [name, unit] : signals) {
    columns.push_back({fmt::format("{}[{}]", name, unit), {}});
    names.emplace_back(name);
  }
  for (const Mapping& mapping : parse_column_map(options.columns)) {
    if (mapping.quantity != Quantity::time && !mapping.none &&
        std::ranges::count(names, mapping.name.substr(0, mapping.name.find('['))) == 0) {
      columns.push_back({mapping.name, {}});
      names.push_back(mapping.name);
    }
  }
  std::size_t without_number = 0;
  const std::vector<Message> messages = messages_of(text, std::move(names), without_number);
  const std::vector<const Message*> others = other_halves(messages);
  std::vector<bool> seen(columns.size());
  const auto put = [&](const Message& message) {
    columns[message.column].second.back() = message.value;
    seen[message.column] = true;
  };
  const Message* taken = nullptr;
  for (const Message& message : messages) {
    if (&message == taken) {
      continue;
    }
    for (auto& column : columns) {
      column.second.push_back(missing);
    }
    columns[0].second.back() = message.time;
    put(message);
    if (const Message* other = others[&message - messages.data()]) {
      put(*other);
      taken = other;
    }
  }
  // As seconds since 1970, these would be thousands of years away.
  if (!messages.empty() && messages[messages.size() / 2].time > 1e11) {
    columns[0].first = "timestamp[ms]";
  }
  for (std::size_t index = columns.size() - 1; index > 0; --index) {
    if (!seen[index]) {
      columns.erase(columns.begin() + static_cast<std::ptrdiff_t>(index));
    }
  }
  Recording log = read_columns("OpenXC", std::move(columns), options);
  log[Quantity::speed].unit_by_format = log[Quantity::speed].column.starts_with("vehicle_speed");
  if (without_number > 0) {
    log.warnings.push_back(
        fmt::format("messages whose value is no number, left out: {}", without_number));
  }
  return log;
}

}  // namespace roadlint::core::logs
