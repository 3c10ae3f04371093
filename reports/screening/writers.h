#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

#include "checks/screening/screening.h"
#include "reports/terminal/page.h"

// The outputs that hold every curve are never whole in memory, unless the caller puts them there.
namespace roadlint::core {

/// Takes the next bytes of an output.
using Sink = std::function<void(std::string_view)>;

/// `top` is how many places are shown.
std::string write_screening_text(const Screening& screening, std::size_t top, TerminalStyle style);
std::string write_screening_html(const Screening& screening, std::size_t top);
void write_screening_csv(const Screening& screening, const Sink& sink, const Heartbeat& tick);
void write_screening_json(const Screening& screening, const Sink& sink, const Heartbeat& tick);
/// Replaces the file at `path`. If that is empty, returns the bytes instead.
std::string write_screening_geopackage(const Screening& screening,
                                       const std::filesystem::path& path, const Heartbeat& tick);

}  // namespace roadlint::core
