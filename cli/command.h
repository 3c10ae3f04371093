#pragma once

#include <string>
#include <vector>

#include "geometry/language.h"
#include "roadlint/roadlint.h"

namespace roadlint::cli {

/// The exit statuses.
inline constexpr int nothing_failed = 0;
inline constexpr int rule_failed = 1;
inline constexpr int no_verdict = 2;

/// A command as the user typed it.
struct Invocation {
  std::string subject;
  std::string second_subject;
  std::vector<Log> logs;
  Options options;
  std::vector<std::filesystem::path> outputs;
  std::string format;
  bool watch = false;
  core::Language language = core::Language::english;
};

struct Command {
  const char* name;
  const char* summary;
  const char* subject;  ///< the name of its positional argument
  const char* subject_help;
  bool subject_required;
  const char* second_subject = nullptr;
  const char* second_subject_help = nullptr;
  bool takes_logs = false;
  bool can_watch = false;
  const char* formats;  ///< for the help: names divided by commas, and perhaps a note after a ';'
  bool prints_with_outputs;  ///< whether its text still goes to the terminal when -o is given
  Result (*run)(const Invocation&);
  void (*write)(const Invocation&, const Result&) = nullptr;  ///< in place of Result::write
};

inline constexpr const char* road_help =
    "LandXML, IFC, OpenDRIVE, DXF, STEP, IGES, BREP, a GIS file, or a table of elements or points";

extern const Command check, inspect, convert, fix, diff, ideal, compare, calibrate, avoid, rules,
    screen;

/// The names in Command::formats.
std::vector<std::string> formats_of(const Command& command);

/// Writes the outputs, the warnings and the standard output. Returns the exit status.
int deliver(const Command& command, const Invocation& invocation, const Result& result);

/// Runs and delivers each time an input changes, until interrupted. Returns the last exit status.
int watch(const Command& command, const Invocation& invocation);

}  // namespace roadlint::cli
