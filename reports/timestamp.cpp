#include "reports/timestamp.h"

#include <fmt/core.h>

#include <charconv>
#include <chrono>
#include <cstdlib>

#include "geometry/error.h"

namespace roadlint::core {

std::optional<std::int64_t> source_date_epoch() {
  const char* variable = std::getenv("SOURCE_DATE_EPOCH");
  const std::string_view text = variable == nullptr ? "" : variable;
  if (text.empty()) {
    return std::nullopt;
  }
  constexpr std::int64_t end_of_9999 = 253402300799;
  std::int64_t seconds = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), seconds);
  if (error != std::errc() || end != text.data() + text.size() || seconds < 0 ||
      seconds > end_of_9999) {
    throw InputError(fmt::format("SOURCE_DATE_EPOCH is \"{}\", not seconds since 1970", text));
  }
  return seconds;
}

std::string iso_time(std::int64_t epoch) {
  const std::chrono::sys_seconds moment{std::chrono::seconds(epoch)};
  const auto midnight = std::chrono::floor<std::chrono::days>(moment);
  const std::chrono::year_month_day date(midnight);
  const std::chrono::hh_mm_ss time(moment - midnight);
  return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                     time.hours().count(), time.minutes().count(), time.seconds().count());
}

}  // namespace roadlint::core
