#pragma once

#include <cstdint>
#include <optional>
#include <string>

// Files carry no time from the clock, so that the same input gives the same bytes.
namespace roadlint::core {

/// 1 January 2000, for the formats whose readers take a time of zero for none.
inline constexpr std::int64_t start_of_2000 = 946684800;

/// SOURCE_DATE_EPOCH, if it is set. Throws InputError unless it is seconds since 1970.
std::optional<std::int64_t> source_date_epoch();

/// "2000-01-01T00:00:00", in UTC.
std::string iso_time(std::int64_t epoch);

}  // namespace roadlint::core
