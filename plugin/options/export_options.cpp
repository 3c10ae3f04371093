#include <fmt/core.h>

#include "geometry/error.h"
#include "options/option_table.h"

namespace roadlint::core {
namespace {

void choose_scale(const OptionValue& value, Request& request) {
  const std::string digits = value.text.substr(value.text.starts_with("1:") ? 2 : 0);
  if (digits.find_first_not_of("0123456789") != std::string::npos) {
    throw InputError(fmt::format("'{}' is not a scale such as 1:2000", value.text));
  }
  request.sheets.scale = OptionValue{digits}.number(50, 1e6);
}

}  // namespace

std::vector<OptionSpec> export_options() {
  return {
      {"scale", "1:N", "check", "Of the SVG and DXF diagrams (default: a round one that fits)",
       choose_scale},
      {"sheet-width", "MM", "check", "Wider diagrams break into sheets (default: 400)",
       [](const OptionValue& v, Request& r) { r.sheets.width_mm = v.number(250, 1e5, "mm"); }},
      {"project-b", "FILE.json", "diff", "The project file of B, in place of --project", nullptr},
  };
}

}  // namespace roadlint::core
