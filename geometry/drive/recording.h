#pragma once

#include <array>
#include <limits>
#include <string>
#include <vector>

#include "geometry/drive/drive.h"
#include "geometry/drive/quantities.h"

namespace roadlint::core::logs {

inline constexpr double missing = std::numeric_limits<double>::quiet_NaN();

/// Who says that a signal's positive side is the left, or forward.
enum class Sign { unknown, by_name, by_user };

/// One column of a log, with NaN for an empty cell.
struct Signal {
  std::vector<double> values;  ///< as logged until it has a unit
  std::string column;          ///< its heading
  const Unit* unit = nullptr;  ///< the one it was logged in
  bool unit_by_user = false;
  bool unit_by_format = false;  ///< its specification allows no other
  Sign sign = Sign::unknown;
  bool negated = false;
  /// Its name leaves open what it is, as with "acc x", so the rest of the log must bear it out.
  bool doubtful = false;
  std::string remarks;     ///< each starts with "; "
  std::string why_absent;  ///< if the column is there but cannot be used

  bool present() const { return !values.empty(); }
  bool usable() const { return present() && unit != nullptr; }
  /// Converts the values. `evidence` says how a unit that the log does not state was found.
  void take_unit(const Unit& logged, std::string_view evidence = {});
  void negate();
  /// `column "v" in km/h`, with the remarks.
  std::string source() const;
};

/// What a log is read for, which decides what is worth a warning.
enum class Purpose {
  journey,    ///< it is placed along a road, and keeps to its lane
  manoeuvre,  ///< its times count from its first row; it may leave its lane, and needs no distance
};

/// A log as its reader found it: a value of each signal for each row.
struct Recording {
  std::string format;
  Purpose purpose = Purpose::journey;
  std::array<Signal, quantity_count> signals;
  /// Of x and y, once the reader has put them on the plane of the road.
  PositionGrade grade = PositionGrade::none;
  std::string position_source;
  std::vector<std::string> notes;
  std::vector<std::string> warnings;

  Signal& operator[](Quantity quantity) { return signals[static_cast<std::size_t>(quantity)]; }
  const Signal& operator[](Quantity quantity) const {
    return signals[static_cast<std::size_t>(quantity)];
  }
  bool has_positions() const {
    return (*this)[Quantity::x].present() && (*this)[Quantity::y].present();
  }

  /// Leaves a signal out, with a warning that gives the cause and what to type.
  void set_aside(Quantity quantity, std::string_view cause);
  /// The option that would state a signal's unit, or with `sign` "+" or "-" its sign too.
  std::string option_for(Quantity quantity, std::string_view sign = {}) const;
};

}  // namespace roadlint::core::logs
