#include "importers/drive/cells.h"

#include <algorithm>
#include <chrono>
#include <string>
#include <utility>

#include "importers/drive/vocabulary.h"
#include "importers/text/number.h"
#include "importers/text/words.h"

namespace roadlint::core::logs {
namespace {

/// Takes digits off the front.
std::optional<int> take_integer(std::string_view& text) {
  int value = 0;
  std::size_t count = 0;
  for (; count < std::min<std::size_t>(text.size(), 6) && is_digit(text[count]); ++count) {
    value = 10 * value + (text[count] - '0');
  }
  text.remove_prefix(count);
  return count > 0 ? std::optional(value) : std::nullopt;
}

bool take(std::string_view& text, std::string_view any_of) {
  const bool found = !text.empty() && any_of.find(text.front()) != std::string_view::npos;
  text.remove_prefix(found ? 1 : 0);
  return found;
}

double seconds_to_date(std::string_view date) {
  const int year = take_integer(date).value_or(0);
  const int month = take(date, "-/.") ? take_integer(date).value_or(0) : 0;
  const int day = take(date, "-/.") ? take_integer(date).value_or(0) : 0;
  const auto full = std::chrono::year(std::min(year, 9999)) / month / day;
  return year > 1000 && full.ok()
             ? 86400.0 * static_cast<double>(std::chrono::sys_days(full).time_since_epoch().count())
             : 0;
}

}  // namespace

std::optional<double> parse_time(std::string_view text) {
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos) {
    return std::nullopt;
  }
  const std::size_t start = text.find_last_of("T _", colon) + 1;
  double seconds = start > 0 ? seconds_to_date(text) : 0;
  text.remove_prefix(start);
  std::optional<int> hours = take_integer(text);
  std::optional<int> minutes = take(text, ":") ? take_integer(text) : std::nullopt;
  std::optional<int> whole = take(text, ":") ? take_integer(text) : std::nullopt;
  if (!whole && start == 0) {
    whole = std::exchange(minutes, std::exchange(hours, 0));  // minutes and seconds
  }
  if (!hours || !minutes || whole.value_or(0) > 60) {
    return std::nullopt;
  }
  double fraction = 0;
  if (take(text, ".,:")) {
    for (double place = 0.1; !text.empty() && is_digit(text.front()); place /= 10) {
      fraction += place * (text.front() - '0');
      text.remove_prefix(1);
    }
  }
  text = trimmed(text);
  if (const bool behind = text.starts_with('-'); take(text, "+-")) {
    const bool packed = text.size() == 4;
    const int first = take_integer(text).value_or(0);
    const int offset_min =
        packed ? first / 100 * 60 + first % 100
               : 60 * first + (take(text, ":") ? take_integer(text).value_or(0) : 0);
    seconds += (behind ? 60.0 : -60.0) * offset_min;
  } else if (is_one_of(text, "AM|PM|am|pm")) {
    hours = *hours % 12 + (is_one_of(text, "PM|pm") ? 12 : 0);
  } else if (!text.empty() && !is_one_of(text, "Z|UTC|GMT")) {
    return std::nullopt;
  }
  return seconds + 3600.0 * *hours + 60.0 * *minutes + whole.value_or(0) + fraction;
}

bool is_null(std::string_view text) {
  const std::string word = squeezed(text);
  return word.empty() || is_one_of(word, "null|nan|na|none|nil|nd|inf|infinity|1qnan|1ind");
}

}  // namespace roadlint::core::logs
