#include "host.h"

#include <cmath>

#include "options/option_table.h"
#include "reports/cad/shapes.h"
#include "state.h"

namespace roadlint {

std::vector<OptionInfo> options_of(std::string_view command, const Options& options) {
  const core::LanguageScope scope(language_of(options));
  std::vector<OptionInfo> taken;
  for (const core::OptionSpec& spec : core::option_table()) {
    if (spec.is_for(command)) {
      taken.push_back({std::string(spec.name), std::string(spec.value), core::tr(spec.help)});
    }
  }
  return taken;
}

Options options_for_b(Options options) {
  if (const auto own = options.find("project-b"); own != options.end()) {
    options["project"] = own->second;
  }
  return options;
}

std::string render_for_terminal(const Result& result, bool colour, std::size_t columns) {
  const ResultState& state = state_of(result);
  const auto work = [&] {
    const core::LanguageScope scope(state.language);
    return state.text({colour, columns});
  };
  return guarded(work, state.language);
}

std::vector<std::string> take_output_warnings(const Result& result) {
  std::vector<std::string> warnings = take_output_warnings();
  for (std::string& warning : warnings) {
    warning = message_in(state_of(result).language, warning);
  }
  return warnings;
}

std::string brep_of(const Roads& roads, double east_m, double north_m, double scale) {
  const RoadsState& state = state_of(roads);
  const auto work = [&] {
    if (!(scale > 0) || !std::isfinite(east_m + north_m + scale)) {
      throw Error("a shape needs a finite origin and a scale above zero");
    }
    return core::brep_text(state.file->roads[0].plan, {{east_m, north_m}, scale});
  };
  return guarded(work, state.language);
}

}  // namespace roadlint
