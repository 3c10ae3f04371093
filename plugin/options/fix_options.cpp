#include <fmt/core.h>

#include "geometry/error.h"
#include "importers/text/number.h"
#include "options/option_table.h"
#include "options/project_parts.h"

namespace roadlint::core {
namespace {

using Value = const OptionValue&;

std::optional<double> counting_number(std::string_view text) {
  const bool digits = !text.empty() && text.size() < 8 &&
                      text.find_first_not_of("0123456789") == std::string_view::npos;
  const std::optional<double> number = digits ? parse_number(text) : std::nullopt;
  return number >= 1 ? number : std::nullopt;
}

/// 3, 3..5, 1+200..1+450 or 200m..450m.
Lock lock_of(const std::string& text) {
  const std::size_t dots = text.find("..");
  const std::string from(trimmed(std::string_view(text).substr(0, dots)));
  const std::string to(
      dots == std::string::npos ? from : trimmed(std::string_view(text).substr(dots + 2)));
  const auto both = [&](const auto& read) {
    const std::optional<double> low = read(from);
    const std::optional<double> high = read(to);
    return low && high ? std::optional(std::pair(*low, *high)) : std::nullopt;
  };
  if (const auto elements = both(counting_number);
      elements && elements->first <= elements->second) {
    return {text, Lock::By::element, elements->first, elements->second};
  }
  const auto stations = both([](const std::string& each) {
    return each.find('+', 1) == std::string::npos ? std::nullopt : parse_station(each);
  });
  if (stations && stations->first != stations->second) {
    return {text, Lock::By::station, stations->first, stations->second};
  }
  const auto distances = both([](std::string_view each) {
    return each.ends_with('m') ? parse_number(trimmed(each.substr(0, each.size() - 1)))
                               : std::nullopt;
  });
  if (distances && distances->first < distances->second) {
    return {text, Lock::By::distance, distances->first, distances->second};
  }
  throw InputError(
      fmt::format("'{}' is not an element (3), elements (3..5), stations (1+200..1+450) or "
                  "distances (200m..450m)",
                  text));
}

void choose_locks(Value value, Request& request) {
  for (const std::string& item : items_of(value.text)) {
    request.fix.limits.locks.push_back(lock_of(item));
  }
}

void choose_bend(Value value, Request& request) {
  const std::optional<double> number = counting_number(value.text);
  if (!number) {
    throw InputError(fmt::format("'{}' is not the number of a curve, counting from 1", value.text));
  }
  request.fix.limits.bend = static_cast<std::size_t>(*number);
}

}  // namespace

std::vector<OptionSpec> fix_options() {
  return {
      {"max-shift", "LENGTH", "fix",
       "How far an intersection point may move; 0 holds them all (default: 100 m)",
       [](Value v, Request& r) { r.fix.limits.max_shift_m = v.length_m(0, 5000); }},
      {"corridor", "LENGTH", "fix", "How far the line may move to either side (default: no limit)",
       [](Value v, Request& r) { r.fix.limits.corridor_m = v.length_m(0.1, 5000); }},
      {"lock", "RANGE;...", "fix",
       "What must stay: elements (3, 3..5), stations (1+200..1+450) or distances (200m..450m)",
       choose_locks},
      {"keep-out", "FILE;...", "fix", "Areas to stay out of, and lines not to cross: DXF or GIS",
       [](Value v, Request& r) {
         for (const std::string& item : items_of(v.text)) {
           r.fix.keep_out.push_back((v.folder / item).string());
         }
       }},
      {"keep-out-layers", "NAME;...", "fix", "Only these layers of those files (default: all)",
       [](Value v, Request& r) { r.fix.keep_out_layers = items_of(v.text); }},
      {"keep-out-margin", "LENGTH", "fix",
       "From the alignment to those areas, such as half the road's width (default: 0)",
       [](Value v, Request& r) { r.fix.limits.keep_out_margin_m = v.length_m(0, 50); }},
      {"keep-bends", "", "fix", "Never add, remove or join bends",
       [](Value v, Request& r) { r.fix.limits.keep_bends = v.flag(); }},
      {"lamm", "good|fair", "fix", "Also bring Lamm's three criteria to this grade",
       [](Value v, Request& r) {
         r.fix.limits.lamm = v.choice({"good", "fair"}) == 0 ? LammTarget::good : LammTarget::fair;
       }},
      {"bend", "NUMBER", "fix", "Mend only this curve; its two neighbours give way if they must",
       choose_bend},
      {"only", "NAME", "fix", "Redesign only this alignment, and copy the others",
       [](Value v, Request& r) { r.fix.only = v.text; }},
      {"no-trials", "", "fix", "Where no design passes, do not try what would help",
       [](Value v, Request& r) { r.fix.with_trials = !v.flag(); }},
  };
}

}  // namespace roadlint::core
