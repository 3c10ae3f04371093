#include "importers/drive/formats.h"

#include <fmt/core.h>

#include <algorithm>

#include "geometry/error.h"
#include "importers/text/decode.h"
#include "importers/text/delimited.h"
#include "importers/text/number.h"
#include "importers/text/sheet.h"
#include "importers/text/zip_archive.h"
#include "importers/xml/encoding.h"

namespace roadlint::core::logs {

std::string_view take_line(std::string_view& text) {
  const auto end = std::ranges::find_if(text, [](char c) { return c == '\n' || c == '\r'; });
  const std::string_view line(text.begin(), end);
  text.remove_prefix(line.size());
  text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
  return line;
}

std::string with_tabs(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  const bool unended = ends_mid_line(text);
  while (!text.empty()) {
    for (const char c : trimmed(take_line(text))) {
      if (c != ' ' && c != '\t') {
        result += c;
      } else if (result.back() != '\t') {
        result += '\t';
      }
    }
    result += '\n';
  }
  result.resize(result.size() - (unended ? 1 : 0));
  return result;
}

LogFormat format_of(std::string_view bytes) {
  if (xml::root_tag(bytes) == "gpx") {
    return LogFormat::gpx;
  }
  // Without its zero bytes, the ASCII of any wide encoding can be searched too.
  std::string head(bytes.substr(0, is_zip(bytes) ? 0 : head_size / 4));
  std::erase(head, '\0');
  const auto holds = [&](std::string_view text) { return head.find(text) != std::string::npos; };
  if (holds("[column names]") && holds("[data]")) {
    return LogFormat::vbo;
  }
  for (std::size_t at = 0; (at = head.find('$', at)) != std::string::npos; ++at) {
    const std::string_view type = std::string_view(head).substr(std::min(at + 3, head.size()), 4);
    if (type == "RMC," || type == "GGA,") {
      return LogFormat::nmea;
    }
  }
  std::erase(head, ' ');
  return holds("\"timestamp\":") && holds("\"name\":") && holds("\"value\":") ? LogFormat::openxc
                                                                              : LogFormat::table;
}

Recording read_recording(std::string bytes, const DriveOptions& options) {
  const LogFormat format = format_of(bytes);
  if (format == LogFormat::gpx) {
    return read_gpx(std::move(bytes), options);
  }
  if (format == LogFormat::table) {
    if (xml::looks_like_xml(bytes)) {
      throw InputError("is XML but not GPX, so it is no drive log");
    }
    return read_table(bytes, options);
  }
  std::vector<std::string> of_names;  // only comments are not ASCII in these formats
  const std::string text = decode_text(bytes, options.encoding, of_names);
  return format == LogFormat::vbo    ? read_vbo(text, options)
         : format == LogFormat::nmea ? read_nmea(text, options)
                                     : read_openxc(text, options);
}

Recording read_columns(std::string format, DriveColumns columns, const DriveOptions& options) {
  Recording log{.format = std::move(format)};
  Headings headings;
  for (const auto& [name, values] : columns) {
    headings.push_back(name);
  }
  const std::vector<Column> chosen =
      choose_columns(headings, parse_column_map(options.columns), log);
  const std::size_t rows = chosen.empty() ? 0 : columns[chosen.front().index].second.size();
  for (const Column& column : chosen) {
    std::vector<double>& values = columns[column.index].second;
    if (values.size() != rows) {
      throw InputError(fmt::format("column {} has {} values, but {} has {}", in_quotes(column.name),
                                   values.size(), in_quotes(chosen.front().name), rows));
    }
    store(column, std::move(values), log);
  }
  if (!chosen.empty() && rows == 0) {
    throw InputError("holds no samples");
  }
  return log;
}

}  // namespace roadlint::core::logs
