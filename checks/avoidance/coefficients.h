#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace roadlint::core::avoidance {

enum class Source : std::uint8_t { paper, ours, given, identified };

std::string_view name_of(Source source);

struct Coefficient {
  std::string name;
  double value = 0;
  Source source = Source::ours;
  double low = 0;
  double high = 0;
  bool fit = false;  ///< identified from a run, unless the scenario names others
  std::string unit;  ///< where the name does not tell it
};

struct Coefficients {
  std::vector<Coefficient> list;

  /// The name must be one of the list's.
  Coefficient& at(std::string_view name);
  const Coefficient& at(std::string_view name) const;
  double operator[](std::string_view name) const { return at(name).value; }
  std::vector<std::string> names() const;
};

/// A group of coefficients.json: "vehicle", "outlines", "sweep", or the name of a driver model.
const Coefficients& defaults(std::string_view group);

}  // namespace roadlint::core::avoidance
