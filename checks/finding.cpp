#include "checks/finding.h"

#include <array>
#include <cmath>

#include "checks/formula.h"
#include "checks/phrases.h"

namespace roadlint::core {
namespace {

/// A pass may lie beyond a limit by the tolerance.
bool meets_limits(const Finding& finding) {
  return finding.value && (finding.verdict == Verdict::pass ||
                           (*finding.value >= finding.min.value_or(*finding.value) &&
                            *finding.value <= finding.max.value_or(*finding.value)));
}

/// The minimum for `Rounding::up`, and the maximum for `Rounding::down`.
std::optional<double> limit_of(const Finding& finding, Rounding side) {
  return side == Rounding::up ? finding.min : finding.max;
}

/// Whether rounding that limit would carry it past the value as printed.
bool overtakes(const Finding& finding, Rounding side, const Quantity& value, UnitSystem system) {
  const std::optional<double> limit = limit_of(finding, side);
  if (!limit) {
    return false;
  }
  const double excess = printed_value({*limit, value.measure, side, value.extra_decimals}, system) -
                        printed_value(value, system);
  return (side == Rounding::up ? excess : -excess) > 1e-9;
}

Text range_phrase(const Finding& finding, UnitSystem system) {
  const auto bound = [&](Rounding side) { return telling_limit(finding, side, system); };
  if (allows_one_value(finding)) {
    return {"{}", {Quantity{*finding.min, finding.measure}}};
  }
  if (finding.min && finding.max) {
    return {*finding.min > *finding.max ? "at least {} yet at most {}" : "{} to {}",
            {bound(Rounding::up), bound(Rounding::down)}};
  }
  return finding.min ? Text("at least {}", {bound(Rounding::up)})
                     : Text("at most {}", {bound(Rounding::down)});
}

/// A note that starts with punctuation brings its own separator.
bool needs_space(const Finding& finding, std::string_view note) {
  return (finding.value || finding.min || finding.max) && !note.empty() &&
         note.find_first_of(";:,.") != 0;
}

}  // namespace

std::string_view name_of(Verdict verdict) {
  constexpr std::array<std::string_view, 4> names{"pass", "skipped", "advice", "fail"};
  return names.at(static_cast<std::size_t>(verdict));
}

std::string_view name_of(Direction direction) {
  constexpr std::array<std::string_view, 3> names{"both", "forward", "reverse"};
  return names.at(static_cast<std::size_t>(direction));
}

bool allows_one_value(const Finding& finding) {
  return finding.min && finding.max && std::abs(*finding.min - *finding.max) < 1e-9;
}

Quantity telling_value(const Finding& finding, UnitSystem system) {
  Quantity value{*finding.value, finding.measure};
  if (meets_limits(finding)) {
    // Two more decimals reach the tolerance.
    while (!allows_one_value(finding) && value.extra_decimals < 2 &&
           (overtakes(finding, Rounding::up, value, system) ||
            overtakes(finding, Rounding::down, value, system))) {
      ++value.extra_decimals;
    }
    return value;
  }
  const bool low = finding.min && value.value < *finding.min;
  const bool high = finding.max && value.value > *finding.max;
  if (low || high) {
    Quantity limit{low ? *finding.min : *finding.max, finding.measure};
    while (value.extra_decimals < 4 && format(value, system) == format(limit, system)) {
      limit.extra_decimals = ++value.extra_decimals;
    }
  }
  return value;
}

Quantity telling_limit(const Finding& finding, Rounding side, UnitSystem system) {
  Quantity limit{*limit_of(finding, side), finding.measure, side};
  if (!meets_limits(finding)) {
    return limit;
  }
  const Quantity value = telling_value(finding, system);
  limit.extra_decimals = value.extra_decimals;
  return overtakes(finding, side, value, system) ? value : limit;
}

Text reading_phrase(const Finding& finding, UnitSystem system) {
  // A symbol is always a literal, and some are words.
  const Text symbol =
      finding.symbol.empty()
          ? Text()
          : Text(finding.symbol.data());  // NOLINT(bugprone-suspicious-stringview-data-usage)
  if (!finding.min && !finding.max) {
    return finding.value ? Text("{} = {}", {symbol, telling_value(finding, system)}) : Text();
  }
  const bool soft = finding.verdict == Verdict::advice && !finding.deviation;
  // An uncertain value is called allowed only if it is.
  const bool neutral =
      finding.verdict == Verdict::pass || (finding.uncertain && meets_limits(finding));
  if (!finding.value) {
    return {neutral ? "{} allowed {}" : (soft ? "{} should be {}" : "{} needs {}"),
            {symbol, range_phrase(finding, system)}};
  }
  return {neutral ? "{} = {}, allowed {}" : (soft ? "{} = {}, should be {}" : "{} = {}, needs {}"),
          {symbol, telling_value(finding, system), range_phrase(finding, system)}};
}

Text message_phrase(const Finding& finding, UnitSystem system) {
  Text message(needs_space(finding, finding.note.render(system)) ? "{} {}" : "{}{}",
               {reading_phrase(finding, system), finding.note});
  return finding.waiver.empty() ? message
                                : Text("{}; waived: {}", {std::move(message), finding.waiver});
}

std::string reading_text(const Finding& finding, UnitSystem system) {
  return reading_phrase(finding, system).render(system);
}

std::string message_of(const Finding& finding, UnitSystem system) {
  const std::string note = finding.note.render(system);
  const std::string message =
      reading_text(finding, system) + (needs_space(finding, note) ? " " : "") + note;
  return finding.waiver.empty() ? message : tr("{}; waived: {}", message, finding.waiver);
}

void Tally::add(const std::vector<Finding>& findings) {
  for (const Finding& finding : findings) {
    switch (finding.verdict) {
      case Verdict::fail:
        ++fail;
        break;
      case Verdict::advice:
        if (finding.deviation) {
          ++(finding.waiver.empty() ? deviation : waived);
        } else {
          ++(finding.uncertain ? uncertain : advice);
        }
        incomplete = incomplete || (finding.uncertain && finding.rule->of_standard);
        break;
      case Verdict::skipped:
        ++skipped;
        incomplete = incomplete || finding.rule->of_standard;
        break;
      case Verdict::pass:
        ++pass;
        break;
    }
  }
}

}  // namespace roadlint::core
