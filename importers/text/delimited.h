#pragma once

#include <memory>
#include <string>

#include "geometry/error.h"
#include "importers/text/sheet.h"

namespace roadlint::core {

/// UTF-8 text split at tabs, semicolons, bars or commas, with RFC 4180 quotes and any line ends.
/// Cells point into the text: only one that holds a doubled quote is copied.
std::unique_ptr<Sheet> read_delimited(std::string text, const HeaderTest& is_header);

/// Whether the first line is one such as "sep=;". Excel hides it, so rows count from the next.
bool names_its_delimiter(std::string_view text);

/// A file as UTF-8, without its padding. Throws InputError, without the path, if it is no text.
std::string table_text(std::string_view bytes, const std::optional<std::string>& encoding,
                       std::vector<std::string>& warnings);
/// Loggers pad a file with zeros, and DOS ends it with Ctrl-Z.
std::string_view without_end_padding(std::string_view text);
/// Whether the last line has no line end, as in a file that was cut short.
bool ends_mid_line(std::string_view text);
InputError binary_data();

}  // namespace roadlint::core
