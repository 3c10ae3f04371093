#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace roadlint::core {

/// A number with this decimal mark, '.' or ','. Its thousands may be set off by the other mark, a
/// space of any width or an apostrophe, in groups of exactly three.
std::optional<double> parse_decimal(std::string_view text, char mark);

/// A station such as "1+250.00", or "12+50" in feet, is its digits read as one number. With any
/// other count of digits the plus stays, so that the text is no number.
std::string without_station_plus(std::string station, bool in_feet);

/// Reads the numbers of one table, whose decimal mark the user gives or its own numbers show.
class DecimalReader {
 public:
  explicit DecimalReader(std::optional<char> given) : given_(given) {}

  /// Takes note of the mark, if `text` is a number with only one of them.
  void observe(std::string_view text);
  /// Takes note of the mark of a number that is known to be below `limit`.
  void observe_below(std::string_view text, double limit);

  /// The mark that holds for this number. Throws InputError, without the place, if it is no number
  /// or if it could be two, like "1,015", and the numbers observed do not tell which.
  char mark_of(std::string_view text) const;

 private:
  std::optional<char> given_;
  bool point_seen_ = false;
  bool comma_seen_ = false;
};

}  // namespace roadlint::core
