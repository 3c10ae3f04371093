#include <cmath>

#include "geometry/error.h"
#include "options/option_table.h"

namespace roadlint::core {
namespace {

unsigned whole_number_of(const OptionValue& value, double greatest) {
  const double number = value.number(1, greatest);
  if (number != std::round(number)) {
    throw InputError(fmt::format("'{}' is not a whole number", value.text));
  }
  return static_cast<unsigned>(number);
}

}  // namespace

std::vector<OptionSpec> screen_options() {
  using Value = const OptionValue&;
  return {
      {"mapping", "FILE.json", "screen",
       "Which fields hold the class, limit and AADT, and what their values mean (default: "
       "OpenStreetMap's)",
       [](Value v, Request& r) { r.screen.mapping = v.folder / v.text; }},
      {"fields", "MAP", "screen",
       "Only the fields, such as \"ref=ROUTE,class=TYPE,limit=SPEED[mph],aadt=TRAFFIC\"",
       [](Value v, Request& r) { r.screen.fields = v.text; }},
      {"top", "NUMBER", "screen",
       "How many places to show (default: 20 in the terminal, 50 in HTML)",
       [](Value v, Request& r) { r.screen.top = whole_number_of(v, 500); }},
      {"threads", "NUMBER", "screen", "How many threads to use (default: one for each core)",
       [](Value v, Request& r) { r.screen.threads = whole_number_of(v, 1024); }},
  };
}

}  // namespace roadlint::core
