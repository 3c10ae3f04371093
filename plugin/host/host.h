#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "roadlint/roadlint.h"

// What the hosts in this repository need beyond the public API. It is not installed.
namespace roadlint {

struct OptionInfo {
  std::string name;
  std::string value;  ///< a word for the value in help texts; empty for a switch
  std::string help;
};

/// The options that a command, such as "check", takes. Their help is in the language that `options`
/// or the locale give.
std::vector<OptionInfo> options_of(std::string_view command, const Options& options = {});

/// The options of `diff` as they apply to design B: "project-b" takes the place of "project".
Options options_for_b(Options options);

/// The "text" format, wrapped at `columns` unless that is 0.
std::string render_for_terminal(const Result& result, bool colour, std::size_t columns);

/// The first alignment as BREP text, relative to an origin on the map and in `scale` units to the
/// metre: CAD programs draw badly at map coordinates.
std::string brep_of(const Roads& roads, double east_m, double north_m, double scale);

/// What the outputs that this thread made could not hold, in English, and only once: letters that
/// no font has, or parts of a road. That is not known until then, and a Result never changes.
std::vector<std::string> take_output_warnings();
/// The same in the language of a result.
std::vector<std::string> take_output_warnings(const Result& result);

}  // namespace roadlint
