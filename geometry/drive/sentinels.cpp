#include "geometry/drive/sentinels.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geometry/drive/fixes.h"

namespace roadlint::core::logs {
namespace {

using Q = Quantity;

void drop_if_blank(Signal& signal, Recording& log) {
  if (signal.present() &&
      std::ranges::all_of(signal.values, [](double value) { return std::isnan(value); })) {
    signal.values = {};
    signal.why_absent = fmt::format("column \"{}\" holds no numbers", signal.column);
    log.warnings.push_back(signal.why_absent);
  }
}

}  // namespace

void blank_sentinels(Recording& log) {
  for (std::size_t index = 0; index < mappable_count; ++index) {
    const auto quantity = static_cast<Q>(index);
    Signal& signal = log[quantity];
    const bool unbounded = quantity <= Q::distance;
    const double factor = signal.unit == nullptr ? 1 : signal.unit->factor;
    const auto is_sentinel = [&](double value) {
      const double logged = std::abs(value / factor);
      const auto is = [&](double mark) { return std::abs(logged - mark) < 1e-9; };
      return logged > 1e20 ||
             (quantity != Q::time && (!unbounded || (value < 0) != signal.negated) &&
              (is(999) || is(9999) || is(99999) || is(999999)));
    };
    // Phones write a speed of -1 when they have none.
    const bool minus_one =
        quantity == Q::speed && std::ranges::none_of(signal.values, [&](double value) {
          return value < 0 && value != -factor && !is_sentinel(value);
        });
    // These bounds only spare most values the full test.
    const double low = minus_one ? -factor : -998 * factor;
    const double high = unbounded && !signal.negated ? 1e20 : 998 * factor;
    std::size_t count = 0;
    for (double& value : signal.values) {
      if ((value <= low || value >= high) && (is_sentinel(value) || (minus_one && value == low))) {
        value = missing;
        ++count;
      }
    }
    if (count > 0) {
      log.notes.push_back(
          fmt::format("placeholders such as -9999 in column \"{}\": {}", signal.column, count));
    }
    drop_if_blank(signal, log);
  }
}

void blank_impossible_speeds(Recording& log) {
  Signal& speed = log[Q::speed];
  std::size_t count = 0;
  for (double& value : speed.values) {
    if (std::abs(value) > top_speed_ms) {
      value = missing;
      ++count;
    }
  }
  if (2 * count > speed.values.size()) {
    log.set_aside(Q::speed, "most of it is above 540 km/h");
  } else if (count > 0) {
    log.warnings.push_back(fmt::format("speeds above 540 km/h, left out: {}", count));
    drop_if_blank(speed, log);
  }
}

}  // namespace roadlint::core::logs
