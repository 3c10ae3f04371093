#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "checks/settings.h"

namespace roadlint::core {

/// The value of an option as it was typed. Each reading of it throws InputError with the cause.
struct OptionValue {
  std::string text;
  Origin origin = Origin::option;
  std::filesystem::path folder;  ///< that a relative path starts from

  template <class T>
  Chosen<T> as(T value) const {
    return {std::move(value), origin};
  }

  std::string lower_case() const;
  bool flag() const;
  /// The place of the value among `words`, in any letter case.
  std::size_t choice(const std::vector<std::string>& words) const;
  /// A number within the range, which may be followed by `unit`.
  double number(double low, double high, std::string_view unit = {}) const;
  /// Metres, or feet when followed by "ft".
  double length_m(double low_m, double high_m) const;
  /// A number that may be followed by "km/h" or "mph".
  TypedSpeed speed() const;
  /// Vehicles a day. 8.500 and 8,500 are refused, as each could be two numbers.
  double daily_traffic() const;
  LengthUnit length_unit() const;
};

}  // namespace roadlint::core
