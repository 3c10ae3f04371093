#pragma once

#include <optional>
#include <string_view>

// What one cell of a log can say.
namespace roadlint::core::logs {

/// "10:31:37.5" as seconds of the day, or "2018-04-08T10:31:37.5+02:00" as seconds since 1970. Any
/// other form of date is passed over, since day and month could be either way round.
std::optional<double> parse_time(std::string_view text);

/// Whether a cell says that it has no value, as "", "null", "NaN" and "#N/A" do.
bool is_null(std::string_view text);

}  // namespace roadlint::core::logs
